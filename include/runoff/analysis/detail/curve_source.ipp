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

RUNOFF_INLINE Remarks remarks_on_curve_date(const SpotCurve& curve, const Book& book,
                                            std::optional<Month> valuation) {
  Remarks remarks;
  const auto data_to = book[0].experience.axes().valuation();
  if (!curve.date || !data_to) return remarks;
  const Month end = valuation.value_or(*data_to);
  if (*data_to <= *curve.date && *curve.date <= end) return remarks;
  remarks.add(Code::curve_of_other_date, "The curve ", detail::in_quotes(curve.heading), " is of ",
              to_string(*curve.date), ", but the valuation is ", to_string(end), ".");
  return remarks;
}

}  // namespace runoff
