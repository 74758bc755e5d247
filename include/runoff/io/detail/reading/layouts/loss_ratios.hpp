#pragma once

#include <runoff/io/detail/reading/layouts/long_columns.hpp>
#include <runoff/io/detail/reading/layouts/wide_columns.hpp>
#include <span>

/// Tables of loss ratios, which their premiums turn into amounts.
namespace runoff::detail {

inline bool is_money(Measure measure) {
  return measure == Measure::paid || measure == Measure::incurred ||
         measure == Measure::case_reserves;
}

inline Measure measure_of(const StoredCell& cell) {
  return all_measures.at(static_cast<std::size_t>(cell.series) % all_measures.size());
}

inline bool names_premium(std::string_view header) {
  const std::string word = folded(header);
  return word.find("premi") != std::string::npos ||
         among(word, "prem ep gep nep gwp nwp prmie* praemie* prime primes prima primas beitr*");
}

/// "Paid loss ratio" or "paid (%)", but not "paid at 100%".
inline bool names_ratio(std::string_view header) {
  const std::string word = folded(header);
  const auto has = [&](std::string_view part) { return word.find(part) != std::string::npos; };
  const bool has_digits = std::any_of(header.begin(), header.end(), is_digit);
  return (header.find('%') != std::string_view::npos && !has_digits) || has("lossratio") ||
         has("percent") || has("schadenquote") || word.ends_with("ratio") ||
         word.ends_with("ratios") || word.ends_with("pct") || among(word, "lr paidlr incurredlr");
}

/// What the first row of a wide table that has a label and values shows.
struct FirstOrigin {
  bool in_percent = false;           ///< Whether all its values, but zeros, are percentages.
  std::vector<std::size_t> figures;  ///< The skipped columns in which it has a plain number.

  FirstOrigin(TableReader& table, const WideColumns& columns) {
    bool found = false;
    const auto look = [&](const Row& row) {
      if (found || (columns.has_origins && !is_axis_label(row[columns.label]))) return;
      const auto percent = [&](std::size_t k) {
        return row[k].ends_with('%') || table.shows_percent(row.place(k));
      };
      for (const std::size_t k : columns.amounts) {
        if (row[k].find_first_of("123456789") == std::string_view::npos) continue;
        in_percent = percent(k) && (in_percent || !found);
        found = true;
      }
      if (!found) return;
      for (const std::size_t k : columns.skipped) {
        if (NumberReader::numeric(row[k]) && !percent(k)) figures.push_back(k);
      }
    };
    table.preview(look, 20);
  }

  /// The one of `figures` that is headed as a premium, if there is just one.
  [[nodiscard]] std::optional<std::size_t> premium(const TableReader& table) const {
    std::vector<std::size_t> named = figures;
    std::erase_if(named, [&](std::size_t k) { return !names_premium(table.header()[k]); });
    return named.size() == 1 ? std::optional(named[0]) : std::nullopt;
  }

  [[noreturn]] void ask_for_premium(const TableReader& table) const {
    Message choices = mention("premium", table.header()[figures[0]]);
    for (std::size_t k = 1; k < std::min<std::size_t>(figures.size(), 6); ++k)
      choices = message_of(choices, " or ", mention("premium", table.header()[figures[k]]));
    fail<InputError>(Code::ambiguous_column, table.at_header(),
                     ": the values are ratios. To multiply them by their premiums, give ", choices,
                     ". To take them as they stand, give ", mention("values-are", "amounts"), ".");
  }
};

/// Tells values that are far too small for their premiums. Whole ones may also be counts.
class SmallValues {
 public:
  void add(double value, double premium) {
    if (!(premium > 0)) return;
    small_ = small_ && std::abs(value) < 0.02 * premium;
    fractions_ = fractions_ || value != std::floor(value);
    largest_ = std::max(largest_, std::abs(value));
  }

  [[nodiscard]] bool may_be_ratios() const { return small_ && largest_ < 500; }

  [[nodiscard]] bool are_near_one() const { return largest_ < 5; }

