#pragma once

#include <initializer_list>
#include <map>
#include <optional>
#include <runoff/accounts/currencies.hpp>
#include <runoff/core/describer.hpp>
#include <runoff/core/exposure.hpp>
#include <runoff/core/layer.hpp>
#include <runoff/core/limits.hpp>
#include <runoff/core/measure.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/core/period.hpp>
#include <runoff/io/table_reader.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff {

/// What a dash stands for in a past cell.
enum class Dash { zero, missing };

/// Which way the origins of a wide table run.
enum class Origins { down, across };

/// Which labels a wide table has. Those that it lacks are numbered from 1.
enum class WideLabels { both, lags, origins, none };

/// What an empty past cell stands for.
enum class Blank { missing, zero };

/// What becomes of the rows of a level called Total.
enum class Totals { skip, keep };

/// What a column of case reserves holds in a table of increments.
enum class CaseColumn { balances, movements };

/// What the values of a table are: money, or loss ratios written as 0.65 or as 65.
enum class ValuesAre { amounts, ratios, percentages };

/// The rows in which a column has exactly this text.
struct RowFilter {
  std::string column;
  std::string text;
};

/// How to read a file of claims. What is left empty is worked out from the file.
struct ReadOptions {
  /// The headers of a long file's columns. `lag` may hold lags, valuation dates or payment dates.
  /// In a wide file, `origin` alone may be given. A date in several columns is named as
  /// "year,month", "year,quarter" or "year,month,day", here and in `report_date`.
  std::optional<std::string> origin = std::nullopt;
  std::optional<std::string> lag = std::nullopt;
  std::optional<std::string> value = std::nullopt;
  /// For a portfolio: the column of segments, or several joined by commas. Then a premium that is
  /// repeated on each row of an origin.
  std::optional<std::string> segment = std::nullopt;
  std::optional<std::string> premium = std::nullopt;
  /// Keeps only the rows of a long file that meet all of these. The valuation is still the whole
  /// file's.
  std::vector<RowFilter> where = {};

  /// The length of an origin. Empty: as in the file, and a year for dated transactions.
  std::optional<Grain> grain = std::nullopt;
  /// The length of a lag. Empty: as in the file, or `grain` if that is given or these are
  /// transactions.
  std::optional<Grain> lag_grain = std::nullopt;
  /// The length of a lag in a file without dates, for discounting and the one-year view. Empty: a
  /// year.
  std::optional<int> lag_months = std::nullopt;
  int fiscal_start = 1;  ///< The month in which a year begins.
  /// Later data are left out. Empty: the file's latest valuation; for transactions, the end of the
  /// period that holds the last one.
  std::optional<Month> valuation = std::nullopt;

  int cut_back = 0;  ///< So many more diagonals are left out.

  std::optional<Dash> dash = std::nullopt;
  /// Whether a square whose future is filled in with zeros, or with repeats of the latest amount,
  /// is read as a triangle.
  bool detect_filled_future = true;
  Dialect dialect = {};
  /// Bytes for a portfolio's triangles and the fits that will be made from them.
  std::size_t memory_budget = limits::memory;

  /// The columns of further measures in a long file. `value` is then paid.
  std::optional<std::string> incurred = std::nullopt;
  std::optional<std::string> case_reserves = std::nullopt;
  std::optional<std::string> reported = std::nullopt;
  std::optional<std::string> closed = std::nullopt;
  /// The one that a method of one triangle takes. In a file of one triangle, it says what that is.
  std::optional<Measure> measure = std::nullopt;
  /// Empty: movements if a sixth of them are negative, and otherwise balances.
  std::optional<CaseColumn> case_column = std::nullopt;

  /// The column that names each row's claim, so that counts are of claims. Incremental rows are a
  /// listing of transactions, and cumulative rows are snapshots of each claim's totals. In both,
  /// `case_reserves` and `status` are the claim's after the row.
  std::optional<std::string> claim = std::nullopt;
  std::optional<std::string> status = std::nullopt;
  /// The statuses that mean closed, all others being open. Empty: the usual English words.
  std::vector<std::string> closed_statuses = {};
  /// Empty: a column so headed. Without one, a claim is reported at its first row.
  std::optional<std::string> report_date = std::nullopt;

