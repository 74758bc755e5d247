// Currencies, roll-forwards, allocation and statutory tables.
// clang-format off
RUNOFF_CODE(allocation_fell_back, note, "An origin's IBNR is not spread by the basis that was chosen, as it is negative or the units have none of that.")
RUNOFF_CODE(negative_allocation_basis, note, "A unit's negative premium or case reserve counts as zero in spreading the IBNR.")
RUNOFF_CODE(unit_premiums_unused, note, "The units' premiums do not add up to their line's, so the IBNR is not spread by them.")
RUNOFF_CODE(allocation_lacks_basis, warning, "A line's units have no premiums, or no case reserves, and the allocation needs them.")
RUNOFF_CODE(units_do_not_add_up, warning, "The units' payments or case reserves do not add up to their line's.")
RUNOFF_CODE(template_cells_unknown, note, "Some past cells of S.19.01 are empty, as no review or data give them.")
RUNOFF_CODE(template_in_mid_year, note, "S.19.01 is drawn up in mid-year, so its diagonals are not year ends.")
// clang-format on
