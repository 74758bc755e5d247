#pragma once

#include <runoff/core/book.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/segment_sum.hpp>

namespace runoff {
namespace detail {

/// Whether the same cell means the same time in both. Labels alone do not show that.
inline bool have_one_grain(const Axes& one, const Axes& other) {
  if (one.lag_months() != other.lag_months()) return false;
  const auto& first = one.timeline();
  const auto& second = other.timeline();
  if (!first || !second) return !first && !second;
  return first->origin_months == second->origin_months && first->first_age == second->first_age &&
         one.valuation() == other.valuation();
}

/// Segments that are aligned, with the lags and the origins' ages of them all.
class AlignedSet {
 public:
  [[nodiscard]] bool takes(const Axes& axes) const {
    if (!have_one_grain(segments_.at(0).experience.axes(), axes)) return false;
    const auto& own = axes.labels().lags;
    const auto ends = std::mismatch(own.begin(), own.end(), lags_.begin(), lags_.end());
    if (ends.first != own.end() && ends.second != lags_.end()) return false;
    for (Index i = 0; i < axes.origins(); ++i) {
      const auto known = ages_.find(axes.origin_label(i));
      if (known != ages_.end() && known->second != axes.age(i)) return false;
    }
    return true;
  }

  void add(const BookSegment& segment) {
    const Axes& axes = segment.experience.axes();
    if (axes.lags() > std::ssize(lags_)) lags_ = axes.labels().lags;
    for (Index i = 0; i < axes.origins(); ++i) ages_.emplace(axes.origin_label(i), axes.age(i));
    segments_.push_back(segment);
  }

  [[nodiscard]] const std::vector<BookSegment>& segments() const { return segments_; }

 private:
  std::vector<BookSegment> segments_;
  std::vector<std::string> lags_;
  std::map<std::string, Index> ages_;
};

inline std::vector<AlignedSet> aligned_sets(const std::vector<BookSegment>& segments) {
  std::vector<AlignedSet> sets;
  for (const BookSegment& segment : segments) {
    const auto fits = [&](const AlignedSet& set) { return set.takes(segment.experience.axes()); };
    const auto found = std::find_if(sets.begin(), sets.end(), fits);
    (found == sets.end() ? sets.emplace_back() : *found).add(segment);
  }
  return sets;
}

}  // namespace detail

RUNOFF_INLINE Book::Book(std::vector<BookSegment> segments, Remarks remarks)
    : segments_(std::move(segments)), triangles_(triangles_of(segments_, std::move(remarks))) {
  std::visit(
      [&](const auto& aligned) {
        for (Index k = 0; k < size(); ++k) {
          auto& experience = segments_[k].experience;
          Context context = aligned[k].triangle.context();
          context.case_reserves = experience.context().case_reserves;
          experience = experience.with_context(context);
        }
      },
      triangles_);
  for (Index k = 0; k < size(); ++k) positions_.emplace(segments_[k].name, k);
}

RUNOFF_INLINE Book Book::side_by_side(std::vector<BookSegment> segments, Remarks remarks) {
  const std::vector<detail::AlignedSet> sets = detail::aligned_sets(segments);
  if (sets.size() <= 1) return Book(std::move(segments), std::move(remarks));
  const auto books = std::make_shared<std::vector<Book>>();
  for (const detail::AlignedSet& set : sets) books->emplace_back(set.segments(), remarks);
  Book all = books->front();
  all.aligned_ = books;
  all.positions_.clear();
  all.segments_ = std::move(segments);
  for (Index k = 0; k < all.size(); ++k) {
    const std::string name = all.segments_[k].name;
    if (!all.positions_.emplace(name, k).second)
      detail::fail<InputError>(Code::duplicate, detail::at_segment(name), " appears twice.");
    all.segments_[k] = all.aligned_with(name).at(name);
  }
  return all;
}

RUNOFF_INLINE const Book& Book::aligned_with(std::string_view name) const {
  const BookSegment& segment = at(name);
  if (is_aligned()) return *this;
  const auto holds = [&](const Book& set) { return set.find(segment.name) != nullptr; };
  return *std::find_if(aligned_->begin(), aligned_->end(), holds);
}

RUNOFF_INLINE void Book::require_aligned() const {
  if (is_aligned()) return;
  detail::fail<InputError>(Code::mismatched_data, detail::at_segment(aligned_->at(1)[0].name),
                           " has other periods than ", detail::in_quotes(segments_[0].name),
                           ", so they cannot be added up or fitted together.");
}

RUNOFF_INLINE const BookSegment* Book::find(std::string_view name) const {
  const auto found = positions_.find(name);
  return found == positions_.end() ? nullptr : &segments_[found->second];
}

RUNOFF_INLINE const BookSegment& Book::at(std::string_view name) const {
  const BookSegment* found = find(name);
  if (found == nullptr)
    detail::fail<OptionError>(Code::unknown_name, "there is no segment ", detail::in_quotes(name),
                              ".");
  return *found;
}

RUNOFF_INLINE const Remarks& Book::remarks() const {
  return std::visit([](const auto& aligned) -> const Remarks& { return aligned.remarks(); },
                    triangles_);
}

RUNOFF_INLINE Experience Book::sum() const {
  require_aligned();
  std::vector<Experience> all;
  for (const auto& segment : segments_) all.push_back(segment.experience);
  return detail::sum_of_experiences(all, remarks());
}

RUNOFF_INLINE Book::Triangles Book::triangles_of(const std::vector<BookSegment>& segments,
                                                 Remarks remarks) {
  if (segments.empty())
    detail::fail<InputError>(Code::empty_data, "a book needs at least one segment.");
  const auto& first = segments[0].experience;
  return std::visit(
      [&]<AdditiveBasis Basis>(const Triangle<Basis>& /*first*/) {
        std::vector<Segment<Basis>> own;
        own.reserve(segments.size());
        for (const auto& [name, experience] : segments) {
          if (experience.measure() != first.measure()) {
            detail::fail<InputError>(Code::mismatched_data, detail::at_segment(name), " is of ",
                                     name_of(experience.measure()), " and another of ",
                                     name_of(first.measure()), ".");
          }
          own.push_back({name, on_basis<Basis>(experience.to_forecast(first.measure())),
                         experience.premiums()});
        }
        return Triangles(Portfolio<Basis>(std::move(own), std::move(remarks)));
      },
      first.as_given(first.measure()));
}

RUNOFF_INLINE Book cut_back(const Book& book, Index diagonals) {
  std::vector<BookSegment> earlier;
  for (const auto& [name, experience] : book)
    earlier.push_back({name, cut_back(experience, diagonals)});
  if (!book.is_aligned()) return Book::side_by_side(std::move(earlier), book.remarks());
  return Book(std::move(earlier), book.remarks());
}

RUNOFF_INLINE Book as_at(const Book& book, Month valuation) {
  std::vector<BookSegment> earlier;
  for (const auto& [name, experience] : book)
    earlier.push_back({name, as_at(experience, valuation)});
  if (!book.is_aligned()) return Book::side_by_side(std::move(earlier), book.remarks());
  return Book(std::move(earlier), book.remarks());
}

}  // namespace runoff
