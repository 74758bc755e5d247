// The rows of methods/expected.csv for the growth curves, the methods that count claims, the
// adjustments and the tails.
#include <runoff/estimators/additive.hpp>
#include <runoff/estimators/berquist_sherman.hpp>
#include <runoff/estimators/clark.hpp>
#include <runoff/estimators/disposal_rate.hpp>
#include <runoff/estimators/double_chain_ladder.hpp>
#include <runoff/estimators/expected_loss.hpp>
#include <runoff/risk/expenses.hpp>

#include "support/method_rows.hpp"

namespace {

std::string method_data(const std::string& name) {
  return reference_file("methods/data/" + name + ".csv");
}

void cell_figures(Figures& figures, const std::string& quantity,
                  const Triangle<Cumulative>& triangle) {
  for (const auto [i, j] : triangle.cells())
    figures[quantity][triangle.axes().origin_label(i) + ":" + triangle.axes().lag_label(j)] =
        triangle.at(i, j);
}

RateHistory rates_of(const std::string& dataset, double term) {
  RateHistory rates{.term = term};
  for (const auto& row : expected_rows(method_data(dataset + "_rates"))) {
    const Period date = parse_period(row.at("date")).value_or(Period{});
    rates.changes.push_back({date.start, number(row, "change"), date.day.value_or(1)});
  }
  return rates;
}

Figures cape_cod_figures(const ExpectedLossFit<>& fit, const OriginValues& premiums) {
  Figures figures = figures_in(summary(fit));
  by_origin_figures(figures, "loss_ratio", fit.forecast().axes(),
                    [&](Index i) { return fit.expected_ultimates()[i] / premiums.values[i]; });
  return figures;
}

Figures double_chain_ladder_figures(const MethodCase& one) {
  DoubleChainLadderOptions options;
  if (one.method == "bdcl") options.form = DoubleChainLadderForm::bornhuetter_ferguson;
  if (one.method == "idcl") options.form = DoubleChainLadderForm::incurred;
  if (one.option("delay") == "raw") options.delay = Delay::raw;
  if (one.option("delay") == "rescaled") options.delay = Delay::rescaled;
  if (one.option("counts") == "fitted") options.counts = PastCounts::fitted;
  if (one.option("tail") == "no") options.until = SettledBy::last_lag;
  const auto fit = DoubleChainLadder{options}.fit(reference_experience(one.dataset));
  const Forecast<>& cells = fit.forecast();
  const auto lines = summary(fit).origins;
  Figures figures{
      {"parameter", {{"mean", fit.parameters().mean}, {"variance", given(fit.claim_variance())}}}};
  by_origin_figures(figures, "rbns", cells.axes(), [&](Index i) { return given(lines[i].rbns); });
  by_origin_figures(figures, "ibnr", cells.axes(), [&](Index i) { return given(lines[i].ibnyr); });
  by_origin_figures(figures, "inflation", cells.axes(),
                    [&](Index i) { return fit.parameters().inflation[i]; });
  for (Index l = 0; l < cells.axes().lags(); ++l)
    figures["delay"][std::to_string(l)] = fit.parameters().delays[l];
  for (Index year = 1; year < 2 * cells.axes().lags(); ++year) {
    const auto sum =
        cells.weights([&](Index i, Index j) { return cells.period(i, j) == year ? 1.0 : 0.0; });
    const double unreported = given(fit.unreported(sum));
    figures["ibnr_cash_flow"][std::to_string(year)] = unreported;
    figures["rbns_cash_flow"][std::to_string(year)] = cells.mean(sum) - unreported;
  }
  return figures;
}

}  // namespace

TEST_CASE("Clark's growth curves agree with a direct calculation in R", "[published][reference]") {
  for (const std::string method : {"clark_ldf", "clark_cape_cod"}) {
    check_method_rows(method, [&](const MethodCase& one) {
      const Experience data = reference_experience(one.dataset);
      ClarkOptions options{one.option("curve") == "weibull" ? Curve::weibull : Curve::loglogistic};
      if (one.option("truncate") != "none") options.truncate = one.number("truncate", 0);
      const auto fit = method == "clark_ldf"
                           ? Clark{options}.fit(data.paid())
                           : ClarkCapeCod{options}.fit(data.paid(), data.premiums());
      Figures figures = figures_in(summary(fit));
      figures["parameter"] = {{"omega", fit.curve().omega},
                              {"theta", fit.curve().theta},
                              {"dispersion", given(fit.dispersion())},
                              {"loss_ratio", fit.expected_ultimate(0) / data.premiums().values[0]}};
      return figures;
    });
  }
}

