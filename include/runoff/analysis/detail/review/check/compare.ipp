#pragma once

#include <runoff/analysis/detail/review/check/inputs.ipp>
#include <runoff/analysis/detail/review/saved/saved_format.ipp>
#include <runoff/core/detail/inline.hpp>

/// Compares two reviews' results, and says what may explain a difference.
namespace runoff {
namespace detail {

/// A figure that one run lacks counts in full.
inline double size_of_difference(const ResultDifference<double>& one) {
  return std::abs(one.now.value_or(0) - one.then.value_or(0));
}

inline Message likely_cause(const ReviewCheck& check) {
  const bool results_differ = !check.figures.empty() || !check.words.empty();
  const bool inputs_differ = std::any_of(check.inputs.begin(), check.inputs.end(), input_differs);
  if (!check.then) {
    return message_of("An input may have changed, or runoff itself. The manual's page on ",
                      "upgrading lists the figures that have been corrected.");
  }
  if (inputs_differ && !results_differ) {
    return message_of("The results are the same. A file's checksum also changes with a comment, ",
                      "its line endings or rows that are not used.");
  }
  if (inputs_differ) return message_of("Put back the inputs that differ, and check again.");
  if (version_differs(check)) return message_of("Check with runoff ", check.then->version, ".");
  return message_of("No input is seen to differ. Either the results were edited, or a program ",
                    "changed the plan, or this machine rounds otherwise: if the differences are ",
                    "slight, raise ", mention("tolerance"), ".");
}

inline Remarks remarks_on_check(const ReviewCheck& check) {
  Remarks remarks;
  if (!check.then) {
    remarks.add(Code::no_provenance,
                "These results do not record what made them, as they are from an earlier runoff. "
                "The figures that they hold were compared, but no input could be.");
  }
  if (check.differs()) remarks.add(Code::results_differ, likely_cause(check));
  return remarks;
}

}  // namespace detail

RUNOFF_INLINE bool ReviewCheck::differs() const {
  return !ran || !figures.empty() || !words.empty() || detail::version_differs(*this) ||
         std::any_of(inputs.begin(), inputs.end(), detail::input_differs);
}

RUNOFF_INLINE ReviewCheck compare_results(const Json& then, const Json& now, double tolerance) {
  using namespace detail;
  require_tolerance(tolerance);
  check_saved_format(then);
  check_saved_format(now);
  ReviewCheck check{.then = provenance_in(then), .now = provenance_in(now).value_or(Provenance{})};
  const Json* ultimate = of_kind(now.at("total").find("ultimate"), Json::Kind::number);
  const double book = ultimate != nullptr ? std::abs(ultimate->number()) : 0;
  ResultWalk(check, {tolerance, tolerance * book / 10'000}, !check.then).compare(&then, &now);
  check.figures = from_largest_size(std::move(check.figures), size_of_difference);
  check.inputs = compare_inputs(check.then, check.now, !check.figures.empty());
  check.remarks = remarks_on_check(check);
  return check;
}

}  // namespace runoff
