#pragma once

#include <runoff/analysis/curve_source.hpp>
#include <runoff/core/detail/inline.hpp>

namespace runoff {

RUNOFF_INLINE SpotCurve read_curve(const CurveSource& source, const DataSource& claims) {
  const FilePart part =
      locate_file({.file = claims.file, .workbooks = claims.workbooks}, source.file);
  DataSource own{.file = part.path,
                 .sheet = source.sheet ? source.sheet : part.sheet,
                 .workbooks = claims.workbooks};
  own.read.dialect = source.read.dialect;
  if (!own.read.dialect.range) own.read.dialect.range = part.range;
  SpotCurve curve;
  read_rows(own, own.file, Contents::any_table, [&](std::istream& in, const ReadOptions& read) {
    ReadCurveOptions options = source.read;
    options.dialect = read.dialect;
    curve = read_curve(in, options);
  });
  return curve;
}

}  // namespace runoff
