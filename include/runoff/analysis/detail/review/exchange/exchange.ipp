#pragma once

#include <runoff/analysis/detail/review/exchange/accounts_again.ipp>
#include <runoff/analysis/detail/review/exchange/ceded_again.ipp>
#include <runoff/analysis/detail/review/exchange/moved_rates.ipp>
#include <runoff/analysis/detail/review/movement/movement.ipp>

/// A change of exchange rates since the last review. That review is first restated at today's
/// rates, so that no later step sees the change. Its effect is then taken out of the opening
/// figures. docs/books.md has the method.
namespace runoff::detail {

/// Its reserve at its valuation, by origin.
inline ByOrigin saved_openings(const SavedReview::Line& line) {
  ByOrigin reserves;
  for (const SavedReview::Origin& origin : line.origins)
    reserves[origin.label] =
        saved_reserve(origin) + origin.projected_exposure - origin.projected_paid;
  return reserves;
}

/// The ceded share of a gross amount stays. An amount that is no share of it moves by `factor`.
inline double restated_share(double ceded, double gross, double restated_gross, double factor) {
  const bool is_share = gross != 0 && ceded / gross >= 0 && ceded / gross <= 1;
  return is_share ? ceded * restated_gross / gross : ceded * factor;
}

inline void restate_ceded(SavedCessions::Line& ceded, const SavedReview::Line& then,
                          const SavedReview::Line& restated, const MovedRates& rates) {
  const ByOrigin before = saved_openings(then);
  const ByOrigin after = saved_openings(restated);
  for (std::size_t i = 0; i < then.origins.size(); ++i) {
    const std::string& label = then.origins[i].label;
    if (!ceded.origins.contains(label)) continue;
    SavedCessions::Origin& own = ceded.origins.at(label);
    const double factor = rates.factor(then.origins[i], then);
    const double gross_paid = restated.origins[i].paid + restated.origins[i].projected_paid;
    own.reserve = restated_share(own.reserve, before.at(label), after.at(label), factor);
    own.paid = restated_share(own.paid, own.gross_paid, gross_paid, factor);
    own.gross_paid = gross_paid;
    rescale(own.case_reserves, factor);
  }
}

/// Sets `exchange`, and takes it out of `opening`.
inline void add_exchange(Movement& row, double amount) {
  row.exchange += amount;
  row.opening -= amount;
}

/// `rows` end with their total. If the origins are of another length now, they share the whole by
/// the sizes of their openings.
inline void add_exchange(std::vector<Movement>& rows, const ByOrigin& effects) {
  if (rows.empty()) return;
  const std::span origins = std::span(rows).first(rows.size() - 1);
  double size = 0;
  for (const Movement& row : origins) size += std::abs(row.opening);
  double whole = 0;
  bool all_match = true;
  for (const auto& effect : effects) {
    whole += effect.second;
    const auto is_its = [&](const Movement& row) { return row.label == effect.first; };
    all_match = all_match && std::any_of(origins.begin(), origins.end(), is_its);
  }
  for (Movement& row : origins) {
    if (all_match && effects.contains(row.label)) add_exchange(row, effects.at(row.label));
    if (!all_match && size > 0) add_exchange(row, whole * std::abs(row.opening) / size);
  }
  add_exchange(rows.back(), whole);
}

class Exchange {
 public:
  /// The plan must outlive it.
  Exchange(const Book& book, const ReviewPlan& plan, const Execution& execution) : given_(&plan) {
    if (!plan.last) return;
    remark_on_unknown_rates(*plan.last);
    if (!plan.last->currency || !plan.currencies) return;
    const SavedReview& last = *plan.last;
    check_rates(last, *last.currency, *plan.currencies);
    remark_on_odd_rates(last, *last.currency, *plan.currencies);
    const MovedRates rates(*last.currency, *plan.currencies);
    const auto moves = [&](const SavedReview::Line& line) { return rates.moves(line); };
    if (std::none_of(last.lines.begin(), last.lines.end(), moves)) return;
    restated_.emplace(plan).last = restate(last, rates, review_data(book, plan), execution);
  }

  /// With its last review at today's rates.
  [[nodiscard]] const ReviewPlan& plan() const { return restated_ ? *restated_ : *given_; }

  [[nodiscard]] bool has_effect() const { return restated_.has_value(); }

