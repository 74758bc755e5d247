#include "mixed.hpp"

runoff::GlmFit<> wide_fit(const runoff::Triangle<runoff::Cumulative>& paid) {
  return runoff::Glm{runoff::OverdispersedPoisson{}}.fit(paid);
}

runoff::Draws wide_draws(const runoff::GlmFit<>& fit) {
  return simulate(fit, {.replicates = 1024});
}
