#include <runoff/analysis/review_file.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"

namespace review_development {
namespace {

/// The first step's link ratios are 2, 1.5, 3, 1.2 and 1.8.
Triangle<Cumulative> six_years() {
  return {{100, 200, 240, 264, 277.2, 280},
          {200, 300, 390, 400, 410},
          {100, 300, 330, 350},
          {500, 600, 750},
          {100, 180},
          {300}};
}

/// What leaves out each link ratio of the first step.
std::vector<std::string> causes(const DevelopmentOptions& options) {
  std::vector<std::string> found;
  for (const StudiedRatio& one : study_factors(six_years(), options).ratios) {
    if (one.step != 0) continue;
    std::string& words = found.emplace_back();
    for (const RatioExclusion& cause : one.left_out) words += cause.option + " " + cause.item + ";";
  }
  return found;
}

/// Each year from 2019 costs 1,000, of which this share is paid at an age. It is a PatternCurve.
double share_paid(int months) { return -std::expm1(-(months - 6) / 24.0); }

struct Reviews {
  /// A line whose oldest year is `oldest` months old. `keys` are those of its method.
  MethodDevelopment at(int oldest, const std::string& keys, const std::string& defaults = "") {
    std::string rows = "origin,valuation,paid\n";
    for (int year = 0; 12 * (year + 1) <= oldest; ++year) {
      for (int age = oldest - (12 * year); age >= 12; age -= 12) {
        const Month month = Month(2019 + year, 1) + (age - 1);
        rows += detail::text(2019 + year, ",", to_string(month), "-", days_in(month), ",",
                             detail::exact(1000 * share_paid(age)), "\n");
      }
    }
    std::ignore = scratch.file("paid.csv", rows);
    const std::string text =
        "format = 1\n[data]\nfile = 'paid.csv'\nbasis = 'cumulative'\n"
        "[simulation]\nreplicates = 100\n[defaults]\nrange = { cv = 0.1 }\n" +
        defaults + "\n[defaults.methods.main]\n" + keys;
    file = read_review_file(scratch.file("review.toml", text));
    file->plan.last = last;
    ReviewStore store;
    const QuickReview quick = quick_review(store, file->book, file->plan);
    return development_of(quick.lines.at(0), "main", file->plan);
  }

  void keep() { last = review(file.value()).saved; }

