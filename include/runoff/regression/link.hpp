#pragma once

#include <cmath>
#include <runoff/core/describer.hpp>
#include <runoff/core/error.hpp>
#include <string>

namespace runoff {

/// Maps a mean to its linear predictor: the logarithm, or a power of the mean.
class Link {
 public:
  static constexpr Link log() { return Link(0); }
  static constexpr Link identity() { return Link(1); }
  static constexpr Link inverse() { return Link(-1); }
  /// An exponent of 0 is the logarithm.
  static Link power(double exponent) {
    if (!std::isfinite(exponent))
      detail::fail<OptionError>(Code::out_of_range, "a link's exponent must be finite.");
    return Link(exponent);
  }

  [[nodiscard]] constexpr double exponent() const { return exponent_; }
  [[nodiscard]] constexpr bool is_log() const { return exponent_ == 0; }

  [[nodiscard]] double predictor(double mean) const {
    return is_log() ? std::log(mean) : std::pow(mean, exponent_);
  }

  /// Except under the logarithm, the mean is positive only where the predictor is.
  [[nodiscard]] double mean(double predictor) const {
    return is_log() ? std::exp(predictor) : std::pow(predictor, 1 / exponent_);
  }

  /// The derivative of the mean by the predictor.
  [[nodiscard]] double slope(double mean) const {
    return is_log() ? mean : std::pow(mean, 1 - exponent_) / exponent_;
  }

  [[nodiscard]] std::string name() const {
    if (is_log()) return "log";
    if (std::abs(exponent_) == 1) return exponent_ > 0 ? "identity" : "inverse";
    return detail::text("power ", exponent_);
  }

  void describe(Describer auto& list) {
    const auto set = [&](const NumberOrWord& value) { *this = named(value); };
    auto option = list.option("link", set, "Of the mean");
    option.form("EXPONENT").choices({"log", "inverse", "identity"}).default_value(exponent_);
    if (is_log() || std::abs(exponent_) == 1) option.default_value(name());
  }

  friend constexpr bool operator==(const Link&, const Link&) = default;

 private:
  explicit constexpr Link(double exponent) : exponent_(exponent) {}

  static Link named(const NumberOrWord& value) {
    if (const auto* exponent = std::get_if<double>(&value)) return power(*exponent);
    const auto& word = std::get<std::string>(value);
    if (word == "inverse") return inverse();
    if (word == "identity") return identity();
    return log();
  }

  double exponent_;
};

}  // namespace runoff
