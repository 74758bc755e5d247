#pragma once

#include <filesystem>
#include <fstream>
#include <functional>
#include <ostream>
#include <random>
#include <runoff/core/forecast.hpp>
#include <runoff/io/results.hpp>
#include <runoff/io/table.hpp>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

namespace runoff {

namespace detail {

/// Calls `write` with a path beside the file, and then renames it, so that a failure leaves what
/// was there before. `write` returns whether it succeeded.
inline void replace_file(const std::filesystem::path& path,
                         const std::function<bool(const std::filesystem::path&)>& write) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::path target = fs::is_symlink(path, error) && fs::is_regular_file(path, error)
                              ? fs::canonical(path, error)
                              : path;
  const auto status = fs::status(target, error);
  // A pipe or a device is written in place.
  const bool replace = !fs::exists(status) || fs::is_regular_file(status);
  fs::path draft = target;
  if (replace) draft += detail::text(".", std::random_device{}(), ".part");
  bool written = false;
  try {
    written = write(draft);
  } catch (...) {
    if (replace) fs::remove(draft, error);
    throw;
  }
  error.clear();
  if (written && replace && fs::exists(status)) fs::permissions(draft, status.permissions(), error);
  if (written && replace) fs::rename(draft, target, error);
  if (written && !error) return;
  if (replace) fs::remove(draft, error);
  fail<Error>("cannot write ", path.string(), ".");
}

}  // namespace detail

/// Calls `write` with a stream for the file. A failure leaves what was there before.
inline void stream_to_file(const std::filesystem::path& path,
                           const std::function<void(std::ostream&)>& write) {
  detail::replace_file(path, [&](const std::filesystem::path& draft) {
    std::ofstream out(draft, std::ios::binary);
    if (out) write(out);
    out.close();
    return !out.fail();
  });
}

inline void write_file(const std::filesystem::path& path, std::string_view contents) {
  stream_to_file(path, [&](std::ostream& out) { out << contents; });
}

enum class TriangleLayout {
  wide,      ///< Origins down, lags across.
  long_form  ///< A row for each past cell: origin, lag, value.
};

template <AnyBasis Basis, std::floating_point Real>
Table to_table(const Triangle<Basis, Real>& triangle,
               TriangleLayout layout = TriangleLayout::wide) {
  const Axes& axes = triangle.axes();
  if (layout == TriangleLayout::wide) {
    Table table("origin", axes.labels().origins);
    for (Index j = 0; j < triangle.lags(); ++j)
      table.add(axes.lag_label(j),
                [&](std::size_t i) { return triangle(static_cast<Index>(i), j); });
    return table.with_blanks();
  }
  std::vector<Cell> cells;
  std::vector<std::string> origins;
  for (Index i = 0; i < triangle.origins(); ++i) {
    for (Index j = 0; j < std::min(axes.age(i), axes.lags()); ++j) {
      cells.push_back({i, j});
      origins.push_back(axes.origin_label(i));
    }
  }
  Table table("origin", std::move(origins));
  table.add("lag", [&](std::size_t k) { return axes.lag_label(cells[k].lag); });
  table.add("value", [&](std::size_t k) { return triangle(cells[k].origin, cells[k].lag); });
  return table;
}

/// `origins`, `lags`, `valuation`, `notes`, `warnings`, and `values` as one array for each origin.
template <AnyBasis Basis, std::floating_point Real>
Json to_json(const Triangle<Basis, Real>& triangle) {
  const auto valuation = triangle.axes().valuation();
  Json json;
  json["origins"] = triangle.axes().labels().origins;
  json["measure"] = name_of(triangle.axes().measure());
  json["lags"] = triangle.axes().labels().lags;
  json["valuation"] = valuation ? Json(to_string(*valuation)) : Json();
  set_notes(json, triangle.notes());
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
  Table table("origin", forecast.axes().labels().origins);
  for (Index j = 0; j < forecast.lags(); ++j) {
    table.add(forecast.axes().lag_label(j), [&](std::size_t row) {
      const auto i = static_cast<Index>(row);
      return forecast.has(i, j) ? std::optional(forecast(i, j)) : std::nullopt;
    });
  }
  return table.with_blanks();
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
