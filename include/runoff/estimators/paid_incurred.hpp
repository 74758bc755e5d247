#pragma once

#include <memory>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/detail/fit_base.hpp>
#include <runoff/estimators/detail/fit_parts.hpp>
#include <runoff/estimators/detail/paid_incurred_model.hpp>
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
};

template <detail::Deferred Real = double>
class PaidIncurredFit : public detail::FitBase<Real> {
  using Model = detail::PaidIncurredModel;

 public:
  PaidIncurredFit(const detail::PaidAndIncurred& data, std::shared_ptr<const Model> model,
                  const PaidIncurredOptions& options)
      : detail::FitBase<Real>(
            "paid-incurred",
            {data.paid,
             [&](Index i, Index j) { return model->expected(i, j) - model->expected(i, j - 1); }},
            model->notes),
        model_(std::move(model)) {
    const Forecast<Real>& future = this->forecast();
    double open = 0;
    for (Index i = 0; i < future.origins(); ++i)
      open += future.first_lag(i) == future.lags() ? future.case_reserves(i).value_or(0) : 0;
    Notes notes = data.incurred.notes();
    detail::note_still_open(notes, open, future,
                            "They are those of the origins that have reached it; the model takes "
                            "all others to be settled by then.");
    this->add_notes(notes);
    if (!options.exclude.empty())
      this->add_convention("excluded", detail::describe(options.exclude));
  }

  /// s², for each lag.
  [[nodiscard]] std::span<const double> paid_variances() const {
    return std::span(model_->variances).first(this->forecast().lags());
  }
  /// t², for each step.
  [[nodiscard]] std::span<const double> incurred_variances() const {
    return std::span(model_->variances).subspan(this->forecast().lags());
  }

  [[nodiscard]] std::optional<Variance<Real>> variance(const Weights<Real>& sum) const {
    return model_->variance(sum);
  }

  template <std::same_as<DrawnFuture> Future>
  void draw(Stream& stream, Future& future, bool process = true) const {
    model_->draw(stream, future, process);
  }

  [[nodiscard]] NamedTables details() const {
    Table table = detail::step_table(this->forecast().axes(), this->forecast().lags() - 1);
    table
        .add(
            "paid_variance", [&](std::size_t j) { return paid_variances()[j + 1]; },
            NumberStyle::general)
        .add(
            "incurred_variance", [&](std::size_t j) { return incurred_variances()[j]; },
            NumberStyle::general);
    return {{"variances", std::move(table)}};
  }

 private:
  std::shared_ptr<const Model> model_;
};

class PaidIncurred {
 public:
  explicit PaidIncurred(PaidIncurredOptions options = {}) : options_(std::move(options)) {}

  [[nodiscard]] PaidIncurredFit<double> fit(const Experience& experience) const {
    const detail::PaidAndIncurred data(experience, "paid-incurred chain");
    return {data, std::make_shared<const detail::PaidIncurredModel>(data, options_.exclude),
            options_};
  }

 private:
  PaidIncurredOptions options_;
};

/// An earlier spelling of PaidIncurred.
template <std::same_as<double> = double>
using BasicPaidIncurred = PaidIncurred;

}  // namespace runoff
