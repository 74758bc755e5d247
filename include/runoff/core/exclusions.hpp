#pragma once

#include <optional>
#include <runoff/core/axes.hpp>
#include <runoff/core/describer.hpp>
#include <string>
#include <vector>

namespace runoff {

/// A cell named by the triangle's labels: `{"2019", "36"}`.
struct CellLabel {
  std::string origin;
  std::string lag;
};

/// Data to leave out of an estimate. What is left out still counts in the amount paid to date.
/// A label that the triangle does not have is an error. In a portfolio it is enough that one
/// segment has it, and in a backtest that the uncut data do.
struct Exclusions {
  /// Each is named by the cell that it starts from. A regression drops the increment that follows.
  std::vector<CellLabel> link_ratios = {};
  /// Chain ladder drops the link ratios into and out of the cell; a regression drops its increment.
  std::vector<CellLabel> cells = {};
  std::vector<std::string> origins = {};
  /// Calendar labels. Drops the link ratios and increments that end on the diagonal.
  std::vector<std::string> diagonals = {};
  /// Keeps only what ends on the latest so many diagonals. Empty: all of them.
  std::optional<int> latest_diagonals = std::nullopt;

  [[nodiscard]] bool empty() const {
    return link_ratios.empty() && cells.empty() && origins.empty() && diagonals.empty() &&
           !latest_diagonals;
  }

  void describe(Describer auto& list) {
    list.heading("Exclusions");
    list.option("exclude-ratio", link_ratios, "Leave out the link ratio that starts here")
        .form("ORIGIN:LAG");
    list.option("exclude-cell", cells, "Leave out a cell").form("ORIGIN:LAG");
    list.option("exclude-origin", origins, "Leave out an origin's link ratios").form("ORIGIN");
    list.option("exclude-diagonal", diagonals, "Leave out a calendar period").form("PERIOD");
    list.option("latest-diagonals", latest_diagonals, "Use only the latest N diagonals").form("N");
  }
};

}  // namespace runoff
