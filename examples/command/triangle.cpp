#include <runoff/io/write.hpp>

#include "actions.hpp"

namespace command {

Output show_triangle(const Settings& settings) {
  const auto shown = [&](const auto& triangle) {
    const Table table =
        to_table(triangle, settings.to_long ? TriangleLayout::long_form : TriangleLayout::wide);
    return Output{.notes = triangle.notes(), .tables = {{"", table}}, .json = to_json(triangle)};
  };
  return with_triangle(settings.file, settings, [&](const auto& triangle) {
    if (settings.to_cumulative) return shown(cumulative(triangle));
    return settings.to_incremental ? shown(incremental(triangle)) : shown(triangle);
  });
}

}  // namespace command
