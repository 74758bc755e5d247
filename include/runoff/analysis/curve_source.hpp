#pragma once

#include <optional>
#include <runoff/analysis/data_source.hpp>
#include <runoff/io/read_curve.hpp>
#include <string>

namespace runoff {

/// A discount curve in a file that is named at run time, as those of a DataSource are.
struct CurveSource {
  std::string file = {};
  std::optional<std::string> sheet = std::nullopt;
  ReadCurveOptions read = {};

  void describe(Describer auto& list) {
    list.heading("Risk");
    const auto set_file = [this](const std::string& name) { file = name; };
    list.option("file", set_file, "A table of spot rates, with terms down the side").form("FILE");
    list.option("sheet", sheet, "Of a workbook of curves").form("NAME");
    list.part(read);
  }
};

/// `claims` gives the way to workbooks, and the one that "#Sheet" is in. How the claims are written
/// has no bearing on the curve.
SpotCurve read_curve(const CurveSource& source, const DataSource& claims = {});

/// A warning if the curve is of another month than the book. An early close, which has a later
/// `valuation`, may have to do with any from the end of its data on.
Remarks remarks_on_curve_date(const SpotCurve& curve, const Book& book,
                              std::optional<Month> valuation = std::nullopt);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/curve_source.ipp>
#endif
