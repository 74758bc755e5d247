// runoff::compiled builds the catalogue's methods with little optimisation, to build sooner. A
// linker keeps the first copy of a template that it meets, so these faster copies take their place.
#include <runoff/analysis/any_estimator.hpp>
#include <runoff/core/summary.hpp>
#include <runoff/estimators/mack.hpp>

template runoff::AnyEstimator::AnyEstimator(runoff::Mack);
template auto runoff::total(const runoff::AnyFit&) -> runoff::Reserve<>;
template auto runoff::summary(const runoff::AnyFit&) -> runoff::Summary<>;
