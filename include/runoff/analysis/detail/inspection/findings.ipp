#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/analysis/line_diagnostics.hpp>
#include <runoff/analysis/methods.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/detail/special.hpp>

namespace runoff {
namespace detail {

/// Bonferroni's bound on the chance that any of so many normal variables is as far from zero.
inline double chance_of_any(double deviations, std::ptrdiff_t count) {
  return std::min(1.0, 2 * normal_above(std::abs(deviations)) * static_cast<double>(count));
}

/// The groups come with their sums as `mean`.
inline void finish_groups(std::vector<ResidualGroup>& groups) {
  const auto tested =
      std::ranges::count_if(groups, [](const ResidualGroup& one) { return one.count > 0; });
  for (ResidualGroup& one : groups) {
    if (one.count == 0) continue;
    const auto count = static_cast<double>(one.count);
    one.p_value = chance_of_any(one.mean / std::sqrt(count), tested);
    one.mean /= count;
  }
}

inline constexpr const char* untested_answer = "There are too few link ratios to tell.";

inline Finding finding_on_groups(const std::vector<ResidualGroup>& groups, const std::string& noun,
                                 std::string Finding::* place) {
  Finding found{text("Does any ", noun, " stand out?"), untested_answer};
  const auto worst = std::ranges::min_element(groups, {}, &ResidualGroup::p_value);
  if (std::ranges::none_of(groups, [](const ResidualGroup& one) { return one.count > 1; }))
    return found;
  found.p_value = worst->p_value;
  found.answer = "No.";
  if (!found.is_doubtful()) return found;
  found.*place = worst->label;
  found.answer = text("Yes: ", worst->label, " developed ", worst->mean > 0 ? "more" : "less",
                      " than the model expects.");
  return found;
}

/// The chance of a residual as large, among `count` that gave their own deviation. With v degrees
/// of freedom, (v - 1) r² / (v - r²) is Fisher's F on 1 and v - 1.
inline double chance_within_lag(double residual, Index count) {
  const auto freedom = static_cast<double>(count - 1);
  const double square = residual * residual;
  if (square >= freedom) return 0;
  return fisher_above(1, freedom - 1, (freedom - 1) * square / (freedom - square));
}

/// The chance of a link ratio so far from the others of its step, on a scale on which skewed growth
/// is nearly normal: its logarithm, or its cube root (Wilson and Hilferty 1931) if any is not
/// positive. Ratios are weighted by volume.
inline double chance_if_skewed(const Triangle<Cumulative>& totals, const Residuals& residuals,
                               Cell cell) {
  const Index lag = cell.lag;
  std::vector<Index> origins;
  for (const CellResidual& one : residuals.cells) {
    if (one.cell.lag == lag) origins.push_back(one.cell.origin);
  }
  const auto growth = [&](Index i) { return (totals.at(i, lag) / totals.at(i, lag - 1)) - 1; };
  const bool all_grow = std::ranges::all_of(origins, [&](Index i) { return growth(i) > 0; });
  const auto value = [&](Index i) { return all_grow ? std::log(growth(i)) : std::cbrt(growth(i)); };
  const auto weight = [&](Index i) { return std::abs(totals.at(i, lag - 1)); };
  double volume = 0;
  double sum = 0;
  for (const Index i : origins) {
    volume += weight(i);
    sum += weight(i) * value(i);
  }
  const auto square = [&](Index i) { return weight(i) * std::pow(value(i) - (sum / volume), 2); };
  double variance = 0;
  for (const Index i : origins) variance += square(i) / static_cast<double>(origins.size() - 1);
  variance *= 1 - (weight(cell.origin) / volume);
  if (!(variance > 0)) return 1;
  return chance_within_lag(std::sqrt(square(cell.origin) / variance), std::ssize(origins));
}

/// With the `totals` of a model of link ratios, one must stand out even if they are skewed.
inline Finding finding_on_cells(const Residuals& residuals, const std::vector<ResidualGroup>& lags,
                                ResidualScale scale,
                                const std::optional<Triangle<Cumulative>>& totals = std::nullopt) {
  constexpr Index fewest_in_lag = 5;
  std::vector<std::pair<double, CellResidual>> tested;
  for (const CellResidual& one : residuals.cells) {
    const Index count = lags.at(one.cell.lag).count;
    if (scale == ResidualScale::all_cells) {
      tested.emplace_back(chance_of_any(one.residual, 1), one);
    } else if (count >= fewest_in_lag) {
      const double if_skewed = totals ? chance_if_skewed(*totals, residuals, one.cell) : 0;
      tested.emplace_back(std::max(chance_within_lag(one.residual, count), if_skewed), one);
    }
  }
  Finding found{"Does any one cell stand out?", untested_answer};
  if (tested.empty()) return found;
  const auto [chance, worst] = std::ranges::min(tested, {}, [](const auto& one) {
    return std::pair(one.first, -std::abs(one.second.residual));
  });
  found.p_value = std::min(1.0, chance * static_cast<double>(tested.size()));
  found.origin = residuals.axes.origin_label(worst.cell.origin);
  found.lag = residuals.axes.lag_label(worst.cell.lag);
  found.answer = text(found.is_doubtful() ? "Yes: " : "No. The least likely is ",
                      residuals.axes.cell_name(worst.cell.origin, worst.cell.lag), ", at ",
                      grouped(std::abs(worst.residual), 1), " deviations ",
                      worst.residual > 0 ? "above" : "below", " the model.");
  return found;
}

/// What a rank test asks, and what it means if its statistic is too low or too high.
struct RankTestWords {
  const char* question;
  const char* if_low;
  const char* if_high;
};

/// `tests` is a `rank_test_table`.
inline std::vector<Finding> findings_on_ranks(const Table& tests) {
  constexpr std::array<RankTestWords, 2> rows{
      {{"Do high or low link ratios gather on some diagonals?",
        "Yes. Look for a change in inflation, or in how claims are handled.",
        "No: they are spread more evenly than chance would have them."},
       {"Is an origin's link ratio tied to its last one?",
        "Yes: a high one tends to be followed by a low one, so chain ladder overreacts.",
        "Yes: a high one tends to be followed by a high one, which chain ladder misses."}}};
  std::vector<Finding> all;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    Finding found{rows.at(k).question, untested_answer, tests.find("p_value")->numbers.at(k)};
    const bool is_low = tests.find("z")->numbers.at(k).value_or(0) < 0;
    if (found.p_value) found.answer = "No.";
    if (found.is_doubtful()) found.answer = is_low ? rows.at(k).if_low : rows.at(k).if_high;
    all.push_back(found);
  }
  return all;
}

inline Finding finding_on_latest_diagonal(const ActualAndExpected& total, const Axes& axes) {
  Finding found{"Was the latest diagonal a surprise?"};
  found.diagonal = axes.calendar_label(0);
  const std::string amounts = text("It moved by ", grouped(total.actual, 0), ", and ",
                                   grouped(total.expected, 0), " was expected.");
  const double se = total.se.value_or(0);
  found.answer = amounts + " The method has no error to judge by.";
  if (se <= 0) return found;
  found.p_value = chance_of_any((total.actual - total.expected) / se, 1);
  found.answer = (found.is_doubtful() ? "Yes. " : "No. ") + amounts;
  return found;
}

/// Fits one method to the data that a line's methods see, as they stood so many diagonals ago.
inline AnyFit fit_again(const QuickReview& review, const QuickLine& line,
                        const MethodChoice& method, Index diagonals_ago) {
  std::vector<BookSegment> segments;
  for (const BookSegment& segment : review.book.aligned_with(line.name)) {
    if (segment.name == line.name) {
      segments.push_back({line.name, line.parts ? line.parts->capped : segment.experience});
    } else if (method.estimator.joint()) {
      segments.push_back(segment);
    }
  }
  const Book today(std::move(segments));
  const LineChoices alone{.name = line.name, .methods = {method}, .own_methods = {method.name}};
  const MethodResult result =
      fit_methods(diagonals_ago == 0 ? today : cut_back(today, diagonals_ago), alone).at(0);
  return Attempt<AnyFit>{method.name, result.fit, result.error, result.refusal}.value();
}

/// Mack's model with those of a method's options that it shares. A tail has no residuals.
inline MethodChoice mack_like(const MethodChoice& method) {
  const Catalogue& catalogue = standard_catalogue();
  OptionValues shared;
  for (const auto& [name, value] : method.recipe.value_or(MethodRecipe{}).options) {
    if (find_option(find_method(catalogue, "mack").options, name) != nullptr &&
        name.find("tail") == std::string::npos)
      shared[name] = value;
  }
  return {method.name, make_estimator(catalogue, "mack", shared), method.measure};
}

}  // namespace detail

