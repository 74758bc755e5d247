#pragma once

#include <map>
#include <runoff/analysis/detail/review/output/remarks.ipp>
#include <runoff/analysis/detail/review/output/tables.ipp>
#include <runoff/analysis/detail/review/output/words.ipp>
#include <runoff/io/detail/drawing/sections.ipp>
#include <set>
#include <string>
#include <vector>

/// What every section of the report on a review writes to.
namespace runoff::detail {

class ReviewPage : public Sections {
 public:
  explicit ReviewPage(const BookReview& review)
      : Sections(review.title, review.total.reserve), review_(&review), tables_(tables_of(review)) {
    // A line that is left out has no section of its own.
    const std::set<std::string> left_out(review.left_out.begin(), review.left_out.end());
    for (const Judgement& one : review.judgements)
      judgements_[left_out.contains(one.line) ? "" : one.line].push_back(one);
  }

  [[nodiscard]] const BookReview& review() const { return *review_; }
  [[nodiscard]] bool has_several_lines() const { return review_->lines.size() > 1; }

  [[nodiscard]] AmountWords amounts() const {
    return [this](double value) { return amount(value); };
  }

  [[nodiscard]] std::string convention(std::string_view name) const {
    const Convention* found = find_named(review_->conventions, name);
    return found == nullptr ? "" : found->value;
  }

  /// Those that a line's section shows, or with no name those of the whole review.
  [[nodiscard]] const std::vector<Judgement>& judgements(const std::string& line) {
    return judgements_[line];
  }

  /// The review's, until the page turns to a line.
  [[nodiscard]] const NamedTables& tables() const { return tables_; }
  void turn_to(const LineReview& line) { tables_ = tables_of(line); }

  [[nodiscard]] bool has(std::string_view name) const {
    return find_named(tables_, name) != nullptr;
  }

  /// One of the tables, if there is such a one. The column headed `key` stands out.
  void show(std::string_view name, std::string_view key = {}) {
    if (const auto* found = find_named(tables_, name)) table(found->table, key);
  }

  /// The same, folded away under a few words.
  void show_folded(std::string_view summary, std::string_view name, std::string_view key = {}) {
    fold(summary, [&] { show(name, key); });
  }

 private:
  const BookReview* review_;
  NamedTables tables_;
  std::map<std::string, std::vector<Judgement>> judgements_;
};

}  // namespace runoff::detail
