#pragma once

#include <runoff/analysis/detail/review/saved/recipes.ipp>
#include <runoff/analysis/detail/review/saved/saved_data.ipp>

/// The last review's amounts at today's exchange rates, as far as that needs no fit.
namespace runoff::detail {

class MovedRates {
 public:
  /// Both must outlive it, and have the same reporting currency.
  MovedRates(const ExchangeRates& then, const ExchangeRates& now) : then_(&then), now_(&now) {}

  /// Whether the rate of any of its currencies has changed.
  [[nodiscard]] bool moves(const SavedReview::Origin& origin) const {
    return std::any_of(origin.currencies.begin(), origin.currencies.end(),
                       [&](const auto& one) { return gain(one.first) != 0; });
  }

  [[nodiscard]] bool moves(const SavedReview::Line& line) const {
    return std::any_of(line.origins.begin(), line.origins.end(),
                       [&](const SavedReview::Origin& origin) { return moves(origin); });
  }

  /// What an estimate for an origin is multiplied by: the ratio of the rates, weighted by each
  /// currency's incurred or paid, or failing that its premium, or else as in the whole line.
  [[nodiscard]] double factor(const SavedReview::Origin& origin,
                              const SavedReview::Line& line) const {
    Mix mix = mix_of_claims(origin);
    if (mix.size == 0) mix = mix_of_premiums(origin);
    return mix.size == 0 ? factor(line) : mix.factor();
  }

  [[nodiscard]] double factor(const SavedReview::Line& line) const {
    Mix all;
    for (const SavedReview::Origin& origin : line.origins) {
      const Mix own = mix_of_claims(origin);
      all.size += own.size;
      all.gain += own.gain;
    }
    return all.factor();
  }

  /// What the data gave is exact. The IBNR and all other estimates are multiplied by `factor`.
  [[nodiscard]] SavedReview::Origin restated(const SavedReview::Origin& then, double factor) const {
    SavedReview::Origin origin = then;
    rescale(origin, factor);
    origin.cells = then.cells;
    origin.paid = then.paid;
    origin.case_reserves = then.case_reserves;
    origin.given_premium = then.given_premium;
    for (const auto& [currency, part] : then.currencies) add(origin, part, gain(currency));
    if (then.premium && then.given_premium.value_or(0) != 0)
      origin.premium = *then.premium * origin.given_premium.value() / then.given_premium.value();
    const double ibnr = saved_reserve(then) - then.case_reserves.value_or(0);
    origin.ultimate = origin.paid + origin.case_reserves.value_or(0) + (factor * ibnr);
    spread(origin.payments, saved_reserve(origin) - (factor * saved_reserve(then)));
    return origin;
  }

 private:
  /// The sizes of the currencies' amounts at the last rates, and what they have gained.
  struct Mix {
    double size = 0;
    double gain = 0;

    [[nodiscard]] double factor() const { return size == 0 ? 1 : 1 + (gain / size); }
  };

  [[nodiscard]] double gain(const std::string& currency) const {
    return now_->rate_of(currency) - then_->rate_of(currency);
  }

  /// What no other currency accounts for is in the reporting one.
  template <std::invocable<const SavedReview::InCurrency&> Amount>
  [[nodiscard]] Mix mix_of(const SavedReview::Origin& origin, double whole,
                           const Amount& amount) const {
    Mix mix;
    for (const auto& [currency, part] : origin.currencies) {
      const double rate = then_->rate_of(currency);
      whole -= rate * amount(part);
      mix.size += rate * std::abs(amount(part));
      mix.gain += gain(currency) * std::abs(amount(part));
    }
    mix.size += std::abs(whole);
    return mix;
  }

  [[nodiscard]] Mix mix_of_claims(const SavedReview::Origin& origin) const {
    const auto to_date = [&](const SavedReview::InCurrency& part) {
      const SavedReview::Cell cell = part.cells.empty() ? SavedReview::Cell{} : part.cells.back();
      return (origin.case_reserves ? cell.incurred : cell.paid).value_or(0);
    };
    return mix_of(origin, origin.paid + origin.case_reserves.value_or(0), to_date);
  }

  [[nodiscard]] Mix mix_of_premiums(const SavedReview::Origin& origin) const {
    return mix_of(origin, origin.given_premium.value_or(0),
                  [](const SavedReview::InCurrency& part) { return part.premium.value_or(0); });
  }

