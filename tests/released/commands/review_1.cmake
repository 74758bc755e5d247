# The first format of the review file and of its results. review_1.toml compares with review_1.json,
# which review_1_earlier.toml wrote.
set(paths format method title valuation conventions notes warnings cash_flow/0/reserve capital/0/capital
          judgements/0/line judgements/0/subject judgements/0/choice judgements/0/reason total/left_out)
foreach(total total segments/0/total)
  keys(paths ${total} latest ultimate reserve se premium loss_ratio ultimates/paid quantiles/0.75 capital_alone
       capital_allocated diversification present_value risk_adjustment booked_margin booked_confidence risk_margin)
  keys(paths ${total}/movement opening paid actual_against_expected changed_assumptions new_exposure closing
       expected_payments actual_payments)
endforeach()
keys(paths segments/0 segment lag_months notes warnings methods/0/name methods/0/measure methods/0/total/reserve)
keys(paths segments/0/origins/0 origin latest ultimate reserve se basis weights/paid ultimates/paid age_months elapsed
     payments movement/opening)
expect(0 "review review_1.toml" ${paths})

# All of the saved reserve comes back, to the unit.
string(JSON opening GET "${output}" total movement opening)
file(READ ${files}/review_1.json saved)
string(JSON reserve GET "${saved}" total reserve)
string(REGEX MATCH "^[0-9]+" opening "${opening}")
if(NOT reserve MATCHES "^${opening}[.]")
  message(SEND_ERROR "review_1.json has the reserve ${reserve}, but was read as ${opening}")
endif()
expect(0 "review review_1_earlier.toml")