TEST_CASE("the double chain ladder agrees with R's DCL", "[published][reference]") {
  for (const char* method : {"dcl", "bdcl", "idcl"})
    check_method_rows(method, double_chain_ladder_figures);
}

TEST_CASE("the additive method agrees with R and Python", "[published][reference]") {
  check_method_rows("additive", [](const MethodCase& one) {
    const Experience data = reference_experience(one.dataset);
    const auto fit = Additive{{.trend = one.number("trend", 0)}}.fit(data.paid(), data.premiums());
    Figures figures = figures_in(summary(fit));
    for (Index j = 0; j < data.axes().lags(); ++j) {
      figures["ratio"][data.axes().lag_label(j)] = fit.lags()[j].ratio;
      figures["sigma"][data.axes().lag_label(j)] = std::sqrt(given(fit.lags()[j].sigma_squared));
    }
    return figures;
  });
}

TEST_CASE("Berquist and Sherman's adjustments agree with R and Python", "[published][reference]") {
  check_method_rows("case_adequacy", [](const MethodCase& one) {
    const auto incurred =
        adjust_case_adequacy(reference_experience(one.dataset), one.number("trend", 0)).incurred();
    Figures figures = figures_in(summary(ChainLadder{}.fit(incurred)));
    cell_figures(figures, "incurred", incurred);
    return figures;
  });
  check_method_rows("case_trend", [](const MethodCase& one) {
    const Experience data = reference_experience(one.dataset);
    const auto trends = case_trends(data);
    Figures figures;
    for (Index j = 0; j < data.axes().lags(); ++j)
      figures["trend"][data.axes().lag_label(j)] = given(trends[j]);
    return figures;
  });
  check_method_rows("settlement", [](const MethodCase& one) {
    const auto how = one.option("interpolation") == "linear" ? Interpolation::linear
                                                             : Interpolation::exponential;
    const Experience adjusted = adjust_settlement_rate(reference_experience(one.dataset), how);
    Figures figures = figures_in(summary(ChainLadder{}.fit(adjusted.paid())));
    cell_figures(figures, "paid", adjusted.paid());
    cell_figures(figures, "closed", adjusted.closed());
    return figures;
  });
}

TEST_CASE("Cape Cod and on-level premiums agree with Python and Friedland",
          "[published][reference]") {
  check_method_rows("cape_cod", [](const MethodCase& one) {
    const Experience data = reference_experience(one.dataset);
    CapeCodOptions options{.decay = one.number("decay", 1), .trend = one.number("trend", 0)};
    if (one.option("tail") == "1/0.85") options.development.tail.factor = 1 / 0.85;
    return cape_cod_figures(CapeCod{options}.fit(data.triangle(data.measure()), data.premiums()),
                            data.premiums());
  });
  check_method_rows("on_level", [](const MethodCase& one) {
    std::istringstream years(
        "origin,12,24\n2015,1,1\n2016,1,1\n2017,1,1\n2018,1,1\n2019,1,1\n2020,1,1\n2021,1\n");
    const Axes axes = one.dataset == "xyz" ? reference_experience("xyz").axes()
                                           : read_triangle<Cumulative>(years).axes();
    const OriginValues factors =
        on_level_factors(rates_of(one.dataset, one.number("term", 0)), axes);
    Figures figures;
    by_origin_figures(figures, "factor", axes, [&](Index i) { return factors.values[i]; });
    return figures;
  });
  check_method_rows("cape_cod_on_level", [](const MethodCase& one) {
    const Experience data = reference_experience(one.dataset);
    Pattern pattern;
    for (const double factor : read_origin_values(method_data("xyz_to_ultimate")).values)
      pattern.developed.insert(pattern.developed.begin(), 1 / factor);
    const CapeCod method{
        {.trend = one.number("trend", 0),
         .pattern = pattern,
         .adjust = {rates_of("xyz", 0), read_origin_values(method_data("xyz_claims_factor"))}}};
    return cape_cod_figures(method.fit(data.incurred(), data.premiums()), data.premiums());
  });
}

