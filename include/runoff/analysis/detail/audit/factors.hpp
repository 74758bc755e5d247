#pragma once

#include <map>
#include <runoff/analysis/detail/audit/line_data.hpp>
#include <runoff/estimators/chain_ladder.hpp>

/// From a triangle to its selected development factors. The last step is always the tail.
namespace runoff::detail::audit {

struct Factors {
  Block selected = {};
  Block own = {};  ///< By origin and step. It has no rows unless an origin has a factor of its own.

  [[nodiscard]] Formula operator()(Index origin, Index step) const {
    return own.has(origin, step) ? own(origin, step) : selected[step];
  }
};

class FactorBlocks {
 public:
  /// All must outlive it. `data` holds the fit's triangle.
  FactorBlocks(const LineSheet& sheet, const DataBlock& data, const ChainLadderFit<>& fit)
      : sheet_(&sheet), fit_(&fit), amounts_(data.cells), count_(sheet.lags() - 1) {
    for (Index j = 0; j < count_; ++j) headings_.push_back(sheet.axes().step_label(j));
  }

  Factors add() {
    add_ratios();
    add_flags();
    add_logarithms();
    headings_.emplace_back("tail");
    const Block selected = add_selection();
    return {selected, add_own_factors()};
  }

 private:
  [[nodiscard]] const LinkRatios<>& links() const { return fit_->link_ratios(); }

  [[nodiscard]] bool is_edited(Index i, Index j) const {
    return links()(i, j) && links().end_of(i, j) != amounts_.value(i, j + 1);
  }

  void add_ratios() {
    sheet_->page->caption("Link ratios");
    ratios_ = sheet_->grid(headings_, Shown::factor);
    ratios_.fill([&](Index i, Index j) -> Entry {
      if (!links()(i, j)) return {};
      if (is_edited(i, j)) return judged(links()(i, j));
      return amounts_(i, j + 1) / amounts_(i, j);
    });
  }

  void add_flags() {
    sheet_->page->caption("Which of them count: 1, or 0 to leave one out");
    flags_ = sheet_->grid(headings_, Shown::general);
    flags_.fill([&](Index i, Index j) -> Entry {
      if (!amounts_.has(i, j) || !amounts_.has(i, j + 1)) return {};
      return links().used(i, j) ? datum(1) : judged(0);
    });
  }

  void add_logarithms() {
    const auto is_geometric = [](const auto& step) {
      return step.averaging == Averaging::geometric;
    };
    if (std::none_of(fit_->steps().begin(), fit_->steps().end(), is_geometric)) return;
    sheet_->page->caption("Their logarithms");
    logarithms_ = sheet_->grid(headings_, Shown::factor);
    logarithms_.fill(
        [&](Index i, Index j) { return ratios_.has(i, j) ? logarithm(ratios_(i, j)) : Entry(); });
  }

  /// The weighted sum of a step's link ratios. Under volume weights, a rise from zero counts too.
  [[nodiscard]] Formula weighted_sum(Index j) const {
    const Array flags = flags_.column(j);
    const Array from = amounts_.column(j);
    const Array to = amounts_.column(j + 1);
    const Array ratios = ratios_.column(j);
    switch (fit_->steps()[j].averaging) {
      case Averaging::simple: return sum_of_products({flags, ratios});
      case Averaging::regression: return sum_of_products({flags, from, from, ratios});
      case Averaging::geometric: return sum_of_products({flags, logarithms_.column(j)});
      case Averaging::volume: break;
    }
    for (Index i = 0; i < ratios_.rows; ++i) {
      if (is_edited(i, j))
        return sum_of_products({flags, from, ratios}) +
               sum_of_products({flags, where_zero(from), to});
    }
    return sum_of_products({flags, to});
  }

  [[nodiscard]] Formula weight(Index j) const {
    const Array flags = flags_.column(j);
    const Array from = amounts_.column(j);
    const Averaging averaging = fit_->steps()[j].averaging;
    if (averaging == Averaging::volume) return sum_of_products({flags, from});
    if (averaging == Averaging::regression) return sum_of_products({flags, from, from});
    return sum_of_products({flags, where_not_zero(from)});
  }

