#include "support/checks.hpp"
#include "support/raised.hpp"

namespace {

Remarks mack_says(const Triangle<Cumulative>& triangle) {
  return summary(project(Mack{}, triangle)).remarks;
}

Triangle<Cumulative> sound_paid() {
  return {{1000, 1500, 1650, 1700}, {1100, 1760, 1900}, {1200, 1740}, {1300}};
}

/// Every future cell is `amount`, and any sum of them has this variance.
struct StatedFit {
  Forecast<> cells;
  std::optional<Variance<>> of_any_sum;

  [[nodiscard]] const Forecast<>& forecast() const { return cells; }
  [[nodiscard]] std::optional<Variance<>> variance(const Weights<>& /*sum*/) const {
    return of_any_sum;
  }
};

StatedFit stated_fit(double amount, std::optional<Variance<>> variance) {
  return {Forecast<>(sound_paid(), [&](Index /*i*/, Index /*j*/) { return amount; }), variance};
}

Remarks of_two_segments(const Triangle<Cumulative>& second, const auto& estimator) {
  const Portfolio<Cumulative> both({{"sound", sound_paid()}, {"other", second}});
  const auto all = summary(project(estimator, both));
  Remarks remarks = all.remarks;
  remarks.merge(all.segments[0].value().remarks);
  return remarks;
}

Remarks of_total(Attempt<StatedFit> second) {
  const Attempt<StatedFit> first{"first", stated_fit(10, Variance<>{1, 1})};
  return summary(PortfolioFit<StatedFit>{{first, std::move(second)}}).remarks;
}

Triangle<Cumulative> four_quarters(Month first) {
  const Timeline quarters{.origin_months = 3, .lag_months = 3, .first_age = 3};
  return from_rows<Cumulative>({{1, 2, 3, 4}, {1, 2, 3}, {1, 2}, {1}},
                               dated_labels(first, 4, 4, quarters));
}

/// A raiser from something that throws.
template <class Act>
Raisers::Raise throwing(Act act) {
  return [act] {
    (void)act();
    return Remarks();
  };
}

const Raisers result_raisers{
    {Code::custom_note, [] { return Remarks{"A note."}; }},
    {Code::custom_warning, [] { return Remarks{as_warning("A doubt.")}; }},
    {Code::implausible_size, [] { return summary(stated_fit(1e9, {})).remarks; }},
    {Code::error_swamps_reserve, [] { return summary(stated_fit(1, {{1e9, 0}})).remarks; }},
    {Code::negative_variance, [] { return summary(stated_fit(1, {{1, -1}})).remarks; }},
    {Code::outsize_total, [] { return mack_says({{1, 2, 3, 4}, {1, 2, 3}, {1, 2}, {100}}); }},
    {Code::unfinished_origin,
     [] {
       const auto labels = dated_labels({2021, 1}, 3, 3, {.first_age = 6});
       return mack_says(from_rows<Cumulative>({{1, 5, 6}, {1, 4}, {1}}, labels));
     }},
    {Code::missing_latest, [] { return mack_says({{1, 2, 3, 4}, {1, 2}, {1, 2}, {1}}); }},
    {Code::nothing_to_forecast, [] { return mack_says({{1, 2}, {2, 3}}); }},
    {Code::looks_like_percent,
     [] {
       return remarks_of(
           project(CapeCod{{.premiums = {{9e2, 9e2, 9e2, 9e2}}, .trend = 5}}, sound_paid()));
     }},
    {Code::incurred_below_paid,
     [] {
       const Experience swapped({.paid = 2.0 * sound_paid(), .incurred = sound_paid()});
       return summary(project(Mack{}, swapped)).remarks;
     }},
    {Code::unknown_increment,
     [] {
       const Triangle<Incremental> gapped{{unknown, 2}, {1}};
       return Forecast<>(gapped, [](Index /*i*/, Index /*j*/) { return 1; }).remarks();
     }},
    {Code::incomplete_origin,
     [] { return regrain(four_quarters({2021, 4}), {.origin = Grain::year}).remarks(); }},
    {Code::ibnr_only, [] { return mack_says(sound_paid().with_measure(Measure::incurred)); }},
    {Code::shared_values,
     [] { return of_two_segments(sound_paid(), CapeCod{{.premiums = {{9e2, 9e2, 9e2, 9e2}}}}); }},
    {Code::short_segment,
     [] {
       const auto young = from_rows<Cumulative>({{5, 8}, {6}}, {.origins = {"3", "4"}});
       return of_two_segments(young, ChainLadder{});
     }},
    {Code::segments_left_out, [] { return of_total({"second", {}, "no."}); }},
    {Code::segment_warnings, [] { return of_total({"second", stated_fit(1e9, {{1, 1}})}); }},
    {Code::total_without_error, [] { return of_total({"second", stated_fit(10, {})}); }}};

const Raisers refusal_raisers{
    {Code::custom_refusal, []() -> Remarks { throw FitError("no."); }},
    {Code::unknown_name, throwing([] { return sound_paid().axes().origin_index("1999"); })},
    {Code::malformed_option,
     throwing([] { return make_estimator(standard_catalogue(), "mack", {{"drop-high", "x"}}); })},
    {Code::out_of_range, throwing([] { return cut_back(sound_paid(), 9); })},
    {Code::missing_option,
     throwing([] { return check_options({{.name = "share", .required = true}}, {}); })},
    {Code::conflicting_options, throwing([] {
       Labels labels = dated_labels({2021, 1}, 1, 1);
       labels.lag_months = 3;
       return Axes(labels, {1});
     })},
    {Code::not_applicable, throwing([] { return one_year_view(AnyFit(stated_fit(1, {}))); })},
    {Code::empty_data, throwing([] { return from_rows<Cumulative>({}); })},
    {Code::missing_data, throwing([] { return Experience(sound_paid()).incurred(); })},
    {Code::duplicate, throwing([] { return from_records<Cumulative>({{1, 1, 5}, {1, 1, 6}}); })},
    {Code::mismatched_data, throwing([] { return sound_paid() + cut_back(sound_paid(), 1); })},
    {Code::invalid_value, throwing([] { return Triangle<Cumulative>{{HUGE_VAL}}; })},
    {Code::too_little_data,
     throwing([] { return project(LogNormal{}, Triangle<Incremental>{{1, 2}, {1}}); })},
    {Code::no_estimate,
     throwing([] { return project(ChainLadder{}, Triangle<Cumulative>{{0, 2}, {1}}); })},
    {Code::overflow, throwing([] { return total(stated_fit(1e308, {})); })},
    {Code::no_result,
     throwing([] { return summary(PortfolioFit<StatedFit>{{{"only", {}, "no."}}}); })},
    {Code::over_limit, throwing([] { return dated_labels({2021, 1}, 1201, 1); })},
    {Code::over_budget, throwing([] {
       return simulate(project(Mack{}, sound_paid()), {.replicates = 1000, .memory_budget = 1});
     })},
    {Code::cannot_open, throwing([] { return read_triangle<Cumulative>("absent/paid.csv"); })},
    {Code::cannot_write, throwing([] { write_triangle("absent/paid.csv", sound_paid()); })},
    {Code::malformed_file, throwing([] { return read_json("{"); })},
    {Code::cancelled, throwing([] {
       SimulationOptions options;
       options.progress = [](double /*done*/) { return false; };
       return simulate(project(Mack{}, sound_paid()), options);
     })}};

std::string as_assignment(const OptionMention& option) {
  return option.value.empty() ? option.name : option.name + "='" + option.value + "'";
}

}  // namespace