RUNOFF_INLINE ResidualGroups group_residuals(const Residuals& residuals) {
  const Axes& axes = residuals.axes;
  const Index first_diagonal = 1 - axes.diagonals();
  ResidualGroups groups;
  for (const std::string& label : axes.labels().origins) groups.origins.push_back({label});
  for (const std::string& label : axes.labels().lags) groups.lags.push_back({label});
  for (Index t = first_diagonal; t <= 0; ++t) groups.diagonals.push_back({axes.calendar_label(t)});
  for (const CellResidual& one : residuals.cells) {
    const Index diagonal = axes.calendar(one.cell.origin, one.cell.lag) - first_diagonal;
    for (ResidualGroup* group : {&groups.origins.at(one.cell.origin), &groups.lags.at(one.cell.lag),
                                 &groups.diagonals.at(diagonal)}) {
      ++group->count;
      group->mean += one.residual;
    }
  }
  for (auto* list : {&groups.origins, &groups.lags, &groups.diagonals})
    detail::finish_groups(*list);
  return groups;
}

RUNOFF_INLINE std::vector<Finding> residual_findings(const Residuals& residuals,
                                                     ResidualScale scale) {
  const ResidualGroups groups = group_residuals(residuals);
  std::vector<Finding> all{
      detail::finding_on_groups(groups.diagonals, "diagonal", &Finding::diagonal)};
  // A regression fits each origin's level, so none could stand out.
  if (scale == ResidualScale::own_lag)
    all.push_back(detail::finding_on_groups(groups.origins, "origin", &Finding::origin));
  all.push_back(detail::finding_on_cells(residuals, groups.lags, scale));
  return all;
}