TEST_CASE("the tail curves agree with Python", "[published][reference]") {
  for (const auto& [method, curve] :
       std::map<std::string, TailCurve>{{"tail_exponential", TailCurve::exponential},
                                        {"tail_inverse_power", TailCurve::inverse_power},
                                        {"tail_weibull", TailCurve::weibull},
                                        {"tail_bondy", TailCurve::bondy}}) {
    const auto work = [own = curve](const MethodCase& one) {
      const auto paid = reference_experience(one.dataset).paid();
      const std::string range = one.option("fit");
      const std::string from = range.substr(0, range.find('-'));
      const std::string to = range.substr(range.find('-') + 1);
      DevelopmentOptions options{one.option("average") == "simple" ? Averaging::simple
                                                                   : Averaging::volume};
      const auto plain = ChainLadder{options}.fit(paid);
      const TailFit line(plain.factors(), own, paid.axes().lag_index(from),
                         paid.axes().lag_index(to) + 1);
      options.tail = {.curve = own, .fit_from = from, .fit_to = to};
      if (own != TailCurve::bondy) {
        options.tail.periods = std::stoi(one.option("periods"));
        options.tail.attach = one.option("attach");
      }
      const auto fit = ChainLadder{options}.fit(paid);
      Figures figures = figures_in(summary(fit));
      figures["tail"]["120"] = fit.factors().back();
      figures["parameter"] = {{"a", line.a()}, {"b", line.b()}};
      return figures;
    };
    // The file gives Bondy's rows to 1e-6, where the peer's search stops.
    check_method_rows(method, work, [own = curve](const Fields& row) {
      return own == TailCurve::bondy ? std::optional(1e-6 * number(row, "value")) : std::nullopt;
    });
  }
}

TEST_CASE("disposal rates agree with Python and Friedland", "[published][reference]") {
  const auto work = [](const MethodCase& one) {
    DisposalRateOptions options{.count_tail = 1.1,
                                .trend = 0.05,
                                .latest_counts = 3,
                                .latest_rates = 5,
                                .latest_severities = 3,
                                .trim_rates = 1,
                                .pool_from = "72"};
    if (one.option("rounding") == "3") options.decimals = 3;
    const auto fit = DisposalRate{options}.fit(reference_experience(one.dataset));
    const Axes& axes = fit.forecast().axes();
    const Disposals& found = fit.disposals();
    Figures figures = figures_in(summary(fit));
    by_origin_figures(figures, "ultimate_count", axes,
                      [&](Index i) { return found.ultimate_counts[i]; });
    for (Index j = 0; j <= axes.lags(); ++j) {
      const std::string lag = j < axes.lags() ? axes.lag_label(j) : "tail";
      figures["disposal_rate"][lag] = found.rates[j];
      figures["severity"][j < axes.lags() ? lag : "later"] = found.severities[j];
      for (Index i = 0; i < axes.origins(); ++i)
        figures["future_closed"][axes.origin_label(i) + ":" + lag] = found.closures[i][j];
    }
    return figures;
  };
  // The file says that the rounded calculation meets the book to 0.1%.
  check_method_rows("disposal", work, [](const Fields& row) {
    return contains(row.at("method"), "rounding=3") ? std::optional(1e-3 * number(row, "value"))
                                                    : std::nullopt;
  });
}

TEST_CASE("the reserve for expenses agrees with the CAS examination", "[published][reference]") {
  check_method_rows("ulae_kittel", [](const MethodCase& /*one*/) {
    Figures figures;
    for (const auto& row : expected_rows(method_data("ulae_calendar"))) {
      const ExpensePeriod period{row.at("year"), number(row, "paid_ulae"), number(row, "paid"),
                                 number(row, "incurred")};
      figures["ratio"][period.label] = period.ratio(ExpenseBasis::kittel);
    }
    double& unpaid = figures["unpaid_claims"]["total"];
    for (const auto& row : expected_rows(method_data("ulae_origins")))
      unpaid += number(row, "incurred") +
                (0.45 * number(row, "premium") * number(row, "unreported")) - number(row, "paid");
    figures["reserve"]["total"] = expense_reserve(0.069, unpaid, 0);
    return figures;
  });
}
