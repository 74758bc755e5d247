#pragma once

#include <runoff/analysis/detail/review/common.ipp>
#include <utility>

namespace runoff {
namespace detail {

inline std::vector<double> weights_by_origin(const MethodResult& method, const LineChoices& line,
                                             const Axes& axes) {
  std::vector<double> weights;
  for (const auto& label : axes.labels().origins) {
    const Selection& selection = line.selections.at(label);
    const auto found = selection.weights.find(method.name);
    weights.push_back(found == selection.weights.end() ? 0 : found->second);
    if (weights.back() == 0 || method.fit) continue;
    const Remark reason = refusal_of(method);
    fail<FitError>(reason.code, in_line(selection.source, line.name), "method ",
                   at_method(method.name), " has weight but cannot be fitted: ", reason);
  }
  return weights;
}

/// Whether some method was fitted, and none is within a factor of five of this ultimate.
inline bool is_far_from_all(double ultimate, const std::vector<MethodResult>& methods,
                            Index origin) {
  bool any_fitted = false;
  for (const MethodResult& method : methods) {
    if (!method.summary) continue;
    const double ratio = ultimate / method.summary->origins[origin].ultimate.value();
    if (ratio > 0.2 && ratio < 5) return false;
    any_fitted = true;
  }
  return any_fitted;
}

inline void check_by_hand(SelectedUltimates& selected, const Axes& axes, Index origin,
                          double paid) {
  const double ultimate = selected.ultimates[origin];
  const Message subject =
      message_of("The ultimate that was set for origin ", at_origin(axes, origin), ", ", ultimate);
  if (ultimate < paid) {
    selected.remarks.add(Code::ultimate_below_paid, subject, ", is below the ", roughly(paid),
                         " already paid. Is it a reserve, or in other units?");
  } else if (ultimate != paid && is_far_from_all(ultimate, selected.methods, origin)) {
    selected.remarks.add(
        Code::ultimate_out_of_scale, subject,
        ", is over five times above or below every method's. Is it in other units?");
  }
}

}  // namespace detail

RUNOFF_INLINE SelectedUltimates select_ultimates(const Experience& experience,
                                                 const LineChoices& line,
                                                 std::vector<MethodResult> methods) {
  using namespace detail;
  const Forecast<> to_date = no_payments(experience);
  const Axes& axes = to_date.axes();
  for (MethodResult& method : methods) method.weights = weights_by_origin(method, line, axes);

  SelectedUltimates selected{std::move(methods)};
  for (Index i = 0; i < axes.origins(); ++i) {
    const auto paid = to_date.latest(i);
    if (!paid) {
      fail<FitError>(Code::missing_data, in_line("", line.name), "the amount paid on origin ",
                     at_origin(axes, i), " is unknown.");
    }
    const Selection& selection = line.selections.at(axes.origin_label(i));
    const double weighted = weighted_ultimate(selected.methods, i, *paid);
    selected.ultimates.push_back(selection.ultimate.value_or(weighted));
    selected.bases.push_back(basis_of(selection));
    if (selection.ultimate) check_by_hand(selected, axes, i, *paid);
  }
  return selected;
}

}  // namespace runoff
