#pragma once

#include <functional>
#include <runoff/analysis/detail/audit/factors.hpp>
#include <runoff/analysis/detail/fit_workings.hpp>
#include <runoff/estimators/mack.hpp>

/// The methods that a sheet can follow: chain ladder, and those that spread a prior by a pattern.
namespace runoff::detail::audit {

/// What a method expects of whole origins.
struct Projected {
  /// By origin and future lag, of which the last is the tail.
  std::function<Formula(Index, Index)> increment;
  std::function<Formula(Index)> prior;      ///< P
  std::function<Formula(Index)> developed;  ///< b
};

inline std::optional<Projected> add_chain_ladder(const LineSheet& sheet, const DataBlock& data,
                                                 const ChainLadderFit<>& fit) {
  if (!data.holds(fit.triangle())) return std::nullopt;
  const Factors factors = FactorBlocks(sheet, data, fit).add();
  add_pattern(sheet, factors);
  sheet.page->caption("Projection: each amount is the one before, times its factor");
  const Index tail = sheet.lags();
  const Block amounts = sheet.grid(sheet.lag_headings(tail + 1));
  amounts.fill([&](Index i, Index j) -> Entry {
    const Index latest = data.triangle.latest_lag(i);
    if (j < latest) return {};
    return j == latest ? data.latest(i) : amounts(i, j - 1) * factors(i, j - 1);
  });
  return Projected{[=](Index i, Index j) { return amounts(i, j - 1) * (factors(i, j - 1) - 1); },
                   [=](Index i) { return amounts(i, tail); },
                   [=](Index i) { return ratio_or(data.latest(i), amounts(i, tail), 0); }};
}

/// The row of shares that each origin follows.
inline std::vector<Block> add_shares(const LineSheet& sheet, const DataBlock& data,
                                     const ExpectedLossFit<>& fit) {
  const PriorRule& rule = FitWorkings::rule(fit);
  std::vector<Block> rows;
  if (rule.pattern) {
    const std::vector<double>& given = FitWorkings::shares(fit);
    sheet.page->caption("Pattern, as it was given, at this triangle's lags");
    sheet.page->headings("lag", sheet.lag_headings(sheet.lags() + 1));
    const auto share = [&](Index j) { return judged(given[std::min(j, std::ssize(given) - 1)]); };
    rows.assign(sheet.origins(),
                sheet.page->row("share developed", sheet.lags() + 1, Shown::percent, share));
    return rows;
  }
  const auto ladder = ChainLadder(rule.development).fit(FitWorkings::totals(fit));
  const Factors factors = FactorBlocks(sheet, data, ladder).add();
  rows.assign(sheet.origins(), add_pattern(sheet, factors));
  for (Index i = 0; i < factors.own.rows; ++i) {
    if (ladder.projection().factors(i) == ladder.factors()) continue;
    rows[i] =
        add_pattern(sheet, "for " + sheet.labels()[i], [&](Index j) { return factors(i, j); });
  }
  return rows;
}

/// The table that finds each origin's prior.
class PriorColumns {
 public:
  /// All must outlive it.
  PriorColumns(const LineSheet& sheet, const ExpectedLossFit<>& fit)
      : sheet_(&sheet), rule_(&FitWorkings::rule(fit)), premiums_(&FitWorkings::premiums(fit)) {}

  /// Returns the columns of b and P.
  std::pair<Block, Block> add(const DataBlock& data, const std::vector<Block>& shares) {
    add_choices();
    Columns table(*sheet_->page, "origin", sheet_->labels());
    latest_ = table.add("to date, C", Shown::amount, [&](Index i) { return data.latest(i); });
    developed_ = table.add("developed, b", Shown::percent, [&](Index i) {
      const Index lag = data.triangle.latest_lag(i);
      return lag < 0 ? Formula(0) : shares[i][lag];
    });
    const Block first = is_cape_cod() ? add_cape_cod(table) : add_given(table);
    return {developed_, rounds_ ? add_rounds(table, first, *rounds_) : first};
  }

 private:
  [[nodiscard]] bool is_cape_cod() const { return !rule_->to_today.empty(); }

  /// A prior or an exposure, over its premium.
  [[nodiscard]] double per_premium(Index i) const {
    return (*premiums_)[i] == 0 ? 0 : rule_->exposures[i] / (*premiums_)[i];
  }

  [[nodiscard]] bool all_are(double ratio) const {
    for (Index i = 0; i < sheet_->origins(); ++i) {
      if ((*premiums_)[i] != 0 && std::abs(per_premium(i) - ratio) > 1e-14) return false;
    }
    return true;
  }

  void add_choices() {
    Page& page = *sheet_->page;
    page.caption("Priors");
    if (is_cape_cod()) page.note("The loss ratio is the claims to date over the premium used up.");
    const double last = premiums_->empty() ? 0 : per_premium(sheet_->origins() - 1);
    if (!is_cape_cod() && !premiums_->empty() && all_are(last))
      loss_ratio_ = page.single("loss ratio", Shown::percent, judged(last));
    if (is_cape_cod() && rule_->decay != 1 && rule_->decay != 0)
      decay_ = page.single("decay", Shown::factor, judged(rule_->decay));
    if (rule_->iterations > 1)
      rounds_ = page.single("iterations", Shown::general, judged(rule_->iterations));
  }

