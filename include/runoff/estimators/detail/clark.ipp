#pragma once

#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/clark.hpp>
#include <string>

namespace runoff::detail {

RUNOFF_INLINE void check(const ClarkOptions& options) {
  if (options.omega.has_value() != options.theta.has_value())
    fail<OptionError>(Code::missing_option, "give both omega and theta, or neither.");
  for (const auto& value : {options.omega, options.theta, options.truncate}) {
    if (!value || (*value > 0 && std::isfinite(*value))) continue;
    fail<OptionError>(Code::out_of_range,
                      "omega, theta and the age of truncation must be positive, not ", *value, ".");
  }
}

RUNOFF_INLINE Remarks remarks_on_empty_origins(const Axes& axes,
                                               const std::vector<bool>& has_claims,
                                               const std::vector<double>& premiums) {
  std::vector<std::string> empty;
  bool begun = false;  // Earlier origins without claims are years without business.
  for (Index i = 0; i < axes.origins(); ++i) {
    if (premiums.empty() && begun && !has_claims[i]) empty.push_back(axes.origin_label(i));
    if (!premiums.empty() && has_claims[i] && premiums[i] == 0)
      empty.push_back(axes.origin_label(i));
    if (has_claims[i]) begun = true;
  }
  Remarks remarks;
  if (empty.empty()) return remarks;
  if (premiums.empty()) {
    remarks.add(Code::origin_without_claims, "Origin ", at_origins(empty),
                " has no claims yet, and so gets no reserve. If it has exposure, use ",
                mention("method", "clark-cape-cod"), ".");
  } else {
    remarks.add(Code::zero_prior, "Origin ", at_origins(empty),
                " has claims but a premium of zero, and so gets no reserve. Fill it in.");
  }
  return remarks;
}

RUNOFF_INLINE void fit_curve(GrowthModel& model, Index lags, const ClarkOptions& options,
                             Remarks& remarks) {
  if (options.truncate && *options.truncate < model.ages()(lags - 1)) {
    remarks.add(Code::early_truncation, "Development is cut off at ", *options.truncate,
                " months, before the last lag. The age is in months, not years.");
  }
  if (options.omega && options.theta) {
    model.follow(*options.omega, *options.theta);
  } else {
    model.estimate();
  }
}

}  // namespace runoff::detail
