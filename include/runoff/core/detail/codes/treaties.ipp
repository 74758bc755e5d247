// Treaties.
// clang-format off
RUNOFF_CODE(overlapping_treaties, warning, "Treaties may recover the same money, as neither comes after the other.")
RUNOFF_CODE(cover_of_later_claims, warning, "An origin had not ended at the date of an adverse development cover, so its later claims are ceded too.")
RUNOFF_CODE(cover_without_events, note, "A treaty is by event, but its lines have no events, so each claim is taken as one.")
RUNOFF_CODE(lapsing_treaty, note, "A treaty covers this review's latest origin, but not the next one.")
RUNOFF_CODE(new_origin_not_covered, warning, "A treaty ends just before an origin that is new since the last review, and none of its type follows it.")
// clang-format on
