#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/error.hpp>
#include <runoff/core/limits.hpp>
#include <runoff/estimators/pattern_curve.hpp>
#include <runoff/numerics/detail/spline.hpp>
#include <string_view>

namespace runoff {
namespace detail {

/// Zero for a label such as "12-24", "3 years" or "Ultimate".
inline int age_in(std::string_view label) {
  int months = 0;
  const char* const end = std::from_chars(label.data(), label.data() + label.size(), months).ptr;
  label.remove_prefix(end - label.data());
  return label.find_first_of("123456789yYqQ") == std::string_view::npos ? months : 0;
}

RUNOFF_INLINE std::vector<int> ages_in(const std::vector<std::string>& labels) {
  std::vector<int> ages;
  int before = 0;
  for (const std::string& label : labels) {
    const int age = age_in(label);
    if (age <= before || age > 12 * limits::periods) return {};
    ages.push_back(age);
    before = age;
  }
  if (ages.size() < 2) return {};
  return ages;
}

RUNOFF_INLINE Pattern without_ultimate(Pattern pattern) {
  if (pattern.lags.empty() || pattern.lags.size() != pattern.developed.size()) return pattern;
  if (pattern.lags.back().find_first_of("0123456789") != std::string::npos) return pattern;
  pattern.lags.pop_back();
  pattern.developed.pop_back();
  return pattern;
}

inline double log_log(double share) { return std::log(-std::log1p(-share)); }

}  // namespace detail

RUNOFF_INLINE PatternCurve::PatternCurve(const Pattern& pattern, const Exposure& exposure,
                                         double origin_months)
    : exposure_(exposure), origin_months_(origin_months) {
  exposure.check();
  if (!(origin_months > 0 && std::isfinite(origin_months)))
    detail::fail<OptionError>(Code::out_of_range, "an origin cannot be ", origin_months,
                              " months long.");
  const Pattern dated = detail::without_ultimate(pattern);
  const std::vector<int> months = detail::ages_in(dated.lags);
  if (months.empty() || months.size() != dated.developed.size())
    detail::fail<InputError>(Code::mismatched_data,
                             "a curve needs a pattern with a share at each of two or more rising "
                             "ages in months.");
  for (std::size_t k = 0; k < months.size(); ++k) {
    detail::check_share(dated.developed[k], dated.lags[k]);
    ages_.push_back(exposure.average_age(months[k], origin_months));
    reached_.push_back(dated.developed[k] / exposure.share(months[k], origin_months));
  }
  std::vector<double> x = ages_;
  std::vector<double> y = reached_;
  x.insert(x.begin(), 0);
  y.insert(y.begin(), 0);
  x.push_back(2 * ages_.back());
  y.push_back(reached_.back());
  spline_ = detail::monotone_spline(std::move(x), std::move(y));
}

RUNOFF_INLINE double PatternCurve::reached(double age) const {
  const auto next = std::lower_bound(ages_.begin(), ages_.end() - 1, age) - ages_.begin();
  if (ages_[next] == age) return reached_[next];
  const auto to = std::max<std::ptrdiff_t>(next, 1);
  const auto from = to - 1;
  const auto [low, high] = std::minmax(reached_[from], reached_[to]);
  const bool between = ages_[from] < age && age < ages_[to];
  const bool on_line = low > 0 && high < 1 && (between || reached_[from] < reached_[to]);
  if (!on_line) return age < ages_.back() ? spline_(age) : reached_.back();
  const double along = std::log(age / ages_[from]) / std::log(ages_[to] / ages_[from]);
  const double level =
      std::lerp(detail::log_log(reached_[from]), detail::log_log(reached_[to]), along);
  return -std::expm1(-std::exp(level));
}

RUNOFF_INLINE double PatternCurve::operator()(double months) const {
  if (!std::isfinite(months))
    detail::fail<OptionError>(Code::out_of_range, "an age must be a finite number of months.");
  if (months <= 0) return 0;
  return exposure_.share(months, origin_months_) *
         reached(exposure_.average_age(months, origin_months_));
}

RUNOFF_INLINE Pattern PatternCurve::at(const std::vector<int>& months) const {
  Pattern pattern;
  for (const int age : months) {
    pattern.developed.push_back((*this)(age));
    pattern.lags.push_back(detail::text(age));
  }
  return pattern;
}

}  // namespace runoff
