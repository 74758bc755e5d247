#include <runoff/io/workbook.hpp>
#include <sstream>

#include "support/checks.hpp"
#include "support/raised.hpp"

namespace {

template <AdditiveBasis Basis>
Raisers::Raise on_reading(const std::string& contents, const ReadOptions& options) {
  return [=] {
    std::istringstream in(contents);
    const Book book = read_book<Basis>(in, options);
    Remarks all = book.remarks();
    const Experience& first = book[0].experience;
    all.merge(first.triangle(first.measure()).remarks());
    return all;
  };
}

Raisers::Raise of_totals(const std::string& contents, const ReadOptions& options = {}) {
  return on_reading<Cumulative>(contents, options);
}

Raisers::Raise of_movements(const std::string& contents, const ReadOptions& options = {}) {
  return on_reading<Incremental>(contents, options);
}

std::string wide_file(const std::string& header = "origin,12,24,36") {
  return header + "\n2021,10,15,16\n2022,11,17\n2023,12\n";
}

/// Three cells of one level of the column `line`.
std::string level_rows(const std::string& level, int amount = 10) {
  const std::string rest = "," + std::to_string(amount) + "\n";
  return level + ",2021,12" + rest + level + ",2021,24" + rest + level + ",2022,12" + rest;
}

std::string long_file(const std::string& more) {
  return "line,origin,lag,amount\n" + level_rows("motor") + more;
}

std::string payments_file(const std::string& more = "") {
  return "loss date,payment date,amount\n2021-03-05,2021-04-09,5\n2021-06-05,2022-02-11,7\n" + more;
}

Raisers::Raise of_claims(const std::string& rows) {
  return of_movements(
      "claim,loss date,payment date,paid,case,status\n" + rows,
      {.value = "paid", .case_reserves = "case", .claim = "claim", .status = "status"});
}

/// A payment on each of the first 28 days of 2021's months, to the `last` of a month and day. From
/// October on, every `nth` row is there twice.
std::string daily_payments(std::pair<int, int> last, int nth = 99) {
  std::string rows = "claim,loss date,payment date,paid\n";
  const auto padded = [](int number) { return std::to_string(100 + number).substr(1); };
  for (int month = 1; month <= 12; ++month) {
    for (int day = 1; day <= 28 && std::pair(month, day) <= last; ++day) {
      const std::string row =
          "c" + padded(day) + ",2021-01-01,2021-" + padded(month) + "-" + padded(day) + ",5\n";
      rows += row;
      if (month >= 10 && day % nth == 0) rows += row;
    }
  }
  return rows;
}

std::string settled_claims(int count) {
  std::string rows;
  for (int k = 0; k < count; ++k) rows += std::to_string(k) + ",2021-03-05,2021-04-09,5,0,closed\n";
  return rows;
}

/// Three origins of increments, whose case reserves are `first`, `second` and then positive.
Raisers::Raise of_case_reserves(int first, int second) {
  return of_movements("origin,lag,paid,case\n2020,1,9,8\n2020,2,4," + std::to_string(first) +
                          "\n2020,3,1," + std::to_string(second) +
                          "\n2021,1,9,8\n2021,2,4,3\n2022,1,9,8\n2019,1,9,8\n",
                      {.value = "paid", .case_reserves = "case"});
}

/// The sheet has a hidden row, a hidden column and a formula without a value.
Remarks of_untidy_sheet() {
  Sheet sheet(RUNOFF_SOURCE_DIR "/tests/data/workbooks/hidden_openpyxl.xlsx");
  return read_triangle<Cumulative>(sheet).remarks();
}

ReadOptions only_motor() { return {.where = {{"line", "motor"}}}; }

const Raisers reader_raisers{
    {Code::assumed_code_page, of_totals(wide_file("ann\xE9"
                                                  "e,12,24,36"))},
    {Code::assumed_thousands, of_totals("origin,12,24\n2021,\"1,000\",1500\n2022,900\n")},
    {Code::assumed_period, of_totals("origin,3,6,9\n20211,10,15,16\n20212,11,17\n20213,12\n")},
    {Code::row_names, of_totals(wide_file("12,24,36"))},
    {Code::skipped_titles, of_totals("Motor\n" + wide_file())},
    {Code::skipped_lines, of_totals(wide_file() + "Total,33,32,16\n")},
    {Code::skipped_totals, of_totals(long_file(level_rows("Total")), {.segment = "line"})},
    {Code::skipped_columns, of_totals(long_file(""))},
    {Code::chosen_range,
     of_totals("origin,12,24,36,,rate\n2021,10,15,16,,1,2\n2022,11,17\n2023,12\n")},
    {Code::chosen_sheet, of_untidy_sheet},
    {Code::hidden_rows, of_untidy_sheet},
    {Code::hidden_columns, of_untidy_sheet},
    {Code::uncalculated_formula, of_untidy_sheet},
    {Code::numbered_labels, of_totals("110,150,160\n115,170\n120\n")},
    {Code::origins_across, of_totals("lag,2021,2022,2023\n12,10,11,12\n24,15,17\n36,16\n")},
    {Code::calendar_columns, of_totals("origin,1,2,3\n1,10,15,16\n2,,11,17\n3,,,12\n")},
    {Code::similar_segments, of_totals(long_file(level_rows("Motor")), {.segment = "line"})},
    {Code::similar_levels,
     [] {
       std::istringstream in("area,claims\nNorth,1\nnorth,2\n");
       return read_policies(in, {.categories = {"area"}, .numbers = {"claims"}}).remarks();
     }},
    {Code::empty_filter_cells, of_totals(long_file(level_rows("")), only_motor())},
    {Code::filter_near_miss, of_totals(long_file(level_rows("Motor")), only_motor())},
    {Code::totals_added, of_movements(long_file(level_rows("Total", 3)))},
    {Code::measures_added, of_movements(long_file(level_rows("paid", 3) + level_rows("case", 4)))},
    {Code::rows_summed, of_movements(long_file(level_rows("fire")))},
    {Code::premium_counted_once,
     of_movements("origin,lag,paid,premium\n2021,12,5,90\n2021,12,6,90\n", {.premium = "premium"})},
    {Code::dash_as_zero, of_totals("origin,12,24\n2021,-,15\n2022,11\n")},
    {Code::absent_as_zero, of_movements(long_file("motor,2020,12,4\n"))},
    {Code::unknown_cells, of_totals("origin,12,24,36\n2021,10,,16\n2022,11,17\n2023,12\n")},
    {Code::filled_future, of_totals("origin,12,24,36\n2021,10,15,16\n2022,11,17,0\n2023,12,0,0\n")},
    {Code::idle_diagonal,
     of_movements("origin,12,24,36,48,60\n2019,10,5,2,1,0\n2020,11,6,2,0\n2021,12,4,0\n")},
    {Code::no_recent_movement, of_movements(long_file("fire,2021,36,4\n"), only_motor())},
    {Code::valued_before_others, of_totals(long_file("fire,2021,36,4\n"), only_motor())},
    {Code::later_transactions, of_movements(payments_file(), {.valuation = Month(2021, 12)})},
    {Code::mid_month_valuation,
     of_movements(payments_file(), {.valuation = Month(2022, 2), .valuation_day = 15})},
    {Code::assumed_valuation, of_movements(payments_file("2021-06-05,2022-11-11,7\n"))},
    {Code::transactions_stop_early, of_movements(payments_file("2021-06-05,2021-09-11,7\n"))},
    {Code::repeated_transactions, of_movements(daily_payments({12, 28}, 1))},
    {Code::uneven_lags, of_totals(wide_file("origin,3,6,12"))},
    {Code::missing_lag, of_totals("origin,12,24,48,60\n2019,10,15,16,17\n2020,11,17,18\n")},
    {Code::missing_first_lag, of_movements(wide_file("origin,24,36,48"))},
    {Code::lag_without_rows, of_movements("origin,lag,paid\n2020,1,9\n2020,3,2\n2020,4,1\n2021,1,"
                                          "8\n2021,3,2\n2022,1,9\n2023,1,7\n")},
    {Code::unreached_lags, of_totals(wide_file("origin,12,24,36,48"))},
    {Code::empty_origins, of_totals(wide_file() + "2024\n")},
    {Code::missing_origins,
     of_totals("origin,12,24,36\n2019,9,14,15\n2021,10,15,16\n2022,11,17\n2023,12\n")},
    {Code::missing_newest_origin,
     of_totals(long_file("fire,2021,12,4\nfire,2021,24,5\n"), {.segment = "line"})},
    {Code::empty_segments,
     of_totals(long_file("fire,2022,12,4\n"), {.segment = "line", .cut_back = 1})},
    {Code::looks_incremental,
     of_totals("origin,1,2,3,4\n2020,90,40,9,1\n2021,80,30,8\n2022,85,35\n2023,70\n")},
    {Code::looks_cumulative,
     of_movements("origin,1,2,3,4\n2020,10,15,17,18\n2021,11,16,19\n2022,12,17\n2023,9\n")},
    {Code::case_as_balances, of_case_reserves(3, 1)},
    {Code::case_as_movements, of_case_reserves(-3, -1)},
    {Code::negative_case_balances, of_case_reserves(3, -1)},
    {Code::tied_claim_rows,
     of_claims("A,2021-03-05,2021-04-09,5,9,open\nA,2021-03-05,2021-04-09,5,4,open\n")},
    {Code::unsorted_claim_rows, of_claims("A,2021-03-05,2021-04-09,5,9,open\nA,2021-03-05,2021-03-"
                                          "20,1,2,open\nA,2021-03-05,2021-04-09,5,4,open\n")},
    {Code::negative_claim_reserve,
     of_claims(settled_claims(20) + "A,2021-03-05,2021-04-09,5,-9,open\n")},
    {Code::many_negative_claim_reserves, of_claims("A,2021-03-05,2021-04-09,5,-9,open\n")},
    {Code::closed_with_reserve, of_claims("A,2021-03-05,2021-04-09,5,9,closed\n")},
    {Code::unknown_as_zero, of_claims("A,2021-03-05,2021-04-09,n/a,9,open\n")},
    {Code::unknown_transaction,
     of_claims("A,2021-03-05,2021-04-09,5,9,open\nA,2021-03-05,2021-04-19,n/a,,open\n")},
    {Code::vanished_claim,
     of_totals(
         "claim,origin,valuation,paid,case\nA,2021,2021,5,9\nB,2021,2021,1,1\nB,2021,2022,2,0\n",
         {.value = "paid", .case_reserves = "case", .claim = "claim"})},

    {Code::no_header, of_totals("Motor\n")},
    {Code::several_tables, of_totals(wide_file() + "\n" + wide_file())},
    {Code::ambiguous_column, of_totals("origin,lag,gross,net\n2021,12,5,4\n")},
    {Code::ambiguous_orientation, of_totals("lag,1,2,3\n1,10,11,12\n2,15,17\n3,16\n")},
    {Code::ambiguous_decimal, of_totals("origin;12;24\n2021;1,000;1,500\n2022;900\n")},
    {Code::ambiguous_date,
     of_movements("loss date,payment date,amount\n01/02/2021,03/04/2021,5\n")},
    {Code::ambiguous_period, of_totals("origin,1,2\n20211,10,15\n20212,11\n")},
    {Code::ambiguous_dash, of_totals("origin,12,24\n2021,-,15\n2022,11,-\n")},
    {Code::ambiguous_status, of_claims("A,2021-03-05,2021-04-09,5,9,litigated\n")},
    {Code::unreadable_number, of_totals("origin,12,24\n2021,10,many\n2022,11\n")},
    {Code::unreadable_label, of_totals(long_file("motor,soon,12,4\n"))},
    {Code::missing_amount, of_movements(payments_file("2021-06-05,2021-09-11,\n"))},
    {Code::before_origin, of_movements(payments_file("2021-06-05,2021-06-02,7\n"))},
    {Code::uneven_valuations,
     of_totals("origin,2020-12-31,2021-12-31,2022-12-31,2023-06-30\n2020,5,6,7,8\n2021,,5,6,7\n")},
    {Code::mixed_measures, of_movements(long_file(level_rows("paid") + level_rows("incurred")))}};

Remark remark_with(Code code, const Raisers::Raise& read) {
  try {
    for (const Remark& remark : read()) {
      if (remark.code == code) return remark;
    }
  } catch (const Error& error) {
    if (error.code() == code) return error.refusal();
  }
  throw std::logic_error("there is no remark " + std::string(name_of(code)));
}

}  // namespace

