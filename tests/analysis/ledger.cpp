#include <runoff/analysis/review_file.hpp>
#include <runoff/analysis/review_ledger.hpp>
#include <runoff/analysis/review_solvency.hpp>
#include <runoff/core/detail/lists.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/raised.hpp"

// A review's allocation, its ledger and its S.19.01.
namespace review_books {
namespace {

constexpr const char* listing =
    "claim,line,branch,loss_date,transaction_date,paid,case\n"
    "1,motor,north,2021-03-14,2021-06-17,100.01,200\n"
    "1,motor,north,2021-03-14,2022-06-17,150,70\n"
    "1,motor,north,2021-03-14,2023-06-17,80,0\n"
    "2,motor,=south,2021-03-14,2021-06-17,50,40\n"
    "2,motor,=south,2021-03-14,2023-06-17,30,20\n"
    "2,motor,=south,2021-03-14,2024-06-17,15,10\n"
    "3,motor,north,2022-03-14,2022-06-17,120,90\n"
    "3,motor,north,2022-03-14,2023-06-17,70.03,30\n"
    "4,motor,=south,2022-03-14,2022-06-17,40,10\n"
    "5,motor,north,2023-03-14,2023-06-17,90,60\n"
    "5,motor,north,2023-03-14,2024-06-17,75,25\n"
    "6,motor,=south,2023-03-14,2023-06-17,30,20\n"
    "7,motor,north,2024-03-14,2024-06-17,110,100\n";

std::string branch_premiums() {
  std::string rows = "line,branch,origin,premium\n";
  for (const char* year : {"2021", "2022", "2023", "2024"}) {
    for (const char* branch : {"north", "=south", "west"})
      rows += detail::text("motor,", branch, ",", year, ",100\n");
  }
  return rows;
}

constexpr const char* by_premium =
    "[allocation]\nby = 'branch'\nbasis = 'premium'\npremiums = 'premiums.csv'\n";
constexpr const char* quota = "[treaties.quota]\ntype = 'quota-share'\nshare = 0.5\n";
constexpr const char* ibnr_by_hand = "[lines.motor.origins.2023]\nibnr = 100\n";

struct Quarter {
  ReviewFile file;
  BookReview result;

  /// `data` are further keys of [data].
  Quarter(const std::string& valuation, const std::string& tables, const Quarter* last = nullptr,
          const std::string& data = "", const std::string& rows = listing)
      : file(read(valuation, tables, last, data, rows)), result(review(file)) {}

  [[nodiscard]] std::vector<LedgerEntry> entries() const {
    return ledger_of(result, file.plan.last).entries;
  }

  [[nodiscard]] Remarks remarks() const { return all_remarks(result); }