TEST_CASE("a message keeps its options and places as data", "[core][remarks]") {
  const Message advice = message_of("give ", mention("blank", "zero"), " or ", mention("dash"));
  Message whole = message_of(RemarkPlace{.origin = "2021"}, "In ", 3, " cells, ", advice, ".",
                             RemarkPlace{.origin = "1999", .lag = "12"});
  CHECK(whole.where == RemarkPlace{.origin = "2021", .lag = "12"});
  REQUIRE(whole.options.size() == 2);
  CHECK(whole.options[0].name == "blank");
  CHECK(whole.options[0].value == "zero");

  whole.respell(as_assignment);
  CHECK(whole.text == "In 3 cells, give blank='zero' or dash.");
  whole.respell([](const OptionMention& option) { return "<" + option.name + ">"; });
  CHECK(whole.text == "In 3 cells, give <blank> or <dash>.");
}

TEST_CASE("a message knows where it names lines, however its options are spelled",
          "[core][remarks]") {
  Message message = message_of(detail::at_line(4, 2), " needs ", mention("dash", "zero"),
                               ", as does ", detail::at_line(9), ".");
  message.respell(as_assignment);
  CHECK(message.where == RemarkPlace{.column = "2", .line = 4});
  REQUIRE(message.lines.size() == 2);
  CHECK(message.text.substr(message.lines[1].start, message.lines[1].length) == "line 9");
}

