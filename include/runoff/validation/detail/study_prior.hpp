#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/validation/study_model.hpp>

namespace runoff::detail {

/// The mean and variance of a step's true factor under a prior.
inline Moments prior_moments(const StudyStep& step, const StudyPrior& prior) {
  const double share = prior.uniform_share;
  const double gap = ((step.lower + step.upper) / 2) - step.factor.mean;
  return {step.factor.mean + (share * gap),
          ((1 - share) * step.factor.variance) +
              (share * std::pow(step.upper - step.lower, 2) / 12) +
              (share * (1 - share) * gap * gap)};
}

inline double draw_factor(Stream& stream, const StudyStep& step, const StudyPrior& prior) {
  const double width = step.upper - step.lower;
  if (draw_uniform(stream) < prior.uniform_share)
    return step.lower + (width * draw_uniform(stream));
  const double above = step.factor.mean - step.lower;
  const double variance = step.factor.variance;
  if (variance == 0) return step.factor.mean;
  if (prior.law == StudyPrior::Law::shifted_gamma)
    return step.lower + (variance / above * draw_gamma(stream, above * above / variance));
  const double size = (above * (width - above) / variance) - 1;
  return step.lower +
         (width * draw_beta(stream, size * above / width, size * (width - above) / width));
}

/// Whether some law of this kind has the step's moments within its bounds.
inline bool has_prior(const StudyStep& step, StudyPrior::Law law) {
  const auto& [factor, lower, upper, floor, linear, quadratic] = step;
  if (!(floor >= 0 && floor < lower && lower <= upper && linear >= 0 && quadratic >= 0))
    return false;
  if (factor.variance == 0) return factor.mean >= lower;
  const double room_above = law == StudyPrior::Law::beta ? upper - factor.mean : HUGE_VAL;
  return factor.variance > 0 && factor.variance < (factor.mean - lower) * room_above;
}

inline void check(const StudyModel& model, const StudyPrior& prior) {
  if (model.first_column.size() < 2 || model.steps.empty() ||
      model.origins < std::max<Index>(3, std::ssize(model.steps) + 1)) {
    fail<OptionError>(
        Code::too_little_data,
        "a study needs two segments, three origins, one step, and more origins than steps.");
  }
  check_periods(model.origins, "origins");
  if (model.origins == 3 && model.steps.size() == 2)
    fail<OptionError>(Code::too_little_data,
                      "a study of two steps needs four origins, to estimate the last variance.");
  if (!(prior.uniform_share >= 0 && prior.uniform_share <= 1))
    fail<OptionError>(Code::out_of_range, "the uniform's share must be from 0 to 1.");
  for (const Moments& first : model.first_column) {
    if (!(first.mean > 0 && first.variance >= 0))
      fail<OptionError>(Code::out_of_range, "the first column needs a positive mean, not ",
                        first.mean, ".");
  }
  for (std::size_t j = 0; j < model.steps.size(); ++j) {
    const auto& [factor, lower, upper, floor, linear, quadratic] = model.steps[j];
    if (has_prior(model.steps[j], prior.law)) continue;
    fail<OptionError>(Code::out_of_range, "step ", j + 1,
                      " of the study has no such prior: its bounds ", lower, " and ", upper,
                      " and floor ", floor, " do not suit a mean of ", factor.mean,
                      " and a variance of ", factor.variance, ".");
  }
}

}  // namespace runoff::detail
