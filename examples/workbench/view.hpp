#pragma once

#include <optional>
#include <runoff/analysis/review_draft.hpp>
#include <runoff/core/table.hpp>
#include <runoff/io/json.hpp>
#include <string>
#include <string_view>
#include <utility>

#include "exchange.hpp"

/// What the files under views/ share. A view is `Json NAME_view(Draft&, const Query&)`, listed in
/// views.cpp. It takes `draft.state()` once, so that all its figures are of one revision. Any
/// runoff::Error that it throws reaches the page as a refusal.
namespace workbench {

using namespace runoff;

using Draft = ReviewDraft;

/// What follows the question mark in a view's address. An empty value is as good as none.
class Query {
 public:
  explicit Query(Parameters parameters) : parameters_(std::move(parameters)) {}

  /// Empty if it was not given.
  [[nodiscard]] std::string get(std::string_view name) const;
  /// Throws an OptionError if it was not given.
  [[nodiscard]] std::string at(std::string_view name) const;
  /// Empty if it was not given. Throws an OptionError if it is not a whole number.
  [[nodiscard]] std::optional<int> whole_number(std::string_view name) const;

 private:
  Parameters parameters_;
};

/// Throws an OptionError if no line of that name was reviewed.
const LineReview& line_named(const BookReview& review, std::string_view name);

const char* style_name(NumberStyle style);

/// `{total, columns: [{key, heading, style, values}]}`. `total` is whether the last row is one, and
/// `style` is a NumberStyle's name, or null for words.
Json table_json(const Table& table);

/// A list of the same, each with its `name`.
Json tables_json(const NamedTables& tables);

/// The view of this name. Throws an OptionError if there is none.
Json view_named(std::string_view name, Draft& draft, const Query& query);

}  // namespace workbench