  /// The column of each segment's `Experience::group`, such as its line of business.
  std::optional<std::string> group = std::nullopt;
  /// Columns whose levels are added together, such as companies in a cumulative file.
  std::vector<std::string> sum_over = {};
  /// Empty: skipped if they are a segment, or add up to the other rows.
  std::optional<Totals> totals = std::nullopt;
  std::optional<Origins> origins = std::nullopt;
  std::optional<WideLabels> labels = std::nullopt;
  /// Empty: missing, except for an amount in a listing of claims.
  std::optional<Blank> blank = std::nullopt;
  /// For transactions valued in mid-month: the last day of `valuation` that counts.
  std::optional<int> valuation_day = std::nullopt;
  /// If set, the dates of transactions are days counted from 1, in years of this length.
  std::optional<double> days_a_year = std::nullopt;
  /// The column of a long file that says which measure each row's value is.
  std::optional<std::string> measure_column = std::nullopt;
  /// Its text for each measure that is wanted. Empty: it must say paid, incurred or case.
  std::map<Measure, std::string> measure_levels = {};
  /// Loss ratios are multiplied by `premium`. Empty: ratios if they are shown as percentages.
  std::optional<ValuesAre> values_are = std::nullopt;

  /// Its `origins_are` may be left empty where the origins' heading names accidents.
  Exposure exposure = {};
  /// What loss ratios are multiplied by, if their table has no column of premiums.
  OriginValues premiums_of_ratios = {};

  /// The columns of a claim's named event, empty or "none" for most, and of its policy's limit.
  std::optional<std::string> event = std::nullopt;
  std::optional<std::string> policy_limit = std::nullopt;
  /// The part of each claim to read, as `Claims::experience` gives it. Default: the gross.
  Layer layer = {};

  /// The column of each row's currency, or else the one currency of the whole file. Amounts, case
  /// reserves, premiums and limits are converted by `exchange_rates`, and then added up.
  std::optional<std::string> currency = std::nullopt;
  std::optional<std::string> in_currency = std::nullopt;
  ExchangeRates exchange_rates = {};

  /// Sets `valuation` and `valuation_day` from a year, a quarter, a month or a date with its day
  /// before its month. Set `fiscal_start` first.
  void value_at(std::string_view period);
  /// Sets `where` from filters such as "line=motor".
  void keep_rows(const std::vector<std::string>& filters);
  /// Sets `measure_levels` from pairs such as "incurred=Reported loss".
  void name_measures(const std::vector<std::string>& pairs);

  void describe(Describer auto& list) {
    describe_table(list);
    describe_periods(list);
    describe_measures(list);
    list.part(exposure);
    describe_claims(list);
    describe_layout(list);
    list.part(dialect);
  }

 private:
  using Words = std::vector<std::string>;

  void describe_table(Describer auto& list) {
    list.heading("Input");
    const auto set_segment = [this](const Words& columns) {
      segment = detail::listed(columns, ",", columns.size());
    };
    list.option("segment", set_segment, "The segments' names. Repeat it for several columns")
        .form("COLUMN");
    list.option("group", group, "A segment's market is those with the same value here")
        .form("COLUMN");
    list.option("origin", origin,
                "Origins or loss dates, if the header is not obvious; or YEAR,MONTH")
        .form("COLUMN");
    list.option("lag", lag, "Lags, valuation dates or payment dates in a long file").form("COLUMN");
    list.option("value", value, "Amounts in a long file").form("COLUMN");
    const auto set_where = [this](const Words& filters) { keep_rows(filters); };
    list.option("where", set_where, "Keep only these rows of a long file").form("COLUMN=TEXT");
    list.option("sum-over", sum_over, "Add up the triangles of its levels").form("COLUMN");
  }

