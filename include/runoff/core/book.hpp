#pragma once

#include <algorithm>
#include <runoff/core/detail/segment_sum.hpp>
#include <runoff/core/experience.hpp>
#include <runoff/core/portfolio.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace runoff {

template <detail::Deferred Real = double>
struct BasicBookSegment {
  std::string name;
  BasicExperience<Real> experience;
};

using BookSegment = BasicBookSegment<>;

/// A portfolio with an Experience for each segment. Their periods are aligned as a Portfolio's are.
template <detail::Deferred Real = double>
class BasicBook {
 public:
  explicit BasicBook(std::vector<BasicBookSegment<Real>> segments, Notes notes = {})
      : segments_(std::move(segments)), triangles_(triangles_of(segments_, std::move(notes))) {
    std::visit(
        [&](const auto& aligned) {
          for (Index k = 0; k < size(); ++k) {
            auto& experience = segments_[k].experience;
            experience =
                detail::in_context(experience, *detail::context_of(aligned[k].triangle.axes()));
          }
        },
        triangles_);
  }

  template <AdditiveBasis Basis>
  explicit BasicBook(const Portfolio<Basis, Real>& portfolio)
      : BasicBook(segments_of(portfolio), portfolio.notes()) {}

  [[nodiscard]] Index size() const { return std::ssize(segments_); }
  [[nodiscard]] auto begin() const { return segments_.begin(); }
  [[nodiscard]] auto end() const { return segments_.end(); }
  [[nodiscard]] const BasicBookSegment<Real>& operator[](Index k) const { return segments_.at(k); }
  [[nodiscard]] const BasicBookSegment<Real>& at(std::string_view name) const {
    const auto found =
        std::find_if(begin(), end(), [&](const auto& segment) { return segment.name == name; });
    if (found == end())
      detail::fail<OptionError>("there is no segment ", detail::in_quotes(name), ".");
    return *found;
  }
  [[nodiscard]] const Notes& notes() const {
    return std::visit([](const auto& aligned) -> const Notes& { return aligned.notes(); },
                      triangles_);
  }

  /// Each segment's chosen measure with its premiums, for the estimators of one triangle.
  [[nodiscard]] const std::variant<Portfolio<Cumulative, Real>, Portfolio<Incremental, Real>>&
  to_forecast() const {
    return triangles_;
  }

  /// Each experience replaced by `change(experience)`:
  ///
  ///     book.mapped([](auto one) { return cut_back(one, 1); })
  template <std::invocable<BasicExperience<Real>> Change>
  [[nodiscard]] BasicBook mapped(const Change& change) const {
    std::vector<BasicBookSegment<Real>> changed;
    for (const auto& [name, experience] : segments_)
      changed.push_back({name, change(experience).alone()});
    return BasicBook(std::move(changed), notes());
  }
  [[nodiscard]] BasicBook with_measure(Measure measure) const {
    return mapped([&](const auto& experience) { return experience.with_measure(measure); });
  }

  /// All the segments as one, with the measures that every one has. An origin that a segment lacks
  /// counts as zero there.
  [[nodiscard]] BasicExperience<Real> sum() const {
    std::vector<BasicExperience<Real>> all;
    for (const auto& segment : segments_) all.push_back(segment.experience);
    return detail::sum_of_experiences(all, notes());
  }

 private:
  using Triangles = std::variant<Portfolio<Cumulative, Real>, Portfolio<Incremental, Real>>;

  template <AdditiveBasis Basis>
  static std::vector<BasicBookSegment<Real>> segments_of(const Portfolio<Basis, Real>& portfolio) {
    std::vector<BasicBookSegment<Real>> segments;
    for (const auto& [name, triangle, premiums] : portfolio)
      segments.push_back({name, {triangle, premiums}});
    return segments;
  }

  /// On the basis of the first segment.
  static Triangles triangles_of(const std::vector<BasicBookSegment<Real>>& segments, Notes notes) {
    if (segments.empty()) detail::fail<InputError>("a book needs at least one segment.");
    const auto& first = segments[0].experience;
    return std::visit(
        [&]<AdditiveBasis Basis>(const Triangle<Basis, Real>& /*first*/) {
          std::vector<Segment<Basis, Real>> own;
          own.reserve(segments.size());
          for (const auto& [name, experience] : segments) {
            if (experience.measure() != first.measure()) {
              detail::fail<InputError>("segment ", detail::in_quotes(name), " is of ",
                                       name_of(experience.measure()), " and another of ",
                                       name_of(first.measure()), ".");
            }
            own.push_back({name, on_basis<Basis>(experience.to_forecast(first.measure())),
                           experience.premiums()});
          }
          return Triangles(Portfolio<Basis, Real>(std::move(own), std::move(notes)));
        },
        first.as_given(first.measure()));
  }

  std::vector<BasicBookSegment<Real>> segments_;
  Triangles triangles_;
};

using Book = BasicBook<>;

template <detail::Deferred Real>
BasicBook<Real> cut_back(const BasicBook<Real>& book, Index diagonals) {
  return book.mapped([&](const auto& experience) { return cut_back(experience, diagonals); });
}

template <detail::Deferred Real>
BasicBook<Real> as_at(const BasicBook<Real>& book, Month valuation) {
  return book.mapped([&](const auto& experience) { return as_at(experience, valuation); });
}

template <detail::Deferred Real>
BasicBook<Real> regrain(const BasicBook<Real>& book, const Grains& grains) {
  return book.mapped([&](const auto& experience) { return regrain(experience, grains); });
}

}  // namespace runoff
