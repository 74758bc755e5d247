#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <runoff/core/experience.hpp>
#include <runoff/core/portfolio.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace runoff {

struct BookSegment {
  std::string name;
  Experience experience;
};

/// A portfolio with an Experience for each segment. Their periods are aligned as a Portfolio's are,
/// unless it is made by `side_by_side`.
class Book {
 public:
  explicit Book(std::vector<BookSegment> segments, Remarks remarks = {});

  template <AdditiveBasis Basis, std::floating_point Real>
  explicit Book(const Portfolio<Basis, Real>& portfolio)
      : Book(segments_of(portfolio), portfolio.remarks()) {}

  /// Lines that may differ in grain and in labels, such as one yearly and one quarterly. A review
  /// takes such a book. What needs the segments to be aligned, such as `sum`, refuses it.
  [[nodiscard]] static Book side_by_side(std::vector<BookSegment> segments, Remarks remarks = {});

  [[nodiscard]] bool is_aligned() const { return aligned_ == nullptr; }
  /// The segments whose periods are those of this one, with itself.
  [[nodiscard]] const Book& aligned_with(std::string_view name) const;

  [[nodiscard]] Index size() const { return std::ssize(segments_); }
  [[nodiscard]] auto begin() const { return segments_.begin(); }
  [[nodiscard]] auto end() const { return segments_.end(); }
  [[nodiscard]] const BookSegment& operator[](Index k) const { return segments_.at(k); }
  [[nodiscard]] const BookSegment& at(std::string_view name) const;
  /// Null if there is no segment of this name.
  [[nodiscard]] const BookSegment* find(std::string_view name) const;
  [[nodiscard]] const Remarks& remarks() const;
  [[nodiscard]] const Notes& notes() const { return remarks().notes(); }

  /// Each segment's chosen measure with its premiums, for the estimators of one triangle.
  [[nodiscard]] const std::variant<Portfolio<Cumulative>, Portfolio<Incremental>>& to_forecast()
      const {
    require_aligned();
    return triangles_;
  }

  /// Each experience replaced by `change(experience)`:
  ///
  ///     book.mapped([](auto one) { return cut_back(one, 1); })
  template <std::invocable<Experience> Change>
  [[nodiscard]] Book mapped(const Change& change) const {
    std::vector<BookSegment> changed;
    for (const auto& [name, experience] : segments_)
      changed.push_back({name, change(experience).alone()});
    if (!is_aligned()) return side_by_side(std::move(changed), remarks());
    return Book(std::move(changed), remarks());
  }
  [[nodiscard]] Book with_measure(Measure measure) const {
    return mapped([&](const auto& experience) { return experience.with_measure(measure); });
  }

  /// All the segments as one, with the measures that every one has. An origin that a segment lacks
  /// counts as zero there. Their origins must be of one kind. If some premiums are earned and
  /// others whole, the sum's are whole.
  [[nodiscard]] Experience sum() const;

 private:
  using Triangles = std::variant<Portfolio<Cumulative>, Portfolio<Incremental>>;

  template <AdditiveBasis Basis, std::floating_point Real>
  static std::vector<BookSegment> segments_of(const Portfolio<Basis, Real>& portfolio) {
    std::vector<BookSegment> segments;
    for (const auto& [name, triangle, premiums] : portfolio)
      segments.push_back({name, {triangle, premiums}});
    return segments;
  }

  /// On the basis of the first segment.
  static Triangles triangles_of(const std::vector<BookSegment>& segments, Remarks remarks);

  void require_aligned() const;

  std::vector<BookSegment> segments_;
  Triangles triangles_;  ///< If it is not aligned, those of the first set that is.
  std::map<std::string, Index, std::less<>> positions_;
  std::shared_ptr<const std::vector<Book>> aligned_;  ///< Its sets, if there are several.
};

/// Earlier spellings of Book and BookSegment.
template <std::same_as<double> = double>
using BasicBook = Book;
template <std::same_as<double> = double>
using BasicBookSegment = BookSegment;

Book cut_back(const Book& book, Index diagonals);

Book as_at(const Book& book, Month valuation);

inline Book regrain(const Book& book, const Grains& grains) {
  return book.mapped([&](const auto& experience) { return regrain(experience, grains); });
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/core/detail/book.ipp>
#endif
