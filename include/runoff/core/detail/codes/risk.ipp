// Remarks on simulations and measures of risk.
// clang-format off
