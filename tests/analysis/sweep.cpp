// Every method of the catalogue on all the CAS triangles, which are far from tidy.
#include <runoff/analysis/methods.hpp>
#include <runoff/risk/discount.hpp>
#include <runoff/risk/risk_margin.hpp>

#include "support/catalogue.hpp"
#include "support/checks.hpp"
#include "support/files.hpp"

namespace {

/// One book for each line of business, cut at the end of 1997. The database has no counts, so each
/// 20 paid stands for a claim.
std::vector<Book> cas_lines(Measure measure) {
  const Book all =
      read_book<Cumulative>(reference_file("cas/all_squares.csv"), {.value = "paid",
                                                                    .segment = "segment",
                                                                    .premium = "premium",
                                                                    .valuation = Month(1997, 12),
                                                                    .incurred = "incurred",
                                                                    .measure = measure});
  REQUIRE(all.size() == 779);
  std::map<std::string, std::vector<BookSegment>> by_line;
  for (const auto& [name, experience] : all) {
    const auto paid = incremental(experience.paid());
    const Triangle<Incremental> claims(
        paid.axes(), [&](Index i, Index j) { return std::ceil(std::abs(paid.at(i, j)) / 20); });
    by_line[name.substr(0, name.find('-'))].push_back(
        {name, experience.with(Measure::reported, claims).with(Measure::closed, claims)});
  }
  std::vector<Book> lines;
  lines.reserve(by_line.size());
  for (const auto& line : by_line) lines.emplace_back(line.second);
  return lines;
}

double book_of(const Experience& experience) {
  double largest = 0;
  for (const auto& triangle : {experience.paid(), experience.incurred()}) {
    for (const auto [i, j] : triangle.cells())
      largest = std::max(largest, std::abs(triangle.at(i, j)));
  }
  return static_cast<double>(experience.axes().origins()) * largest;
}

/// The verdict on the results for one triangle.
struct Verdict {
  double book = 0;
  int figures = 0;
  std::string faults = {};

  void refused(const std::string& reason) {
    const bool vague = reason.size() < 20 || contains(reason, "nan") || contains(reason, " inf") ||
                       contains(reason, "overflows");
    if (vague) faults += "refused without a cause: " + reason + "\n";
  }

  /// `work` returns figures, and `notes` come with them.
  void judge(const std::string& what, const Notes& notes,
             const std::function<std::vector<double>()>& work) {
    const auto found = detail::attempt(what, work);
    if (!found.result) return refused(found.error);
    for (const double figure : *found.result) {
      ++figures;
      if (!std::isfinite(figure) || (std::abs(figure) > 100 * book && warnings_in(notes).empty()))
        faults += detail::text(what, " gives ", figure, " on a book of ", book, "\n");
    }
  }

  void judge(const std::string& what, const std::function<Summary<>()>& work) {
    const auto found = detail::attempt(what, work);
    if (!found.result) return refused(found.error);
    const Summary<>& result = *found.result;
    judge(what, result.notes, [&] {
      std::vector<double> all{result.total.reserve, result.total.se.value_or(0)};
      for (const auto& line : result.origins)
        all.insert(all.end(), {line.reserve, line.se.value_or(0)});
      return all;
    });
  }
};

void judge_fit(Verdict& verdict, const AnyFit& fit, const MethodEntry& method) {
  Notes notes;
  verdict.judge("the fit", [&] {
    auto result = summary(fit);
    notes = result.notes;
    return result;
  });
  verdict.judge("discounting", [&] { return summary(discounted(fit, {.rates = {0.04}})); });
  if (method.results.one_year) {
    verdict.judge("the one-year view", notes, [&] { return one_year_view(fit).total.se; });
    verdict.judge("the margin", notes, [&] { return std::vector{risk_margin(fit).margin}; });
  }
  if (method.results.simulation)
    verdict.judge("simulation",
                  [&] { return summary(simulate(fit, {.replicates = 64, .threads = 1})); });
}

/// Returns the number of figures that were judged.
int sweep(const MethodEntry& method, const OptionValues& options, const Book& line) {
  const AnyEstimator estimator = make_estimator(standard_catalogue(), method.name, options);
  // A joint method may refuse so many segments together, and then takes each alone.
  const auto together = detail::attempt("", [&] { return estimator.fit(line); });
  std::vector<Verdict> verdicts(line.size());
  detail::parallel_for(line.size(), {}, [&] {
    return [&](std::int64_t k) {
      verdicts[k].book = book_of(line[k].experience);
      const auto fit = together.result
                           ? together.result->segments[k]
                           : detail::attempt("", [&] { return estimator.fit(line[k].experience); });
      if (fit.result) return judge_fit(verdicts[k], *fit.result, method);
      verdicts[k].refused(fit.error);
    };
  });
  int figures = 0;
  for (Index k = 0; k < line.size(); ++k) {
    if (!verdicts[k].faults.empty()) FAIL_CHECK(line[k].name << ": " << verdicts[k].faults);
    figures += verdicts[k].figures;
  }
  return figures;
}

}  // namespace

