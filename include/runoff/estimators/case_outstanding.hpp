#pragma once

#include <runoff/core/concepts.hpp>
#include <runoff/core/detail/fit_base.hpp>
#include <runoff/estimators/detail/paid_and_incurred.hpp>
#include <runoff/estimators/link_ratios.hpp>
#include <runoff/estimators/projection.hpp>
#include <vector>

/// Case-outstanding development (Friedland 2010, chapter 12). Each period, the case reserves R give
/// rise to payments and to the next case reserves. With P paid, and a prime marking the next lag,
///
///     P' = P + a R        a = the mean of (P' - P) / R
///     R' = c R            c = the mean of R' / R
///
/// It suits lines whose claims are nearly all reported by the first lag.
namespace runoff {

struct CaseOutstandingOptions {
  /// The weight of a ratio is 1, the size of R, or its square.
  Averaging averaging = Averaging::simple;
  Exclusions exclude = {};

  void describe(Describer auto& list) {
    list.choice("averaging", averaging,
                {{"volume", Averaging::volume},
                 {"simple", Averaging::simple},
                 {"regression", Averaging::regression}},
                "Of the ratios to case reserves")
        .group("Factors");
    list.part(exclude);
  }
};

/// Without any ratio at a step, case reserves are taken to be paid as they stand.
struct CaseStep {
  double paid_ratio = 1;
  double case_ratio = 0;
  Index ratios = 0;
};

template <std::same_as<double> = double>
class CaseOutstandingFit;

/// Its forecast is of payments up to the last lag. It has no prediction error.
template <>
class CaseOutstandingFit<double> : public detail::FitBase<double> {
 public:
  CaseOutstandingFit(std::vector<CaseStep> steps, detail::JointProjection both,
                     const Remarks& remarks, const CaseOutstandingOptions& options);

  [[nodiscard]] const std::vector<CaseStep>& steps() const { return steps_; }
  /// Each origin's payments and case reserves at the last lag.
  [[nodiscard]] const std::vector<double>& incurred_ultimates() const { return both_.incurred; }
  [[nodiscard]] NamedTables details() const;

 private:
  std::vector<CaseStep> steps_;
  detail::JointProjection both_;
};

/// It computes in double.
class CaseOutstanding {
 public:
  explicit CaseOutstanding(CaseOutstandingOptions options = {}) : options_(std::move(options)) {}

  [[nodiscard]] CaseOutstandingFit<> fit(const Experience& experience) const;

 private:
  CaseOutstandingOptions options_;
};

/// An earlier spelling of CaseOutstanding.
template <std::same_as<double> = double>
using BasicCaseOutstanding = CaseOutstanding;

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/case_outstanding.ipp>
#endif