  /// Improves on the opening figures of layers and of the accounts. `run` gives what a review
  /// saves.
  template <std::invocable<const ReviewData&, const ReviewPlan&> Run>
  void review_again(const ReviewData& today, const Run& run) {
    if (!restated_) return;
    SavedReview& last = restated_->last.value();
    const auto geared = geared_lines(last.cessions.value_or(SavedCessions{}), moved_);
    const bool has_accounts = given_->ifrs17 && last.accounts;
    if (geared.empty() && !has_accounts) return;
    const auto run_last = [&](const ReviewPlan& holder) {
      const LastAsReview then(holder, today);
      return run(then.data, then.plan);
    };
    const auto again = attempt("", [&] {
      const SavedReview after = run_last(plan());
      const SavedCessions ceded = after.cessions.value_or(SavedCessions{});
      for (const auto& [name, line] : ceded.lines) {
        if (geared.contains(name)) last.cessions.value().lines[name].origins = line.origins;
      }
      if (has_accounts) restate_accounts(after, run_last);
      return true;
    });
    if (again.result) return;
    remarks_.add(
        Code::exchange_not_separated,
        "The exchange on cessions or in the accounts is in proportion to that on the gross "
        "reserve, as the last review cannot be run again: ",
        again.reason());
  }

  /// For a review of `plan()`, once it has all its movements.
  void open_as_reported(BookReview& whole) const {
    if (given_->last) whole.last_currency = given_->last->currency;
    add_remarks(whole, remarks_);
    if (!restated_) return;
    whole.restated_accounts = accounts_;
    for (LineReview& line : whole.lines) {
      if (line_remarks_.contains(line.name))
        add_remarks(line.selected, line_remarks_.at(line.name));
      add_exchange(line.movement, effects_on(line.name, 1, 0));
      if (!line.cessions) continue;
      add_exchange(line.cessions->ceded.movement, effects_on(line.name, 0, 1));
      add_exchange(line.cessions->net.movement, effects_on(line.name, 1, -1));
    }
    add_exchange(whole.movement, effects_by_line(1, 0));
    if (!whole.cessions) return;
    add_exchange(whole.cessions->ceded.movement, effects_by_line(0, 1));
    add_exchange(whole.cessions->net.movement, effects_by_line(1, -1));
  }

 private:
  template <std::invocable<const ReviewPlan&> Run>
  void restate_accounts(const SavedReview& after, const Run& run_last) {
    const SavedReview& last = given_->last.value();
    ReviewPlan earlier = *given_;
    ifrs17::KnownOnlyToday unknown;
    for (SavedReview::Line& line : earlier.last.value().lines) {
      if (!moved_.contains(line.name) || !had_parts(line)) continue;
      unknown.gross.insert(line.name);
      line = *find_named(plan().last.value().lines, line.name);
    }
    unknown.ceded = geared_lines(last.cessions.value_or(SavedCessions{}), unknown.gross);
    unknown.ceded.insert(unknown.gross.begin(), unknown.gross.end());
    const SavedReview before = run_last(earlier);
    accounts_ =
        ifrs17::AccountsAgain(last, before.accounts.value(), after.accounts.value(), unknown)
            .restated();
  }

  void remark_on_unknown_rates(const SavedReview& last) {
    const auto& today = given_->currencies;
    const auto is_foreign = [&](const auto& part) { return part.first != today.value().reporting; };
    const auto& parts = given_->by_currency;
    if (!last.currency && today && std::any_of(parts.begin(), parts.end(), is_foreign)) {
      remarks_.add(Code::exchange_not_separated,
                   "The last review's results hold no exchange rates. They are taken to be in ",
                   today->reporting, ", and any change of rates shows as restated data.");
    }
    if (last.currency && !today) {
      remarks_.add(Code::exchange_not_separated, "The last review was in ",
                   last.currency->reporting, ", and this one has no exchange rates. Any change of ",
                   "rates shows as restated data.");
    }
  }

  /// A rate looks inverted if it has moved by over 15%, and its reciprocal by under half as much.
  void remark_on_odd_rates(const SavedReview& last, const ExchangeRates& then,
                           const ExchangeRates& now) {
    std::set<std::string> used;
    for (const SavedReview::Line& line : last.lines) {
      for (const SavedReview::Origin& origin : line.origins) {
        for (const auto& part : origin.currencies) used.insert(part.first);
      }
    }
    for (const std::string& currency : used) {
      const double before = then.rate_of(currency);
      const double rate = now.rate_of(currency);
      const double change = std::abs(std::log(rate / before));
      const bool inverted =
          change > std::log(1.15) && std::abs(std::log(rate * before)) < change / 2;
      if (!inverted && change <= std::log(5.0)) continue;
      remarks_.add(Code::odd_exchange_rate, "The rate of ", currency, " has gone from ", before,
                   " to ", rate, " since the last review", inverted ? ", and looks inverted" : "",
                   ". Check that each is what 1 ", currency, " is worth in ", now.reporting, ".");
    }
  }

