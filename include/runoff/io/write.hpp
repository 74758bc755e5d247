#pragma once

#include <filesystem>
#include <fstream>
#include <functional>
#include <ostream>
#include <runoff/core/forecast.hpp>
#include <runoff/io/file_set.hpp>
#include <runoff/io/results.hpp>
#include <runoff/io/table.hpp>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

namespace runoff {

/// Calls `write` with a stream for the file, as a FileSet of one. A failure leaves what was there
/// before.
void stream_to_file(const std::filesystem::path& path,
                    const std::function<void(std::ostream&)>& write);

void write_file(const std::filesystem::path& path, std::string_view contents);

enum class TriangleLayout {
  wide,      ///< Origins down, lags across.
  long_form  ///< A row for each past cell: origin, lag, value.
};

namespace detail {

/// Origins down and lags across. `cell(origin, lag)` is called for one lag after another.
template <std::invocable<Index, Index> Source>
Table by_origin_and_lag(const Axes& axes, Index lags, const Source& cell,
                        NumberStyle style = NumberStyle::amount) {
  Table table("origin", axes.labels().origins);
  for (Index j = 0; j < lags; ++j) {
    const auto in_row = [&](std::size_t i) { return cell(static_cast<Index>(i), j); };
    table.add(axes.lag_label(j), in_row, style);
  }
  return table.with_blanks();
}

/// Origin by origin, observed or not.
std::vector<Cell> past_cells_by_origin(const Axes& axes);

}  // namespace detail

template <AnyBasis Basis, std::floating_point Real>
Table to_table(const Triangle<Basis, Real>& triangle,
               TriangleLayout layout = TriangleLayout::wide) {
  const Axes& axes = triangle.axes();
  if (layout == TriangleLayout::wide) return detail::by_origin_and_lag(axes, axes.lags(), triangle);
  const std::vector<Cell> cells = detail::past_cells_by_origin(axes);
  return TableOf("origin", cells, [&](Cell cell) { return axes.origin_label(cell.origin); })
      .column("lag", [&](Cell cell) { return axes.lag_label(cell.lag); })
      .column("value", [&](Cell cell) { return triangle(cell.origin, cell.lag); });
}

/// `origins`, `lags`, `valuation`, the remarks, and `values` as one array for each origin.
template <AnyBasis Basis, std::floating_point Real>
Json to_json(const Triangle<Basis, Real>& triangle, const Spelling& spelling = {}) {
  const auto valuation = triangle.axes().valuation();
  Json json;
  json["origins"] = triangle.axes().labels().origins;
  json["measure"] = name_of(triangle.axes().measure());
  json["lags"] = triangle.axes().labels().lags;
  json["valuation"] = valuation ? Json(to_string(*valuation)) : Json();
  set_remarks(json, triangle.remarks().spelled(spelling));
  for (Index i = 0; i < triangle.origins(); ++i) {
    Json& row = json["values"].push_back(Json::array());
    for (Index j = 0; j < std::min(triangle.lags(), triangle.axes().age(i)); ++j)
      row.push_back(triangle(i, j));
  }
  return json;
}

/// The forecast cells, origins down and lags across.
template <std::floating_point Real>
Table to_table(const Forecast<Real>& forecast) {
  return detail::by_origin_and_lag(forecast.axes(), forecast.lags(), [&](Index i, Index j) {
    return forecast.has(i, j) ? std::optional(forecast(i, j)) : std::nullopt;
  });
}

template <AnyBasis Basis, std::floating_point Real>
std::ostream& operator<<(std::ostream& out, const Triangle<Basis, Real>& triangle) {
  return out << to_table(triangle);
}

/// CSV that `read_triangle` reads back, with values to the precision of a double.
template <AnyBasis Basis, std::floating_point Real>
void write_triangle(std::ostream& out, const Triangle<Basis, Real>& triangle,
                    TriangleLayout layout = TriangleLayout::wide) {
  write_csv(out, to_table(triangle, layout));
}

template <AnyBasis Basis, std::floating_point Real>
void write_triangle(const std::filesystem::path& path, const Triangle<Basis, Real>& triangle,
                    TriangleLayout layout = TriangleLayout::wide) {
  stream_to_file(path, [&](std::ostream& out) { write_triangle(out, triangle, layout); });
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/writing/write.ipp>
#endif