RUNOFF_INLINE MethodDiagnostics diagnose(const QuickReview& review, std::string_view line,
                                         std::string_view method) {
  using namespace detail;
  const QuickLine& own = review.at(line);
  const auto result = std::ranges::find(own.methods, method, &MethodResult::name);
  if (result == own.methods.end())
    fail<OptionError>(Code::unknown_name, "line ", in_quotes(line), " has no method ",
                      in_quotes(method), ".");
  const MethodChoice& choice = own.choices.methods.at(result - own.methods.begin());

  const Experience& data = own.parts ? own.parts->capped : own.experience;

  MethodDiagnostics found;
  std::optional<AnyFit> fit = result->fit;
  found.are_borrowed = !fit || fit->standardised_residuals().cells.empty();
  found.residuals = attempt(choice.name, [&] {
    if (found.are_borrowed) fit = fit_again(review, own, mack_like(choice), 0);
    return fit.value().standardised_residuals();
  });
  for (const NamedTable& tests : fit ? fit->tests() : NamedTables{}) {
    if (tests.name == "tests") found.findings = findings_on_ranks(tests.table);
  }
  if (const auto& residuals = found.residuals.result) {
    // Of the models with residuals, Mack's is the one that has rank tests.
    const auto scale = found.findings.empty() ? ResidualScale::all_cells : ResidualScale::own_lag;
    for (const Finding& one : residual_findings(*residuals, scale)) found.findings.push_back(one);
    if (scale == ResidualScale::own_lag && residuals->axes == data.axes()) {
      found.findings.back() = finding_on_cells(*residuals, group_residuals(*residuals).lags, scale,
                                               data.triangle(choice.measure));
    }
  }

  found.latest_diagonal = attempt(choice.name, [&] {
    return against_latest_diagonal(fit_again(review, own, choice, 1),
                                   on_basis<Incremental>(data.as_given(choice.measure)));
  });
  if (const auto& rows = found.latest_diagonal.result)
    found.findings.push_back(finding_on_latest_diagonal(rows->back(), data.axes()));
  return found;
}

}  // namespace runoff