  void describe_periods(Describer auto& list) {
    const std::initializer_list<std::pair<std::string_view, Grain>> grains{
        {"year", Grain::year},
        {"half-year", Grain::half_year},
        {"quarter", Grain::quarter},
        {"month", Grain::month}};
    list.choice("grain", grain, grains,
                "Length of an origin. Default: the file's; a year for transactions");
    list.choice("lag-grain", lag_grain, grains, "Length of a lag, if it differs");
    list.option("lag-months", lag_months, "Length of a lag in a file without dates. Default: 12")
        .form("N");
    list.option("fiscal-start", fiscal_start, "The month, 1 to 12, in which a year begins")
        .form("MONTH");
    const auto set_valuation = [this](const std::string& period) { value_at(period); };
    list.option("valuation", set_valuation,
                "Leave out data after this year, quarter, month or date")
        .form("PERIOD");
    list.option("cut-back", cut_back, "Leave out the latest N diagonals").form("N");
    list.choice("dash", dash, {{"zero", Dash::zero}, {"unknown", Dash::missing}},
                "What a dash in a past cell means");
    const auto keep_square = [this] { detect_filled_future = false; };
    list.option("full-square", keep_square, "Zeros below the diagonal are data, not the future");
  }

  void describe_measures(Describer auto& list) {
    list.heading("Measures");
    const auto named = [](Measure one) { return std::pair(name_of(one), one); };
    list.choice("measure", measure,
                {named(Measure::paid), named(Measure::incurred), named(Measure::case_reserves),
                 named(Measure::reported), named(Measure::closed), named(Measure::open)},
                "The triangle to take. Default: paid");
    list.option("incurred", incurred, "Paid plus case reserves; the value is then paid")
        .form("COLUMN");
    list.option("case", case_reserves, "Case reserves; for a claim, its balance after the row")
        .form("COLUMN");
    list.option("reported", reported, "Numbers of claims reported").form("COLUMN");
    list.option("closed", closed, "Numbers of claims closed").form("COLUMN");
    list.option("measure-column", measure_column, "Says which measure each row's value is")
        .form("COLUMN");
    const auto set_levels = [this](const Words& pairs) { name_measures(pairs); };
    list.option("measure-level", set_levels, "Its text for a measure, such as incurred=Reported")
        .form("MEASURE=TEXT");
    list.choice("case-column", case_column,
                {{"balances", CaseColumn::balances}, {"movements", CaseColumn::movements}},
                "What case reserves are, beside increments");
    list.option("premium", premium, "Each origin's premium, repeated on its rows").form("COLUMN");
    list.choice("values-are", values_are,
                {{"amounts", ValuesAre::amounts},
                 {"ratios", ValuesAre::ratios},
                 {"percentages", ValuesAre::percentages}},
                "Loss ratios, as 0.65 or as 65, are multiplied by the premium");
  }

  void describe_claims(Describer auto& list) {
    list.heading("Claims (transactions if incremental, snapshots if cumulative)");
    list.option("claim", claim, "Each row's claim, so that counts are of claims").form("COLUMN");
    list.option("status", status, "Open or closed, after the row").form("COLUMN");
    list.option("closed-status", closed_statuses,
                "The statuses that mean closed, if they are unusual")
        .form("WORD");
    list.option("report-date", report_date, "Default: a column so headed, or a claim's first row")
        .form("COLUMN");
    list.option("capped-at", layer.upper, "Take each claim only up to this amount").form("AMOUNT");
    list.option("excess-of", layer.lower, "Take each claim only above this amount").form("AMOUNT");
    list.option("layer-index", layer.index, "Those amounts grow at this rate with each origin year")
        .form("RATE");
    list.option("layer-year", layer.base_year, "The origin year they are for. Default: the latest")
        .form("YEAR");
    list.option("event", event, "A claim's named event, which keeps it out of layers")
        .form("COLUMN");
    list.option("policy-limit", policy_limit, "The limit of a large claim's policy").form("COLUMN");
  }

  void describe_layout(Describer auto& list) {
    list.heading(detail::dialect_heading);
    list.choice("origins", origins, {{"down", Origins::down}, {"across", Origins::across}},
                "In a wide table");
    list.choice("labels", labels,
                {{"both", WideLabels::both},
                 {"lags", WideLabels::lags},
                 {"origins", WideLabels::origins},
                 {"none", WideLabels::none}},
                "Those that a wide table has");
    list.choice("totals", totals, {{"skip", Totals::skip}, {"keep", Totals::keep}},
                "The rows of a level called Total");
    list.choice("blank", blank, {{"zero", Blank::zero}, {"unknown", Blank::missing}},
                "What an empty past cell means");
    list.option("days-a-year", days_a_year,
                "Dates are days counted from 1, in years of this length")
        .form("N");
  }
};

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/read_options.ipp>
#endif
