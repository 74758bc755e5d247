#pragma once

// The definitions of this folder, for compiled mode.
#include <runoff/validation/detail/backtest_result.ipp>
#include <runoff/validation/detail/break_search.ipp>
#include <runoff/validation/detail/calibration.ipp>
#include <runoff/validation/detail/claims_simulator.ipp>
#include <runoff/validation/detail/diagnostics.ipp>
#include <runoff/validation/detail/predictor_study.ipp>
#include <runoff/validation/detail/review.ipp>
#include <runoff/validation/detail/study_model.ipp>

namespace runoff {

template class detail::UsualMethods<Review>;
template Calibration calibrate(const Book&, const CalibrationOptions&);

}  // namespace runoff
