#pragma once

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

class Policies;

namespace detail {

/// "line 12", with its place, or "row 11" if the table was not read from a file.
Message at_row(const Policies& policies, Index row);

}  // namespace detail

/// A table with a row for each policy, and named columns of categories or of numbers.
class Policies {
 public:
  Policies& add(const std::string& name, Categories column);
  Policies& add(const std::string& name, const std::vector<std::string>& labels);
  Policies& add(const std::string& name, std::vector<double> numbers);

  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] const Categories& categories(const std::string& name) const {
    return column(categories_, name, "categories");
  }
  [[nodiscard]] const std::vector<double>& numbers(const std::string& name) const {
    return column(numbers_, name, "numbers");
  }
  [[nodiscard]] const Remarks& remarks() const { return remarks_; }
  [[nodiscard]] const Notes& notes() const { return remarks_.notes(); }

  /// Says where the rows came from: `lines` gives a row's line wherever it is not one more than the
  /// last's.
  Policies& set_source(std::map<Index, Index> lines, Remarks remarks) {
    lines_ = std::move(lines);
    remarks_ = std::move(remarks);
    return *this;
  }

  /// The row's line in its file, or else its number from 1.
  [[nodiscard]] Index line(Index row) const;

  [[nodiscard]] std::string row_name(Index row) const { return detail::at_row(*this, row).text; }

 private:
  friend Message detail::at_row(const Policies& policies, Index row);

  template <class Column>
  static const Column& column(const std::map<std::string, Column>& all, const std::string& name,
                              std::string_view kind) {
    const auto found = all.find(name);
    if (found == all.end())
      detail::fail<OptionError>(Code::unknown_name, "the policies have no column of ", kind,
                                " named ", detail::in_quotes(name), ".");
    return found->second;
  }

  void set_size(const std::string& name, Index rows);

  std::map<std::string, Categories> categories_;
  std::map<std::string, std::vector<double>> numbers_;
  std::map<Index, Index> lines_;
  Index size_ = 0;
  Remarks remarks_;
};

/// The columns that a model reads.
struct PolicyColumns {
  std::vector<std::string> categories = {};
  std::vector<std::string> numbers = {};
};

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/rating/detail/policies.ipp>
#endif
