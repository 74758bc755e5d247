#pragma once

#include <runoff/analysis/detail/currency_parts.hpp>
#include <runoff/analysis/detail/review_file/data_table.ipp>

/// The table [currencies], and the check that no currency goes unconverted.
namespace runoff::detail::review_file {

inline std::optional<ExchangeRates> read_currencies(const Section& file) {
  const auto table = file.find("currencies");
  if (!table) return std::nullopt;
  constexpr auto example =
      R"(reporting = "EUR" and rates = { USD = 0.92 }, which says that 1 USD is worth 0.92 EUR.)";
  const Words keys{"reporting", "rates", "reason"};
  for (const Entry& entry : table->members()) {
    if (find_choice(keys, entry.key())) continue;
    entry.refuse(Code::unknown_name, no_such("key", entry.key(), keys), " Write ", example);
  }
  const Section section(*table, keys);
  const auto reporting = section.find("reporting");
  if (!reporting) table->refuse(Code::missing_option, "[currencies] needs keys such as ", example);
  ExchangeRates rates{reporting->words()};
  reporting->placing([&] { rates.check(); });
  for (const Entry& rate : section.members_of("rates")) {
    rates.rates[rate.key()] = rate.number();
    rate.placing([&] { rates.check(); });
  }
  return rates;
}

/// `keys` are those of a table of data.
inline void set_currency(KeyedSource& source, const std::vector<Entry>& keys,
                         const std::optional<ExchangeRates>& rates) {
  ReadOptions& read = source.read;
  for (const Entry& key : keys) {
    const bool is_column = key.key() == "currency";
    if (key.is_false() || (!is_column && key.key() != "in-currency")) continue;
    if (!rates) key.refuse(Code::missing_option, "'", key.key(), "' needs a table [currencies].");
    const std::string name = key.words();
    const auto rate = attempt("", [&] { return rates->rate_of(name); });
    if (is_column && rate.result) {
      key.refuse(Code::malformed_option, "'currency' names a column. If the whole file is in ",
                 name, ", give ", mention("in-currency", name), ".");
    }
    if (!is_column && !rate.result) key.refuse(rate.reason().code, rate.reason());
    (is_column ? read.currency : read.in_currency) = name;
    read.exchange_rates = *rates;
    source.keys += rates->reporting;
    for (const auto& one : rates->rates)
      source.keys += text(";", one.first, "=", exact(one.second));
  }
}

/// Looks in the files whose currency is not stated for a column that gives it.
class UnnamedCurrencies {
 public:
  /// Under a reporting currency, any other is refused.
  void add(const Entry& table, const KeyedSource& source, const std::optional<ExchangeRates>& rates,
           Folder& folder) {
    if (source.read.currency || source.read.in_currency) return;
    const auto columns = folder.once({"currency columns", source.keys}, [&] {
      return attempt("", [&] { return currency_columns(source); }).result;
    });
    for (const CurrencyColumn& column : columns.value_or(std::vector<CurrencyColumn>{})) {
      heading_ = column.heading;
      found_.insert(column.currencies.begin(), column.currencies.end());
      if (!rates || column.currencies == std::set{rates->reporting}) continue;
      table.refuse(Code::missing_option, "column ", in_quotes(heading_), " has ", names(),
                   ". To convert the amounts, give ", mention("currency", heading_),
                   ". If they are converted already, give ",
                   mention("in-currency", rates->reporting), ".");
    }
  }

  [[nodiscard]] Remarks remarks() const {
    Remarks remarks;
    if (found_.size() < 2) return remarks;
    remarks.add(Code::currencies_added, "The review adds up amounts in ", names(),
                " as they stand. To convert them, give ", mention("currency", heading_),
                " with the data, and the rates in a table [currencies].");
    return remarks;
  }

 private:
  [[nodiscard]] std::string names() const { return listed(Words(found_.begin(), found_.end())); }

  std::string heading_;
  std::set<std::string> found_;
};

}  // namespace runoff::detail::review_file
