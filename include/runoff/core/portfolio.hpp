#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <runoff/core/origin_values.hpp>
#include <runoff/core/triangle.hpp>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

template <AnyBasis Basis, std::floating_point Real = double>
struct Segment {
  std::string name;
  Triangle<Basis, Real> triangle;
  OriginValues premiums = {};  ///< For the estimators that need them.
};

/// Named triangles with aligned periods: the same lags from the first on, and the same age for an
/// origin wherever it occurs. Their histories may differ in length.
template <AnyBasis Basis, std::floating_point Real = double>
class Portfolio {
 public:
  explicit Portfolio(std::vector<Segment<Basis, Real>> segments, Remarks remarks = {})
      : segments_(std::move(segments)), remarks_(std::move(remarks)) {
    if (segments_.empty())
      detail::fail<InputError>(Code::empty_data, "a portfolio needs at least one segment.");
    std::set<std::string_view> names;
    std::map<std::string_view, Index> ages;
    const Labels* checked = nullptr;  // Segments of one shape often share their axes.
    for (const auto& segment : segments_) {
      if (!names.insert(segment.name).second)
        detail::fail<InputError>(Code::duplicate, detail::at_segment(segment.name),
                                 " appears twice.");
      const Axes& axes = segment.triangle.axes();
      if (&axes.labels() == std::exchange(checked, &axes.labels())) continue;
      align_lags(segment);
      for (Index i = 0; i < axes.origins(); ++i) {
        const Index age = ages.emplace(axes.origin_label(i), axes.age(i)).first->second;
        if (age == axes.age(i)) continue;
        detail::fail<InputError>(Code::mismatched_data, "origin ", axes.origin_label(i), " is ",
                                 detail::counted(axes.age(i), "lag"), " old in ",
                                 detail::at_segment(segment.name), " and ", age,
                                 " in another. Segments need the same labels and valuation.");
      }
    }
    set_contexts();
  }

  [[nodiscard]] Index size() const { return std::ssize(segments_); }
  [[nodiscard]] auto begin() const { return segments_.begin(); }
  [[nodiscard]] auto end() const { return segments_.end(); }
  [[nodiscard]] const Segment<Basis, Real>& operator[](Index k) const { return segments_.at(k); }

  [[nodiscard]] const Segment<Basis, Real>& at(std::string_view name) const {
    const auto found =
        std::find_if(begin(), end(), [&](const auto& segment) { return segment.name == name; });
    if (found == end())
      detail::fail<OptionError>(Code::unknown_name, "there is no segment ", detail::in_quotes(name),
                                ".");
    return *found;
  }

  /// The lags of the segment that has the most.
  [[nodiscard]] const std::vector<std::string>& lags() const { return lags_; }
  [[nodiscard]] const Remarks& remarks() const { return remarks_; }
  [[nodiscard]] const Notes& notes() const { return remarks_.notes(); }

 private:
  /// Lets options name a segment, or cells that only some of the segments have.
  void set_contexts() {
    const auto shapes = std::make_shared<std::vector<Axes>>();
    const auto add = [&](const Axes& axes) {
      if (std::find(shapes->begin(), shapes->end(), axes) == shapes->end()) shapes->push_back(axes);
    };
    const std::vector<Axes>* last_added = nullptr;
    for (auto& [name, triangle, premiums] : segments_) {
      const auto* wider = triangle.context().wider.get();
      if (wider == nullptr) add(triangle.axes());
      if (wider != nullptr && wider != std::exchange(last_added, wider))
        std::for_each(wider->begin(), wider->end(), add);
    }
    for (auto& [name, triangle, premiums] : segments_) {
      triangle = triangle.with_context(
          {.segment = name, .wider = shapes, .case_reserves = triangle.context().case_reserves});
    }
  }

  void align_lags(const Segment<Basis, Real>& segment) {
    const auto& own = segment.triangle.axes().labels().lags;
    const auto [mine, theirs] = std::mismatch(own.begin(), own.end(), lags_.begin(), lags_.end());
    if (mine != own.end() && theirs != lags_.end()) {
      detail::fail<InputError>(Code::mismatched_data, detail::at_segment(segment.name), " has lag ",
                               *mine, " where another has ", *theirs, ".");
    }
    if (own.size() > lags_.size()) lags_ = own;
  }

  std::vector<Segment<Basis, Real>> segments_;
  std::vector<std::string> lags_;
  Remarks remarks_;
};

}  // namespace runoff
