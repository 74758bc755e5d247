// Remarks on what is shown beside a result.
// clang-format off
RUNOFF_CODE(movements_not_payments, note, "The figures by period are movements of a triangle other than paid, so they are not a cash flow.")
RUNOFF_CODE(not_discounted, note, "A discount rate was given, but it does not apply to the one-year errors, the reserve for expenses or a risk margin's capital.")
RUNOFF_CODE(margin_without_dependence, note, "A risk margin takes the segments as independent, as no correlation was given.")
RUNOFF_CODE(reserve_risk_only, note, "A risk margin covers reserve risk, and no premium, operational or counterparty risk.")
RUNOFF_CODE(correlations_without_effect, note, "Correlations were given, but the total has no error for them to change.")
RUNOFF_CODE(nothing_to_show, note, "A table that was asked for does not exist for this method or these data.")
RUNOFF_CODE(expense_periods_incomplete, note, "Expense ratios rest on the claims in the triangle, so an early calendar period may lack older origins.")
RUNOFF_CODE(average_claim_basis, note, "Says which amounts and which counts the average claims are of.")
RUNOFF_CODE(simulated_by_fallback, note, "The usual model does not fit, so chain ladder was simulated in its place.")
RUNOFF_CODE(scored_on_different_triangles, note, "Some methods in a backtest refused some triangles, so compare them on those that they have in common.")
RUNOFF_CODE(method_not_shown, note, "One of the methods that a report compares cannot be fitted.")
