// What programs written against a852728 rely on. Every figure follows from an identity.
#include <runoff/runoff.hpp>

#include "expect.hpp"

namespace released::behaviour {
namespace {

/// Incurred is 1.25 times paid, so the case reserves are a quarter of what was paid.
Experience quarter_outstanding() {
  return Experience({.paid = four_years(),
                     .incurred = four_years() * 1.25,
                     .premiums = {{2000, 2000, 2000, 2000}}});
}
constexpr double paid_to_date = 1700 + 1900 + 1740 + 1300;

/// A user's fit: each future cell is 100, with a process variance of 4.
struct FlatFit {
  Forecast<> expected;
  Notes said = {"A plain remark.", as_warning("A doubt.")};

  [[nodiscard]] const Forecast<>& forecast() const { return expected; }
  [[nodiscard]] std::string method() const { return "flat"; }
  [[nodiscard]] std::vector<std::string> notes() const { return said; }
  [[nodiscard]] Conventions conventions() const { return {{"level", "flat"}}; }
  [[nodiscard]] NamedTables details() const { return {{"levels", Table("level", {"all"})}}; }
  [[nodiscard]] Variance<> variance(const Weights<>& sum) const {
    Variance<> found;
    for (const auto& cell : sum) found.process += 4 * cell.weight * cell.weight;
    return found;
  }
  void draw(Stream& /*stream*/, DrawnFuture& future) const {
    for (const auto& cell : expected.total_weights()) future.pay(cell.origin, cell.lag, 100);
  }
};

double hundred(Index /*origin*/, Index /*lag*/) { return 100; }

struct Flat {
  template <AdditiveBasis Basis>
  [[nodiscard]] FlatFit fit(const Triangle<Basis>& triangle) const {
    return {{triangle, hundred}};
  }
};

/// A user's fit that draws all the lanes at once, and lends its notes.
struct LaneFit {
  Forecast<> expected;
  Notes said = {"In lanes."};

