// Remarks of backtests, diagnostics and reports.
// clang-format off