  static void check_rates(const SavedReview& last, const ExchangeRates& then,
                          const ExchangeRates& now) {
    if (then.reporting != now.reporting) {
      fail<OptionError>(Code::mismatched_data, "the last review is in ", then.reporting,
                        ", and this one in ", now.reporting, ". Run the last one again in ",
                        now.reporting, ", at the rates of its own date, and give those results as ",
                        mention("last-review"), ".");
    }
    for (const SavedReview::Line& line : last.lines) {
      for (const SavedReview::Origin& origin : line.origins) {
        for (const auto& part : origin.currencies) {
          const auto rate = attempt("", [&] { return now.rate_of(part.first); });
          if (rate.result) continue;
          fail<OptionError>(rate.reason().code, "the last review has amounts in ", part.first,
                            ", but ", rate.reason());
        }
      }
    }
  }

  SavedReview restate(const SavedReview& last, const MovedRates& rates, const ReviewData& data,
                      const Execution& execution) {
    SavedReview restated = last;
    restated.currency = given_->currencies;
    for (SavedReview::Line& line : restated.lines) {
      if (rates.moves(line)) moved_.insert(line.name);
      const RestatedLine own(line, rates, find_named(data.lines, line.name));
      line = own.line();
      line_remarks_[line.name] = own.remarks();
    }
    RateRefit refit(restated, data.book, *given_, execution);
    for (std::size_t k = 0; k < last.lines.size(); ++k) {
      SavedReview::Line& line = restated.lines[k];
      const LineChoices* today = find_named(data.lines, line.name);
      if (!moved_.contains(line.name) && (today == nullptr || !draws_on_others(*today))) continue;
      if (today != nullptr && has_cells(line)) refit.improve(line, *today);
      if (restated.cessions && restated.cessions->lines.contains(line.name))
        restate_ceded(restated.cessions->lines.at(line.name), last.lines[k], line, rates);
    }
    return restated;
  }

  static bool draws_on_others(const LineChoices& line) {
    return std::any_of(line.methods.begin(), line.methods.end(),
                       [](const MethodChoice& one) { return one.estimator.joint(); });
  }

  /// On so many times a line's gross reserves plus so many times its ceded ones, by origin.
  [[nodiscard]] ByOrigin effects_on(const std::string& name, double gross, double ceded) const {
    ByOrigin effects;
    const auto add = [&](const SavedReview& last, double sign) {
      const SavedReview::Line* line = find_named(last.lines, name);
      if (line == nullptr) return;
      for (const auto& [label, reserve] : saved_openings(*line))
        effects[label] += sign * ((gross * reserve) + (ceded * ceded_reserve(last, name, label)));
    };
    add(plan().last.value(), 1);
    add(given_->last.value(), -1);
    std::erase_if(effects, [](const auto& one) { return one.second == 0; });
    return effects;
  }

  static double ceded_reserve(const SavedReview& last, const std::string& line,
                              const std::string& origin) {
    if (!last.cessions || !last.cessions->lines.contains(line)) return 0;
    const auto& origins = last.cessions->lines.at(line).origins;
    return origins.contains(origin) ? origins.at(origin).reserve : 0;
  }

  [[nodiscard]] ByOrigin effects_by_line(double gross, double ceded) const {
    ByOrigin sums;
    for (const SavedReview::Line& line : given_->last.value().lines) {
      for (const auto& effect : effects_on(line.name, gross, ceded))
        sums[line.name] += effect.second;
    }
    return sums;
  }

  const ReviewPlan* given_;
  std::optional<ReviewPlan> restated_;  ///< Empty if no rate that matters has changed.
  std::set<std::string> moved_;         ///< The lines that have amounts in such a currency.
  std::map<std::string, Remarks> line_remarks_;
  Remarks remarks_;
  std::optional<SavedAccounts> accounts_;  ///< The last review's, at today's rates.
};

}  // namespace runoff::detail
