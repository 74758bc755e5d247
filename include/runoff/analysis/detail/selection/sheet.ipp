#pragma once

#include <runoff/analysis/detail/review/output/what_if.ipp>
#include <runoff/analysis/detail/review/steps/origin_names.ipp>
#include <runoff/analysis/detail/review/what_if/replay.ipp>
#include <runoff/analysis/selection_sheet.hpp>

namespace runoff {
namespace detail {

/// What an ultimate is set against.
struct AmountsToDate {
  double paid = 0;
  std::optional<double> case_reserves = 0.0;
  std::optional<double> premium = 0.0;

  void add(const AmountsToDate& more) {
    paid += more.paid;
    case_reserves = plus(case_reserves, more.case_reserves);
    premium = plus(premium, more.premium);
  }

  [[nodiscard]] UltimateFigures figures_of(std::optional<double> ultimate) const {
    if (!ultimate) return {};
    UltimateFigures figures{.ultimate = ultimate, .reserve = *ultimate - paid};
    if (case_reserves) figures.ibnr = *ultimate - paid - *case_reserves;
    if (premium && *premium > 0) figures.loss_ratio = *ultimate / *premium;
    return figures;
  }
};

/// Without what an early close adds.
inline std::optional<double> premium_at_data(const QuickLine& line, Index origin) {
  if (line.premiums.empty()) return std::nullopt;
  if (!line.early_close) return line.premiums[origin];
  const double share = reserved_share(line.choices, line.experience.axes(), origin);
  return line.premiums[origin] * share / line.early_close->shares[origin];
}

/// The same.
inline double selected_at_data(const QuickLine& line, Index origin) {
  const double added = line.early_close ? line.early_close->origins[origin].projected_exposure : 0;
  return line.selected.origins[origin].ultimate.value() - added;
}

inline SelectionRow selection_row(const std::string& label, const AmountsToDate& to_date,
                                  double selected) {
  return {.label = label,
          .premium = to_date.premium,
          .paid = to_date.figures_of(to_date.paid),
          .incurred = to_date.figures_of(plus<double>(to_date.paid, to_date.case_reserves)),
          .selected = to_date.figures_of(selected)};
}

inline double revision_in(const Movement& movement) {
  return movement.actual_against_expected + movement.changed_assumptions;
}

}  // namespace detail

RUNOFF_INLINE SelectionSheet selection_sheet(const QuickLine& line) {
  using namespace detail;
  const Forecast<> data = no_payments(line.experience);
  SelectionSheet sheet;
  AmountsToDate all;
  double all_selected = 0;
  for (Index i = 0; i < data.origins(); ++i) {
    const AmountsToDate own{data.latest(i).value(), data.case_reserves(i),
                            premium_at_data(line, i)};
    const double selected = selected_at_data(line, i);
    SelectionRow row = selection_row(data.axes().origin_label(i), own, selected);
    for (const MethodResult& method : line.methods) {
      const auto& result = method.summary;
      row.methods.push_back(own.figures_of(result ? result->origins[i].ultimate : std::nullopt));
    }
    sheet.origins.push_back(row);
    all.add(own);
    all_selected += selected;
  }
  sheet.total = selection_row("total", all, all_selected);
  for (const MethodResult& method : line.methods) {
    const auto& result = method.summary;
    sheet.total.methods.push_back(all.figures_of(result ? result->total.ultimate : std::nullopt));
  }
  return sheet;
}

RUNOFF_INLINE std::optional<LastUltimates> last_ultimates(const LineReview& line) {
  using namespace detail;
  if (!line.last || line.movement.empty()) return std::nullopt;
  std::map<std::string, LastUltimate> by_label;
  AmountsToDate all;
  double all_selected = 0;
  for (const SavedReview::Origin& then : line.last->origins) {
    const AmountsToDate own{then.paid, then.case_reserves, then.premium};
    by_label[then.label].figures = own.figures_of(then.ultimate);
    all.add(own);
    all_selected += then.ultimate;
  }
  for (const Movement& row : line.movement) {
    if (by_label.contains(row.label)) by_label[row.label].revision = revision_in(row);
  }
  LastUltimates last{.total = {all.figures_of(all_selected), revision_in(line.movement.back())}};
  for (const Reserve<>& origin : line.selected.origins)
    last.origins.push_back(by_label[origin.label]);
  return last;
}

RUNOFF_INLINE std::vector<Index> origins_selected(const Axes& axes, const std::string& origins) {
  return detail::origins_named(axes, origins);
}

RUNOFF_INLINE std::vector<std::string> data_lacking(const MethodEntry& method,
                                                    const Experience& experience) {
  std::vector<std::string> lacking;
  for (const Measure measure : method.data.measures) {
    if (!experience.has(measure)) lacking.emplace_back(name_of(measure));
  }
  if (method.data.premiums == DataUse::required && experience.premiums().empty())
    lacking.emplace_back("premiums");
  return lacking;
}

RUNOFF_INLINE Replay replay_line(const QuickReview& review, std::string_view line, int dates,
                                 const Execution& execution) {
  if (dates < 1)
    detail::fail<OptionError>(Code::out_of_range, "a replay needs 1 date or more, not ", dates,
                              ".");
  return detail::replay_of({review.book, {review.at(line).choices}}, dates, execution);
}

RUNOFF_INLINE NamedTables tables_of(const Replay& replay) {
  return detail::replay_tables(replay, NumberStyle::amount);
}

}  // namespace runoff
