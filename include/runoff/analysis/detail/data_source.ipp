#pragma once

#include <filesystem>
#include <iostream>
#include <limits>
#include <memory>
#include <runoff/analysis/data_source.hpp>
#include <runoff/analysis/detail/claim_free_origins.hpp>
#include <runoff/analysis/detail/currency_parts.hpp>
#include <runoff/analysis/detail/file_checks.hpp>
#include <runoff/analysis/detail/recalling.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/segment_sum.hpp>
#include <runoff/io/detail/reading/files.hpp>
#include <runoff/io/detail/reading/text/vocabulary.hpp>
#include <runoff/io/read.hpp>
#include <runoff/io/read_values.hpp>
#include <set>
#include <utility>

namespace runoff {
namespace detail {

inline bool file_exists(const std::string& path) {
  std::error_code absent;
  return std::filesystem::exists(path, absent);
}

inline bool holds_sheets(const DataSource& source, const std::string& path) {
  return source.workbooks && source.workbooks->recognises(path);
}

/// The workbook in which a name that is no path would be a sheet. Empty if it cannot be one.
inline std::string workbook_for(const DataSource& source, const std::string& name) {
  const std::size_t mark = name.rfind('#');
  if (mark == std::string::npos && std::filesystem::path(name).has_extension()) return {};
  if (mark != std::string::npos && mark > 0) return name.substr(0, mark);
  if (file_exists(source.file)) return source.file;
  return source.file.substr(0, source.file.rfind('#'));
}

/// How to read the file of one further measure.
inline DataSource measure_source(DataSource source, Measure measure) {
  ReadOptions& read = source.read;
  const bool money =
      measure == Measure::paid || measure == Measure::incurred || measure == Measure::case_reserves;
  if (!money) read.values_are = ValuesAre::amounts;
  // Loss ratios have their premiums beside them in every file.
  if (read.values_are.value_or(ValuesAre::amounts) == ValuesAre::amounts) read.premium.reset();
  for (auto* column :
       {&read.value, &read.incurred, &read.case_reserves, &read.reported, &read.closed, &read.claim,
        &read.status, &read.report_date, &read.measure_column, &read.event, &read.policy_limit})
    column->reset();
  read.closed_statuses.clear();
  read.measure_levels.clear();
  read.measure.reset();
  if (measure == Measure::case_reserves && read.case_column != CaseColumn::movements)
    source.cumulative = true;
  return source;
}

/// The only triangle of a further file, which was read without knowing its measure.
inline AdditiveTriangle as_measure(const Experience& added, Measure measure) {
  AdditiveTriangle given = added.as_given(added.measure());
  const auto* totals = std::get_if<Triangle<Cumulative>>(&given);
  if (measure != Measure::case_reserves || totals == nullptr) return given;
  // Case reserves do fall.
  return Triangle<Cumulative>(totals->axes(), *totals,
                              totals->remarks().without(Code::looks_incremental));
}

inline Book with_measure_file(const Book& book, const DataSource& source, Measure measure,
                              const std::string& file) {
  const Experience& first = book[0].experience;
  if (first.has(measure) && first.measure() == measure) {
    fail<OptionError>(Code::conflicting_options, "the main file is already ", name_of(measure),
                      ".");
  }
  const Book more = read_book(measure_source(source, measure), file);
  std::vector<BookSegment> segments;
  naming_file(file, [&] {
    if (more.size() != book.size()) {
      fail<InputError>(Code::mismatched_data, "it has ", more.size(),
                       " segments, and the main file ", book.size(), ".");
    }
    for (const auto& [name, experience] : book) {
      const Experience& added = more.at(name).experience;
      segments.push_back({name, experience.with(measure, as_measure(added, measure))});
    }
  });
  Remarks remarks = book.remarks();
  remarks.merge(more.remarks(), message_of("In ", file, ": "));
  return Book(std::move(segments), std::move(remarks));
}

inline void require_one_listing(const DataSource& source) {
  if (source.measure_files.empty()) return;
  fail<OptionError>(Code::conflicting_options,
                    "large claims and layers need every measure claim by claim. Leave out ",
                    mention(text(name_of(source.measure_files.begin()->first), "-file")), ".");
}

inline Axes axes_of_all(const Book& book) {
  std::vector<Experience> all;
  for (const BookSegment& segment : book) all.push_back(segment.experience);
  return common_axes(all);
}

/// With the file of premiums read into the options, where loss ratios can have them.
inline DataSource with_premiums_read(DataSource source) {
  if (!source.premiums_file) return source;
  if (source.read.premium) {
    fail<OptionError>(Code::conflicting_options,
                      "give the premiums as a column or as a file, not both.");
  }
  source.read.premiums_of_ratios = read_premiums(source, *source.premiums_file);
  return source;
}

/// `source` has had its premiums read.
inline Book with_premiums_file(const Book& book, const DataSource& source) {
  const OriginValues& premiums = source.read.premiums_of_ratios;
  if (book.size() > 1 && premiums.segments.empty()) {
    fail<OptionError>(Code::missing_data, "the file of premiums needs a column of lines, headed '",
                      source.read.segment.value_or(""), "'.");
  }
  const auto priced = [&](const Experience& one) { return one.with_premiums(premiums); };
  return with_claim_free_origins(source, book, premiums).mapped(priced);
}

/// Whether an option says that the main file is paid, or the name of its column, sheet or file.
inline bool is_called_paid(const DataSource& source) {
  if (source.read.measure == Measure::paid || source.read.measure_column) return true;
  if (source.read.value) return names_only_paid(*source.read.value);
  const FilePart part = locate_file(source, source.file);
  if (names_only_paid(part.sheet.value_or(std::filesystem::path(part.path).stem().string())))
    return true;
  std::error_code absent;
  if (!std::filesystem::is_regular_file(part.path, absent)) return false;
  std::optional<std::string> heading;
  read_rows(source, source.file, Contents::claims, [&](std::istream& in, const ReadOptions& read) {
    heading = suggest_columns(in, read).options.value;
  });
  return heading && names_only_paid(*heading);
}

/// Warns of a main file that could as well include the case reserves of another.
inline Book doubting_paid(const Book& book, const DataSource& source) {
  const auto reserves = source.measure_files.find(Measure::case_reserves);
  if (reserves == source.measure_files.end() || source.read.incurred ||
      source.measure_files.contains(Measure::incurred) ||
      book[0].experience.measure() != Measure::paid || !paid_covers_case(book) ||
      is_called_paid(source))
    return book;
  const Message words = message_of(
      "The main file was read as paid, but it is never less than the case reserves of ",
      reserves->second, " and may include them. If it is incurred, leave out ",
      mention("case-file"), " and give ", mention("measure", "incurred"), ". If it is paid, give ",
      mention("measure", "paid"), ", or put 'paid' in its name.");
  return with_reading_remark(book, {Code::may_be_incurred, words}, source.read.segment.has_value());
}

/// Warns of values that are far too small for the premiums of another file.
inline Book doubting_amounts(const Book& book, const DataSource& source,
                             const OriginValues& premiums) {
  if (source.read.values_are || source.read.claim || !are_small_for_premiums(book, premiums) ||
      reading_remarks(source, book).has(Code::looks_like_ratios))
    return book;
  const Message words = message_of(
      "No latest value reaches 2% of its premium. If they are loss ratios, put the premiums in a "
      "column of their table, and give ",
      mention("premium"), " and ", mention("values-are"), ". If not, give ",
      mention("values-are", "amounts"), ".");
  return with_reading_remark(book, {Code::looks_like_ratios, words},
                             source.read.segment.has_value());
}

inline Book with_other_files(Book book, const DataSource& source) {
  for (const auto& [measure, file] : source.measure_files)
    book = with_measure_file(book, source, measure, file);
  book = doubting_paid(book, source);
  if (!source.measure_files.empty() && source.read.measure)
    book = book.with_measure(*source.read.measure);
  return source.premiums_file ? with_premiums_file(book, source) : book;
}

inline OpenTable open_table(const DataSource& source, const std::string& name, Contents contents) {
  const FilePart part = locate_file(source, name);
  ReadOptions options = source.read;
  if (holds_sheets(source, part.path)) {
    options.dialect.range.reset();
    SheetOptions wanted{part.sheet, part.range, std::nullopt};
    if (contents == Contents::claims) wanted.claims = options;
    const std::shared_ptr<Sheet> rows = source.workbooks->open(part.path, wanted);
    return {rows, options.dialect, text(part.path, ", sheet '", rows->name(), "'")};
  }
  if (part.sheet) {
    fail<OptionError>(Code::not_applicable, mention("sheet"), " is for a workbook, and ", part.path,
                      " is not one.");
  }
  options.dialect.range = part.range;
  if (part.path == "-") return opener_of(std::cin, options.dialect)();
  return {std::make_shared<std::ifstream>(open_file(part.path)), options.dialect, part.path};
}

inline TableOpener opener_of(const DataSource& source, const std::string& name, Contents contents) {
  return [&source, name, contents, opened = false]() mutable {
    std::error_code absent;
    if (opened && !std::filesystem::is_regular_file(locate_file(source, name).path, absent))
      refuse_second_reading();
    opened = true;
    return open_table(source, name, contents);
  };
}

inline void check_distinct(const DataSource& source, const std::vector<std::string>& names) {
  std::set<std::string> seen;
  for (const std::string& name : names) {
    const FilePart part = locate_file(source, name);
    const auto path = std::filesystem::path(part.path).lexically_normal();
    if (!seen.insert(
                 text(path.string(), "#", part.sheet.value_or(""), "!", part.range.value_or("")))
             .second)
      fail<OptionError>(Code::duplicate, name, " is given twice.");
  }
}

/// A file alone, or the main one with all that is joined to it.
inline TableSources sources_of(const DataSource& source, const std::string& name) {
  std::vector<std::string> names{name};
  TableSources sources;
  if (name == source.file) {
    names.insert(names.end(), source.more_files.begin(), source.more_files.end());
    if (source.claims_file && !source.read.claim)
      fail<OptionError>(Code::missing_option, mention("claims-file"), " needs ", mention("claim"),
                        ", the column that both files have.");
    if (source.claims_file)
      sources.claims = opener_of(source, *source.claims_file, Contents::any_table);
  }
  check_distinct(source, names);
  for (const std::string& one : names)
    sources.files.push_back(opener_of(source, one, Contents::claims));
  return sources;
}

}  // namespace detail

RUNOFF_INLINE FilePart locate_file(const DataSource& source, const std::string& name) {
  FilePart part{name};
  const auto& more = source.more_files;
  if (name == source.file || std::find(more.begin(), more.end(), name) != more.end())
    part = {name, source.sheet, source.read.dialect.range};
  if (name == "-" || detail::file_exists(name)) return part;
  const std::string workbook = detail::workbook_for(source, name);
  if (!detail::holds_sheets(source, workbook)) return part;
  part.path = workbook;
  const std::string inside = name.substr(name.rfind('#') + 1);
  const std::size_t cells = inside.rfind('!');
  if (cells != 0) part.sheet = inside.substr(0, cells);
  if (cells != std::string::npos) part.range = inside.substr(cells + 1);
  return part;
}

RUNOFF_INLINE void read_rows(const DataSource& source, const std::string& name, Contents contents,
                             const std::function<void(std::istream&, const ReadOptions&)>& read) {
  const detail::OpenTable table = detail::open_table(source, name, contents);
  ReadOptions options = source.read;
  options.dialect = table.dialect;
  detail::naming_file(table.name, [&] { read(*table.rows, options); });
}

RUNOFF_INLINE Book read_book(const DataSource& source, const std::string& name) {
  using detail::CellBasis;
  return detail::read_cells(detail::sources_of(source, name), source.read,
                            source.cumulative ? CellBasis::cumulative : CellBasis::incremental);
}

RUNOFF_INLINE Book read_book(const DataSource& source) {
  if (source.measure_files.empty() && !source.premiums_file) return read_book(source, source.file);
  if (source.read.layer != Layer{}) detail::require_one_listing(source);
  const DataSource priced = detail::with_premiums_read(source);
  DataSource alone = priced;
  // The measure that is chosen may be in one of the other files.
  if (!source.measure_files.empty()) alone.read.measure.reset();
  const Book book = read_book(alone, source.file);
  return detail::recalling(reading_remarks(source, book),
                           [&] { return detail::with_other_files(book, priced); });
}

RUNOFF_INLINE ClaimBook read_claim_book(const DataSource& source, const ClaimSelection& selection) {
  using detail::CellBasis;
  detail::require_one_listing(source);
  const DataSource priced = detail::with_premiums_read(source);
  const CellBasis basis = source.cumulative ? CellBasis::cumulative : CellBasis::incremental;
  ClaimBook all = detail::read_claim_book(detail::sources_of(priced, priced.file), priced.read,
                                          basis, selection);
  if (!source.premiums_file) return all;
  all.gross = detail::recalling(reading_remarks(source, all.gross),
                                [&] { return detail::with_premiums_file(all.gross, priced); });
  for (auto& [name, claims] : all.claims)
    claims = claims.with_earlier_origins(all.gross.at(name).experience.axes());
  return all;
}

RUNOFF_INLINE Book with_claim_free_origins(const Book& listing, const OriginValues& premiums) {
  if (!listing[0].experience.axes().timeline()) return listing;
  const Axes whole = detail::axes_of_all(listing);
  return listing.mapped([&](const Experience& one) {
    const Experience longer = detail::counting_claim_free(one, premiums, whole);
    return detail::doubting_earlier_premiums(longer, premiums, {});
  });
}

RUNOFF_INLINE Book with_claim_free_origins(const DataSource& source, const Book& book,
                                           const OriginValues& premiums) {
  Book checked = detail::doubting_amounts(book, source, premiums);
  if (source.cumulative || !book[0].experience.axes().timeline()) return checked;
  if (source.read.claim || source.read.grain) return with_claim_free_origins(checked, premiums);
  const std::string first = detail::axes_of_all(book).origin_label(0);
  return checked.mapped([&](const Experience& one) {
    return detail::doubting_earlier_premiums(one, premiums, first);
  });
}

RUNOFF_INLINE Book read_market(const DataSource& source, const std::string& name) {
  DataSource market = source;
  market.read.where.clear();
  market.read.currency = market.read.in_currency = std::nullopt;
  market.read.premiums_of_ratios = {};
  market.read.cut_back = 0;  // The method leaves out what comes after the valuation.
  if (source.market_segment) market.read.segment = source.market_segment;
  if (market.read.premium && name != "-") {
    try {
      return read_book(market, name);
    } catch (const InputError&) {
      market.read.premium.reset();
    }
  }
  try {
    return read_book(market, name);
  } catch (const InputError& error) {
    if (market.read.segment) throw;
    detail::fail<InputError>(error.code(), error.refusal(),
                             " If the market has several segments, give ",
                             mention("market-segment"), ".");
  }
}

RUNOFF_INLINE BooksByCurrency read_by_currency(const DataSource& source) {
  return detail::parts_by_currency(source, read_book(source));
}

RUNOFF_INLINE OriginValues read_origin_values(const DataSource& source, const std::string& name) {
  OriginValues values;
  read_rows(source, name, Contents::any_table, [&](std::istream& in, const ReadOptions& read) {
    values = read_origin_values(
        in, {source.column, read.dialect, read.segment, read.where, read.sum_over});
  });
  return values;
}

RUNOFF_INLINE OriginValues read_premiums(const DataSource& source, const std::string& name) {
  OriginValues values;
  read_rows(source, name, Contents::any_table, [&](std::istream& in, const ReadOptions& read) {
    values = read_origin_values(
        in, {source.column, read.dialect, read.segment, read.where, read.sum_over, read.currency,
             read.in_currency, read.exchange_rates});
  });
  return values;
}

RUNOFF_INLINE Pattern read_pattern(const DataSource& source, const std::string& name) {
  const auto in_column = [&](const std::optional<std::string>& column) {
    Pattern pattern;
    read_rows(source, name, Contents::any_table, [&](std::istream& in, const ReadOptions& read) {
      pattern = read_pattern(in, {column, read.dialect, read.segment, read.where});
    });
    return pattern;
  };
  // The column may be that of another file, so it serves only where there is a choice.
  try {
    return in_column(std::nullopt);
  } catch (const InputError& error) {
    if (!source.column || error.refusal().code != Code::ambiguous_column) throw;
    return in_column(source.column);
  }
}

RUNOFF_INLINE Dependence read_correlations(const DataSource& source, const std::string& name) {
  Dependence dependence;
  read_rows(source, name, Contents::any_table, [&](std::istream& in, const ReadOptions& read) {
    dependence = read_correlations(in, read.dialect);
  });
  return dependence;
}

namespace detail {

/// As the value of an option.
inline OriginValues link_ratios_in(const DataSource& source, const std::string& name) {
  OriginValues cells;
  read_rows(source, name, Contents::any_table, [&](std::istream& in, const ReadOptions& read) {
    for (const EditedRatio& edit : read_link_ratios(in, read.dialect)) {
      cells.origins.push_back(text(edit.origin, ":", edit.step));
      cells.values.push_back(edit.ratio.value_or(std::numeric_limits<double>::quiet_NaN()));
    }
  });
  return cells;
}

}  // namespace detail

RUNOFF_INLINE bool is_read_from_file(OptionKind kind) {
  return kind == OptionKind::origin_values || kind == OptionKind::pattern ||
         kind == OptionKind::book || kind == OptionKind::link_ratios;
}

RUNOFF_INLINE OptionValue read_option(const DataSource& source, OptionKind kind,
                                      const std::string& name) {
  if (kind == OptionKind::origin_values) return read_origin_values(source, name);
  if (kind == OptionKind::pattern) return read_pattern(source, name);
  if (kind == OptionKind::link_ratios) return detail::link_ratios_in(source, name);
  if (kind == OptionKind::book) return std::make_shared<const Book>(read_market(source, name));
  detail::fail<OptionError>(Code::not_applicable,
                            "an option of this kind is not read from a file.");
}

RUNOFF_INLINE Remarks reading_remarks(const DataSource& source, const Book& book) {
  return source.read.segment ? book.remarks() : book[0].experience.remarks();
}

}  // namespace runoff