  Block add_premiums(Columns& table) const {
    return table.add("premium of the whole period", Shown::amount,
                     [&](Index i) { return datum((*premiums_)[i]); });
  }

  Block add_given(Columns& table) const {
    if (premiums_->empty())
      return table.add("prior, P", Shown::amount,
                       [&](Index i) { return judged(rule_->exposures[i]); });
    const Block premiums = add_premiums(table);
    const Block ratios = table.add(
        "loss ratio, at the origin's own level", Shown::percent,
        [&](Index i) { return loss_ratio_ ? Entry(*loss_ratio_) : judged(per_premium(i)); });
    return table.add("prior, P", Shown::amount, [&](Index i) { return premiums[i] * ratios[i]; });
  }

  Block add_cape_cod(Columns& table) const {
    Block premiums = add_premiums(table);
    if (!all_are(1)) {
      const Block levels = table.add("from the rate changes", Shown::factor,
                                     [&](Index i) { return carried(per_premium(i)); });
      premiums = table.add("premium at today's rates", Shown::amount,
                           [&](Index i) { return premiums[i] * levels[i]; });
    }
    Block claims = latest_;
    Block trends;
    if (std::count(rule_->to_today.begin(), rule_->to_today.end(), 1.0) < sheet_->origins()) {
      trends = table.add("from the trend and claims factors", Shown::factor,
                         [&](Index i) { return carried(rule_->to_today[i]); });
      claims = table.add("claims at today's level", Shown::amount,
                         [&](Index i) { return latest_[i] * trends[i]; });
    }
    const Block used = table.add("premium used up", Shown::amount,
                                 [&](Index i) { return premiums[i] * developed_[i]; });
    const Block ratios = add_loss_ratios(table, claims, used);
    return table.add("prior, P", Shown::amount, [&](Index i) {
      return premiums[i] * ratios[i] / (trends.rows > 0 ? trends[i] : Formula(1));
    });
  }

  Block add_loss_ratios(Columns& table, const Block& claims, const Block& used) const {
    Block places;
    if (decay_)
      places = table.add("position", Shown::general,
                         [](Index i) { return datum(static_cast<double>(i + 1)); });
    return table.add("loss ratio", Shown::percent, [&](Index i) {
      if (!decay_) return rule_->decay == 0 ? claims[i] / used[i] : sum(claims) / sum(used);
      const Array weights = decayed(*decay_, places, places[i]);
      return sum_of_products({weights, claims}) / sum_of_products({weights, used});
    });
  }

  /// Each round takes P to C + (1 - b) P, which is a geometric series.
  Block add_rounds(Columns& table, const Block& first, const Formula& rounds) const {
    return table.add("P of the last round", Shown::amount, [&](Index i) {
      const Formula left = power(1 - developed_[i], rounds - 1);
      return (left * first[i]) + (latest_[i] * ratio_or(1 - left, developed_[i], rounds - 1));
    });
  }

  const LineSheet* sheet_;
  const PriorRule* rule_;
  const std::vector<double>* premiums_;
  std::optional<Formula> loss_ratio_;
  std::optional<Formula> decay_;
  std::optional<Formula> rounds_;
  Block latest_;
  Block developed_;
};

inline std::optional<Projected> add_expected_loss(const LineSheet& sheet, const DataBlock& data,
                                                  const ExpectedLossFit<>& fit) {
  if (!data.holds(FitWorkings::totals(fit))) return std::nullopt;
  const std::vector<Block> shares = add_shares(sheet, data, fit);
  const auto columns = PriorColumns(sheet, fit).add(data, shares);
  const Block developed = columns.first;
  const Block priors = columns.second;
  const auto increment = [=](Index i, Index j) {
    return priors[i] * (shares[i][j] - (j > 0 ? shares[i][j - 1] : Formula(0)));
  };
  return Projected{increment, [=](Index i) { return priors[i]; },
                   [=](Index i) { return developed[i]; }};
}

/// Empty for any other method, and for one that was fitted to restated data.
inline std::optional<Projected> add_projection(const LineSheet& sheet, const DataBlock& data,
                                               const AnyFit& fit) {
  const auto* moved_cells = fit.target<RescheduledFit<AnyFit>>();
  const AnyFit& plain = moved_cells != nullptr ? FitWorkings::original(*moved_cells) : fit;
  if (const auto* mack = plain.target<MackFit<>>()) return add_chain_ladder(sheet, data, *mack);
  if (const auto* ladder = plain.target<ChainLadderFit<>>())
    return add_chain_ladder(sheet, data, *ladder);
  if (const auto* priors = plain.target<ExpectedLossFit<>>())
    return add_expected_loss(sheet, data, *priors);
  return std::nullopt;
}

/// The shares in which a tail is paid, period by period. Empty if it is paid at once.
inline std::vector<double> tail_shares(const AnyFit& fit) {
  std::vector<double> shares;
  const auto* moved_cells = fit.target<RescheduledFit<AnyFit>>();
  if (moved_cells == nullptr) return shares;
  const Index tail = fit.forecast().axes().lags();
  for (const CellChange& change : FitWorkings::changes(*moved_cells)) {
    if (change.cell.origin == 0 && change.cell.lag == tail && change.to_lag)
      shares.push_back(change.scale);
  }
  return shares;
}

}  // namespace runoff::detail::audit
