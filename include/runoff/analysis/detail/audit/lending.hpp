#pragma once

#include <runoff/analysis/detail/audit/selection.hpp>
#include <runoff/analysis/detail/review/steps/lenders.ipp>
#include <runoff/estimators/project.hpp>

/// How a method on paid times a reserve that is not its own: `PaymentPattern` and `Lenders`, in
/// formulas.
namespace runoff::detail::audit {

/// As `step_sizes`. The recursion holds because an origin that is forecast at a lag is forecast at
/// all later ones.
inline Block add_step_sizes(const LineSheet& sheet, const MethodBlocks& method) {
  Page& page = *sheet.page;
  const DataBlock& paid = sheet.paid();
  const Index width = method.whole.columns;
  page.headings("into lag", sheet.lag_headings(width));
  const Block totals = page.rows({"projected, before", "projected, after"}, width, Shown::amount);
  for (Index j = 1; j < width; ++j) {
    Formula before = j > 1 ? totals(1, j - 1) : Formula(0);
    for (Index i = 0; i < sheet.origins(); ++i) {
      if (paid.triangle.latest_lag(i) + 1 == j) before = before + paid.latest(i);
    }
    totals.set(0, j, before);
    totals.set(1, j, totals(0, j) + sum(method.whole.column(j)));
  }
  const Block seen = page.row("before over after, in the data", sheet.lags(), Shown::factor,
                              [&](Index j) -> Entry {
                                if (j == 0) return {};
                                const Array before = paid.cells.column(j - 1);
                                const Array after = paid.cells.column(j);
                                return ratio_or(sum_of_products({before, where_known(after)}),
                                                sum_of_products({after, where_known(before)}), 1);
                              });
  const Block shares = page.rows({"share paid"}, width, Shown::percent);
  shares.set(0, width - 1, Formula(1));
  for (Index j = width - 1; j > 0; --j) {
    const Formula otherwise = j < sheet.lags() ? seen[j] : Formula(1);
    shares.set(0, j - 1, shares[j] * ratio_or(totals(0, j), totals(1, j), otherwise));
  }
  return page.row("size of the step", width, Shown::percent,
                  [&](Index j) { return j > 0 ? size(shares[j] - shares[j - 1]) : Entry(); });
}

/// As `PaymentPattern::shares`, by origin and lag.
inline Block add_spreading(const LineSheet& sheet, const MethodBlocks& method) {
  Page& page = *sheet.page;
  page.caption("How method " + method.method->name + " spreads an amount");
  page.note(
      "By the sizes of an origin's increments or, if it has none, of the pattern's later steps.");
  const Block steps = add_step_sizes(sheet, method);
  const Index width = steps.columns;
  Words headings = sheet.lag_headings(width);
  headings.insert(headings.end(), {"sum of sizes", "later steps"});
  page.take_rows(1);
  const Block shares = sheet.grid(headings, Shown::percent);
  Block all = shares.column(width);
  all.shown = Shown::amount;
  const Block later = shares.column(width + 1);
  for (Index i = 0; i < sheet.origins(); ++i) {
    const Index first = sheet.paid().triangle.latest_lag(i) + 1;
    all.set(i, 0, sum_of_products({sizes(method.owed[i])}));
    later.set(i, 0, sum(steps.row(0, first)));
    for (Index j = first; j < width; ++j) {
      const Formula by_steps = ratio_or(steps[j], later[i], j == first ? 1 : 0);
      shares.set(i, j, ratio_or(size(method.owed[i][j]), all[i], by_steps));
    }
  }
  return shares.part(0, 0, shares.rows, width);
}

/// Each lender's share of the line, as in `Lenders`. `weights` are theirs.
inline std::vector<Formula> add_line_shares(Page& page, const Words& names,
                                            const std::vector<Block>& weights,
                                            const Block& reserves) {
  if (names.size() == 1) return {1};
  page.caption("The shares in which the methods on paid time an origin that has weight on none");
  page.headings("method", names);
  const Array amounts =
      each(reserves, "ABS(", ")+1E-9", [](auto x) { return std::abs(x.value_or(0)) + 1e-9; });
  const Index count = std::ssize(names);
  const Block means = page.row("mean weight", count, Shown::percent, [&](Index m) {
    return sum_of_products({weights[m], amounts}) / sum_of_products({amounts});
  });
  const Block shares = page.row("share", count, Shown::percent, [&](Index m) {
    const Formula missing = larger(0, least_lenders_share - sum(means));
    return (means[m] + (missing / static_cast<double>(count))) / (sum(means) + missing);
  });
  std::vector<Formula> found;
  for (Index m = 0; m < count; ++m) found.push_back(shares[m]);
  return found;
}

/// What times the payments of a line that has no method on paid.
inline MethodResult timing_ladder(const LineSheet& sheet) {
  const Triangle<Cumulative>& paid = sheet.paid().triangle;
  const auto ladder = attempt("", [&] { return AnyFit(project(ChainLadder{}, paid)); });
  const Forecast<> nothing(paid, [](Index /*origin*/, Index /*lag*/) { return 0.0; });
  return {.name = "chain ladder on paid", .fit = ladder.result.value_or(AnyFit(nothing))};
}

}  // namespace runoff::detail::audit
