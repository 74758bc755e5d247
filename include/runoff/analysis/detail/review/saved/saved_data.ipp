#pragma once

#include <array>
#include <runoff/analysis/detail/review/common.ipp>
#include <runoff/analysis/detail/review/saved/line_keys.ipp>
#include <utility>

/// Data as a saved line and back, and that line in other units or with other origins.
namespace runoff::detail {

using CellFigure = std::optional<double> SavedReview::Cell::*;

struct SavedMeasure {
  Measure measure;
  CellFigure figure;
};

inline constexpr std::array<SavedMeasure, 4> saved_measures{
    {{Measure::paid, &SavedReview::Cell::paid},
     {Measure::incurred, &SavedReview::Cell::incurred},
     {Measure::reported, &SavedReview::Cell::reported},
     {Measure::closed, &SavedReview::Cell::closed}}};

/// Null if there is none.
template <class Line>
auto* find_origin(Line& line, const std::string& label) {
  const auto found = std::find_if(line.origins.begin(), line.origins.end(),
                                  [&](const auto& one) { return one.label == label; });
  return found == line.origins.end() ? nullptr : &*found;
}

/// Null if there is none.
inline const SavedReview::Cell* find_cell(const std::vector<SavedReview::Cell>& cells,
                                          int age_months) {
  const auto found = std::partition_point(
      cells.begin(), cells.end(), [&](const auto& one) { return one.age_months < age_months; });
  return found == cells.end() || found->age_months != age_months ? nullptr : &*found;
}

/// With its latest amounts as the last, which is all that older results hold.
inline std::vector<SavedReview::Cell> known_cells(const SavedReview::Origin& origin) {
  std::vector<SavedReview::Cell> cells = origin.cells;
  if (cells.empty() || cells.back().age_months < origin.age_months)
    cells.push_back(
        {origin.age_months, origin.paid, plus<double>(origin.paid, origin.case_reserves)});
  return cells;
}

inline double saved_reserve(const SavedReview::Origin& origin) {
  return origin.ultimate - origin.paid;
}

/// What a review expected of a whole period like this origin's. What had happened in an unfinished
/// one does not count, if its results allow that.
inline double expected_cost(const SavedReview::Origin& origin) {
  if (origin.elapsed < 1 && origin.unexpired) return *origin.unexpired / (1 - origin.elapsed);
  return origin.ultimate / origin.elapsed;
}

inline bool has_earned_premiums(const SavedReview::Line& line) {
  return line.exposure && line.exposure->premium_is == PremiumIs::earned;
}

inline bool has_cells(const SavedReview::Line& line) { return !line.lags.empty(); }

/// Origins of another length have no labels in common, so their dates are compared.
inline int months_between(const SavedReview::Line& then, const SavedReview::Line& now) {
  const SavedReview::Origin& first_then = then.origins.at(0);
  const SavedReview::Origin& first_now = now.origins.at(0);
  if (first_then.start && first_now.start && then.origin_months &&
      then.origin_months != now.origin_months) {
    const int months =
        (*first_now.start + first_now.age_months) - (*first_then.start + first_then.age_months);
    if (months >= 0) return months;
  }
  for (const auto& origin : now.origins) {
    const auto* before = find_origin(then, origin.label);
    if (before == nullptr) continue;
    if (origin.age_months >= before->age_months) return origin.age_months - before->age_months;
    fail<InputError>(Code::mismatched_data,
                     "the last review is later than this one. Check the valuation: origin ",
                     at_origins({origin.label}), " was ", before->age_months,
                     " months old, and is now ", origin.age_months, ".");
  }
  fail<InputError>(Code::mismatched_data, "the last review has no origin of ", in_quotes(now.name),
                   " in common with this one. Are its origins named in another way?",
                   RemarkPlace{.segment = now.name});
}

/// Without the origins that `other` lacks. Its methods are dropped, as they go by position.
inline SavedReview::Line with_origins_of(SavedReview::Line line, const SavedReview::Line& other) {
  std::erase_if(line.origins, [&](const auto& one) { return !find_origin(other, one.label); });
  line.methods.clear();
  return line;
}

inline void save_cells(SavedReview::Line& saved, const Experience& experience) {
  const Axes& axes = experience.axes();
  saved.lags = axes.labels().lags;
  for (Index i = 0; i < axes.origins(); ++i) {
    for (Index j = 0; j < std::min(axes.age(i), axes.lags()); ++j)
      saved.origins[i].cells.push_back({months_at_lag(axes, j)});
  }
  for (const auto& [measure, figure] : saved_measures) {
    if (!experience.has(measure)) continue;
    const auto totals = experience.triangle(measure);
    for (const auto& [i, j] : totals.cells()) saved.origins[i].cells[j].*figure = totals(i, j);
  }
}

/// Data alone, as a line with nothing reserved.
inline SavedReview::Line saved_cells(const Experience& experience) {
  SavedReview::Line saved = saved_line({}, no_payments(experience));
  save_cells(saved, experience);
  return saved;
}

inline Axes saved_axes(const SavedReview::Line& line) {
  int first_age = line.lag_months;
  std::size_t lags = 0;
  for (const auto& origin : line.origins) {
    if (!origin.cells.empty()) first_age = origin.cells[0].age_months;
    lags = std::max(lags, origin.cells.size());
  }
  Labels labels{.lags = line.lags};
  labels.lags.resize(std::min(lags, line.lags.size()));
  Timeline timeline{{}, line.origin_months.value_or(12), line.lag_months, first_age};
  std::vector<Index> ages;
  for (const auto& origin : line.origins) {
    labels.origins.push_back(origin.label);
    ages.push_back(floor_div(origin.age_months - first_age, line.lag_months) + 1);
    if (origin.start) timeline.origin_starts.push_back(*origin.start);
  }
  if (timeline.origin_starts.empty()) {
    labels.lag_months = line.lag_months;
  } else {
    labels.timeline = timeline;
  }
  return {std::move(labels), std::move(ages)};
}

/// Its cells alone, without premiums or an exposure.
inline Experience saved_experience(const SavedReview::Line& line) {
  const Axes axes = saved_axes(line);
  const auto triangle = [&](CellFigure figure) -> std::optional<AdditiveTriangle> {
    Triangle<Cumulative> totals(axes, [&](Index i, Index j) {
      const auto& cells = line.origins[i].cells;
      return j < std::ssize(cells) ? cells[j].*figure : std::nullopt;
    });
    if (totals.cells().empty()) return std::nullopt;
    return totals;
  };
  return Experience({.paid = triangle(&SavedReview::Cell::paid),
                     .incurred = triangle(&SavedReview::Cell::incurred),
                     .reported = triangle(&SavedReview::Cell::reported),
                     .closed = triangle(&SavedReview::Cell::closed)});
}

inline void rescale(std::optional<double>& amount, double factor) {
  if (amount) *amount *= factor;
}

inline void rescale(std::vector<double>& amounts, double factor) {
  for (double& amount : amounts) amount *= factor;
}

inline void rescale(KeyWords& keys, double factor) {
  for (auto& [key, words] : keys) {
    const auto amount = plain_number(words);
    if (amount && is_money_key(key)) words = exact(factor * *amount);
  }
}

inline void rescale(SavedReview::Origin& origin, double factor) {
  origin.paid *= factor;
  origin.ultimate *= factor;
  origin.projected_paid *= factor;
  origin.projected_exposure *= factor;
  origin.paid_apart *= factor;
  origin.case_apart *= factor;
  origin.ultimate_apart *= factor;
  rescale(origin.payments, factor);
  rescale(origin.expense_payments, factor);
  for (auto* amount :
       {&origin.case_reserves, &origin.premium, &origin.given_premium, &origin.unexpired})
    rescale(*amount, factor);
  for (SavedReview::Cell& cell : origin.cells) {
    rescale(cell.paid, factor);
    rescale(cell.incurred, factor);
  }
  rescale(origin.keys, factor);
}

inline void rescale(SavedReview::Method& method, double factor) {
  rescale(method.ultimates, factor);
  rescale(method.priors, factor);
  if (!method.recipe) return;
  for (auto& [name, value] : method.recipe->options) {
    auto* given = std::get_if<OriginValues>(&value);
    if (given != nullptr && is_money_key(name)) rescale(given->values, factor);
  }
}

/// With every amount of money times `factor`.
inline SavedReview::Line in_units(SavedReview::Line line, double factor) {
  if (factor == 1) return line;
  for (auto& origin : line.origins) rescale(origin, factor);
  for (auto& method : line.methods) rescale(method, factor);
  if (line.exposure) rescale(line.exposure->least_ibnr, factor);
  rescale(line.keys, factor);
  return line;
}

/// The months from the start of a longer origin to that of one within it. Empty if it is outside.
inline std::optional<int> offset_within(const SavedReview::Origin& part,
                                        const SavedReview::Origin& whole, int whole_months) {
  if (!part.start || !whole.start) return std::nullopt;
  const int offset = *part.start - *whole.start;
  return offset >= 0 && offset < whole_months ? std::optional(offset) : std::nullopt;
}

/// Adds the amounts of an origin that begins `offset` months after `sum`.
inline void add_origin(SavedReview::Origin& sum, const SavedReview::Origin& part, int offset) {
  sum.paid += part.paid;
  sum.ultimate += part.ultimate;
  sum.projected_paid += part.projected_paid;
  sum.projected_exposure += part.projected_exposure;
  sum.case_reserves = plus(sum.case_reserves, part.case_reserves);
  for (const auto flows :
       {&SavedReview::Origin::payments, &SavedReview::Origin::expense_payments}) {
    const std::vector<double>& more = part.*flows;
    std::vector<double>& all = sum.*flows;
    all.resize(std::max(all.size(), more.size()));
    for (std::size_t k = 0; k < more.size(); ++k) all[k] += more[k];
  }
  for (SavedReview::Cell& cell : sum.cells) {
    if (cell.age_months <= offset) continue;
    const SavedReview::Cell* own = find_cell(part.cells, cell.age_months - offset);
    for (const SavedMeasure& one : saved_measures)
      cell.*one.figure = own == nullptr ? std::nullopt : plus(cell.*one.figure, own->*one.figure);
  }
}

/// An origin's amounts, as the first part of `whole`.
inline SavedReview::Origin as_first_part(const SavedReview::Origin& part,
                                         const SavedReview::Origin& whole, int offset) {
  SavedReview::Origin sum{.label = whole.label,
                          .age_months = part.age_months + offset,
                          .paid = part.paid,
                          .ultimate = part.ultimate,
                          .payments = part.payments,
                          .case_reserves = part.case_reserves,
                          .cells = part.cells,
                          .start = whole.start,
                          .projected_paid = part.projected_paid,
                          .projected_exposure = part.projected_exposure};
  sum.expense_payments = part.expense_payments;
  for (SavedReview::Cell& cell : sum.cells) cell.age_months += offset;
  return sum;
}

/// The amounts of `fine` in the longer origins of `coarse`. An origin in none of those stays.
inline SavedReview::Line merged_origins(const SavedReview::Line& fine,
                                        const SavedReview::Line& coarse) {
  const int months = coarse.origin_months.value();
  SavedReview::Line merged{
      .name = fine.name, .lag_months = fine.lag_months, .origin_months = months};
  for (const SavedReview::Origin& part : fine.origins) {
    const auto holds = [&](const auto& one) {
      return offset_within(part, one, months).has_value();
    };
    const auto whole = std::find_if(coarse.origins.begin(), coarse.origins.end(), holds);
    if (whole == coarse.origins.end()) {
      merged.origins.push_back(part);
    } else if (SavedReview::Origin* sum = find_origin(merged, whole->label)) {
      add_origin(*sum, part, offset_within(part, *whole, months).value());
    } else {
      auto first = as_first_part(part, *whole, offset_within(part, *whole, months).value());
      first.elapsed = fine.exposure.value_or(Exposure{}).share(first.age_months, months);
      merged.origins.push_back(std::move(first));
    }
  }
  return merged;
}

}  // namespace runoff::detail
