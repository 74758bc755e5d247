# Every flag of release 1246dc5, with each subcommand that has a use for it, and every JSON key.

set(motor "motor.csv --cumulative")
set(lines "lines.csv --cumulative --value paid --segment line")
set(claims "--counts counts.csv --severities severities.csv")
set(page "--output '${WORK}/page.html' --replicates 64")

set(errors reserve se process_se parameter_se)
set(line latest ultimate ${errors})
set(reserves method conventions notes)
keys(reserves origins/0 origin ${line})
keys(reserves total origin ${line})
keys(quantiles total/quantiles 0.75 0.95 0.995)
keys(origin_quantiles origins/0/quantiles 0.75 0.95 0.995)
keys(risk risk/0 level quantile risk_adjustment tail_value_at_risk)
keys(flow cash_flow/0 period ${errors})
set(draws replicates degenerate ${quantiles} ${risk} risk/0/monte_carlo_error)

# Usage and exit statuses.
expect(0 "--version")
expect(2 "")
foreach(subcommand "" reserve collective simulate portfolio backtest rate report triangle)
  expect(0 "${subcommand} --help")
  expect(0 "${subcommand} -h")
endforeach()
expect(2 "reserve motor.csv")
expect(2 "reserve ${motor} --method gamma --last-sigma mack")
expect(1 "reserve absent.csv --cumulative")
expect(1 "reserve wide_quarters.csv --incremental --method gamma")

# Files that the release wrote open with the same cells and labels, in either layout.
foreach(name "" _quarters _undated)
  foreach(from wide long)
    foreach(to wide long)
      string(REPLACE "wide" "" flag ${to})
      string(REPLACE "long" "--long" flag "${flag}")
      expect(0 "triangle ${from}${name}.csv --incremental --format csv ${flag}")
      file(READ ${files}/${to}${name}.csv written)
      if(NOT output STREQUAL written)
        message(SEND_ERROR "${from}${name}.csv should give ${to}${name}.csv, and gives\n${output}")
      endif()
    endforeach()
  endforeach()
endforeach()

# Reading.
set(dialect "--delimiter , --decimal point --date-order day-first --code-page 1250")
set(input "${dialect} --origin origin --lag lag --value paid --grain year --lag-grain year \
--lag-months 12 --fiscal-start 1 --valuation 2024 --cut-back 1 --dash zero --full-square")
set(one_line "lines.csv --cumulative --where line=motor ${input}")
foreach(subcommand triangle reserve simulate backtest "portfolio --segment line")
  expect(0 "${subcommand} ${one_line} --format table")
  expect(0 "${subcommand} ${one_line} --format csv")
endforeach()
expect(0 "report ${one_line} ${page}")
expect(0 "collective --counts lines.csv --amounts ${one_line} --frequency odp --format csv")
foreach(subcommand reserve simulate backtest "report ${page}")
  expect(0 "${subcommand} counts.csv --incremental")
endforeach()
expect(0 "portfolio lines.csv --incremental --value paid --segment line")
expect(0 "triangle - --cumulative --to-incremental" origins/0 lags/0 valuation notes values/0/0)
expect(0 "triangle wide.csv --incremental --to-cumulative --dash unknown --date-order month-first")
expect(1 "triangle wide.csv --cumulative --delimiter tab --decimal comma")
foreach(grain half-year quarter month)
  expect(0 "triangle claims.csv --incremental --grain ${grain} --lag-grain ${grain}")
endforeach()

# The methods' options, which five subcommands share.
set(factors 1.5,1.2,1.1,1.05,1.02,1.01,1.01)
set(premiums "--premiums premiums.csv --column premium")
set(simulated_methods
    "mack --last-sigma log-linear --exclude-ratio 2018:12 --exclude-cell 2019:24 --alpha 2"
    "mack --exclude-origin 2018 --exclude-diagonal 2020 --latest-diagonals 6 --averaging simple"
    "chain-ladder --drop-high 1 --drop-low 1 --select 12=1.5 --averaging volume"
    "odp --link log --origin-effect sum-to-zero --lag-effect factor --calendar-effect none"
    "gamma --origin-breaks 2020 --lag-breaks 24 --last-lag 72 --exposures premiums.csv --column premium"
    "gamma --origin-effect none --calendar-breaks 2021 --future trend"
    "gamma --origin-effect trend --find-breaks"
    "gamma --random-origins --random-law gamma --random-variance 0.1 --dispersion 0.01"
    "odp --random-origins --random-law normal --dispersion-from pearson"
    "tweedie --power 1.5"
    "log-normal --correction plug-in"
    "credibility --collective-factors ${factors} --between-variances ${factors} --within-variances ${factors}"
    "multivariate --last-sigma mack"
    "settlement-rate ${premiums} --posterior-draws 20 --seed 2")
