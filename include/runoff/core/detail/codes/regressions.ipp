// Remarks of the regressions, growth curves and tariffs.
// clang-format off
