#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/detail/solvers.hpp>
#include <runoff/numerics/detail/special.hpp>
#include <runoff/numerics/normal_mixture.hpp>

namespace runoff {

RUNOFF_INLINE NormalMixture::NormalMixture(const MixtureTerms& terms) : terms_(terms) {
  if (!(terms.spread >= 0 && terms.spread <= 1.5) ||
      !std::isfinite(terms.mean + terms.steady + terms.scale + terms.skew))
    detail::fail<OptionError>(Code::out_of_range,
                              "a mixture needs finite terms, and a spread from 0 to 1.5.");
  const double ratio = std::exp(terms.spread * step);
  double size = std::exp(terms.spread * (first - (terms.spread / 2)));
  // A sum that has skew but no other error is smoothed a little, so that it has a density.
  const double least = 1e-3 * terms.skew;
  for (Node& node : nodes_) {
    node = {terms.mean + (terms.skew * (size - 1)),
            std::sqrt((terms.steady * terms.steady) + (least * least) +
                      (terms.scale * terms.scale * size))};
    size *= ratio;
  }
}

RUNOFF_INLINE double NormalMixture::deviation() const {
  return std::hypot(terms_.steady, terms_.scale,
                    terms_.skew * std::sqrt(std::expm1(terms_.spread * terms_.spread)));
}

RUNOFF_INLINE double NormalMixture::exceedance(double amount) const {
  detail::check_amount(amount);
  if (certain()) return amount < mean() ? 1 : 0;
  return integral([&](const Node& node) { return detail::normal_above(node.z(amount)); });
}

RUNOFF_INLINE double NormalMixture::density(double amount) const {
  if (certain()) return 0;
  return integral([&](const Node& node) { return bell(node.z(amount)) / node.deviation; });
}

RUNOFF_INLINE double NormalMixture::quantile(double probability) const {
  detail::check_probability(probability, false);
  if (certain()) return mean();
  const double unit = deviation();
  const auto excess = [&](double z) { return exceedance(mean() + (unit * z)) - (1 - probability); };
  return mean() + (unit * detail::falling_root(excess, 0, 1, -1e6, 1e6, 1e-12));
}

RUNOFF_INLINE double NormalMixture::tail_value_at_risk(double probability) const {
  const double edge = quantile(probability);
  if (certain()) return edge;
  const auto beyond = [&](const Node& node) {
    const double z = node.z(edge);
    return node.deviation * (bell(z) - (z * detail::normal_above(z)));
  };
  return edge + (integral(beyond) / (1 - probability));
}

}  // namespace runoff