  Scratch scratch;
  std::optional<ReviewFile> file;
  std::optional<SavedReview> last;
};

}  // namespace

TEST_CASE("a link ratio that is left out says by what", "[analysis]") {
  using Words = std::vector<std::string>;
  CHECK(causes({}) == Words(5));
  CHECK(causes({.exclude = {.link_ratios = {{"1", "1"}},
                            .cells = {{"2", "2"}},
                            .origins = {"1"},
                            .diagonals = {"5"}}}) == Words{"exclude-ratio 1:1;exclude-origin 1;",
                                                           "exclude-cell 2:2;", "",
                                                           "exclude-diagonal 5;", ""});
  CHECK(causes({.exclude = {.latest_diagonals = 4}, .drop_above = 2.5, .drop_below = 1.3}) ==
        Words{"latest-diagonals ;", "", "drop-above ;", "drop-below ;", ""});
  CHECK(causes({.drop_high = 1, .by_step = {{.lag = "1", .latest_ratios = 4, .drop_low = 1}}}) ==
        Words{"latest-ratios ;", "", "drop-high ;", "drop-low ;", ""});
  CHECK(causes({.edited_ratios = {{"2", "1"}}}) == Words{"", "link-ratios ;", "", "", ""});
}

TEST_CASE("candidate averages are those found by hand", "[analysis]") {
  const FactorStudy study = study_factors(six_years(), {.exclude = {.origins = {"2"}}});
  std::map<std::string, double> first;
  for (const CandidateAverage& one : study.averages)
    first[name_of(one.rule)] = given(one.factors[0]);
  CHECK(first.at("volume") == close_to(1280.0 / 800));
  CHECK(first.at("simple") == close_to(2));
  CHECK(first.at("volume, latest 3") == close_to(1080.0 / 700));
  CHECK(first.at("simple, less high and low") == close_to(1.9));
  CHECK(first.at("regression") == close_to(368'000.0 / 280'000));
  CHECK(first.at("geometric") == close_to(std::pow(2 * 3 * 1.2 * 1.8, 0.25)));
}

TEST_CASE("choosing a candidate at one step gives its factor there alone", "[analysis]") {
  const DevelopmentOptions general{
      .averaging = Averaging::simple, .drop_high = 1, .latest_ratios = 4};
  const FactorStudy study = study_factors(six_years(), general);
  const std::vector<double> before = ChainLadder(general).fit(six_years()).factors();
  CHECK(study.averages.back().rule == study.general);
  for (const CandidateAverage& candidate : study.averages) {
    INFO(name_of(candidate.rule));
    DevelopmentOptions options = general;
    for (const std::string& choice : at_step_choices(candidate.rule, study.general))
      options.by_step.push_back(detail::parse_step_choice("1:" + choice));
    const std::vector<double> after = ChainLadder(options).fit(six_years()).factors();
    CHECK(after[0] == close_to(given(candidate.factors[0])));
    CHECK(after[1] == before[1]);
    CHECK(study_factors(six_years(), options).rules[0] == candidate.rule);
  }
}

TEST_CASE("candidate tails give their factor and their fit", "[analysis]") {
  DevelopmentOptions options{
      .selected = {{"1", 9}, {"2", 1.4}, {"3", 1.2}, {"4", 1.1}, {"5", 1.05}},
      .tail = {.curve = TailCurve::weibull, .periods = 2, .fit_from = "2"}};
  const FactorStudy study = study_factors(six_years(), options);
  const CandidateTail& halving = study.tails.at(0);
  CHECK(given(halving.tail) == close_to(1.025 * 1.0125));
  CHECK(given(halving.r_squared) == close_to(1));
  CHECK_FALSE(halving.factors[0]);
  CHECK(given(halving.factors[5]) == close_to(1.025));
  // The squared correlation of log 2, ..., log 5 with 2, ..., 5, from numpy.
  CHECK(given(study.tails.at(1).r_squared) == within(0.981997, 1e-6));
  CHECK(study.tails.at(2).tail == ChainLadder(options).fit(six_years()).factors().back());

  options.selected.back().factor = 50;
  const CandidateTail rising = study_factors(six_years(), options).tails.at(0);
  CHECK_FALSE(rising.tail);
  CHECK(rising.remarks.has(Code::no_estimate));
}

TEST_CASE("the last review's factors stand at today's ages", "[analysis]") {
  Reviews reviews;
  const double tail = 1 / share_paid(60);
  const MethodDevelopment first = reviews.at(60, "method = 'mack'\ntail = " + detail::exact(tail));
  CHECK_FALSE(first.last.result);
  CHECK(given(first.selected.developed[0]) == close_to(share_paid(12)));
  CHECK(first.weight == close_to(1));
  reviews.keep();

  const std::string typed = "method = 'chain-ladder'\nselect = { 15 = 3 }";
  const LastFactors last = reviews.at(63, typed).last.value();
  const double then = share_paid(27) / share_paid(15);
  CHECK(last.is_interpolated);
  CHECK(given(last.row.factors[0]) == close_to(then, 1e-9));
  CHECK(given(last.changes[0]) == close_to(3 - then, 1e-9));
  CHECK(given(last.changes[1]) == within(0, 1e-9));
  CHECK_FALSE(last.row.factors[3]);  // From 51 to 63 ends in what was then the tail.
  CHECK(given(last.row.factors[4]) == close_to(tail));
  CHECK(last.tail_from_months == 60);

  const MethodDevelopment held = reviews.at(63, typed, "hold = 'factors'");
  CHECK(held.selected.factors[0] == 3);
  CHECK(given(held.held.value().factors[0]) == close_to(then, 1e-9));
  CHECK(given(held.last.value().changes[0]) == within(0, 1e-9));
}

TEST_CASE("factors before inflation are not set against a pattern with it", "[analysis]") {
  Reviews reviews;
  const std::string keys = "method = 'chain-ladder'\npast-inflation = 0.05\nfuture-inflation = 0.1";
  reviews.at(60, keys);
  reviews.keep();
  const MethodDevelopment today = reviews.at(72, keys);
  CHECK_FALSE(today.last.result);
  CHECK(today.last.error.find("inflation") != std::string::npos);
  const MethodDevelopment held = reviews.at(72, keys, "hold = 'factors'");
  CHECK(given(held.last.value().changes[0]) == within(0, 1e-9));
}

TEST_CASE("a method shows the factors that it rests on, or that it implies", "[analysis]") {
  Reviews reviews;
  const double step = share_paid(24) / share_paid(12);
  const MethodDevelopment model = reviews.at(60, "method = 'chain-ladder-intercept'\ntail = 1.1");
  CHECK(model.basis == FactorBasis::model);
  CHECK(given(model.selected.factors[0]) == close_to(step, 1e-7));
  CHECK(given(model.selected.factors[4]) == close_to(1.1, 1e-7));

  const MethodDevelopment real =
      reviews.at(60, "method = 'mack'\npast-inflation = 0.1\nfuture-inflation = 0.1");
  CHECK(real.basis == FactorBasis::link_ratios);
  CHECK(real.is_restated);
  CHECK(given(real.selected.factors[0]) == close_to(1 + ((step - 1) / 1.1)));
}

}  // namespace review_development
