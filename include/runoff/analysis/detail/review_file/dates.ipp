#pragma once

#include <runoff/analysis/detail/review_file/data_table.ipp>
#include <runoff/analysis/review_plan.hpp>
#include <runoff/core/attempt.hpp>

/// The keys `valuation` and `data-to`.
namespace runoff::detail::review_file {

/// The date up to which the data are read, as a key of theirs.
inline std::optional<Entry> end_of_data(const Section& file) {
  const auto data_to = file.find("data-to");
  if (!data_to) return file.find("valuation");
  if (!file.find("valuation"))
    data_to->refuse(Code::missing_option, "'data-to' needs a later 'valuation'.");
  return data_to->under("valuation");
}

inline Month month_end(const Entry& entry, const DataSource& source) {
  ReadOptions read{.fiscal_start = source.read.fiscal_start};
  entry.placing([&] { read.value_at(entry.words()); });
  if (read.valuation_day) {
    entry.refuse(Code::out_of_range, "for an early close, ", in_quotes(entry.key()),
                 " must be the end of a month.");
  }
  return read.valuation.value();
}

inline void read_early_close(const Section& file, const Book& book, const DataSource& source,
                             ReviewPlan& plan) {
  const auto data_to = file.find("data-to");
  if (!data_to) return;
  const Month month = month_end(*data_to, source);
  plan.valuation = month_end(file.find("valuation").value(), source);
  if (plan.valuation < month)
    data_to->refuse(Code::out_of_range, "'data-to' is after the valuation.");
  const auto ends_then = [&](const BookSegment& line) {
    return line.experience.axes().valuation() == month;
  };
  if (std::none_of(book.begin(), book.end(), ends_then)) {
    data_to->refuse(Code::missing_data, "the data have no diagonal at the end of ",
                    to_string(month), ".");
  }
}

}  // namespace runoff::detail::review_file
