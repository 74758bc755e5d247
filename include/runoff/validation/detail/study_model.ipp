#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/validation/study_model.hpp>

namespace runoff {

RUNOFF_INLINE StudyStep calibrate_step(const std::vector<double>& factors, double within) {
  if (factors.size() < 2)
    detail::fail<FitError>(Code::too_little_data,
                           "a prior needs the factors of two segments or more at each step.");
  const Sample sample(factors);
  const double mean = sample.mean();
  const double deviation = sample.deviation();
  const double least = sample.quantile(0);
  if (!(least > 0))
    detail::fail<FitError>(Code::invalid_value, "a prior needs positive factors, not ", least, ".");
  const double lower = std::max(least - deviation, least / 2);
  return {.factor = {mean, deviation * deviation},
          .lower = lower,
          .upper = sample.quantile(1) + deviation,
          .ratio_floor = std::max(lower - std::max(deviation, 0.01), lower / 2),
          .quadratic = within / ((mean * mean) + (deviation * deviation))};
}

}  // namespace runoff
