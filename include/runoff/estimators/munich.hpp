#pragma once

#include <optional>
#include <runoff/estimators/detail/option_parts.hpp>
#include <runoff/estimators/detail/paid_and_incurred.hpp>
#include <runoff/estimators/mack.hpp>
#include <vector>

/// Munich chain ladder (Quarg and Mack 2004). An origin that has paid unusually little of its
/// incurred amount is given a higher paid factor and a lower incurred one, so that the two
/// projections draw together.
///
/// P is paid, I incurred, and a prime marks the next lag. f and sigma are Mack's for P. Over the m
/// origins that have reached a lag,
///
///     q = sum of I / sum of P        rho² = sum of P (I/P - q)² / (m - 1)
///     x = (I/P - q) sqrt(P) / rho    y = (P'/P - f) sqrt(P) / sigma
///     lambda = sum of x y / sum of x², over the steps that have two link ratios or more
///
///     P' = f P + lambda sigma / rho (I - q P)
///
/// Incurred is projected in the same way, with P and I exchanged.
namespace runoff {

struct MunichOptions {
  LastSigma last_sigma = LastSigma::mack;
  /// In place of that rule, for both triangles. Quarg and Mack take 0.1.
  std::optional<double> given_sigma = std::nullopt;
  /// They apply to the link ratios of both triangles. A cell that they leave in no link ratio has
  /// no part in q and rho.
  Exclusions exclude = {};

  void describe(Describer auto& list) {
    detail::describe_last_sigma(list, last_sigma);
    list.option("given-sigma", given_sigma, "For steps with one link ratio, in place of a rule")
        .form("X")
        .excludes("last-sigma");
    list.part(exclude);
  }
};

/// The figures that project one of the two triangles.
struct MunichSide {
  struct Step {
    double factor = 1;
    double sigma = 0;
    double ratio = 0;  ///< q: the other triangle over this one.
    double rho = 0;
  };
  std::vector<Step> steps = {};
  double lambda = 0;

  /// There is no correction where all origins had the same ratio.
  [[nodiscard]] double next(Index step, double own, double other) const {
    const auto [factor, sigma, ratio, rho] = steps[step];
    if (!(rho > 0)) return factor * own;
    return (factor * own) + (lambda * sigma / rho * (other - (ratio * own)));
  }
};

template <std::same_as<double> = double>
class MunichFit;

/// Its forecast is the paid projection. It has no prediction error.
template <>
class MunichFit<double> : public detail::FitBase<double> {
 public:
  MunichFit(MunichSide paid, MunichSide incurred, detail::JointProjection both,
            const Remarks& remarks, const MunichOptions& options);

  [[nodiscard]] const MunichSide& paid() const { return paid_; }
  [[nodiscard]] const MunichSide& incurred() const { return incurred_; }
  /// Each origin's incurred projection at the last lag.
  [[nodiscard]] const std::vector<double>& incurred_ultimates() const { return both_.incurred; }
  [[nodiscard]] NamedTables details() const;

 private:
  MunichSide paid_;
  MunichSide incurred_;
  detail::JointProjection both_;
};

/// It computes in double.
class Munich {
 public:
  explicit Munich(MunichOptions options = {});

  [[nodiscard]] MunichFit<> fit(const Experience& experience) const;

 private:
  MunichOptions options_;
};

/// An earlier spelling of Munich.
template <std::same_as<double> = double>
using BasicMunich = Munich;

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/munich.ipp>
#endif
