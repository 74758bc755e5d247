#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <runoff/core/error.hpp>
#include <runoff/core/notes.hpp>
#include <runoff/regression/design.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// A column of categories: its distinct levels, and each row's position among them.
struct Categories {
  std::vector<std::string> levels = {};
  std::vector<std::uint32_t> codes = {};
};

/// A table with a row for each policy, and named columns of categories or of numbers.
class Policies {
 public:
  Policies& add(const std::string& name, Categories column) {
    set_size(name, std::ssize(column.codes));
    if (std::any_of(column.codes.begin(), column.codes.end(),
                    [&](std::uint32_t code) { return code >= column.levels.size(); })) {
      detail::fail<InputError>("column ", detail::in_quotes(name), " has a code without a level.");
    }
    categories_[name] = std::move(column);
    return *this;
  }

  Policies& add(const std::string& name, const std::vector<std::string>& labels) {
    Categories column;
    std::map<std::string_view, std::uint32_t> known;
    for (const auto& label : labels) {
      const auto [at, is_new] = known.emplace(label, known.size());
      if (is_new) column.levels.push_back(label);
      column.codes.push_back(at->second);
    }
    return add(name, std::move(column));
  }

  Policies& add(const std::string& name, std::vector<double> numbers) {
    set_size(name, std::ssize(numbers));
    const auto bad =
        std::find_if(numbers.begin(), numbers.end(), [](double x) { return !std::isfinite(x); });
    if (bad != numbers.end())
      detail::fail<InputError>(row_name(bad - numbers.begin()), ": ", detail::in_quotes(name),
                               " is not a finite number.");
    numbers_[name] = std::move(numbers);
    return *this;
  }

  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] const Categories& categories(const std::string& name) const {
    return column(categories_, name, "categories");
  }
  [[nodiscard]] const std::vector<double>& numbers(const std::string& name) const {
    return column(numbers_, name, "numbers");
  }
  [[nodiscard]] Remarks remarks() const { return notes(); }  // TRANSITIONAL
  [[nodiscard]] const Notes& notes() const { return notes_; }

  /// Says where the rows came from: `lines` gives a row's line wherever it is not one more than the
  /// last's.
  Policies& set_source(std::map<Index, Index> lines, Notes notes) {
    lines_ = std::move(lines);
    notes_ = std::move(notes);
    return *this;
  }

  /// The row's line in its file, or else its number from 1.
  [[nodiscard]] Index line(Index row) const {
    const auto after = lines_.upper_bound(row);
    return after == lines_.begin() ? row + 1
                                   : std::prev(after)->second + row - std::prev(after)->first;
  }

  [[nodiscard]] std::string row_name(Index row) const {
    return detail::text(lines_.empty() ? "row " : "line ", line(row));
  }

 private:
  template <class Column>
  static const Column& column(const std::map<std::string, Column>& all, const std::string& name,
                              std::string_view kind) {
    const auto found = all.find(name);
    if (found == all.end())
      detail::fail<OptionError>("the policies have no column of ", kind, " named ",
                                detail::in_quotes(name), ".");
    return found->second;
  }

  void set_size(const std::string& name, Index rows) {
    if (rows != size_ && !(categories_.empty() && numbers_.empty())) {
      detail::fail<InputError>("column ", detail::in_quotes(name), " has ",
                               detail::counted(rows, "row"), ", and the others have ", size_, ".");
    }
    if (rows > 2'000'000'000)
      detail::fail<LimitError>("a table can have 2,000,000,000 policies, not ", rows, ".");
    size_ = rows;
  }

  std::map<std::string, Categories> categories_;
  std::map<std::string, std::vector<double>> numbers_;
  std::map<Index, Index> lines_;
  Index size_ = 0;
  Notes notes_;
};

/// The columns that a model reads.
struct PolicyColumns {
  std::vector<std::string> categories = {};
  std::vector<std::string> numbers = {};
};

}  // namespace runoff
