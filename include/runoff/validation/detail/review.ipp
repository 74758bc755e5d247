#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/lists.hpp>
#include <runoff/validation/review.hpp>

namespace runoff {

RUNOFF_INLINE Review::Review(const Experience& experience, const ReviewOptions& options)
    : experience_(experience),
      ratios_(experience.triangle(experience.measure()), options.development),
      increments_(on_basis<Incremental>(experience.as_given(experience.measure()))),
      simulation_(options.simulation),
      margin_(options.margin) {
  detail::check(margin_);
  if (std::max(increments_.origins(), increments_.lags()) > 240) {
    detail::fail<LimitError>(Code::over_limit,
                             "a report can draw up to 240 origins and lags. Use a coarser grain.");
  }
}

RUNOFF_INLINE Remarks Review::remarks() const {
  Remarks all;
  if (!methods_.empty() && !methods_[0].result) {
    const auto& first = methods_[0];
    const std::string instead =
        lead_ ? ", so " + lead_->summary.method + " leads in its place" : "";
    all.add(Code::first_method_failed, RemarkPlace{.method = first.name}, first.name,
            " could not be fitted", instead, ": ", first.reason());
  }
  all.merge(increments_.remarks());
  if (lead_) all.merge(remarks_of(lead_->summary));
  if (draws_.result) all.merge(draws_.result->remarks());
  return all;
}

template <class Self>
Self& detail::UsualMethods<Self>::add_usual_methods(const DevelopmentOptions& development) {
  auto& self = static_cast<Self&>(*this);
  const auto add_new = [&](const std::string& name, const auto& estimator,
                           const char* description) {
    if (find_named(self.methods(), name) == nullptr) self.add(name, estimator, description);
  };
  const GlmOptions options{.exclude = development.exclude};
  add_new("mack", Mack{{.development = development}}, "Chain ladder with Mack's prediction error");
  add_new("odp", Glm{OverdispersedPoisson{}, options}, "Over-dispersed Poisson GLM");
  add_new("tweedie", Glm{Tweedie{1.5}, options}, "Tweedie GLM");
  add_new("gamma", Glm{Gamma{}, options}, "Gamma GLM");
  add_new("log-normal", LogNormal{{.exclude = development.exclude}}, "Log-normal regression");
  return self;
}

}  // namespace runoff
