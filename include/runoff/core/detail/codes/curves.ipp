// Remarks on discount curves.
// clang-format off
RUNOFF_CODE(curve_read, note, "Says which column of a file was read as a discount curve, and what its rates were taken to be.")
RUNOFF_CODE(rates_look_like_fractions, warning, "A curve's rates are said to be percentages, but all are then within 0.1% of zero.")
RUNOFF_CODE(curve_of_other_date, warning, "A supervisor's curve is of another month than the review's valuation.")
RUNOFF_CODE(margin_not_discounted, note, "The lines have curves that differ and the book has none, so the total's risk margin is not discounted.")
