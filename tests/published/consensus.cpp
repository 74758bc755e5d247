// The Consensus against what happened to the CAS companies after 1997, and to triangles from
// elsewhere.
#include <runoff/io/portfolio_tables.hpp>
#include <runoff/validation/backtest.hpp>
#include <runoff/validation/calibration.hpp>
#include <set>

#include "support/cas.hpp"
#include "support/checks.hpp"
#include "support/files.hpp"

namespace {

/// With the default constants, which were fitted to these outcomes.
const Backtest& cas_in_sample() {
  static const Backtest test = backtest(Consensus{}, cas_history());
  return test;
}

/// Scores each usable square under constants that were fitted without its fold: with a market, and
/// with none.
std::array<Backtest, 2> cross_validated(
    const std::function<std::string(const std::string&)>& fold_of) {
  const auto usable = cas_list("usable");
  std::set<std::string> folds;
  for (const auto& name : usable) folds.insert(fold_of(name));
  std::array<std::vector<Attempt<BacktestScore>>, 2> scores;
  for (const auto& fold : folds) {
    std::array<std::vector<std::string>, 2> split;
    for (const auto& name : usable) split.at(fold_of(name) == fold ? 1 : 0).push_back(name);
    // The defaults have seen every fold, so they get no weight.
    const ConsensusConstants constants =
        calibrate(cas_history(), {.segments = split[0], .prior_years = 0}).constants;
    for (const std::size_t alone : {0U, 1U}) {
      const Consensus method{
          {.peers = alone == 1 ? Peers::none : Peers::group, .constants = constants}};
      for (const auto& score : scores_of(backtest(method, cas_history()), split[1]))
        scores.at(alone).push_back(score);
    }
  }
  return {backtest_of("consensus", 9, scores[0]), backtest_of("consensus", 9, scores[1])};
}

/// The triangles from elsewhere that have payments. Each is a book, as their shapes differ.
std::vector<Book> world_payments() {
  const std::string path = reference_file("world/triangles.csv");
  std::vector<Book> books;
  for (const auto& [name, options] : world_options(path)) {
    if (options.value) books.push_back(read_book<Cumulative>(path, options));
  }
  return books;
}

/// A third of the diagonals that have cells, to the nearest.
Index third_of(const Book& book) {
  const auto paid = book[0].experience.paid();
  std::set<Index> diagonals;
  for (const Cell cell : paid.cells()) diagonals.insert(cell.origin + cell.lag);
  return (std::ssize(diagonals) + 1) / 3;
}

/// That the share of percentiles inside a central range is within two standard errors of its own.
void check_inside(const std::vector<double>& percentiles, double nominal) {
  const auto inside = [&](double percentile) { return std::abs(percentile - 50) < 50 * nominal; };
  const auto count = static_cast<double>(percentiles.size());
  CHECK(static_cast<double>(std::ranges::count_if(percentiles, inside)) / count ==
        within(nominal, 2 * std::sqrt(nominal * (1 - nominal) / count)));
}

}  // namespace

TEST_CASE("the default constants are those that calibrate finds",
          "[published][reference][optimised]") {
  ConsensusConstants start{0.5, 0, 0.2, 0.5, 0.5, 0.05, 0.5, 0, 0.5, 0.05};
  const Calibration found =
      calibrate(cas_history(), {.consensus = {.constants = start}, .prior_years = 0});
  CHECK(found.segments == cas_list("usable"));
  for (const auto& [name, value, least, most] : consensus_constants) {
    INFO(name);
    CHECK(found.constants.*value ==
          within(ConsensusConstants{}.*value, 0.01));  // Two decimals, and where the search stops.
  }
}

TEST_CASE("the consensus beats DeepTriangle in each line", "[published][reference][optimised]") {
  for (const auto& [line, published] :
       Fields{{"comauto", "4.3"}, {"othliab", "10.9"}, {"ppauto", "2.5"}, {"wkcomp", "4.6"}}) {
    auto names = cas_list("meyers_2015");
    std::erase_if(names,
                  [&, own = line](const std::string& name) { return !name.starts_with(own); });
    const Backtest part = backtest_of("consensus", 9, scores_of(cas_in_sample(), names));
    INFO(line);
    CHECK(std::ssize(part.segments) - part.failed == 50);
    CHECK(100 * given(part.mape) < std::stod(published));
  }
}

// Personal auto's 90% range and the newest origin's are too wide, as docs/which-method.md says.
TEST_CASE("the consensus's ranges hold by line, by size and for next year's payments",
          "[published][reference][optimised]") {
  auto scores = scores_of(cas_in_sample(), cas_list("usable"));
  std::ranges::sort(scores, {}, [](const auto& one) { return one.value().latest; });
  std::map<std::string, std::vector<double>> groups;
  std::vector<double> newest;
  for (std::size_t k = 0; k < scores.size(); ++k) {
    const std::string& name = scores[k].name;
    const BacktestScore& score = scores[k].value();
    groups[name.substr(0, name.find('-'))].push_back(given(score.percentile));
    groups["quartile " + std::to_string(4 * k / scores.size())].push_back(given(score.percentile));
    groups["next year"].push_back(given(score.next_year_percentile));
    newest.push_back(score.origin_percentiles.back());
  }
  REQUIRE(groups.size() == 11);
  check_inside(newest, 0.5);
  for (const auto& group : groups) {
    INFO(group.first);
    check_inside(group.second, 0.5);
    if (group.first != "ppauto") check_inside(group.second, 0.9);
  }
}

TEST_CASE("the consensus is accurate and its ranges hold out of sample",
          "[published][reference][optimised]") {
  // A company that writes several lines has them all in one fold.
  const auto company = [](const std::string& name) {
    return std::to_string(std::stoi(name.substr(name.find('-') + 1)) % 5);
  };
  const auto line = [](const std::string& name) { return name.substr(0, name.find('-')); };
  for (const auto& [test, alone] : {cross_validated(company), cross_validated(line)}) {
    INFO(comparison_table({test, alone}));
    CHECK(std::ssize(test.segments) - test.failed == 352);
    CHECK(given(test.mape) < 0.043);
    CHECK(given(alone.mape) < 0.051);
    CHECK(given(test.ks) < given(test.ks_critical));
    CHECK(given(test.coverage) == within(0.9, 0.03));
    CHECK(given(test.origin_coverage) == within(0.9, 0.05));
    CHECK(given(test.next_year_coverage) == within(0.9, 0.05));
  }
}

TEST_CASE("the consensus holds on triangles that its constants have not seen",
          "[published][reference][optimised]") {
  const std::vector<Book> books = world_payments();
  REQUIRE(books.size() == 47);
  double errors = 0;
  std::vector<double> of_third;
  std::vector<double> of_year;
  for (const Book& book : books) {
    const auto cut_by = [&](Index diagonals) {
      return backtest(Consensus{}, book, {.diagonals = diagonals}).segments[0].value();
    };
    const BacktestScore third = cut_by(third_of(book));
    errors += std::abs(given(third.reserve_error));
    of_third.push_back(given(third.percentile));
    of_year.push_back(given(cut_by(12 / book[0].experience.axes().lag_months()).percentile));
  }
  CHECK(errors / 47 < 0.18);
  for (const double nominal : {0.5, 0.9}) {
    check_inside(of_third, nominal);
    check_inside(of_year, nominal);
  }
}