  Block add_averages() {
    Page& page = *sheet_->page;
    const Block kinds = page.rows({"kind of average"}, count_, Shown::general);
    for (Index j = 0; j < count_; ++j) {
      page.write(kinds.cell(j).corner, std::string(name_of(fit_->steps()[j].averaging)),
                 {.to_right = true});
    }
    const bool is_money = links().averaging() != Averaging::simple;
    const Shown shown = is_money ? Shown::amount : Shown::factor;
    const Block sums =
        page.row("weighted sum", count_, shown, [&](Index j) { return weighted_sum(j); });
    const Block weights =
        page.row("sum of weights", count_, shown, [&](Index j) { return weight(j); });
    return page.row("average", count_, Shown::factor, [&](Index j) {
      const Formula mean = sums[j] / weights[j];
      const bool is_geometric = fit_->steps()[j].averaging == Averaging::geometric;
      return when(is_zero(weights[j]), 1, is_geometric ? exponential(mean) : mean);
    });
  }

  /// The step from which the tail runs.
  [[nodiscard]] Index attached() const {
    return lag_of_tail(fit_->triangle(), fit_->tail().attach, count_);
  }

  [[nodiscard]] Entry chosen(Index j) const {
    const Tail& tail = fit_->tail();
    if (j == count_)
      return tail.curve ? carried(fit_->factors().back()) : judged(tail.factor.value_or(1));
    const DevelopmentStep<>& step = fit_->steps()[j];
    if (step.source != FactorSource::selected) return judged(std::nullopt);
    return tail.curve && j >= attached() ? carried(step.factor) : judged(step.factor);
  }

  Block add_selection() {
    Page& page = *sheet_->page;
    page.caption("Factors");
    page.note("A factor that is chosen replaces the average. Type one in to try it.");
    if (fit_->tail().curve) {
      page.note("The tail is from a curve that runoff fitted. It does not follow these factors.");
      page.qualify("formulas, but for a fitted tail");
    }
    page.headings("step", headings_);
    const Block averages = add_averages();
    const Block choices =
        page.row("chosen", count_ + 1, Shown::factor, [&](Index j) { return chosen(j); });
    const Block selected = page.rows({"selected factor"}, count_ + 1, Shown::factor);
    Formula tail = typed_or(choices.cell(count_), 1);
    for (Index j = 0; j < count_; ++j) {
      selected.set(0, j, typed_or(choices.cell(j), averages[j]));
      if (fit_->tail().factor && j >= attached()) tail = tail / selected[j];
    }
    selected.set(0, count_, tail);
    return selected;
  }

  Block add_own_factors() {
    const Projection<>& projection = fit_->projection();
    if (!projection.differs_by_origin()) return {};
    sheet_->page->caption("Factors chosen for single origins");
    const Block own = sheet_->grid(headings_, Shown::factor);
    own.fill([&](Index i, Index j) {
      const bool differs = j < projection.steps() && projection.factors(i)[j] != fit_->factors()[j];
      return differs ? judged(projection.factors(i)[j]) : Entry();
    });
    return own;
  }

  const LineSheet* sheet_;
  const ChainLadderFit<>* fit_;
  Block amounts_;
  Index count_;  ///< Of the steps before the tail.
  Words headings_;
  Block ratios_;
  Block flags_;
  Block logarithms_;
};

/// The share of the ultimate at each lag and after the tail, in a row with this label.
template <std::invocable<Index> Source>
Block add_pattern(const LineSheet& sheet, const std::string& label, const Source& factor_at) {
  const Block shares = sheet.page->rows({label}, sheet.lags() + 1, Shown::percent);
  shares.set(0, sheet.lags(), Formula(1));
  for (Index j = sheet.lags() - 1; j >= 0; --j)
    shares.set(0, j, ratio_or(shares[j + 1], factor_at(j), 0));
  return shares;
}

/// The pattern of the selected factors, under its headings.
inline Block add_pattern(const LineSheet& sheet, const Factors& factors) {
  sheet.page->caption("Pattern");
  sheet.page->headings("lag", sheet.lag_headings(sheet.lags() + 1));
  return add_pattern(sheet, "share developed", [&](Index j) { return factors.selected[j]; });
}

}  // namespace runoff::detail::audit