  /// `also` is any other option that is needed.
  void remark(Remarks& remarks, const Message& also = {}) const {
    if (!may_be_ratios() || (!fractions_ && are_near_one())) return;
    remarks.add(Code::looks_like_ratios,
                "No value reaches 2% of its premium. If they are loss ratios, give ",
                mention("values-are", are_near_one() ? "ratios" : "percentages"), also,
                fractions_ ? Message{}
                           : message_of(". If they are numbers of claims, give ",
                                        mention("measure", "reported")),
                ". If not, give ", mention("values-are", "amounts"), ".");
  }

 private:
  bool small_ = true;
  bool fractions_ = false;
  double largest_ = 0;
};

/// For a wide table with a column of figures that was not asked for.
inline void check_against_column(TableReader& table, const WideColumns& columns, std::size_t column,
                                 NumberReader numbers, Remarks& remarks) {
  SmallValues values;
  const auto look = [&](const Row& row) {
    if (!values.may_be_ratios() || !is_axis_label(row[columns.label])) return;
    numbers.learn(row[column]);
    for (const std::size_t k : columns.amounts)
      values.add(numbers.peek(row[k]).value_or(0), numbers.peek(row[column]).value_or(0));
  };
  table.preview(look, limits::periods);
  if (!names_premium(table.header()[column]) && !values.are_near_one()) return;
  values.remark(remarks, message_of(" ", mention("premium", table.header()[column])));
}

/// Warns of values whose heading says that they are ratios, unless their size has shown it.
inline void check_ratio_heading(std::string_view heading, Remarks& remarks) {
  if (!names_ratio(heading) || remarks.has(Code::looks_like_ratios)) return;
  remarks.add(Code::looks_like_ratios, "The values are headed ", in_quotes(heading),
              ", but were read as amounts. If they are loss ratios, give ",
              mention("values-are", "percentages"), " for 65 or ", mention("values-are", "ratios"),
              " for 0.65, and name their premiums with ", mention("premium"), ". If not, give ",
              mention("values-are", "amounts"), ".");
}

/// What a long table's heading, and any premiums that were not asked for, say of its values.
inline Remarks doubts_on_long_values(TableReader& table, const LongColumns& columns,
                                     NumberReader numbers) {
  Remarks remarks;
  const std::size_t value = columns.values.at(0).second;
  for (const std::size_t k : columns.unused) {
    if (!columns.numeric(k) || !names_premium(columns.header(k)) || !remarks.empty()) continue;
    SmallValues values;
    const auto look = [&](const Row& row) {
      if (!values.may_be_ratios()) return;
      numbers.learn(row[k]);
      values.add(numbers.peek(row[value]).value_or(0), numbers.peek(row[k]).value_or(0));
    };
    table.preview(look, limits::periods);
    values.remark(remarks, message_of(" ", mention("premium", columns.header(k))));
  }
  check_ratio_heading(columns.header(value), remarks);
  return remarks;
}

inline std::optional<double> premium_of(const CellStore& store, const StoredCell& cell) {
  const int segment = segment_of_series(cell.series);
  if (segment >= std::ssize(store.premiums)) return std::nullopt;
  const auto found = store.premiums[segment].find(cell.origin);
  if (found == store.premiums[segment].end()) return std::nullopt;
  return found->second;
}

inline void check_against_premiums(CellStore& store) {
  if (store.premiums.empty()) return;
  SmallValues values;
  for (const StoredCell& cell : store.cells) {
    if (!values.may_be_ratios()) return;
    if (is_money(measure_of(cell)))
      values.add(cell.entry.value, premium_of(store, cell).value_or(0));
  }
  values.remark(store.remarks);
}

/// Warns of values that were read as amounts and may be ratios.
inline void check_plain_values(CellStore& store, const TableReader& table) {
  check_against_premiums(store);
  if (!store.remarks.has(Code::looks_like_ratios)) store.remarks.merge(store.on_plain_values);
  if (!store.is_long) check_ratio_heading(store.origin_heading, store.remarks);
  for (const std::string& title : table.titles()) check_ratio_heading(title, store.remarks);
}

/// Whether a long table's first amount is formatted as a percentage.
inline bool opens_in_percent(const CellStore& store, const TableReader& table) {
  const auto first = std::find_if(store.cells.begin(), store.cells.end(), [](const auto& cell) {
    return cell.entry.value != 0 && is_money(measure_of(cell));
  });
  return first != store.cells.end() && table.shows_percent(first->place);
}

/// Whether the first amount of money in a long table is written as "40%". `values` are its measures
/// and their columns.
inline bool opens_with_percent_sign(TableReader& table,
                                    std::span<const std::pair<Measure, std::size_t>> values) {
  std::optional<bool> found;
  const auto look = [&](const Row& row) {
    for (const auto& [measure, column] : values) {
      const bool is_amount = row[column].find_first_of("123456789") != std::string_view::npos;
      if (!found && is_money(measure) && is_amount) found = row[column].ends_with('%');
    }
  };
  table.preview(look, 100);
  return found.value_or(false);
}

/// Puts premiums from elsewhere under the table's own labels.
inline void borrow_premiums(CellStore& store, const OriginValues& all) {
  const std::vector<AxisLabel>& origins = store.origins.labels();
  store.premiums.resize(store.segments.size());
  for (std::size_t k = 0; k < store.segments.size(); ++k) {
    Context context;
    context.segment = store.segments[k];
    const OriginValues own = all.segments.empty() ? all : for_segment(all, context, "premium");
    if (own.origins.size() != own.values.size())
      fail<InputError>(Code::mismatched_data, "each premium of the loss ratios needs an origin.");
    for (int id = 0; id < std::ssize(origins); ++id) {
      const Index at = position_of_origin(own.origins, origins[id].text);
      if (at < std::ssize(own.values)) store.premiums[k][id] = own.values[at];
    }
  }
}

/// `whole` is the value that stands for the whole premium.
inline void multiply_by_premiums(CellStore& store, double whole) {
  if (store.premiums_vary)
    fail<InputError>(Code::mismatched_data,
                     "loss ratios need one premium for each origin, and these change from one "
                     "valuation to the next.");
  for (StoredCell& cell : store.cells) {
    if (cell.entry.value == 0 || !is_money(measure_of(cell))) continue;
    const auto premium = premium_of(store, cell);
    if (!premium)
      cell.place.refuse(Code::missing_data, "origin ",
                        at_origins({store.origins[cell.origin].text}),
                        " has a loss ratio but no premium.");
    cell.entry.value *= *premium / whole;
    if (!std::isfinite(cell.entry.value))
      cell.place.refuse(Code::overflow, "the loss ratio times its premium is too large to hold.");
  }
  store.remarks.add(Code::ratios_to_amounts,
                    "The values are loss ratios, and were multiplied by their premiums. If they "
                    "are to stand as they are, give ",
                    mention("values-are", "amounts"), ".");
}

/// Turns loss ratios into amounts, and warns of values that may be ratios.
inline void settle_ratios(CellStore& store, const TableReader& table, const ReadOptions& options) {
  if (options.values_are == ValuesAre::amounts ||
      std::none_of(store.measures.begin(), store.measures.end(), is_money))
    return;
  const bool in_percent = store.in_percent || (store.is_long && opens_in_percent(store, table));
  if (!in_percent && !options.values_are) return check_plain_values(store, table);
  // A cell that shows a percentage already holds the ratio.
  const bool hundreds = options.values_are == ValuesAre::percentages && !in_percent;
  if (!store.premiums.empty()) return multiply_by_premiums(store, hundreds ? 100 : 1);
  if (const OriginValues& given = options.premiums_of_ratios; !given.empty()) {
    if (!options.sum_over.empty() || (store.segments.size() > 1 && given.segments.empty()))
      fail<InputError>(Code::missing_data,
                       "each triangle of loss ratios needs premiums of its own. Put them in a "
                       "column of the table, and name it with ",
                       mention("premium"), ".");
    borrow_premiums(store, given);
    multiply_by_premiums(store, hundreds ? 100 : 1);
    store.rates.clear();  // Those premiums are in the reporting currency.
    return store.premiums.clear();
  }
  if (options.values_are)
    fail<InputError>(Code::missing_option,
                     "loss ratios need their premiums. Name their column with ", mention("premium"),
                     ", or their file with ", mention("premiums"), ".");
  store.remarks.add(Code::ratios_without_premiums,
                    "The values are percentages, so the results are not money, and their totals "
                    "mean nothing. Name a column of premiums with ",
                    mention("premium"), ", or a file of them with ", mention("premiums"), " and ",
                    mention("values-are", "ratios"), ". Or else give ",
                    mention("values-are", "amounts"), ".");
}

}  // namespace runoff::detail