TEST_CASE("a user's text that looks like an option is not respelled", "[core][remarks]") {
  Message message = message_of("Segment '--blank zero' needs ", mention("premium"), ".");
  message.respell(as_assignment);
  CHECK(message.text == "Segment '--blank zero' needs premium.");
}

TEST_CASE("a remark names its place and the option that would mend it", "[core][remarks]") {
  const Remarks warnings = mack_says({{1, 2, 3, 4}, {1, 2}, {1, 2}, {1}}).warnings();
  REQUIRE(warnings.size() == 1);
  CHECK(warnings[0].code == Code::missing_latest);
  CHECK(warnings[0].where.origin == "2");
  CHECK(warnings[0].options.at(0).name == "blank");
  CHECK(warnings.notes() == Notes{as_warning(warnings[0].text)});
}

TEST_CASE("merged remarks are not repeated, and a prefix keeps their level", "[core][remarks]") {
  Remarks own;
  own.add(Code::ibnr_only, "A note.");
  own.add(Code::outsize_total, "A doubt.");
  Remarks all = own;
  all.merge(own);
  CHECK(all == own);
  all.add(Code::missing_latest, "Another.");
  CHECK(own.size() == 2);

  Remarks prefixed;
  prefixed.merge(own, {.text = "Warning: ", .where = {.segment = "Warning"}});
  CHECK(prefixed[0].where.segment == "Warning");
  CHECK(warnings_in(prefixed.notes()).size() == 1);
  CHECK(prefixed.warnings()[0].code == Code::outsize_total);
}

TEST_CASE("a result's remarks follow a program's edits to its notes", "[core][remarks]") {
  auto result = summary(stated_fit(1e9, {{1, -1}}));
  REQUIRE(result.remarks.size() == 2);
  result.notes.erase(result.notes.begin());
  result.notes.push_back(as_warning("Mine."));
  const Remarks remarks = remarks_of(result);
  REQUIRE(remarks.size() == 2);
  CHECK(remarks[0].code == Code::implausible_size);
  CHECK(remarks[1].code == Code::custom_warning);
}

TEST_CASE("an accepted code lets its warnings pass, and no others", "[core][remarks]") {
  Remarks remarks;
  remarks.add(Code::ibnr_only, "A note.");
  remarks.add(Code::outsize_total, "One.");
  remarks.add(Code::missing_latest, "Two.");
  const Remarks left = unaccepted(remarks, {{Code::outsize_total, "A known large claim."}});
  REQUIRE(left.size() == 1);
  CHECK(left[0].code == Code::missing_latest);
}

TEST_CASE("a code is found by its name", "[core][remarks]") {
  for (const CodeEntry& entry : all_codes()) CHECK(find_code(entry.name) == entry.code);
  CHECK(find_code("Missing-Latest") == Code::missing_latest);
  CHECK_FALSE(find_code("missing"));
}