  static ReviewFile read(const std::string& valuation, const std::string& tables,
                         const Quarter* last, const std::string& data, const std::string& rows) {
    const Scratch scratch;
    std::ignore = scratch.file("claims.csv", rows);
    std::ignore = scratch.file("premiums.csv", branch_premiums());
    std::string top = "format = 1\nvaluation = " + valuation + "\n";
    if (last != nullptr) {
      std::ofstream(scratch.path("last.json")) << to_json(last->result);
      top += "last-review = 'last.json'\n";
    }
    return read_review_file(scratch.file(
        "review.toml",
        top + "[data]\nfile = 'claims.csv'\nbasis = 'incremental'\nsegment = 'line'\n" +
            "claim = 'claim'\nvalue = 'paid'\ncase = 'case'\n" + data +
            "[defaults]\nrange = { cv = 0.1 }\n[defaults.methods.chain-ladder]\n" +
            "[simulation]\nreplicates = 100\n" + tables));
  }
};

LedgerBalances rows_named(const std::vector<LedgerEntry>& entries, std::string_view movement) {
  LedgerBalances found;
  for (const LedgerEntry& one : entries) {
    if (one.movement == movement) REQUIRE(found.emplace(one.place, one.amount).second);
  }
  return found;
}

/// Of the claims, undiscounted.
double gross_sum(std::vector<LedgerEntry> entries, std::string_view movement) {
  std::erase_if(entries, [](const LedgerEntry& one) {
    return one.place.origin.empty() || one.place.account == "handling_expenses";
  });
  Cents sum = 0;
  for (const auto& [place, amount] : rows_named(entries, movement))
    sum += place.is_ceded ? 0 : amount;
  return from_cents(sum);
}

void check_follows(const Quarter& then, const Quarter& now) {
  const std::vector<LedgerEntry> entries = now.entries();
  CHECK(rows_named(entries, "opening") == rows_named(then.entries(), "closing"));
  LedgerBalances left;
  for (const LedgerEntry& one : entries)
    left[one.place] += one.movement == "closing" ? -one.amount : one.amount;
  for (const auto& place : left) CHECK(place.second == 0);
  const Movement& whole = now.result.movement.back();
  CHECK(gross_sum(entries, "closing") == within(whole.closing, 0.005));
  // Each origin's movements are rounded on their own.
  CHECK(gross_sum(entries, "paid") == within(-whole.paid, 0.05));
  CHECK(gross_sum(entries, "new_exposure") == within(whole.new_exposure, 0.05));
  CHECK(gross_sum(entries, "changed_assumptions") == within(whole.changed_assumptions, 0.05));
  CHECK(gross_sum(entries, "reclassified") == within(0, 0.05));
  CHECK(gross_sum(entries, "reported") == 0);
  CHECK(gross_sum(entries, "allocated") == 0);
}

TEST_CASE("a unit with premium and no claims carries IBNR", "[review][allocation]") {
  const Quarter quarter("2023-12-31", detail::text(by_premium, quota, ibnr_by_hand));
  const std::vector<AllocatedIbnr>& parts = quarter.result.lines[0].allocated_ibnr;
  REQUIRE(parts.size() == 9);
  CHECK(parts[6].unit == "=south");
  CHECK(parts[6].ibnr == 3334);
  CHECK(parts[8].unit == "west");
  CHECK(parts[8].ibnr == 3333);
  CHECK(parts[8].ceded_ibnr == 1666);
  Cents sum = 0;
  for (const AllocatedIbnr& part : parts) sum += part.ibnr;
  CHECK(sum == to_cents(given(quarter.result.total.ibnr)));
  CHECK(to_json(quarter.result).at("ibnr_by_unit").list().size() == 3);
}

TEST_CASE("without premiums, units carry IBNR by their case reserves", "[review][allocation]") {
  const Quarter quarter("2023-12-31", detail::text("[allocation]\nby = 'branch'\n", ibnr_by_hand));
  CHECK(quarter.result.lines[0].allocated_ibnr.back().ibnr == 7500);
  CHECK_FALSE(quarter.remarks().has(Code::units_do_not_add_up));
  for (const char* keys : {"by = 'brunch'", "by = 'line'", "basis = 'case'",
                           "by = 'branch'\npremium-weight = 60", "by = 'branch'\nlines = 'fire'"})
    CHECK_THROWS_AS(Quarter("2023-12-31", detail::text("[allocation]\n", keys)), InputError);
}

TEST_CASE("a ledger opens with the last one's closing balances", "[review][ledger]") {
  const std::string all = detail::text(by_premium, quota);
  const Quarter first("2023-12-31", all);
  CHECK(rows_named(first.entries(), "closing").size() == first.entries().size());
  const Quarter second("2024-12-31", all, &first);
  check_follows(first, second);
  // Claim 5 paid 75, and the origin's case reserves fell from 80 to 45.
  CHECK(rows_named(second.entries(), "reported").at({"motor", false, "case", "2023"}) == 4000);
  CHECK(rows_named(second.entries(), "paid").at({"motor", true, "case", "2023"}) == -3750);
  CHECK_THROWS_AS(ledger_of(second.result, std::nullopt), OptionError);

  check_follows(first, Quarter("2024-12-31", "", &first));
  check_follows(first, Quarter("2024-12-31", quota, &first, "grain = 'half-year'\n"));
  const Quarter plain("2023-12-31", "");
  check_follows(plain, Quarter("2024-12-31", all, &plain));
}

TEST_CASE("a ledger follows an early close", "[review][ledger]") {
  const std::string quarterly = "lag-grain = 'quarter'\ngrain = 'year'\n";
  const std::string all = detail::text(by_premium, quota);
  const Quarter first("2023-12-31\ndata-to = 2023-09-30", all, nullptr, quarterly);
  check_follows(first, Quarter("2024-12-31\ndata-to = 2024-09-30", all, &first, quarterly));
}

/// With a second line.
std::string two_lines() {
  std::string rows = listing;
  for (const char* year : {"2021", "2022", "2023", "2024"}) {
    for (const char* paid : {"-06-17,33.33,20\n", "-09-17,10,5\n"})
      rows += detail::text("9", year, ",fire,north,", year, "-03-14,", year, paid);
  }
  return rows + "92021,fire,north,2021-03-14,2022-06-17,30,0\n";
}

TEST_CASE("a ledger has the expenses and the accounts of IFRS 17", "[review][ledger]") {
  const std::string all = detail::text(
      quota, "[ifrs17]\n[discount]\nrates = 0.04\n[defaults.expenses]\nratio = 0.05\n");
  const Quarter first("2023-12-31", all, nullptr, "", two_lines());
  for (const char* more : {"", "[lines.fire]\nleave-out = true\n"}) {
    const Quarter second("2024-12-31", all + more, &first, "", two_lines());
    check_follows(first, second);
    std::map<std::string, Cents> sums;
    for (const LedgerEntry& one : second.entries())
      sums[detail::text(one.place.is_ceded ? "ceded " : "", one.place.account, " ",
                        one.movement)] += one.amount;
    const Accounts& accounts = second.result.accounts.value();
    CHECK(sums["ifrs17_present_value closing"] == to_cents(accounts.gross.present_value.closing));
    CHECK(sums["ifrs17_risk_adjustment closing"] == to_cents(second.result.risk.risk_adjustment));
    CHECK(from_cents(sums["ceded ifrs17_present_value interest"]) ==
          within(accounts.ceded.value().present_value.interest, 0.03));
    CHECK(sums["handling_expenses closing"] == to_cents(second.result.expenses.value().reserve));
    CHECK_FALSE(sums.contains("ifrs17_present_value reclassified"));
    CHECK_FALSE(sums.contains("ifrs17_risk_adjustment reclassified"));
  }
}

TEST_CASE("units and the ledger follow currencies and a line's own file", "[review][ledger]") {
  const Scratch scratch;
  std::string fire = "branch,currency,origin,lag,paid,incurred\n";
  for (int year = 2021; year <= 2024; ++year) {
    for (int lag = 1; year + lag <= 2025; ++lag) {
      for (const char* part : {"north,EUR,", "west,USD,"})
        fire += detail::text(part, year, ",", lag, ",", 100 * lag, ",", (100 * lag) + 40, "\n");
    }
  }
  const std::string own =
      detail::text("[lines.fire.data]\nfile = '", scratch.file("fire.csv", fire),
                   "'\nbasis = 'cumulative'\nvalue = 'paid'\nincurred = 'incurred'\n"
                   "sum-over = 'branch'\ncurrency = 'currency'\n[allocation]\nby = 'branch'\n"
                   "[lines.fire.origins.2023]\nibnr = 90\n[ifrs17]\n",
                   quota, "[currencies]\nreporting = 'EUR'\n");
  const Quarter first("2023-12-31", own + "rates = { USD = 0.5 }\n");
  const Quarter second("2024-12-31", own + "rates = { USD = 0.8 }\n", &first);
  check_follows(first, second);
  // The case reserves are 40 and 0.8 x 40.
  CHECK(rows_named(second.entries(), "closing").at({"fire", false, "ibnr", "2023", "west"}) ==
        4000);
  // Half of 0.3 x 40.
  CHECK(rows_named(second.entries(), "exchange").at({"fire", true, "case", "2023"}) == 600);
  CHECK(gross_sum(second.entries(), "exchange") ==
        within(second.result.movement.back().exchange, 0.02));
  CHECK(ledger_of(second.result, second.file.plan.last).currency == "EUR");

  std::string priced = own + "rates = { USD = 0.5 }\n";
  priced.insert(priced.find("by = "), "premiums = 'premiums.csv'\n");
  CHECK_THROWS_AS(Quarter("2023-12-31", priced), InputError);  // They are all motor's.
}

TEST_CASE("a unit that the premiums lack is warned of", "[review][allocation]") {
  const std::string rows = detail::text(listing, "8,motor,North,2023-03-14,2023-07-17,5,5\n");
  CHECK(Quarter("2023-12-31", by_premium, nullptr, "", rows)
            .remarks()
            .has(Code::allocation_lacks_basis));
}

TEST_CASE("a ledger's CSV has two decimals, and its text stays text", "[review][ledger]") {
  std::ostringstream out;
  const Quarter quarter("2023-12-31", detail::text(by_premium, ibnr_by_hand));
  write_ledger(out, ledger_of(quarter.result, std::nullopt));
  CHECK(
      out.str().starts_with("valuation,line,origin,unit,side,account,movement,currency,amount\n"
                            "2023-12-31,motor,2021,,gross,case,closing,,20.00\n"));
  CHECK(contains(out.str(), "\n2023-12-31,motor,2023,'=south,gross,ibnr,closing,,33.34\n"));
}

using Cells = std::vector<std::optional<double>>;

/// Of the first line's first year.
Cells first_cells(const Quarter& quarter, std::string_view name) {
  const SolvencyTemplate form = solvency_template(quarter.result);
  const Cells& cells = detail::find_named(form.lines[0].triangles, name)->rows[1].cells;
  Cells rounded(3);
  for (std::size_t j = 0; j < 3; ++j) {
    if (cells[j]) rounded[j] = from_cents(to_cents(given(cells[j])));
  }
  return rounded;
}

TEST_CASE("S.19.01 has the past of each kind of cession", "[review][solvency]") {
  const Quarter shared("2023-12-31", quota);
  CHECK(first_cells(shared, "gross paid") == Cells{150.01, 150, 110});
  CHECK(first_cells(shared, "gross RBNS") == Cells{240, 110, 20});
  CHECK(first_cells(shared, "ceded RBNS") == Cells{120, 55, 10});
  CHECK(first_cells(shared, "net paid") == Cells{75.01, 75, 55});

  // Paid to date is 150.01, 300.01 and 410.01, and incurred 390.01, 410.01 and 430.01.
  const Quarter stopped("2023-12-31", "[treaties.stop]\ntype = 'stop-loss'\nretention = 300\n");
  CHECK(first_cells(stopped, "ceded paid") == Cells{0, 0.01, 110});
  CHECK(first_cells(stopped, "ceded RBNS") == Cells{90.01, 110, 20});

  const Quarter stated("2023-12-31",
                       "[lines.motor.ceded.data]\nwhere = 'branch=north'\ncase = 'case'\n");
  CHECK(first_cells(stated, "ceded paid") == Cells{100.01, 150, 80});
  CHECK(first_cells(stated, "net RBNS") == Cells{40, 40, 20});
}

TEST_CASE("S.19.01 has the selected reserves and their present value", "[review][solvency]") {
  const Quarter quarter("2023-12-31", detail::text(ibnr_by_hand, "[discount]\nrates = 0.04\n"));
  const SolvencyTemplate form = solvency_template(quarter.result);
  for (const SolvencyTemplate::Line& line : form.lines) {
    CHECK(given(line.triangles[1].rows[3].cells[0]) == close_to(180));
    CHECK(given(line.triangles[1].rows.back().cells.back()) ==
          close_to(quarter.result.risk.present_value));
    CHECK_FALSE(line.triangles[1].rows[1].cells[0]);
  }
}

TEST_CASE("S.19.01 has the best estimates of earlier reviews", "[review][solvency]") {
  const auto with_ibnr = [](int ibnr) {
    return detail::text(quota, "[lines.motor.origins.2021]\nibnr = ", ibnr, "\n");
  };
  const Quarter first("2022-12-31", with_ibnr(30));
  const Quarter second("2023-12-31", with_ibnr(20), &first);
  const Quarter third("2024-12-31", with_ibnr(10), &second);
  // Its case reserves were 110 and then 20.
  CHECK(first_cells(third, "gross BE") == Cells{unknown, 140, 40});
  CHECK(first_cells(third, "ceded BE") == Cells{unknown, 70, 20});
  CHECK(first_cells(third, "net BE") == Cells{unknown, 70, 20});
}

TEST_CASE("the reader reads S.19.01 back", "[review][solvency]") {
  for (const char* valuation : {"2024-12-31", "2024-06-30"}) {
    const Quarter quarter(valuation, quota, nullptr, "grain = 'year'\nlag-grain = 'quarter'\n");
    const SolvencyTemplate form = solvency_template(quarter.result);
    const Triangle<Cumulative> paid =
        regrain(quarter.result.lines[0].experience.paid(), {Grain::year});
    const auto check_read = [&](const Table& table, const ReadOptions& options, double share) {
      std::stringstream csv;
      write_csv(csv, table);
      const auto back = cumulative(read_triangle<Incremental>(csv, options));
      CHECK_FALSE(back.remarks().has_warning());
      CHECK(back.axes().timeline() == paid.axes().timeline());
      REQUIRE(back.cells().size() == paid.cells().size());
      for (const Cell cell : paid.cells())
        CHECK(back.at(cell.origin, cell.lag) == close_to(share * paid.at(cell.origin, cell.lag)));
    };
    check_read(solvency_cells(form), {.where = {{"table", "S.19.01.01.01"}}}, 1);
    check_read(solvency_cells(form), {.where = {{"table", "S.19.01.21.01"}}}, 1);
    const NamedTables sheets = solvency_sheets(form);
    check_read(detail::find_named(sheets, "gross paid motor")->table, {}, 1);
    check_read(detail::find_named(sheets, "net paid motor")->table, {}, 0.5);
  }
}

Remarks template_remarks() {
  return solvency_template(
             Quarter("2024-06-30", "", nullptr, "grain = 'year'\nlag-grain = 'quarter'\n").result)
      .remarks;
}

const Raisers raisers{
    {Code::template_cells_unknown, template_remarks},
    {Code::template_in_mid_year, template_remarks},
    {Code::units_do_not_add_up,
     [] {
       const std::string moved = "5,motor,west,2023-03-14,2023-07-17,0,50\n";
       return Quarter("2023-12-31", by_premium, nullptr, "", listing + moved).remarks();
     }},
    {Code::unit_premiums_unused,
     [] {
       Quarter quarter("2023-12-31", "[allocation]\nby = 'branch'\n");
       const auto priced = [](const Experience& one) { return one.with_premiums({{9, 9, 9}}); };
       Book& units = quarter.file.plan.ibnr_allocation.value().units.at("motor");
       units = units.mapped(priced);
       return all_remarks(review(quarter.file.book.mapped(priced), quarter.file.plan));
     }},
};

}  // namespace
}  // namespace review_books