TEST_CASE("the reader's remarks have their place in the file", "[io]") {
  CHECK(remark_with(Code::unreadable_number, of_totals("Motor\norigin,12,24\n2021,10,many\n"))
            .where == RemarkPlace{.origin = "2021", .lag = "24", .column = "3", .line = 3});
  CHECK(remark_with(Code::dash_as_zero, of_totals("origin,12,24\n2021,-,15\n2022,11\n")).where ==
        RemarkPlace{.column = "2", .line = 2});
  CHECK(remark_with(Code::rows_summed, of_movements(long_file("fire,2021,24,1\n"))).where ==
        RemarkPlace{.origin = "2021", .lag = "24", .line = 5});
}

TEST_CASE("long and wide tables give the same advice on a column of levels", "[io]") {
  const auto advice = [](const Remark& refusal) {
    std::vector<std::string> options;
    for (const OptionMention& option : refusal.options)
      options.push_back(option.name + " " + option.value);
    return options;
  };
  const std::vector<std::string> expected{"where line=motor", "sum-over line", "segment line"};
  CHECK(advice(remark_with(Code::duplicate, of_totals(long_file(level_rows("fire"))))) == expected);
  CHECK(advice(remark_with(Code::several_tables,
                           of_totals("line,origin,12,24\nmotor,2021,5,6\nfire,2021,7,8\n"))) ==
        expected);
}

TEST_CASE("daily transactions that stop early or come twice are questioned", "[io]") {
  const auto read = [](const std::string& rows, int month = 12) {
    return of_movements(rows, {.valuation = Month(2021, month)});
  };
  const Remark stop = remark_with(Code::transactions_stop_early, read(daily_payments({11, 14})));
  CHECK(contains(stop.text, "47 days"));
  CHECK_FALSE(read(daily_payments({12, 19}))().has(Code::transactions_stop_early));
  CHECK_FALSE(read(daily_payments({11, 14}), 10)().has(Code::transactions_stop_early));

  // The header and nine months of 28 rows come before the first row of October and its copy.
  CHECK(remark_with(Code::repeated_transactions, read(daily_payments({12, 28}, 1))).where.line ==
        255);
  CHECK_FALSE(read(daily_payments({12, 28}, 2))().has(Code::repeated_transactions));
}