TEST_CASE("no method gives an implausible figure without a warning",
          "[analysis][reference][optimised]") {
  const OptionValues basics{{"loss-ratio", 0.7},
                            {"power", 1.5},
                            {"posterior-draws", 8},
                            {"blend", std::vector<std::string>{"mack", "bf:incurred"}}};
  const std::vector<OptionValues> judgements{
      {},
      {{"tail", 1.05}},
      {{"tail", "exponential"}, {"averaging", "simple"}},
      {{"tail", "inverse-power"}},
      {{"tail", "weibull"}, {"curve", "weibull"}, {"form", "bf"}},
      {{"tail", "bondy"}, {"averaging", "geometric"}, {"truncate", 240.0}},
      {{"exclude-ratio", "1994:1"}, {"latest-diagonals", 5}},
      {{"lag-effect", "hoerl"}, {"tail-lags", 5}}};
  for (const Measure value : {Measure::paid, Measure::incurred}) {
    const auto lines = cas_lines(value);
    for (const MethodEntry& method : standard_catalogue().methods) {
      for (std::size_t k = 0; k < judgements.size(); ++k) {
        OptionValues options = those_of(method, judgements[k]);
        if (k > 0 && options.empty()) continue;
        options.merge(those_of(method, basics));
        if (k > 0 &&
            !detail::attempt("", [&] { return check_options(method.options, options); }).result)
          continue;  // It has no such tail.
        if (value != Measure::paid && method.data.paid_only) continue;
        INFO(method.name << " on " << name_of(value) << ", judgement " << k);
        int figures = 0;
        for (const auto& line : lines) figures += sweep(method, options, line);
        // Even the methods that need positive increments fit some of the paid triangles.
        if (value == Measure::paid) CHECK(figures > 1000);
      }
    }
  }
}

TEST_CASE("Mack seldom warns of a triangle whose cells are all over 100",
          "[analysis][reference][optimised]") {
  for (const Measure value : {Measure::paid, Measure::incurred}) {
    int sound = 0;
    int warned = 0;
    for (const auto& line : cas_lines(value)) {
      for (const auto& segment : line) {
        const auto triangle = segment.experience.triangle(value);
        const auto cells = triangle.cells();
        if (std::any_of(cells.begin(), cells.end(),
                        [&](Cell cell) { return triangle.at(cell.origin, cell.lag) <= 100; }))
          continue;
        ++sound;
        warned += summary(Mack{}.fit(triangle)).warnings().empty() ? 0 : 1;
      }
    }
    INFO(name_of(value) << ": " << warned << " of " << sound);
    CHECK(sound > 200);
    CHECK(10 * warned < sound);
  }
}

TEST_CASE("the textbook triangles give no warning", "[analysis][reference]") {
  for (const char* name : {"abc", "mortgage", "mw2008", "raa", "taylor_ashe", "uk_motor"}) {
    INFO(name);
    const auto triangle = reference_triangle(name);
    CHECK(summary(Mack{}.fit(triangle)).warnings().empty());
    CHECK(summary(Glm{OverdispersedPoisson{}}.fit(triangle)).warnings().empty());
    CHECK(summary(Mack{{.development = {.tail = {.curve = TailCurve::exponential}}}}.fit(triangle))
              .warnings()
              .empty());
  }
}
