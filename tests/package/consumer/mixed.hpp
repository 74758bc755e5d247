#pragma once

#include <runoff/estimators/glm.hpp>
#include <runoff/risk/simulate.hpp>

/// Defined in the unit that is compiled for this processor.
runoff::GlmFit<> wide_fit(const runoff::Triangle<runoff::Cumulative>& paid);
runoff::Draws wide_draws(const runoff::GlmFit<>& fit);
