#pragma once

#include <map>
#include <runoff/core/book.hpp>
#include <runoff/core/describer.hpp>
#include <string>

/// Amounts in several currencies, restated in one. docs/books.md has the method.
namespace runoff {

/// The currency of report, and the closing rates into it.
///
///     const ExchangeRates rates{"EUR", {{"USD", 0.92}}};  // 1 USD = 0.92 EUR
struct ExchangeRates {
  std::string reporting = {};
  /// What one unit of each other currency is worth in the reporting one.
  std::map<std::string, double> rates = {};

  /// What an amount in a currency is multiplied by. Throws an InputError that names one without a
  /// rate.
  [[nodiscard]] double rate_of(const std::string& currency) const;

  /// Throws an OptionError unless it names its currency, and every rate is positive.
  void check() const;

  void describe(Describer auto& list) {
    list.option("reporting", reporting, "The currency of all results").form("CURRENCY");
  }

  bool operator==(const ExchangeRates&) const = default;
};

/// The part of a book that is in each currency, in that currency's own units.
using BooksByCurrency = std::map<std::string, Book>;

/// With every amount of money times `rate`, over its whole history. Counts stay as they are.
Experience converted(const Experience& experience, double rate);

/// Each line's parts, converted and added up. An origin that a part lacks counts as zero there.
/// The parts of a line need the same measures, grain and date.
Book in_reporting_currency(const BooksByCurrency& parts, const ExchangeRates& rates);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/accounts/detail/currencies.ipp>
#endif
