#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/core/describer.hpp>
#include <runoff/core/error.hpp>
#include <runoff/numerics/detail/tweedie_deviance.hpp>
#include <string>

namespace runoff {

struct Normal {};                ///< Constant variance.
struct Poisson {};               ///< Variance equal to the mean.
struct OverdispersedPoisson {};  ///< Variance proportional to the mean; values may be negative.
struct Gamma {};                 ///< Variance proportional to the squared mean.

/// Variance proportional to a power, 1 or more, of the mean.
struct Tweedie {
  std::optional<double> power = std::nullopt;  ///< Empty: estimated, between 1 and 2.

  void describe(Describer auto& list) {
    const auto set = [&](const NumberOrWord& value) {
      power.reset();
      if (const auto* number = std::get_if<double>(&value)) power = *number;
    };
    list.option("power", set, "Of the Tweedie variance").form("P").choices({"estimate"});
  }
};

/// Variance mean + mean² / theta.
struct NegativeBinomial {
  std::optional<double> theta = std::nullopt;  ///< Empty: estimated.
};

/// How the variance of a response depends on its mean. Converts from each of the types above.
class Family {
 public:
  enum class Kind { normal, poisson, overdispersed_poisson, gamma, tweedie, negative_binomial };

  Family(Normal /*tag*/) : kind_(Kind::normal), power_(0) {}
  Family(Poisson /*tag*/) : kind_(Kind::poisson) {}
  Family(OverdispersedPoisson /*tag*/) : kind_(Kind::overdispersed_poisson) {}
  Family(Gamma /*tag*/) : kind_(Kind::gamma), power_(2) {}
  Family(Tweedie law) : kind_(Kind::tweedie), power_(law.power.value_or(1.5)), open_(!law.power) {
    if (!(power_ >= 1) || !std::isfinite(power_)) {
      detail::fail<OptionError>(Code::out_of_range, "a Tweedie power must be 1 or more, not ",
                                power_, ".");
    }
  }
  Family(NegativeBinomial law)
      : kind_(Kind::negative_binomial), theta_(law.theta.value_or(1)), open_(!law.theta) {
    if (!(theta_ > 0) || !std::isfinite(theta_)) {
      detail::fail<OptionError>(Code::out_of_range,
                                "a negative binomial's theta must be positive, not ", theta_, ".");
    }
  }

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool is(Kind kind) const { return kind_ == kind; }
  /// The power of the mean in the variance; 1 for the negative binomial.
  [[nodiscard]] double power() const { return power_; }
  [[nodiscard]] double theta() const { return theta_; }
  /// Whether the power or theta is still to be estimated.
  [[nodiscard]] bool open() const { return open_; }
  /// Whether the dispersion is 1 by definition.
  [[nodiscard]] bool unit_dispersion() const {
    return is(Kind::poisson) || is(Kind::negative_binomial);
  }

  [[nodiscard]] bool admits(double value) const {
    if (is(Kind::normal) || is(Kind::overdispersed_poisson)) return true;
    return power_ < 2 ? value >= 0 : value > 0;
  }

  /// What `admits` asks for, in words.
  [[nodiscard]] std::string domain() const { return power_ < 2 ? "non-negative" : "positive"; }

  /// The variance at unit dispersion and weight.
  [[nodiscard]] double variance(double mean) const {
    if (is(Kind::negative_binomial)) return mean + (mean * mean / theta_);
    if (power_ == 0) return 1;
    if (power_ == 1) return mean;
    if (power_ == 1.5) return mean * std::sqrt(mean);
    return power_ == 2 ? mean * mean : std::pow(mean, power_);
  }

  /// The unit deviance. Defined for any normal value, and otherwise for values of zero or more.
  [[nodiscard]] double deviance(double y, double mean) const {
    if (power_ == 0) return (y - mean) * (y - mean);
    if (!is(Kind::negative_binomial)) return detail::tweedie_deviance(y, mean, power_);
    const double own = y > 0 ? y * std::log(y / mean) : 0;
    const double shifted = (y + theta_) * std::log1p((y - mean) / (mean + theta_));
    return std::max(0.0, 2 * (own - shifted));
  }

  [[nodiscard]] std::string name() const {
    switch (kind_) {
      case Kind::normal: return "normal";
      case Kind::poisson: return "Poisson";
      case Kind::overdispersed_poisson: return "over-dispersed Poisson";
      case Kind::gamma: return "gamma";
      case Kind::tweedie: return "Tweedie";
      case Kind::negative_binomial: break;
    }
    return "negative binomial";
  }

  friend bool operator==(const Family&, const Family&) = default;

 private:
  Kind kind_;
  double power_ = 1;
  double theta_ = 0;
  bool open_ = false;
};

}  // namespace runoff
