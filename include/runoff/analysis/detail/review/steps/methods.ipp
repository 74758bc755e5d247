#pragma once

#include <runoff/analysis/detail/review/parts/keys.ipp>
#include <runoff/analysis/detail/review/parts/sums.ipp>
#include <runoff/estimators/project.hpp>

namespace runoff {
namespace detail {

inline AnyFit fit_alone(const MethodChoice& choice, const BookSegment& segment) {
  const OriginValues premiums = own_premiums(segment.experience.premiums(), segment.name);
  return project(choice.estimator,
                 segment.experience.with_measure(choice.measure).with_premiums(premiums));
}

inline AnyFit fit_to_line(const MethodChoice& choice, const Book& book, const LineChoices& line,
                          const JointFits& joint, const Execution& execution) {
  if (!choice.estimator.joint()) return fit_alone(choice, book.at(line.name));
  const Book& peers = book.aligned_with(line.name);
  const bool is_default = !line.own_methods.contains(choice.name);
  return joint.fit(choice, peers, &peers.at(line.name) - &peers[0], is_default, execution);
}

/// A method that draws on the other lines sees them whole.
inline AnyFit fit_to_capped(const MethodChoice& choice, const Book& book, const LineChoices& line,
                            const LineParts& parts, const Execution& execution) {
  std::vector<BookSegment> segments;
  for (const BookSegment& segment : book.aligned_with(line.name)) {
    if (segment.name == line.name) {
      segments.push_back({line.name, parts.capped});
    } else if (choice.estimator.joint()) {
      segments.push_back(segment);
    }
  }
  if (choice.estimator.joint()) return fit_to_line(choice, Book(segments), line, {}, execution);
  return fit_alone(choice, segments.at(0));
}

inline void check_measure(const AnyFit& fit, Measure chosen) {
  const Measure forecast = fit.forecast().axes().measure();
  const bool reviewable = chosen <= Measure::incurred;
  if (reviewable && forecast == chosen) return;
  fail<OptionError>(Code::not_applicable, "its forecast is of ", name_of(forecast), ". ",
                    reviewable ? "Leave its measure as paid." : "A review takes paid or incurred.");
}

inline Summary<> reserved_summary(const LineChoices& line, const AnyFit& whole) {
  Summary<> result = summary(reserved_part(line, whole));
  if (!result.total.ultimate)
    fail<FitError>(Code::missing_data, "an increment is unknown, so it has no ultimate.");
  if (!line.elapsed) set_remarks(result, result.remarks.without(Code::unfinished_origin));
  return result;
}

/// `parts` are the line's, or null.
inline MethodResult fit_method(const MethodChoice& choice, const Book& book,
                               const LineChoices& line, const JointFits& joint,
                               const std::shared_ptr<const LineParts>& parts,
                               const Execution& execution) {
  MethodResult result{.name = choice.name, .measure = choice.measure, .parts = parts};
  try {
    const AnyFit whole = parts ? fit_to_capped(choice, book, line, *parts, execution)
                               : fit_to_line(choice, book, line, joint, execution);
    check_measure(whole, choice.measure);
    set_summary(result, reserved_summary(line, whole));
    result.fit = whole;
  } catch (const OptionError& error) {
    fail_at(message_of(in_line(choice.source, line.name), "method ", at_method(choice.name), ": "),
            error);
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    result.error = error.what();
    result.refusal = error.refusal();
  }
  return result;
}

/// A book's segments share one list of axes, which only its copies have too.
inline bool is_copy_of(const Book& one, const Book& other) {
  return one[0].experience.context().wider == other[0].experience.context().wider;
}

}  // namespace detail

RUNOFF_INLINE AnyFit JointFits::fit(const MethodChoice& choice, const Book& book, Index line,
                                    bool is_default, const Execution& execution) const {
  if (!known_.empty() && !detail::is_copy_of(known_.begin()->second.given, book)) known_.clear();
  if (!known_.contains(choice.measure))
    known_.emplace(choice.measure, OfMeasure{book, book.with_measure(choice.measure)});
  OfMeasure& own = known_.at(choice.measure);
  const AnyEstimator& estimator = choice.estimator;
  if (!is_default) return estimator.fit_segment(own.book, line, own.shared, {execution.threads});
  const std::string identity = estimator.identity();
  if (!own.defaults.contains(identity)) {
    if (own.defaults.size() == 16) own.defaults.clear();  // Each is as large as the book.
    own.defaults.emplace(identity, Whole{estimator, estimator.fit(own.book, {execution.threads})});
  }
  return own.defaults.at(identity).fit.segments.at(line).value();
}

RUNOFF_INLINE std::shared_ptr<const LineParts> JointFits::parts(const Book& book,
                                                                const LineChoices& line) const {
  if (!detail::has_parts(line)) return nullptr;
  const std::string identity = line.name + ";" + detail::identity_of_parts(line);
  if (!split_ || split_->identity != identity || !detail::is_copy_of(split_->book, book))
    split_ = Split{book, identity, split_line(book.at(line.name).experience, line)};
  return split_->parts;
}

RUNOFF_INLINE std::vector<MethodResult> fit_methods(const Book& book, const LineChoices& line,
                                                    const JointFits& joint,
                                                    const Execution& execution) {
  std::vector<MethodResult> results;
  for (const MethodChoice& choice : line.methods)
    results.push_back(
        detail::fit_method(choice, book, line, joint, joint.parts(book, line), execution));
  return results;
}

}  // namespace runoff
