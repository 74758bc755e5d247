#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/rating/policies.hpp>

namespace runoff {

RUNOFF_INLINE Policies& Policies::add(const std::string& name, Categories column) {
  set_size(name, std::ssize(column.codes));
  if (std::any_of(column.codes.begin(), column.codes.end(),
                  [&](std::uint32_t code) { return code >= column.levels.size(); })) {
    detail::fail<InputError>(Code::invalid_value, "column ", detail::in_quotes(name),
                             " has a code without a level.");
  }
  categories_[name] = std::move(column);
  return *this;
}

RUNOFF_INLINE Policies& Policies::add(const std::string& name,
                                      const std::vector<std::string>& labels) {
  Categories column;
  std::map<std::string_view, std::uint32_t> known;
  for (const auto& label : labels) {
    const auto [at, is_new] = known.emplace(label, known.size());
    if (is_new) column.levels.push_back(label);
    column.codes.push_back(at->second);
  }
  return add(name, std::move(column));
}

RUNOFF_INLINE Policies& Policies::add(const std::string& name, std::vector<double> numbers) {
  set_size(name, std::ssize(numbers));
  const auto bad =
      std::find_if(numbers.begin(), numbers.end(), [](double x) { return !std::isfinite(x); });
  if (bad != numbers.end())
    detail::fail<InputError>(Code::invalid_value, detail::at_row(*this, bad - numbers.begin()),
                             ": ", detail::in_quotes(name), " is not a finite number.");
  numbers_[name] = std::move(numbers);
  return *this;
}

RUNOFF_INLINE Index Policies::line(Index row) const {
  const auto after = lines_.upper_bound(row);
  if (after == lines_.begin()) return row + 1;
  const auto [known_row, known_line] = *std::prev(after);
  return known_line + row - known_row;
}

RUNOFF_INLINE void Policies::set_size(const std::string& name, Index rows) {
  if (rows != size_ && !(categories_.empty() && numbers_.empty())) {
    detail::fail<InputError>(Code::mismatched_data, "column ", detail::in_quotes(name), " has ",
                             detail::counted(rows, "row"), ", and the others have ", size_, ".");
  }
  if (rows > 2'000'000'000)
    detail::fail<LimitError>(Code::over_limit, "a table can have 2,000,000,000 policies, not ",
                             rows, ".");
  size_ = rows;
}

RUNOFF_INLINE Message detail::at_row(const Policies& policies, Index row) {
  const Index line = policies.line(row);
  if (policies.lines_.empty()) return message_of("row ", line);
  return detail::at_line(line);
}

}  // namespace runoff
