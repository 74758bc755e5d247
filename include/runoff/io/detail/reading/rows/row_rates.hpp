#pragma once

#include <optional>
#include <runoff/accounts/currencies.hpp>
#include <runoff/core/attempt.hpp>
#include <runoff/io/detail/reading/rows/table_reader.hpp>
#include <string>

namespace runoff::detail {

/// What each row's amounts are multiplied by, to be in the reporting currency.
class RowRates {
 public:
  /// The rates must outlive it.
  RowRates(const TableReader& table, const std::optional<std::string>& column,
           const std::optional<std::string>& in_currency, const ExchangeRates& rates)
      : rates_(&rates) {
    if (!column && !in_currency) return;
    if (column && in_currency) {
      fail<OptionError>(Code::conflicting_options,
                        "give a column of currencies or the currency of the whole file, not both.");
    }
    rates.check();
    if (column) column_ = table.column(*column);
    if (in_currency) rate_ = rates.rate_of(*in_currency);
  }

  [[nodiscard]] const std::optional<std::size_t>& column() const { return column_; }

  /// That of every row, if there is no column.
  [[nodiscard]] double of_file() const { return rate_; }

  double of(const Row& row) {
    if (column_ && (row[*column_] != currency_ || currency_.empty())) look_up(row, *column_);
    return rate_;
  }

 private:
  void look_up(const Row& row, std::size_t column) {
    currency_ = row[column];
    if (currency_.empty()) row.place(column).refuse(Code::missing_data, "the currency is empty.");
    const auto rate = attempt("", [&] { return rates_->rate_of(currency_); });
    if (!rate.result) row.place(column).refuse(rate.reason().code, rate.reason());
    rate_ = *rate.result;
  }

  const ExchangeRates* rates_;
  std::optional<std::size_t> column_;
  std::string currency_;  ///< Of the latest row.
  double rate_ = 1;
};

}  // namespace runoff::detail
