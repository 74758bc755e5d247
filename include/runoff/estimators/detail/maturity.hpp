#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/estimators/pattern.hpp>
#include <vector>

namespace runoff::detail {

/// A share is one over the later factors, so these must be positive.
template <std::floating_point Real>
void require_shares(const ChainLadderFit<Real>& ladder, Index first) {
  for (Index j = first; j < std::ssize(ladder.factors()); ++j) {
    if (ladder.factors()[j] > 0) continue;
    fail<FitError>(
        "the factor ", ladder.link_ratios().step_label(j), " is ", ladder.factors()[j],
        ", so chain ladder gives no pattern. Select that factor (--select), or give a --pattern.");
  }
}

/// A triangle's pattern, and how far along it each origin is.
struct Maturity {
  std::vector<double> shares;
  std::vector<double> reached;
  std::vector<std::optional<double>> paid;
  Notes notes;
  Conventions conventions;

  template <AdditiveBasis Basis, std::floating_point Real>
  Maturity(const Triangle<Basis, Real>& triangle, const std::optional<Pattern>& given,
           const DevelopmentOptions& development) {
    if (given && development.pattern)
      fail<OptionError>("give `pattern` or `development.pattern`, not both.");
    Index first = triangle.lags() - 1;
    for (Index i = 0; i < triangle.origins(); ++i)
      first = std::min(first, std::max<Index>(0, triangle.latest_lag(i)));
    if (given) {
      shares = shares_for(*given, triangle.axes(), first);
      conventions = {{"pattern", "given"}};
      notes = given->notes;
      warn_of_shape(given->developed);
    } else {
      const auto ladder = ChainLadder{development}.fit(triangle);
      require_shares(ladder, first);
      shares = shares_for(pattern_of(ladder), triangle.axes(), first);
      notes = ladder.notes();
      // Only the pattern is taken from chain ladder, so an origin with nothing paid is no trouble.
      for (const auto& moot : warnings_on_latest(triangle.axes(), ladder.projection()))
        std::erase(notes, moot);
      conventions = ladder.conventions();
    }
    for (Index i = 0; i < triangle.origins(); ++i) {
      reached.push_back(triangle.latest_lag(i) < 0 ? 0 : shares[triangle.latest_lag(i)]);
      const auto amount = latest(triangle, i);
      paid.push_back(amount ? std::optional(static_cast<double>(*amount)) : std::nullopt);
    }
  }

  /// Compares each origin's expected ultimate with what it has to date.
  void check_against(const std::vector<double>& expected, const Axes& axes) {
    double seen = 0;
    double due = 0;
    std::vector<std::string> without;
    for (Index i = 0; i < axes.origins(); ++i) {
      if (!paid[i]) continue;
      seen += paid[i].value_or(0);
      due += expected[i] * reached[i];
      if (expected[i] == 0 && paid[i] > 0 && reached[i] != 1)
        without.push_back(axes.origin_label(i));
    }
    if (seen > 0 && (seen > 3 * due || due > 3 * seen))
      notes.push_back(warning("The priors imply ", roughly(due), " to date, but the triangle has ",
                              roughly(seen), ". Are the premiums or priors in its units?"));
    if (!without.empty())
      notes.push_back(warning(
          "Origin ", listed(without),
          " has claims but a premium or prior of zero, and so gets no reserve. Fill it in."));
  }

  void warn_of_shape(const std::vector<double>& given) {
    const auto halves = [](double before, double after) { return after < before / 2; };
    if (std::adjacent_find(given.begin(), given.end(), halves) == given.end() &&
        std::none_of(given.begin(), given.end(), [](double share) { return share > 1.4; }))
      return;
    notes.push_back(
        warning("The pattern falls sharply or goes far above 1. It should be the share of the "
                "ultimate that is reached by each lag, not each lag's own share or a factor."));
  }

  [[nodiscard]] double paid_at(const Axes& axes, Index origin) const {
    if (const auto& amount = paid[origin]) return *amount;
    fail<FitError>("an increment of origin ", axes.origin_label(origin),
                   " is unknown, and this method needs its total to date.");
  }
};

}  // namespace runoff::detail
