#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <runoff/analysis/review_check.hpp>
#include <runoff/core/detail/lists.hpp>
#include <runoff/core/detail/plain_number.hpp>
#include <utility>

/// Walks two reviews' JSON side by side. It knows how rows are labelled, and no figure by name, so
/// whatever a review writes is compared.
namespace runoff::detail {

/// Null unless it is there and of this kind.
inline const Json* of_kind(const Json* json, Json::Kind kind) {
  return json != nullptr && json->kind() == kind ? json : nullptr;
}

inline const Json* member_or_null(const Json* object, std::string_view key) {
  return object != nullptr ? object->find(key) : nullptr;
}

inline void require_tolerance(double tolerance) {
  if (tolerance >= 0 && tolerance < 1) return;
  fail<OptionError>(Code::out_of_range, mention("tolerance"),
                    " is a share of each figure, from 0 to below 1, such as 1e-6.");
}

/// Those of equal size keep their order.
template <class Item, std::invocable<const Item&> Size>
std::vector<Item> from_largest_size(std::vector<Item> items, const Size& size) {
  std::multimap<double, Item, std::greater<>> sorted;
  for (Item& item : items) {
    const double key = size(item);
    sorted.emplace(key, std::move(item));
  }
  items.clear();
  for (auto& one : sorted) items.push_back(std::move(one.second));
  return items;
}

struct ResultTolerance {
  double relative = 0;
  double absolute = 0;

  [[nodiscard]] bool allows(double a, double b) const {
    return std::abs(a - b) <= std::max(absolute, relative * std::max(std::abs(a), std::abs(b)));
  }

  /// Words may hold a decimal fraction with all its digits, as a convention does.
  [[nodiscard]] bool allows(std::string_view a, std::string_view b) const {
    while (a != b) {
      const std::string_view first = take_piece(a);
      const std::string_view second = take_piece(b);
      if (first == second) continue;
      const auto x = plain_number(first);
      const auto y = plain_number(second);
      const bool are_fractions = is_among(first, '.') && is_among(second, '.');
      if (!x || !y || !are_fractions || !ResultTolerance{relative}.allows(*x, *y)) return false;
    }
    return true;
  }

 private:
  /// A run of digits and points, or else one byte.
  static std::string_view take_piece(std::string_view& words) {
    const std::size_t digits = words.find_first_not_of("0123456789.");
    const std::string_view piece = words.substr(0, std::max<std::size_t>(digits, 1));
    words.remove_prefix(piece.size());
    return piece;
  }
};

/// An item of a list, with what tells it from the others.
struct ResultRow {
  const Json* json = nullptr;
  std::string line = {};
  std::string origin = {};
  std::string label = {};
};

inline std::string words_or_empty(const Json& row, std::string_view key) {
  const Json* words = of_kind(row.find(key), Json::Kind::words);
  return words != nullptr ? words->words() : "";
}

/// Its name, or else its words under the usual keys of labels, or else its first member's.
inline std::string row_label(const Json& row) {
  if (row.find("name") != nullptr) return words_or_empty(row, "name");
  std::vector<std::string> parts;
  for (const char* key :
       {"code", "kind", "subject", "change", "period", "date", "year", "method"}) {
    if (std::string words = words_or_empty(row, key); !words.empty())
      parts.push_back(std::move(words));
  }
  if (!parts.empty() || row.keys().empty()) return joined(parts);
  const bool is_place = is_among(std::array{"segment", "line", "origin"}, row.keys()[0]);
  return is_place ? "" : words_or_empty(row, row.keys()[0]);
}

/// Items without a label are numbered from 1, and so are those that repeat one.
inline std::vector<ResultRow> result_rows(const Json* list, bool are_lines) {
  std::vector<ResultRow> rows;
  if (list == nullptr) return rows;
  std::map<std::array<std::string, 3>, int> counts;
  for (const Json& item : list->list()) {
    ResultRow row{&item, words_or_empty(item, "segment"), words_or_empty(item, "origin"),
                  are_lines ? "" : row_label(item)};
    if (row.line.empty()) row.line = words_or_empty(item, "line");
    const int count = ++counts[{row.line, row.origin, row.label}];
    const bool is_bare = row.line.empty() && row.origin.empty() && row.label.empty();
    if (is_bare || count > 1) row.label += (row.label.empty() ? "" : ", ") + std::to_string(count);
    rows.push_back(std::move(row));
  }
  return rows;
}

// NOLINTBEGIN(misc-no-recursion): a document is a tree, and its depth is limited.

class ResultWalk {
 public:
  /// With `saved_figures_alone`, words do not count, nor do keys that were not written then.
  ResultWalk(ReviewCheck& check, ResultTolerance tolerance, bool saved_figures_alone)
      : check_(&check), tolerance_(tolerance), saved_figures_alone_(saved_figures_alone) {}

