#pragma once

#include <runoff/analysis/detail/review/common.ipp>
#include <runoff/estimators/project.hpp>

namespace runoff {
namespace detail {

inline AnyPortfolioFit fit_to_book(const MethodChoice& choice, const Book& book,
                                   const Execution& execution) {
  return project(choice.estimator, book.with_measure(choice.measure), {execution.threads});
}

inline AnyFit fit_to_line(const MethodChoice& choice, const Book& book, const LineChoices& line,
                          const JointFits& joint, const Execution& execution) {
  const BookSegment& segment = book.at(line.name);
  if (!choice.estimator.joint()) {
    const OriginValues premiums = own_premiums(segment.experience.premiums(), line.name);
    return project(choice.estimator,
                   segment.experience.with_measure(choice.measure).with_premiums(premiums));
  }
  const auto position = &segment - &book[0];
  if (joint.contains(choice.name) && !line.own_methods.contains(choice.name))
    return joint.at(choice.name).segments.at(position).value();
  return fit_to_book(choice, book, execution).segments.at(position).value();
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

}  // namespace detail

RUNOFF_INLINE JointFits fit_joint_methods(const Book& book, const std::vector<LineChoices>& lines,
                                          const Execution& execution) {
  JointFits fits;
  std::set<std::string> tried;
  for (const LineChoices& line : lines) {
    for (const MethodChoice& choice : line.methods) {
      if (!choice.estimator.joint() || line.own_methods.contains(choice.name)) continue;
      if (!tried.insert(choice.name).second) continue;
      // One that fails is left to `fit_methods`, which says where.
      auto fit = detail::attempt("", [&] { return detail::fit_to_book(choice, book, execution); });
      if (fit.result) fits.emplace(choice.name, std::move(*fit.result));
    }
  }
  return fits;
}

RUNOFF_INLINE std::vector<MethodResult> fit_methods(const Book& book, const LineChoices& line,
                                                    const JointFits& joint,
                                                    const Execution& execution) {
  using namespace detail;
  std::vector<MethodResult> results;
  for (const MethodChoice& choice : line.methods) {
    MethodResult& result = results.emplace_back(MethodResult{choice.name, choice.measure});
    try {
      const AnyFit whole = fit_to_line(choice, book, line, joint, execution);
      check_measure(whole, choice.measure);
      result.summary = reserved_summary(line, whole);
      result.fit = whole;
    } catch (const OptionError& error) {
      fail_at(
          message_of(in_line(choice.source, line.name), "method ", at_method(choice.name), ": "),
          error);
    } catch (const Cancelled&) {
      throw;
    } catch (const Error& error) {
      result.error = error.what();
      result.refusal = error.refusal();
    }
  }
  return results;
}

}  // namespace runoff
