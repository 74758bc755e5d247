#include <runoff/analysis/claim_movements.hpp>
#include <runoff/analysis/line_diagnostics.hpp>
#include <runoff/analysis/review_keys.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"

// The claims behind a cell, and a line's diagnostics. All figures are worked by hand.
namespace inspection {
namespace {

/// In dollars, at half a euro each. In 2023 the incurred of 2022's claims moves by -100, 900, 20,
/// -4 and, in an event, 60.
const std::string listing = R"(claim,accident_date,transaction_date,paid,case,event
A,2022-02-01,2022-03-01,100,400,
A,2022-02-01,2023-03-01,300,-400,
B,2022-05-01,2022-06-01,40,60,
B,2022-05-01,2023-06-01,0,900,
C,2022-12-01,2023-01-10,20,0,
D,2022-07-01,2022-08-01,10,0,
D,2022-07-01,2023-08-01,-4,0,
S,2022-12-20,2023-01-05,60,0,storm
E,2023-04-01,2023-12-31,50,50,
)";

ReviewFile listed_file(const Scratch& scratch) {
  std::ignore = scratch.file("listing.csv", listing);
  return read_review_file(scratch.file("review.toml", R"(format = 1
currencies = { reporting = "EUR", rates = { USD = 0.5 } }
defaults.methods.chain-ladder = {}
[data]
file = "listing.csv"
basis = "incremental"
grain = "year"
claim = "claim"
value = "paid"
case = "case"
case-column = "movements"
event = "event"
in-currency = "USD"
)"));
}

Claims claims_in(const ReviewFile& file) {
  const LineSource& source = file.sources.at(file.book[0].name);
  REQUIRE(is_listing(source.data));
  return read_segment_claims(source.data, source.segment);
}

CellMovement movement_in(const ReviewFile& file, const CellMovementOptions& options) {
  return cell_movement(claims_in(file), file.book[0].experience, options);
}

TEST_CASE("a cell's largest claims and the rest add up to it, in the reporting currency") {
  const Scratch scratch;
  const ReviewFile file = listed_file(scratch);
  const CellMovement cell = movement_in(
      file, {.origin = "2022", .lag = "24", .measure = Measure::incurred, .most_claims = 2});
  REQUIRE(cell.claims.size() == 2);
  CHECK(cell.claims[0].claim == "B");
  CHECK(cell.claims[0].before == 50);
  CHECK(cell.claims[0].after == 500);
  CHECK(cell.claims[0].status == "open");
  CHECK(cell.claims[1].movement() == -50);
  CHECK(cell.claims[1].status == "closed");
  CHECK(cell.others == 3);
  CHECK(cell.rest.movement() == 38);
  CHECK(to_table(cell).find("movement")->numbers ==
        std::vector<std::optional<double>>{450, -50, 38, 438});

  const CellMovement first = movement_in(file, {"2022", "12", Measure::case_reserves});
  CHECK(first.claims.size() == 2);
  CHECK(first.total.movement() == 230);
  CHECK(first.rest.movement() == 0);
  CHECK_REFUSED(OptionError, movement_in(file, {"2023", "24"}), "origin 2023, lag 24");
  CHECK_REFUSED(OptionError, movement_in(file, {"2022", "24", Measure::closed}), "amount");
}

TEST_CASE("a capped triangle's cell has the capped part of each claim, and no event") {
  const Scratch scratch;
  const ReviewFile file = listed_file(scratch);
  const Claims claims = claims_in(file);
  const Layer layer = Layer::capped(220);
  const CellMovement cell = cell_movement(claims, claims.experience(layer, file.book[0].experience),
                                          {"2022", "24", Measure::incurred, layer});
  std::vector<double> movements;
  for (const MovedClaim& one : cell.claims) movements.push_back(one.movement());
  CHECK(movements == std::vector<double>{170, -20, 10, -2});
  CHECK(cell.rest.movement() == 0);
}

TEST_CASE("the largest claims are in order of incurred") {
  const Scratch scratch;
  const Table table = largest_claim_table(claims_in(listed_file(scratch)), 3);
  CHECK(table.columns()[0].words == std::vector<std::string>{"B", "A", "E"});
  CHECK(table.find("case")->numbers == std::vector<std::optional<double>>{480, 0, 25});
}

TEST_CASE("a diagonal of high residuals stands out, though no one cell does") {
  const Triangle<Cumulative> shape{{1, 1, 1, 1}, {1, 1, 1}, {1, 1}, {1}};
  const Residuals residuals{shape.axes(),
                            {{{0, 1}, 0, -1},
                             {{0, 2}, 0, 0.5},
                             {{1, 1}, 0, -0.5},
                             {{0, 3}, 0, 1.5},
                             {{1, 2}, 0, 2},
                             {{2, 1}, 0, 2.5}}};
  const ResidualGroups groups = group_residuals(residuals);
  CHECK(groups.lags[0].count == 0);
  CHECK(groups.origins[1].mean == 0.75);
  CHECK(groups.diagonals[3].mean == 2);
  // Three diagonals are tested, and a normal is beyond 2 sqrt(3) with a chance of 0.000532.
  CHECK(groups.diagonals[3].p_value == within(3 * 0.000532, 1e-6));

  const std::vector<Finding> found = residual_findings(residuals);
  CHECK(found[0].is_doubtful());
  CHECK(found[0].diagonal == "4");
  CHECK(found[1].origin == "3");
  CHECK(found[1].p_value.value() == within(6 * 0.012419, 1e-5));
  CHECK_FALSE(found[1].is_doubtful());
  CHECK_FALSE(residual_findings({shape.axes()})[0].p_value);
}

TEST_CASE("a link ratio is judged by the others of its step, though its residual is under 2") {
  // Against the other four, 3 has t = 1.5 / root(0.02 / 3 x 1.25) = 16.43, on 3 degrees of freedom.
  // Both tails of that law hold 0.00049053 (SciPy).
  const Triangle<Cumulative> paid{{100, 140}, {100, 150}, {100, 300},
                                  {100, 150}, {100, 160}, {100}};
  const Residuals residuals = Mack{}.fit(paid).standardised_residuals();
  const Finding cell = residual_findings(residuals, ResidualScale::own_lag).back();
  CHECK(cell.origin == "3");
  CHECK(cell.p_value.value() == close_to(5 * 0.00049053, 1e-4));
  CHECK_FALSE(residual_findings(residuals).back().is_doubtful());
}

TEST_CASE("a link ratio that is high only as skewed growth often is does not stand out") {
  // Growth is 0.1, 0.2, 0.4, 0.8 and 3.2: in doublings 0, 1, 2, 3 and 5. The last has t = 8.2 as it
  // is, but 3.5 / root(5 / 3 x 1.25) = 2.4249 in logarithms, on 3 degrees of freedom.
  const Scratch scratch;
  std::ignore = scratch.file("paid.csv",
                             "origin,12,24\n2020,100,110\n2021,100,120\n2022,100,140\n"
                             "2023,100,180\n2024,100,420\n2025,100,\n");
  const ReviewFile file = read_review_file(scratch.file("review.toml", R"(format = 1
data = { file = "paid.csv", basis = "cumulative" }
defaults.methods.mack = {}
)"));
  ReviewStore store;
  const QuickReview quick = quick_review(store, file.book, file.plan);
  const MethodDiagnostics found = diagnose(quick, quick.lines[0].name, "mack");
  CHECK(residual_findings(found.residuals.value(), ResidualScale::own_lag).back().is_doubtful());
  CHECK(found.findings.at(4).p_value.value() == close_to(5 * 0.093759, 1e-4));
}

TEST_CASE("the claims behind a cell keep to the memory budget") {
  const Scratch scratch;
  std::string rows = "claim,accident_date,transaction_date,paid\nlast,2023-02-01,2023-03-01,1\n";
  for (int k = 0; k < 1000; ++k) rows += std::to_string(k) + ",2022-02-01,2022-03-01,1\n";
  DataSource source = listed_file(scratch).sources.begin()->second.data;
  source.file = scratch.file("many.csv", rows);
  source.read.case_reserves.reset();
  source.read.case_column = ReadOptions{}.case_column;
  source.read.event.reset();
  const std::string name = read_book(source)[0].name;
  CHECK(read_segment_claims(source, name).claims().size() == 1001);
  source.read.memory_budget = 100'000;
  CHECK_REFUSED(LimitError, read_segment_claims(source, name), "the claims read so far");
}

TEST_CASE("advice on starting a review of incurred amounts works when followed") {
  const Scratch scratch;
  const std::string file =
      scratch.file("both.csv", "origin,lag,paid,incurred\n2023,1,,100\n2023,2,,150\n2024,1,,200\n");
  CHECK_REFUSED(OptionError, starting_review(file, {.reading = {{"value", "incurred"}}}),
                "Name the paid column");
  CHECK_REFUSED(OptionError, starting_review(file, {.reading = {{"measure", "incurred"}}}),
                "Leave out");
  CHECK_NOTHROW(starting_review(file, {.reading = {{"value", "paid"}, {"incurred", "incurred"}}}));
  CHECK_NOTHROW(starting_review(file));
}

TEST_CASE("numbered origins are not out of date beside a much larger triangle") {
  const Scratch scratch;
  const auto warns = [&](int others_lag) {
    const std::string rows = "line,origin,lag,paid\na,1,1,5\na,1,2,7\na,2,1,6\nb,1,";
    DataSource source;
    source.file = scratch.file("two.csv", rows + std::to_string(others_lag) + ",9\n");
    source.cumulative = true;
    source.read = options_from<DataSource>(check_given(specs_of<DataSource>(),
                                                       {{"where", "line=a"}, {"cumulative", true}}))
                      .read;
    return reading_remarks(source, read_book(source)).has(Code::valued_before_others);
  };
  CHECK(warns(3));
  CHECK_FALSE(warns(60));
}

TEST_CASE("a method without residuals borrows Mack's, with its own exclusions") {
  const Scratch scratch;
  std::ignore = scratch.file("paid.csv",
                             "origin,12,24,36,48\n2022,100,200,240,264\n2023,100,400,500,\n"
                             "2024,100,300,,\n2025,100,,,\n");
  const ReviewFile file = read_review_file(scratch.file("review.toml", R"(format = 1
data = { file = "paid.csv", basis = "cumulative" }
defaults.weights = "chain-ladder"
defaults.methods.chain-ladder = { exclude-ratio = ["2023:12"], tail = 1.1 }
defaults.methods.mack = {}
)"));
  ReviewStore store;
  const QuickReview quick = quick_review(store, file.book, file.plan);
  const std::string& line = quick.lines[0].name;
  const MethodDiagnostics found = diagnose(quick, line, "chain-ladder");
  CHECK(found.are_borrowed);
  // Two ratios of equal weight lie one deviation either side of their mean.
  const Residuals& residuals = found.residuals.value();
  REQUIRE(residuals.cells.size() == 4);
  CHECK(residuals.cells[0].residual == close_to(-1));
  CHECK(residuals.cells[1].cell.origin == 2);
  // A year ago the factors were 2, without 2023's, and 1.2. No tail is part of the diagonal.
  const ActualAndExpected& total = found.latest_diagonal.value().back();
  CHECK(total.actual == 300);
  CHECK(total.expected == close_to(100 + 80));

  CHECK_FALSE(diagnose(quick, line, "mack").are_borrowed);
  CHECK_REFUSED(OptionError, diagnose(quick, line, "bf"), "no method 'bf'");
}

TEST_CASE("practice ratios compare the latest diagonal with the earlier origins") {
  const Triangle<Cumulative> paid{{20, 60, 90}, {30, 50}, {60}};
  const Triangle<Cumulative> incurred{{100, 100, 100}, {100, 100}, {100}};
  const std::vector<PracticeRatio> ratios =
      practice_ratios(Experience({.paid = paid, .incurred = incurred}));
  REQUIRE(ratios.size() == 1);
  CHECK(ratios[0].values.at(1, 1) == 0.5);
  CHECK(ratios[0].departures.at(2, 0) == close_to(1));
  CHECK(ratios[0].lags_above == 1);
  CHECK(ratios[0].lags_below == 1);
  CHECK(practice_ratios(Experience(paid)).empty());
}

TEST_CASE("a review file's keys come in their written order and types") {
  const Json keys = review_keys("z = 2025-12-31\n[b]\ny = [1, 2.5]\nx.on = false\n");
  CHECK(keys.keys() == std::vector<std::string>{"z", "b"});
  CHECK(keys.at("z").words() == "2025-12-31");
  CHECK(keys.at("b").at("y").list().at(1).number() == 2.5);
  CHECK_FALSE(keys.at("b").at("x").at("on").flag());
  CHECK_REFUSED(InputError, review_keys("z = "), "not TOML");
}

}  // namespace
}  // namespace inspection