  [[nodiscard]] const Forecast<>& forecast() const { return expected; }
  [[nodiscard]] const Notes& notes() const { return said; }
  [[nodiscard]] Sampler sampler(const SimulationOptions& /*options*/) const {
    return {.draw = [](const Streams& /*streams*/, Payments& payments) {
      payments.pay(3, 1, Lanes(7));
    }};
  }
};

bool has_note(const Notes& notes, std::string_view words) {
  return std::ranges::any_of(notes, [&](const std::string& note) { return holds(note, words); });
}

template <class Result>
bool shows_pushed_notes(Result result) {
  result.notes.push_back(
      std::string("Checked against the ledger."));  // NOLINT(modernize-use-emplace)
  result.notes.emplace_back(as_warning("One claim is disputed."));
  const auto shown = [](const std::string& words) {
    return holds(words, "Checked against the ledger.") && holds(words, "One claim is disputed.");
  };
  return shown(printed(result)) && shown(printed(to_json(result))) &&
         has_note(result.warnings(), "disputed") && !has_note(result.warnings(), "ledger");
}

const Case own_notes("a user's notes", [] {
  const std::string doubt = as_warning("A doubt.");
  EXPECT(doubt == "Warning: A doubt." && is_warning(doubt) && as_warning(doubt) == doubt);
  EXPECT(words_of(doubt) == "A doubt." && prefixed("x: ", doubt) == as_warning("x: A doubt."));
  const Notes mine{"text", doubt};
  EXPECT(warnings_in(mine) == Notes{doubt});

  const auto paid = four_years();
  const Triangle<Cumulative> noted(paid.axes(), paid, mine);
  EXPECT(noted.notes() == mine && Forecast<>(noted, hundred).notes() == mine);
  EXPECT(Triangle<Cumulative>(paid.axes(), paid, {"text"}).notes() == Notes{"text"});
  EXPECT(Triangle<Cumulative>(paid.axes(), paid, {"a", "b"}).notes() == Notes{"a", "b"});
  EXPECT(Experience(noted).notes() == mine);
  EXPECT(Portfolio<Cumulative>({{"a", paid}}, mine).notes() == mine);
  EXPECT(Book({{"a", paid}}, mine).notes() == mine);
  EXPECT(Book({{"a", paid}}, {"text"}).notes() == Notes{"text"});
  EXPECT(AnyFit(Forecast<>(paid, hundred), {}, mine).notes() == mine);
  EXPECT(AnyFit(Forecast<>(paid, hundred), {}, {"text"}).with_notes({doubt}).notes() == mine);
  EXPECT(has_note(summary(Mack{}.fit(noted)).warnings(), "A doubt."));
  EXPECT(has_note(
      summary(CapeCod{{.premiums = {.values = {1, 1, 1, 1}, .notes = {"Earned."}}}}.fit(paid))
          .notes,
      "Earned."));
  InputError error("bad");
  error.set_notes(mine);
  EXPECT(error.notes() == mine);

  EXPECT(shows_pushed_notes(summary(Mack{}.fit(paid))));
  EXPECT(shows_pushed_notes(summary(fit_portfolio(Flat{}, three_lines()))));
  auto all = fit_portfolio(Flat{}, three_lines());
  all.notes.emplace_back("Of the whole book.");
  EXPECT(holds(printed(summary(all)), "Of the whole book."));
  auto test = backtest(Flat{}, Book(three_lines()), {.diagonals = 1});
  test.notes.push_back(as_warning("Few segments."));
  EXPECT(has_note(test.warnings(), "Few segments.") && has_note(all_notes(test), "Few segments."));
  EXPECT(holds(printed(to_json(test)), "Few segments."));

  // A summary is the user's to edit: what is taken out or rewritten stays so.
  auto edited = summary(Flat{}.fit(paid));
  edited.notes = {"First."};
  edited.notes.front() += " Second.";
  EXPECT(holds(printed(edited), "First. Second.") && !holds(printed(to_json(edited)), "A doubt."));
});

const Case own_methods("a user's estimator and catalogue entry", [] {
  const FlatFit fit = Flat{}.fit(four_years());
  const auto lines = summary(fit);
  EXPECT(lines.method == "flat" && agrees(lines.total.reserve, 600) &&
         agrees(lines.total.se, std::sqrt(24.0)));
  EXPECT(lines.notes == fit.said && lines.warnings() == Notes{as_warning("A doubt.")});
  EXPECT(holds(printed(lines), "A plain remark.") && holds(printed(to_json(lines)), "A doubt."));
  const Draws draws = simulate(fit, {.replicates = 100});
  EXPECT(agrees(draws.total().mean(), 600) && has_note(draws.warnings(), "A doubt."));
  const LaneFit lanes{fit.expected};
  EXPECT(agrees(simulate(lanes, {.replicates = 100}).total().mean(), 7) &&
         notes_of(lanes) == lanes.said);
  EXPECT(has_note(
      Review(four_years(), {.simulation = {.replicates = 100}}).add("flat", Flat{}).warnings(),
      "A doubt."));

  Catalogue catalogue = standard_catalogue();
  const MethodEntry own{
      .name = "flat",
      .summary = "The same in each cell",
      .results = {.errors = true},
      .options = {{.name = "on", .kind = OptionKind::number, .form = "X", .default_value = 0.4}},
      .make = [](const OptionValues& values, const FitControl& control) {
        EXPECT(option_value<double>(values, "on") == 0.4 && control.seed == 5);
        return AnyEstimator(Flat{});
      }};
  catalogue.methods.push_back(own);
  const AnyFit any = make_estimator(catalogue, "flat", {}, {.seed = 5}).fit(four_years());
  EXPECT(any.method() == "flat" && any.notes() == fit.said && any.details().at(0).name == "levels");
  EXPECT(any.target<FlatFit>() != nullptr && any.target<MackFit<>>() == nullptr);
  EXPECT(agrees(total(any).se, lines.total.se) && find_method(catalogue, "flat").results.errors);
  EXPECT(throws<OptionError>([&] { return make_estimator(catalogue, "flat", {{"off", 1.0}}); }));
  EXPECT(adjustable(own).options.size() > own.options.size());
  EXPECT(agrees(total(make_estimator(catalogue, "mack").fit(four_years())).se, four_years_se));
  EXPECT(agrees(
      total(make_estimator(catalogue, "chain-ladder", {{"tail", 1.5}}).fit(four_years())).ultimate,
      1.5 * (paid_to_date + four_years_reserve)));
});

const Case own_premiums("a segment finds its own premiums", [] {
  const auto lines = three_lines();
  const Book book(lines);
  OriginValues premiums;
  for (const int k : {3, 1, 2}) {
    for (const auto& origin : lines[0].triangle.axes().labels().origins) {
      premiums.values.push_back(10'000.0 * k);
      premiums.origins.push_back(origin);
      premiums.segments.push_back(std::to_string(k));
    }
  }
  // The ultimate of each origin is its premium times the loss ratio.
  const ExpectedLossRatio half({.premiums = premiums, .loss_ratio = 0.5});
  const auto first = [&](const auto& triangle) {
    return summary(half.fit(triangle)).origins.back().ultimate;
  };
  EXPECT(agrees(first(lines[1].triangle), 10'000) && agrees(first(lines.at("3").triangle), 15'000));
  EXPECT(agrees(first(cumulative(lines[1].triangle)), 10'000));
  const Experience& second = book.at("2").experience;
  EXPECT(agrees(first(second.paid()), 10'000));
  EXPECT(agrees(first(on_basis<Incremental>(second.as_given(Measure::paid))), 10'000));
  EXPECT(agrees(first(on_basis<Incremental>(second.to_forecast(Measure::paid))), 10'000));
  EXPECT(agrees(first(Experience(lines[1].triangle).paid()), 10'000));
  EXPECT(agrees(first(std::get<Portfolio<Incremental>>(book.to_forecast())[2].triangle), 15'000));
  const Book built(
      {{"2", Experience(lines[1].triangle).alone()},
       {"3",
        Experience({.paid = Triangle<Incremental>(
                        Axes(lines[0].triangle.axes().labels(), {6, 5, 4, 3, 2, 1}), hundred)})}});
  EXPECT(
      agrees(first(on_basis<Cumulative>(built[1].experience.to_forecast(Measure::paid))), 15'000));
  EXPECT(agrees(total(fit_experience(half, cut_back(second, 1))).ultimate, 50'000));
  EXPECT(agrees(total(fit_experience(half, cut_back(book, 1)[1].experience)).ultimate, 50'000));
  EXPECT(agrees(total(fit_experience(half, second)).ultimate, 60'000));
  EXPECT(agrees(summary(fit_portfolio(half, lines)).total.ultimate, 180'000));
  EXPECT(agrees(summary(fit_portfolio(half, book)).total.ultimate, 180'000));
  EXPECT(throws<InputError>([&] { return fit_experience(half, second.alone()); }));
  EXPECT(throws<InputError>([&] { return half.fit(four_years()); }));
});

const Case case_and_ibnr("a forecast of an experience has case reserves and IBNR", [] {
  const Experience motor = quarter_outstanding();
  const auto splits = [](const Reserve<>& line, double reserve) {
    return agrees(line.reserve, reserve) && agrees(line.case_reserves, paid_to_date / 4) &&
           agrees(line.ibnr, reserve - (paid_to_date / 4));
  };
  const AdditiveTriangle paid = motor.to_forecast(Measure::paid);
  const auto visited =
      std::visit([](const auto& triangle) { return Forecast<>(triangle, hundred); }, paid);
  EXPECT(splits(summary(visited).total, 600) && agrees(visited.case_reserves(3), 1300.0 / 4));
  EXPECT(splits(summary(Forecast<>(on_basis<Cumulative>(paid), hundred)).total, 600));
  EXPECT(splits(summary(Forecast<>(on_basis<Incremental>(paid), hundred)).total, 600));
  EXPECT(splits(summary(Mack{}.fit(on_basis<Cumulative>(paid))).total, four_years_reserve));
  EXPECT(splits(summary(fit_experience(Flat{}, motor)).total, 600));
  EXPECT(splits(summary(AnyEstimator(Flat{}).fit(motor)).total, 600));
  EXPECT(!summary(Forecast<>(motor.paid(), hundred)).total.case_reserves);

  // All that a forecast of incurred adds is IBNR.
  const Forecast<> incurred(on_basis<Cumulative>(motor.to_forecast(Measure::incurred)), hundred);
  EXPECT(agrees(summary(incurred).total.ibnr, 600));
});

const Case cut_exclusions("exclusions of cells that were cut", [] {
  const auto lines = three_lines();
  const auto whole = lines[0].triangle;
  const Experience experience(whole);
  const ChainLadder plain;
  const ChainLadder without({.exclude = {.diagonals = {"2024"}}});
  const ChainLadder without_origin({.exclude = {.origins = {"2024"}}});
  const ChainLadder mistaken({.exclude = {.origins = {"1999"}}});
  const BacktestOptions once{.diagonals = 1};
  const auto estimate = [](const Backtest& test) {
    return test.segments.at(0).result.value().estimate;
  };
  for (const auto& estimator : {without, without_origin}) {
    const double expected = estimate(backtest(plain, whole, once));
    EXPECT(agrees(estimate(backtest(estimator, whole, once)), expected));
    EXPECT(agrees(estimate(backtest(estimator, experience, once)), expected));
    EXPECT(agrees(estimate(backtest(estimator, lines, once)), expected));
    EXPECT(agrees(estimate(backtest(estimator, Book(lines), once)), expected));
    const double next = actual_against_expected(plain, whole).back().expected;
    EXPECT(agrees(actual_against_expected(estimator, whole).back().expected, next));
    EXPECT(agrees(actual_against_expected(estimator, experience).back().expected, next));

    // A segment's experience remembers the labels of its portfolio. A lone triangle has its own.
    const double earlier = total(plain.fit(cut_back(whole, 1))).reserve;
    EXPECT(agrees(total(fit_experience(estimator, cut_back(experience, 1))).reserve, earlier));
    EXPECT(agrees(total(fit_experience(estimator, cut_back(Book(lines)[0].experience, 1))).reserve,
                  earlier));
    EXPECT(agrees(total(fit_experience(estimator, as_at(experience, Month(2023, 12)))).reserve,
                  earlier));
    EXPECT(throws<OptionError>([&] { return estimator.fit(cut_back(four_years(), 1)); }));
    EXPECT(agrees(estimate(backtest(estimator, four_years(), once)),
                  estimate(backtest(plain, four_years(), once))));
    EXPECT(agrees(estimate(backtest(estimator, quarter_outstanding(), once)),
                  estimate(backtest(plain, four_years(), once))));
  }
  EXPECT(throws<OptionError>([&] { return fit_experience(mistaken, cut_back(experience, 1)); }));
});

const Case composed("methods made of others", [] {
  const Experience motor = quarter_outstanding();
  const double ultimate = paid_to_date + four_years_reserve;
  const auto fit = Mack{}.fit(four_years());
  EXPECT(agrees(total(Blend(Mack{}, Flat{}, {.weight = 0.25}).fit(motor)).reserve,
                (0.25 * four_years_reserve) + 450));
  EXPECT(agrees(total(Blend(Mack{}, Flat{}, by_origin({}, 0)).fit(four_years(), {})).reserve, 600));
  EXPECT(agrees(total(on_incurred(Mack{}).fit(motor)).ultimate, 1.25 * ultimate));
  EXPECT(agrees(total(InflationAdjusted{Mack{}, {.past_rate = 0}}.fit(motor)).reserve,
                four_years_reserve));
  EXPECT(agrees(total(Adjusted{Mack{},
                               [](const Experience& one) {
                                 return one.mapped(
                                     [](const auto& triangle) { return triangle * 2.0; });
                               }}
                          .fit(motor))
                    .reserve,
                2 * four_years_reserve));
  EXPECT(agrees(total(with_tail(fit, 1.1)).ultimate, 1.1 * ultimate));
  EXPECT(agrees(total(elapsed_part(fit)).se, four_years_se));
  const Book twice({{"a", motor}, {"b", motor}});
  const Pooled pooled{[](const Pattern& pattern) { return ChainLadder{{.pattern = pattern}}; }};
  EXPECT(agrees(summary(pooled.fit(twice)).total.reserve, 2 * four_years_reserve));
  EXPECT(agrees(summary(correlated(fit_portfolio(Mack{}, twice), {.correlation = 1})).total.se,
                2 * four_years_se));

  const BookReview done =
      review(twice, {.defaults = {.methods = {{.name = "flat", .estimator = AnyEstimator(Flat{})}},
                                  .range = {.cv = 0.1}},
                     .replicates = 200});
  EXPECT(agrees(done.total.reserve, 1200) && has_note(all_notes(done), "A doubt."));
  BookReview annotated = done;
  annotated.notes.emplace_back("Signed off.");
  EXPECT(holds(to_html(annotated), "Signed off.") &&
         holds(printed(to_json(annotated)), "Signed off."));
  std::istringstream saved(printed(to_json(done)));
  EXPECT(agrees(read_saved_review(saved).lines.at(1).origins.at(3).ultimate, 1600));
});

const Case tables_and_lanes("a user's tables and lanes", [] {
  const std::vector<int> items{1, 2};
  Table table = Table::of("item", items, [](int item) { return std::to_string(item); });
  table.add("twice", [&](std::size_t row) { return 2.0 * items[row]; }, NumberStyle::count);
  std::ostringstream csv;
  write_csv(csv, table);
  EXPECT(csv.str() == "item,twice\n1,2\n2,4\n" && holds(printed(table), "4"));

  Lanes x = Lanes::of([](int lane) { return 1.0 * lane; });
  x[0] = 4;
  x += Lanes(2);
  EXPECT(agrees(((x + x - x) * x / x)[0], 6) && agrees(((x + 2.0 - 1.0) * 2.0 / 7.0)[0], 2));
  EXPECT(agrees((36.0 / (2.0 * (13.0 - (1.0 + x))))[0], 3) &&
         agrees((x * x).sqrt().log().exp()[1], 3));
  const AnyDistribution law(NormalMixture({.mean = 10, .steady = 2}));
  EXPECT(agrees(law.moved_to(20).mean(), 20) &&
         agrees(law.exceedance(law.quantile(0.9)), 0.1, 1e-4));
});

template <class... Functions>
constexpr bool have_addresses(Functions... /*functions*/) {
  return ((std::is_pointer_v<Functions> || std::is_member_function_pointer_v<Functions>) && ...);
}

const Case more_by_name("more functions passed by name", [] {
  EXPECT(have_addresses(is_warning, as_warning, words_of, warnings_in, prefixed, by_origin,
                        by_share_developed, margin_rule, distance_from_uniform, printable,
                        unknown_name, format_number, comparison_table, set_notes, write_heading,
                        stream_to_file));
  EXPECT(have_addresses(&Experience::paid, &Experience::premiums, &Experience::to_forecast,
                        &Book::sum, &AnyFit::notes, &Munich::fit, &CaseOutstanding::fit,
                        &DisposalRate::fit, &DoubleChainLadder::fit, &PaidIncurred::fit,
                        &Pattern::from_factors, &Summary<>::warnings));
  const Notes notes{"plain", as_warning("doubt")};
  EXPECT(std::ranges::count_if(notes, is_warning) == 1);
});

}  // namespace
}  // namespace released::behaviour
