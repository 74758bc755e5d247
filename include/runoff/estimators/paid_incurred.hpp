#pragma once

#include <memory>
#include <runoff/core/dense.hpp>
#include <runoff/core/exclusions.hpp>
#include <runoff/estimators/detail/fit_parts.hpp>
#include <runoff/estimators/detail/paid_and_incurred.hpp>
#include <runoff/estimators/projection.hpp>
#include <runoff/numerics/samplers.hpp>
#include <span>

/// The paid-incurred chain (Merz and Wüthrich 2010), which gives one ultimate from both triangles.
///
/// The log link ratios of paid P and incurred I are independent normals, with the means Phi(j) and
/// Psi(j) and the variances s²(j) and t²(j), and P equals I at the last lag. For an origin at lag
/// k,
///
///     a = sum of s² after k        b = sum of t² from k on        beta = a / (a + b)
///     U = P^(1 - beta) I^beta exp(e'theta + (1 - beta) a / 2 + e'V e / 2)
///
/// theta holds Phi and Psi. It is estimated by weighted least squares from the link ratios and each
/// origin's latest log(I / P), with the covariance V. e is 1 - beta at the future Phi, and beta at
/// the future Psi. Cash flows are the same model's expected paid amounts at the earlier lags.
namespace runoff {

struct PaidIncurredOptions {
  /// They apply to the link ratios of both triangles.
  Exclusions exclude = {};

  void describe(Describer auto& list) { list.part(exclude); }
};

namespace detail {
class PaidIncurredModel;
}

template <std::same_as<double> = double>
class PaidIncurredFit;

template <>
class PaidIncurredFit<double> : public detail::FitBase<double> {
 public:
  PaidIncurredFit(const detail::PaidAndIncurred& data,
                  std::shared_ptr<const detail::PaidIncurredModel> model,
                  const PaidIncurredOptions& options);

  /// s², for each lag.
  [[nodiscard]] std::span<const double> paid_variances() const;
  /// t², for each step.
  [[nodiscard]] std::span<const double> incurred_variances() const;

  [[nodiscard]] std::optional<Variance<>> variance(const Weights<>& sum) const;

  template <std::same_as<DrawnFuture> Future>
  void draw(Stream& stream, Future& future, bool process = true) const {
    for (const auto& [origin, lag, amount] : drawn(stream, process))
      future.pay(origin, lag, amount);
  }

  [[nodiscard]] NamedTables details() const;

 private:
  [[nodiscard]] std::vector<WeightedCell<>> drawn(Stream& stream, bool process) const;

  std::shared_ptr<const detail::PaidIncurredModel> model_;
};

/// It computes in double.
class PaidIncurred {
 public:
  explicit PaidIncurred(PaidIncurredOptions options = {}) : options_(std::move(options)) {}

  [[nodiscard]] PaidIncurredFit<> fit(const Experience& experience) const;

 private:
  PaidIncurredOptions options_;
};

/// An earlier spelling of PaidIncurred.
template <std::same_as<double> = double>
using BasicPaidIncurred = PaidIncurred;

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/paid_incurred.ipp>
#endif