set(prior_methods
    "bf --priors premiums.csv --column prior --pattern pattern.csv"
    "benktander ${premiums} --loss-ratio 0.7 --iterations 3"
    "cape-cod ${premiums} --decay 0.8 --trend 0.02")
set(tailed_methods
    "mack --tail 1.05 --tail-se 0.01 --tail-sigma 0.5"
    "mack --tail exponential --tail-periods 5"
    "gamma --lag-effect hoerl --tail-lags 2")
set(motor_segment "${lines} --where line=motor")
foreach(method IN LISTS simulated_methods prior_methods tailed_methods)
  expect(0 "reserve ${motor} --method ${method}" method total/reserve)
  expect(0 "portfolio ${motor_segment} --method ${method}" segments/0/total/reserve)
  expect(0 "report ${motor} ${page} --method ${method}")
endforeach()
foreach(method IN LISTS simulated_methods tailed_methods)
  expect(0 "simulate ${motor} --replicates 64 --method ${method}")
endforeach()
foreach(method IN LISTS simulated_methods prior_methods)
  string(REPLACE ",1.01,1.01" ",1.01" method "${method}") # The cut takes away the last step.
  expect(0 "backtest ${motor} --method ${method}" segments/0/estimate)
endforeach()
expect(0 "backtest ${motor} --method cape-cod ${premiums} --tail exponential --tail-periods 2")

# The other values of those options.
foreach(method
        "mack --alpha 0 --tail inverse-power" "mack --alpha 1" "mack --averaging regression"
        "gamma --link inverse" "gamma --link identity --origin-effect none" "gamma --link -0.5"
        "odp --origin-effect factor --lag-effect sum-to-zero" "odp --lag-effect none"
        "odp --origin-effect none --calendar-effect factor --future level"
        "odp --origin-effect none --calendar-effect sum-to-zero --future 0.03"
        "odp --origin-effect none --calendar-effect trend --future trend"
        "odp --random-origins --dispersion-from deviance" "odp --random-origins --dispersion-from moments"
        "log-normal --correction finney" "log-normal --correction none" "poisson")
  expect(0 "reserve ${motor} --method ${method}")
endforeach()
expect(0 "reserve wide.csv --cumulative --method tweedie --power estimate")

# reserve
keys(mack factors/0 step factor link_ratios se sigma)
keys(mack tests/0 test statistic expected z p_value)
keys(mack residuals/0 origin lag calendar fitted residual)
keys(mack actual_against_expected/0 origin actual expected se z)
keys(mack run_off/0 origin year_1 year_2)
keys(mack capital/0 year opening_reserve capital)
expect(0 "reserve ${motor} --details --diagnostics --cash-flow --one-year --run-off --risk-margin \
--cost-of-capital 0.05 --quantile 0.9 --booked 15000 --approximate gamma"
       ${reserves} ${mack} ${flow} ${risk} origins/0/one_year_se total/one_year_se risk_margin exceedance)
keys(glm coefficients/0 term estimate se)
keys(glm statistics/0 method deviance degrees_of_freedom dispersion p_value aic bic iterations)
keys(glm break_search/0 action axis break deviance p_value)
expect(0 "reserve ${motor} --method gamma --lag-effect trend --find-breaks --details --diagnostics \
--risk-margin --capital 1000 --discount 0.03,0.04 --timing 1 --approximate log-normal" ${reserves} ${glm})

# simulate
expect(0 "simulate ${motor} --replicates 64 --seed 2 --threads 2 --first-replicate 64 --memory 16 \
--resampling residual --scaling leverage --process residual --variance-groups 36 \
--least-denominator 0.1 --quantile 0.9 --booked 15000 --discount 0.03 --timing 1 --cash-flow \
--draws-file '${WORK}/draws.csv'" ${reserves} ${draws} ${origin_quantiles} ${flow}
       total/quantiles/0.9 exceedance)
foreach(options "--process model --total-only" "--process gamma --one-year" "--process poisson"
                "--process none --scaling degrees-of-freedom" "--resampling parametric")
  expect(0 "simulate ${motor} --replicates 64 ${options}")
