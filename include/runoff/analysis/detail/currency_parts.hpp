#pragma once

#include <runoff/analysis/data_source.hpp>
#include <runoff/io/detail/reading/currency_column.hpp>
#include <utility>
#include <vector>

/// The currencies of a source's files, and the part of its book that is in each.
namespace runoff::detail {

/// Of each of its files that has one.
inline std::vector<CurrencyColumn> currency_columns(const DataSource& source) {
  std::vector<CurrencyColumn> columns;
  const auto look_in = [&](const std::string& name, Contents contents) {
    read_rows(source, name, contents, [&](std::istream& in, const ReadOptions& read) {
      CurrencyColumn found = find_currency_column(in, read);
      if (!found.currencies.empty()) columns.push_back(std::move(found));
    });
  };
  look_in(source.file, Contents::claims);
  for (const std::string& name : source.more_files) look_in(name, Contents::claims);
  for (const auto& one : source.measure_files) look_in(one.second, Contents::claims);
  for (const auto& name : {source.claims_file, source.premiums_file}) {
    if (name) look_in(*name, Contents::any_table);
  }
  return columns;
}

/// Those that it is read in.
inline std::set<std::string> currencies_of(const DataSource& source) {
  if (source.read.in_currency) return {*source.read.in_currency};
  std::set<std::string> all;
  if (!source.read.currency) return all;
  for (CurrencyColumn& column : currency_columns(source)) all.merge(column.currencies);
  return all;
}

/// (more - less) / rate, in the amounts and the premiums. The two have the same cells.
inline Experience money_between(const Experience& more, const Experience& less, double rate) {
  const auto between = [&](Measure measure) -> std::optional<AdditiveTriangle> {
    if (!more.has(measure)) return std::nullopt;
    const Triangle<Cumulative> high = more.triangle(measure);
    const Triangle<Cumulative> low = less.triangle(measure);
    return Triangle<Cumulative>(high.axes(), [&](Index i, Index j) -> std::optional<double> {
      if (!high.observed(i, j)) return std::nullopt;
      return (high.at(i, j) - low.at(i, j)) / rate;
    });
  };
  OriginValues premiums = more.premiums();
  for (std::size_t k = 0; k < premiums.values.size(); ++k)
    premiums.values[k] = (premiums.values[k] - less.premiums().values.at(k)) / rate;
  return Experience({.paid = between(Measure::paid),
                     .incurred = between(Measure::incurred),
                     .premiums = std::move(premiums)});
}

/// `book` is what `source` reads. Its amounts are linear in the rates, so a currency's part is what
/// they gain when its rate is doubled. That holds for every layout, and keeps the book's own axes.
inline BooksByCurrency parts_by_currency(const DataSource& source, const Book& book) {
  const ExchangeRates& rates = source.read.exchange_rates;
  const std::set<std::string> currencies = currencies_of(source);
  BooksByCurrency parts;
  for (const auto& [currency, rate] : rates.rates) {
    if (currency == rates.reporting || !currencies.contains(currency)) continue;
    if (source.read.layer != Layer{}) {
      fail<OptionError>(Code::conflicting_options, "a layer of claims in ", currency,
                        " cannot be restated at other rates. Use ", mention("large"),
                        " in place of ", mention("capped-at"), " or ", mention("excess-of"), ".");
    }
    DataSource dearer = source;
    dearer.read.exchange_rates.rates[currency] = 2 * rate;
    const auto doubled = [](const Experience& one) { return converted(one, 2); };
    const Book more = currencies.size() == 1 ? book.mapped(doubled) : read_book(dearer);
    std::vector<BookSegment> segments;
    for (const BookSegment& line : book)
      segments.push_back(
          {line.name, money_between(more.at(line.name).experience, line.experience, rate)});
    parts.emplace(currency, Book(std::move(segments)));
  }
  return parts;
}

}  // namespace runoff::detail