  /// Adds `gain` times a currency's amounts.
  static void add(SavedReview::Origin& origin, const SavedReview::InCurrency& part, double gain) {
    const auto add_to = [&](std::optional<double>& amount, const std::optional<double>& own) {
      if (amount) *amount += gain * own.value_or(0);
    };
    add_to(origin.given_premium, part.premium);
    for (SavedReview::Cell& cell : origin.cells) {
      const SavedReview::Cell* own = find_cell(part.cells, cell.age_months);
      if (own == nullptr) continue;
      add_to(cell.paid, own->paid);
      add_to(cell.incurred, own->incurred);
    }
    if (part.cells.empty()) return;
    const double paid = part.cells.back().paid.value_or(0);
    origin.paid += gain * paid;
    add_to(origin.case_reserves, part.cells.back().incurred.value_or(paid) - paid);
  }

  /// By the sizes of the payments.
  static void spread(std::vector<double>& payments, double amount) {
    double size = 0;
    for (const double payment : payments) size += std::abs(payment);
    if (size == 0 && !payments.empty()) payments[0] = amount;
    if (size == 0) return;
    for (double& payment : payments) payment += amount * std::abs(payment) / size;
  }

  const ExchangeRates* then_;
  const ExchangeRates* now_;
};

/// Whether today's choices give an origin the same `priors` or `premiums` of a method.
inline bool has_same_value(const LineChoices* today, const std::string& method,
                           const std::string& option, const std::string& origin, double value) {
  const MethodChoice* choice = today == nullptr ? nullptr : find_named(today->methods, method);
  const auto recipe = choice == nullptr ? std::nullopt : recipe_for_line(*choice, today->name);
  const auto given = recipe ? option_value<OriginValues>(recipe->options, option) : std::nullopt;
  if (!given) return false;
  for (std::size_t k = 0; k < std::min(given->origins.size(), given->values.size()); ++k) {
    if (given->origins[k] == origin && given->values[k] == value) return true;
  }
  return false;
}

/// Judgement is written in the reporting currency. An amount that is as it was has not moved with
/// the rates, and stays. Any other is restated, so that only the rest of its change is judgement.
class RestatedLine {
 public:
  /// `today` is null if the line is no longer reviewed.
  RestatedLine(const SavedReview::Line& then, const MovedRates& rates, const LineChoices* today)
      : line_(then), today_(today) {
    if (!rates.moves(then)) return;
    for (std::size_t i = 0; i < then.origins.size(); ++i) {
      const SavedReview::Origin& origin = then.origins[i];
      const double factor = rates.factor(origin, then);
      line_.origins[i] = rates.restated(origin, factor);
      keep_fixed_keys(line_.origins[i], origin, factor);
      for (SavedReview::Method& method : line_.methods) {
        double& ultimate = method.ultimates.at(i);
        ultimate = line_.origins[i].ultimate + (factor * (ultimate - origin.ultimate));
        if (!method.priors.empty()) method.priors.at(i) *= factor;
        restate_options(method, origin.label, factor);
      }
    }
  }

  [[nodiscard]] const SavedReview::Line& line() const { return line_; }

  [[nodiscard]] Remarks remarks() const {
    Remarks remarks;
    if (fixed_.empty()) return remarks;
    remarks.add(Code::fixed_under_new_rates, "The exchange rates have changed, but an amount that ",
                "is set for origin ", at_origins(fixed_), " is as it was. It is in the reporting ",
                "currency, so it has not moved with the claims. Check that it is meant.");
    return remarks;
  }

 private:
  void note_fixed(const std::string& label, double amount, double factor) {
    if (amount != 0 && factor != 1 && !is_among(fixed_, label)) fixed_.push_back(label);
  }

  void keep_fixed_keys(SavedReview::Origin& origin, const SavedReview::Origin& then,
                       double factor) {
    if (today_ == nullptr || !today_->selections.contains(then.label)) return;
    const KeyWords now = keys_of(today_->selections.at(then.label));
    for (const auto& [key, words] : then.keys) {
      if (!is_money_key(key) || words_at(now, key) != words) continue;
      origin.keys[key] = words;
      note_fixed(then.label, plain_number(words).value_or(0), factor);
    }
  }

  void restate_options(SavedReview::Method& method, const std::string& label, double factor) {
    if (!method.recipe) return;
    for (auto& [name, value] : method.recipe->options) {
      auto* given = std::get_if<OriginValues>(&value);
      if (given == nullptr || !is_money_key(name) || !given->segments.empty()) continue;
      const Index at = position_of_origin(given->origins, label);
      if (at >= std::min(std::ssize(given->origins), std::ssize(given->values))) continue;
      if (has_same_value(today_, method.name, name, given->origins[at], given->values[at])) {
        note_fixed(label, given->values[at], factor);
      } else {
        given->values[at] *= factor;
      }
    }
  }

  SavedReview::Line line_;
  const LineChoices* today_;
  std::vector<std::string> fixed_;  ///< The origins that have an amount that stays.
};

}  // namespace runoff::detail
