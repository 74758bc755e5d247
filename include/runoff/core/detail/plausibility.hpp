#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/forecast.hpp>
#include <runoff/core/notes.hpp>
#include <string>
#include <string_view>
#include <vector>

/// The warnings that apply to the result of any method.
namespace runoff::detail {

/// How many times a forecast's `scale()` a reserve or an error may be without a warning.
inline constexpr double most_plausible = 10;

/// `reserve` and `error` are the largest in size of any line.
inline void warn_if_implausible(Notes& notes, double reserve, double error, double scale) {
  const double figure = std::max(reserve, error);
  if (!(figure > most_plausible * scale)) return;
  const char* what = reserve > most_plausible * scale ? "reserve" : "prediction error";
  notes.push_back(
      warning("A ", what, " of ", roughly(reserve > most_plausible * scale ? reserve : error),
              " is far beyond anything in the data, whose origins times largest amount is ",
              roughly(scale), ". Look at the estimates (--details), and compare another method."));
}

/// Gives both figures where an origin's period runs past the valuation.
template <std::floating_point Real>
void warn_if_unelapsed(Notes& notes, const Forecast<Real>& forecast) {
  std::vector<std::string> open;
  double to_happen = 0;
  for (Index i = 0; i < forecast.origins(); ++i) {
    if (forecast.elapsed(i) == 1) continue;
    open.push_back(forecast.axes().origin_label(i));
    to_happen +=
        static_cast<double>((1 - forecast.elapsed(i)) * forecast.mean(forecast.origin_weights(i)));
  }
  if (open.empty()) return;
  const auto whole = static_cast<double>(forecast.mean(forecast.total_weights()));
  notes.push_back(
      warning("Origin ", listed(open), " had not ended at the valuation, so the reserve of ",
              roughly(whole),
              " includes accidents that are yet to happen. For the elapsed part alone it is ",
              roughly(whole - to_happen), ". Give --elapsed for that, or a finer --grain."));
}

}  // namespace runoff::detail
