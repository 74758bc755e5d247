#pragma once

#include <algorithm>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/validation/review.hpp>
#include <string>

namespace runoff {

template <detail::Deferred Real>
BasicReview<Real>& BasicReview<Real>::add_usual_methods(const DevelopmentOptions& development) {
  const auto add_new = [&](const std::string& name, const auto& estimator,
                           const char* description) {
    if (std::none_of(methods_.begin(), methods_.end(),
                     [&](const auto& one) { return one.name == name; }))
      add(name, estimator, description);
  };
  const GlmOptions options{.exclude = development.exclude};
  add_new("mack", Mack{{.development = development}}, "Chain ladder with Mack's prediction error");
  add_new("odp", Glm{OverdispersedPoisson{}, options}, "Over-dispersed Poisson GLM");
  add_new("tweedie", Glm{Tweedie{1.5}, options}, "Tweedie GLM");
  add_new("gamma", Glm{Gamma{}, options}, "Gamma GLM");
  add_new("log-normal", LogNormal{{.exclude = development.exclude}}, "Log-normal regression");
  return *this;
}

}  // namespace runoff
