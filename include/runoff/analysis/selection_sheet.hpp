#pragma once

#include <optional>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/analysis/quick_review.hpp>
#include <runoff/core/table.hpp>
#include <string>
#include <vector>

/// What one looks at to select a line's ultimates: the methods side by side, the last review's
/// selection, and the replay.
///
///     const SelectionSheet sheet = selection_sheet(quick.at("motor"));
///     const auto ratio = sheet.origins.back().methods[0].loss_ratio;
namespace runoff {

/// One estimate, in four ways. Those that the data or the method cannot give are empty.
struct UltimateFigures {
  std::optional<double> ultimate = std::nullopt;
  std::optional<double> reserve = std::nullopt;     ///< Less paid.
  std::optional<double> ibnr = std::nullopt;        ///< Less incurred.
  std::optional<double> loss_ratio = std::nullopt;  ///< Over the premium of the part reserved for.
};

struct SelectionRow {
  std::string label = {};
  std::optional<double> premium = std::nullopt;
  UltimateFigures paid = {};      ///< The amount to date, taken as an ultimate,
  UltimateFigures incurred = {};  ///< so that the reserve of this one is the case reserves.
  std::vector<UltimateFigures> methods = {};  ///< In the order of the line's.
  UltimateFigures selected = {};
};

struct SelectionSheet {
  std::vector<SelectionRow> origins = {};
  SelectionRow total = {"total"};
};

/// All of it is at the end of the data, as the methods are, even in an early close.
SelectionSheet selection_sheet(const QuickLine& line);

/// The last review's selection for one of today's origins, in today's units and exchange rates.
struct LastUltimate {
  UltimateFigures figures = {};  ///< Empty if that review did not have the origin.
  /// The change since, without the cost of new exposure: actual against expected, and changed
  /// assumptions.
  std::optional<double> revision = std::nullopt;
};

struct LastUltimates {
  std::vector<LastUltimate> origins = {};
  LastUltimate total = {};  ///< It includes any origins that have gone.
};

/// Empty if the line was in no last review.
std::optional<LastUltimates> last_ultimates(const LineReview& line);

/// The rows that a `Selection::origins` names, in order. Throws an OptionError for an unknown one.
std::vector<Index> origins_selected(const Axes& axes, const std::string& origins);

/// What a method needs and these data lack, such as "incurred" or "premiums". Empty if they suit.
std::vector<std::string> data_lacking(const MethodEntry& method, const Experience& experience);

/// The replay of one line alone, at so many of its own earlier diagonals.
Replay replay_line(const QuickReview& review, std::string_view line, int dates,
                   const Execution& execution = {});

/// "replay", "replay_by_age" and "replay_by_date", as among a review's tables.
NamedTables tables_of(const Replay& replay);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/selection/sheet.ipp>
#endif
