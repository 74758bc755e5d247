#pragma once

#include <optional>
#include <runoff/core/context.hpp>
#include <runoff/core/remarks.hpp>
#include <runoff/estimators/development.hpp>
#include <vector>

/// Judgement on single link ratios, past and future, resolved against one triangle.
namespace runoff::detail {

/// For the step that starts at a cell.
struct CellRatio {
  Cell from;
  std::optional<double> ratio;
};

/// The edited link ratios that end in the past.
std::vector<CellRatio> past_edits(const DevelopmentOptions& options, LabelScope scope);

/// The factors for single origins: those selected, and the edited ratios that end in the future.
std::vector<CellRatio> factors_by_origin(const DevelopmentOptions& options, LabelScope scope);

/// The first few of some cells, as a list placed at the first.
Message at_first_cells(const Axes& axes, const std::vector<Cell>& cells);

/// What the edits did to a triangle's link ratios.
struct RatioEdits {
  Index seen = 0;  ///< The ratios of the triangle that were named.
  std::vector<Cell> changed = {};
  std::vector<Cell> left_out = {};

  void remark(Remarks& remarks, const Axes& axes) const;
};

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/cell_judgement.ipp>
#endif
