#pragma once

#include <runoff/core/triangle.hpp>

#include "view.hpp"

namespace workbench {

/// Each origin's past cells, with null for an unknown one.
template <AnyBasis Basis>
Json past_cells_json(const Triangle<Basis>& triangle) {
  Json rows = Json::array();
  for (Index i = 0; i < triangle.origins(); ++i) {
    Json& row = rows.push_back(Json::array());
    for (Index j = 0; j < triangle.lags() && triangle.axes().past(i, j); ++j)
      row.push_back(triangle(i, j));
  }
  return rows;
}

/// `{origins, lags, rows, style}`, as page/triangle.js draws it.
template <AnyBasis Basis>
Json triangle_json(const Triangle<Basis>& triangle, NumberStyle style) {
  Json json;
  json["origins"] = triangle.axes().labels().origins;
  json["lags"] = triangle.axes().labels().lags;
  json["rows"] = past_cells_json(triangle);
  json["style"] = style_name(style);
  return json;
}

}  // namespace workbench