endforeach()
keys(segment_draws segments/0 segment ${line} quantiles/0.75 quantiles/0.95 quantiles/0.995)
keys(segment_draws total segment ${line})
expect(0 "simulate ${lines} --replicates 64 --in-step --premium premium" method conventions notes ${segment_draws} ${draws})
expect(0 "simulate ${lines} --replicates 64 --method credibility --within own")

# collective
keys(parts frequency_coefficients/0 term estimate se)
keys(parts severity_coefficients/0 term estimate se)
expect(0 "collective ${claims} --incremental --details --cash-flow --approximate gamma --quantile 0.9 \
--booked 60000 --discount 0.03 --timing 1" ${reserves} ${parts} ${flow} ${risk} exceedance)
expect(0 "collective --claims claims.csv --weight-by-counts --fft"
       ${reserves} ${quantiles} ${origin_quantiles} ${risk} fft/amount_error fft/probability_error)
expect(0 "collective ${claims} --frequency odp --replicates 64 --seed 2 --threads 1 --first-replicate 64 \
--resampling residual --variance-groups 4 --scaling leverage --process model --least-denominator 0.1 \
--total-only --memory 16 --draws-file '${WORK}/draws.csv'" ${draws})
keys(ladder frequency_factors/0 step factor link_ratios se sigma)
expect(0 "collective ${claims} --frequency mack --last-sigma log-linear --details" ${ladder})
foreach(options "--frequency chain-ladder --severity odp" "--frequency gamma --severity gamma --link log"
                "--frequency tweedie --severity tweedie --power 1.5" "--frequency poisson"
                "--frequency log-normal --severity log-normal --correction none")
  expect(0 "collective ${claims} ${options}")
endforeach()

# portfolio and backtest
keys(portfolio segments/0 segment ${reserves})
keys(portfolio segments/0/factors/0 step factor own collective credibility within between)
keys(portfolio total origin ${line} left_out)
expect(0 "portfolio ${lines} --premium premium --threads 2 --details --method credibility --within pooled"
       method conventions notes ${portfolio})
expect(0 "portfolio uneven.csv --incremental --segment line --method gamma" segments/1/error total/left_out/0)
keys(backtest segments/0 segment latest estimate se outcome relative_error percentile conventions notes)
expect(0 "backtest ${lines} --premium premium --diagonals 2 --replicates 64 --seed 2 --threads 2 \
--method credibility --within own" method diagonals triangles failed mape ks ks_critical notes ${backtest})
expect(0 "backtest uneven.csv --incremental --segment line --method gamma" segments/1/error)

# rate
set(tariff power dispersion deviance conventions notes)
keys(tariff coefficients/0 term estimate se)
keys(tariff relativities/0 term relativity lower upper log se_of_log)
keys(clusters cluster_effects/0 term estimate se)
keys(clusters premiums/0 line premium for_new_cluster)
set(cost "rate policies.csv --response cost --exposure years --factor vehicle")
set(count "rate policies.csv --response claims --exposure years --factor vehicle")
expect(0 "${cost} --family tweedie --power estimate --exposure-as weight ${dialect}"
       ${tariff} power_interval dispersion_ml)
expect(0 "${cost} --power 1.5 --random zone --random-law gamma --random-variance 0.1 --dispersion 100 \
--price policies.csv" cluster_variance ${clusters})
expect(0 "${count} --family odp --random zone --dispersion-from pearson --format csv")
expect(0 "${count} --family negative-binomial --exposure-as offset --base vehicle=van" theta)
expect(0 "${count} --family poisson --numeric age --interaction vehicle:age --format table")
expect(0 "rate policies.csv --response years --family gamma --band age=30/50")
keys(pair frequency ${tariff})
keys(pair severity ${tariff})
keys(pair coefficients/0 term estimate se)
expect(0 "${cost} --counts claims --price policies.csv" ${pair} premiums/0/premium notes power dispersion)

# report
file(REMOVE ${WORK}/page.html)
expect(0 "report ${motor} ${page} --title Motor --seed 2 --threads 2 --discount 0.03 --timing 1 \
--cost-of-capital 0.05 --capital 1000")
file(READ ${WORK}/page.html html)
if(NOT html MATCHES "<title>Motor</title>")
  message(SEND_ERROR "the report lacks its title")
endif()
