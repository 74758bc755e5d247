// Remarks of the Python package alone.
// clang-format off
RUNOFF_CODE(missing_as_zero, warning, "chainladder-python stores a zero as missing, so the missing past cells of its triangle were taken as zero.")
RUNOFF_CODE(fitted_factors_dropped, warning, "A triangle of chainladder-python had fitted factors, and only its claims were taken.")
RUNOFF_CODE(not_payments, warning, "A cash flow was asked of a fit to incurred amounts, whose movements are not payments.")