  /// Either may be null.
  void compare(const Json* then, const Json* now, const ResultPlace& place = {}) {
    using Kind = Json::Kind;
    compare_numbers(of_kind(then, Kind::number), of_kind(now, Kind::number), place);
    if (!saved_figures_alone_) compare_words(words_of(then), words_of(now), place);
    compare_objects(of_kind(then, Kind::object), of_kind(now, Kind::object), place);
    compare_lists(of_kind(then, Kind::list), of_kind(now, Kind::list), place);
  }

 private:
  static std::optional<std::string> words_of(const Json* json) {
    if (of_kind(json, Json::Kind::flag) != nullptr) return json->flag() ? "true" : "false";
    if (of_kind(json, Json::Kind::words) != nullptr) return json->words();
    return std::nullopt;
  }

  void compare_numbers(const Json* then, const Json* now, const ResultPlace& place) {
    if (then == nullptr && now == nullptr) return;
    ++check_->compared;
    if (then != nullptr && now != nullptr && tolerance_.allows(then->number(), now->number()))
      return;
    const auto value = [](const Json* json) {
      return json != nullptr ? std::optional(json->number()) : std::nullopt;
    };
    check_->figures.push_back({place, value(then), value(now)});
  }

  void compare_words(const std::optional<std::string>& then, const std::optional<std::string>& now,
                     const ResultPlace& place) {
    if (!tolerance_.allows(then.value_or(""), now.value_or("")))
      check_->words.push_back({place, then, now});
  }

  void compare_objects(const Json* then, const Json* now, const ResultPlace& place) {
    if (then != nullptr) {
      for (const std::string& key : then->keys()) compare_member(then, now, key, place);
    }
    if (now == nullptr || (saved_figures_alone_ && then != nullptr)) return;
    for (const std::string& key : now->keys()) {
      if (member_or_null(then, key) == nullptr) compare_member(then, now, key, place);
    }
  }

  /// Remarks count by their codes, as their words and places may hold paths and line numbers.
  static bool is_passed_over(const std::string& key, const ResultPlace& place) {
    if (key == "notes" || key == "warnings") return true;
    if (place.key.empty() && (key == "provenance" || key == "version")) return true;
    return place.key.find("remarks[") != std::string::npos && key != "level" && key != "accepted";
  }

  void compare_member(const Json* then, const Json* now, const std::string& key,
                      ResultPlace place) {
    if (is_passed_over(key, place)) return;
    if (key == "total" && place.key.empty()) {
      place.origin = key;
    } else {
      place.key += (place.key.empty() ? "" : ".") + key;
    }
    compare(member_or_null(then, key), member_or_null(now, key), place);
  }

  static ResultPlace place_of(const ResultRow& row, ResultPlace place) {
    if (place.key == "segments" || place.key == "origins") place.key.clear();
    const bool is_whole_book = row.line == "total" || row.line == "all lines";
    if (!row.line.empty() && !is_whole_book) place.line = row.line;
    if (!row.origin.empty()) place.origin = row.origin;
    if (!row.label.empty()) place.key += "[" + row.label + "]";
    return place;
  }

  /// Rows are matched by their labels, so one that is added or moved upsets no other.
  void compare_lists(const Json* then, const Json* now, const ResultPlace& place) {
    if (then == nullptr && now == nullptr) return;
    const bool are_lines = place.key == "segments";
    const std::vector<ResultRow> later = result_rows(now, are_lines);
    std::map<std::array<std::string, 3>, const Json*> unmatched;
    for (const ResultRow& row : later) unmatched[{row.line, row.origin, row.label}] = row.json;
    for (const ResultRow& row : result_rows(then, are_lines)) {
      const auto match = unmatched.extract({row.line, row.origin, row.label});
      compare(row.json, match ? match.mapped() : nullptr, place_of(row, place));
    }
    for (const ResultRow& row : later) {
      if (unmatched.contains({row.line, row.origin, row.label}))
        compare(nullptr, row.json, place_of(row, place));
    }
  }

  ReviewCheck* check_;
  ResultTolerance tolerance_;
  bool saved_figures_alone_;
};

// NOLINTEND(misc-no-recursion)

}  // namespace runoff::detail
