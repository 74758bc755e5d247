#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <runoff/analysis/book_review.hpp>
#include <runoff/core/detail/nearest.hpp>
#include <runoff/core/detail/plain_number.hpp>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/estimators/detail/blend_part.hpp>
#include <runoff/risk/elapsed.hpp>
#include <string>
#include <utility>
#include <vector>

/// A line's methods, and the ultimates that are selected from them.
namespace runoff {

template <detail::Deferred>
std::vector<Index> origins_named(const Axes& axes, const std::string& origins) {
  const auto& labels = axes.labels().origins;
  const auto find = [&](std::string_view label) {
    const Index at = detail::position_of_origin(labels, detail::trimmed(label));
    if (at == axes.origins())
      detail::fail<OptionError>(detail::no_such("origin", detail::trimmed(label), labels));
    return at;
  };
  Index first = 0;
  Index last = axes.origins() - 1;
  const bool is_label = std::find(labels.begin(), labels.end(), origins) != labels.end();
  if (const auto dots = origins.find(".."); !is_label && dots != std::string::npos) {
    if (dots > 0) first = find(origins.substr(0, dots));
    if (dots + 2 < origins.size()) last = find(origins.substr(dots + 2));
  } else if (!is_label && origins.starts_with("latest")) {
    const double count = origins == "latest"
                             ? 1
                             : detail::plain_number(detail::trimmed(origins.substr(6))).value_or(0);
    if (count < 1 || count != std::floor(count))
      detail::fail<OptionError>(detail::in_quotes(origins), " is not of the form 'latest 2'.");
    first =
        axes.origins() - static_cast<Index>(std::min(count, static_cast<double>(axes.origins())));
  } else if (!origins.empty()) {
    first = last = find(origins);
  }
  if (first > last)
    detail::fail<OptionError>("the origins ", detail::in_quotes(origins), " run backwards.");
  std::vector<Index> rows;
  for (Index i = first; i <= last; ++i) rows.push_back(i);
  return rows;
}

namespace detail {

/// "review.toml, line 12: in 'motor', ".
inline std::string place_of(const std::string& source, const std::string& line) {
  return text(source, source.empty() ? "" : ": ", "in ", in_quotes(line), ", ");
}

/// Messages name the command's flags, which in a review are keys: "give --tail" becomes "give
/// tail".
inline std::string as_keys(std::string words) {
  for (auto at = words.find("--"); at != std::string::npos; at = words.find("--", at + 1)) {
    if (at + 2 < words.size() && is_letter(words[at + 2]) &&
        (at == 0 || words[at - 1] == ' ' || words[at - 1] == '('))
      words.erase(at, 2);
  }
  return words;
}

inline Notes as_keys(Notes notes) {
  for (auto& note : notes) note = as_keys(note);
  return notes;
}

/// Fits methods to the lines of one book. A joint method is fitted once, however many lines use it.
template <Deferred Real = double>
class LineFitter {
 public:
  LineFitter(BasicBook<Real> book, bool elapsed, std::optional<int> threads)
      : book_(std::move(book)), elapsed_(elapsed), threads_(threads) {}

  /// Keeps the reason if the data do not suit the method. A wrong option is thrown.
  MethodResult fit(const MethodChoice& choice, Index line) {
    MethodResult result{choice.name, choice.measure};
    try {
      const AnyFit whole = whole_fit(choice, line);
      const Axes& axes = whole.forecast().axes();
      if (axes.measure() != choice.measure || choice.measure > Measure::incurred)
        fail<OptionError>("its forecast is of ", name_of(axes.measure()), ". ",
                          choice.measure > Measure::incurred ? "A review takes paid or incurred."
                                                             : "Leave its measure as paid.");
      result.summary = summary(on_basis(whole));
      if (!result.summary->total.ultimate)
        fail<FitError>("an increment is unknown, so it has no ultimate.");
      Notes meant;  // The plan asks for whole origins.
      if (!elapsed_) warn_if_unelapsed(meant, whole.forecast());
      for (const auto& note : meant) std::erase(result.summary->notes, note);
      result.summary->notes = as_keys(result.summary->notes);
      result.fit = whole;
    } catch (const OptionError& error) {
      fail<OptionError>(place_of(choice.source, book_[line].name), "method ",
                        in_quotes(choice.name), ": ", as_keys(error.what()));
    } catch (const Cancelled&) {
      throw;
    } catch (const Error& error) {
      result.summary.reset();
      result.error = as_keys(error.what());
    }
    return result;
  }

  /// The share of an origin's period that is reserved for.
  [[nodiscard]] double share(const Axes& axes, Index origin) const {
    return elapsed_ ? axes.elapsed(origin) : 1;
  }

  [[nodiscard]] AnyFit on_basis(const AnyFit& whole) const {
    const Axes& axes = whole.forecast().axes();
    return share(axes, axes.origins() - 1) < 1 ? AnyFit(elapsed_part(whole)) : whole;
  }

  [[nodiscard]] const BasicBook<Real>& book() const { return book_; }
  [[nodiscard]] bool elapsed() const { return elapsed_; }

 private:
  AnyFit whole_fit(const MethodChoice& choice, Index line) {
    const auto& [name, own] = book_[line];
    if (!choice.estimator.joint())
      return choice.estimator.fit(
          own.with_measure(choice.measure).with_premiums(own_premiums(own.premiums(), name)));
    auto found = joint_.find(&choice);
    if (found == joint_.end())
      found = joint_
                  .emplace(&choice,
                           choice.estimator.fit(book_.with_measure(choice.measure), {threads_}))
                  .first;
    return found->second.segments.at(line).value();
  }

  BasicBook<Real> book_;
  bool elapsed_;
  std::optional<int> threads_;
  std::map<const MethodChoice*, AnyPortfolioFit> joint_;
};

/// The defaults with one line's changes: its methods, and the selection that holds for each origin.
template <Deferred Real = double>
class LineChoices {
 public:
  std::vector<const MethodChoice*> methods;
  std::map<std::string, Selection>
      selections;  ///< By origin, with weights that add up to exactly 1.

  Notes notes;

  LineChoices(const LinePlan& defaults, const LinePlan& own, const std::string& line,
              const Axes& axes)
      : axes_(axes) {
    for (const LinePlan* plan : {&defaults, &own}) {
      for (const MethodChoice& choice : plan->methods) {
        const auto same = std::find_if(methods.begin(), methods.end(),
                                       [&](const auto* one) { return one->name == choice.name; });
        (same == methods.end() ? methods.emplace_back() : *same) = &choice;
      }
    }
    if (methods.size() == 1) {
      for (const auto& label : axes.labels().origins)
        selections[label] = {.weights = {{methods[0]->name, 1}}, .source = methods[0]->source};
    }
    select(defaults, line, false);
    select(own, line, true);
    for (const auto& label : axes.labels().origins) {
      if (!selections.contains(label))
        fail<OptionError>(place_of(own.source.empty() ? defaults.source : own.source, line),
                          "origin ", label,
                          methods.empty() ? " has no method."
                                          : " needs weights on the methods, as there are several.");
    }
    for (const MethodChoice& choice : own.methods) {
      const auto named = [&](const MethodChoice& one) { return one.name == choice.name; };
      const auto weighted = [&](const auto& one) {
        return one.second.weights.contains(choice.name);
      };
      if (std::any_of(selections.begin(), selections.end(), weighted) ||
          own.range.method == choice.name)
        continue;
      const bool added = std::none_of(defaults.methods.begin(), defaults.methods.end(), named);
      notes.push_back(
          text(added ? warning_mark : "", "Method ", in_quotes(choice.name), " is ",
               added ? "added" : "changed",
               " for this line, but has no weight, so the reserve does not depend on it.",
               added ? " To change another method, use that one's name." : ""));
    }
  }

  /// The share of an origin's period that has passed today.
  [[nodiscard]] double elapsed(const std::string& origin) const {
    return axes_.elapsed(axes_.origin_index(origin));
  }

  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> all;
    for (const auto* method : methods) all.push_back(method->name);
    return all;
  }

 private:
  /// Each origin takes the one of a plan's selections that covers it and the fewest others.
  void select(const LinePlan& plan, const std::string& line, bool is_own) {
    std::multimap<Index, std::pair<Selection, std::vector<Index>>> narrowest_first;
    for (const Selection& given : plan.selections) {
      std::string source = given.source;
      try {
        auto rows =
            is_own ? origins_named(axes_, given.origins) : rows_in_part(axes_, given.origins);
        if (!given.weights_source.empty()) source = given.weights_source;
        const Index count = given.origins.empty() ? limits::periods + 1 : std::ssize(rows);
        narrowest_first.emplace(count, std::pair(checked(given, count), std::move(rows)));
      } catch (const OptionError& error) {
        fail<OptionError>(place_of(source, line), error.what());
      }
    }
    std::vector<Index> taken(axes_.origins(), 0);
    for (const auto& [count, entry] : narrowest_first) {
      const auto& [selection, rows] = entry;
      bool holds = rows.empty() || selection.origins.empty();
      for (const Index i : rows) {
        const std::string& label = axes_.origin_label(i);
        if (taken[i] == count)
          fail<OptionError>(place_of(selection.source, line), in_quotes(selection.origins), " and ",
                            in_quotes(selections.at(label).origins), " both cover origin ", label,
                            ", and neither is narrower. Leave it out of one.");
        if (taken[i] != 0) continue;
        if (is_own && selection.origins.empty() && selections.contains(label) &&
            !selections.at(label).origins.empty())
          merge(notes, {text("The line's own weights take the place of the defaults' for ",
                             in_quotes(selections.at(label).origins), ".")});
        taken[i] = count;
        selections[label] = selection;
        holds = true;
      }
      if (!holds)
        notes.push_back(warning("The choice for ", in_quotes(selection.origins),
                                " has no effect, as narrower ones cover all its origins."));
    }
  }

  /// A default may name origins that only other lines have.
  static std::vector<Index> rows_in_part(const Axes& axes, const std::string& origins) {
    const auto own = attempt("", [&] { return origins_named(axes, origins); });
    const Context* context = context_of(axes);
    if (own.result) return *own.result;
    for (const Axes& other :
         context != nullptr && context->wider ? *context->wider : std::vector<Axes>{}) {
      const auto theirs = attempt("", [&] { return origins_named(other, origins); }).result;
      if (!theirs) continue;
      std::vector<Index> rows;
      for (const Index i : *theirs)
        rows.push_back(position_of_origin(axes.labels().origins, other.origin_label(i)));
      std::erase(rows, axes.origins());
      return rows;
    }
    throw OptionError(own.error);
  }

  [[nodiscard]] Selection checked(Selection selection, Index origins) const {
    if (selection.ultimate.has_value() == !selection.weights.empty())
      fail<OptionError>("give weights or an ultimate", selection.ultimate ? ", not both." : ".");
    if (selection.ultimate) {
      if (origins > 1 || selection.origins.starts_with("latest") ||
          selection.origins.ends_with("..") || !std::isfinite(*selection.ultimate))
        fail<OptionError>("an ultimate is one number, for one origin that is named by its label.");
      return selection;
    }
    const auto known = names();
    double sum = 0;
    for (const auto& [name, weight] : selection.weights) {
      if (std::find(known.begin(), known.end(), name) == known.end())
        fail<OptionError>(no_such("method", name, known));
      if (!(weight >= 0))
        fail<OptionError>("the weight of ", in_quotes(name), " is ", weight,
                          ", but it must be zero or more.");
      sum += weight;
    }
    // Three weights of 0.333 are meant as thirds.
    if (!(std::abs(sum - 1) < 0.002))
      fail<OptionError>("the weights add up to ", sum, ", not to 1.");
    std::erase_if(selection.weights, [](const auto& one) { return one.second == 0; });
    for (auto& one : selection.weights) one.second /= sum;
    return selection;
  }

  Axes axes_;
};

/// "60% paid, 40% incurred".
inline std::string describe(const Selection& selection) {
  if (selection.ultimate) return "by hand";
  std::vector<std::string> parts;
  for (const auto& [name, weight] : selection.weights)
    parts.push_back(weight == 1 ? name : text(roughly(100 * weight), "% ", name));
  return listed(parts, ", ", parts.size());
}

/// The methods' fits of a line, and its selected payments.
///
/// A method on paid brings its own future cells. What a method on incurred or an ultimate set by
/// hand leaves unpaid is spread over time as the line's leading method on paid spreads its own.
/// Only the tail of a method on incurred is paid when it emerges.
template <Deferred Real = double>
class LineSelection {
 public:
  std::vector<MethodResult> methods;
  std::optional<Forecast<>> payments;
  Notes notes;

  LineSelection(LineFitter<Real>& fitter, Index line, const LineChoices<Real>& choices)
      : notes(choices.notes) {
    const auto& [name, experience] = fitter.book()[line];
    const auto paid = runoff::on_basis<Cumulative>(experience.to_forecast(Measure::paid));
    const Forecast<> shape =
        Forecast<>(paid, [](Index /*origin*/, Index /*lag*/) { return 0.0; }).elapsed_part();
    for (const MethodChoice* choice : choices.methods) {
      MethodResult& result = methods.emplace_back(fitter.fit(*choice, line));
      for (const auto& label : paid.axes().labels().origins) {
        const Selection& selection = choices.selections.at(label);
        const auto weight = selection.weights.find(choice->name);
        result.weights.push_back(weight == selection.weights.end() ? 0 : weight->second);
        if (result.weights.back() > 0 && !result.fit)
          fail<FitError>(place_of(selection.source, name), "method ", in_quotes(choice->name),
                         " has weight but cannot be fitted: ", result.error);
      }
      forecasts_.push_back(result.fit ? fitter.on_basis(*result.fit).forecast() : shape);
    }
    const Forecast<> pattern = payment_pattern(paid, shape);
    for (Index i = 0; i < paid.origins(); ++i) {
      const auto latest = shape.latest(i);
      if (!latest)
        fail<FitError>(place_of("", name), "the amount paid on origin ",
                       paid.axes().origin_label(i), " is unknown.");
      Selection selection = choices.selections.at(paid.axes().origin_label(i));
      // At an earlier date, less of an origin may have passed than a hand-set ultimate is for.
      if (selection.ultimate && fitter.elapsed())
        *selection.ultimate *=
            paid.axes().elapsed(i) / choices.elapsed(paid.axes().origin_label(i));
      add_origin(i, *latest, selection, pattern);
    }
    Index lags = paid.lags();
    for (const auto& row : cells_) lags = std::max(lags, std::ssize(row));
    payments = shape.with_cells(
        lags, [&](Index i, Index j) { return j < std::ssize(cells_[i]) ? cells_[i][j] : 0; });
  }

  /// A fitted method's weights, each times the size of its origin's reserve, over the sum of the
  /// sizes.
  [[nodiscard]] double share(std::size_t method) const {
    double weighted = 0;
    double all = 0;
    for (std::size_t i = 0; i < methods[method].weights.size(); ++i) {
      const double size = 1e-9 + std::abs(methods[method].summary->origins[i].reserve);
      weighted += methods[method].weights[i] * size;
      all += size;
    }
    return weighted / all;
  }

  /// The positions of the methods that were fitted, from the one with the largest share.
  [[nodiscard]] std::vector<std::size_t> by_weight() const {
    std::multimap<double, std::size_t> sorted;
    for (std::size_t m = 0; m < methods.size(); ++m) {
      if (methods[m].summary) sorted.emplace(-share(m), m);
    }
    std::vector<std::size_t> order;
    for (const auto& one : sorted) order.push_back(one.second);
    return order;
  }

 private:
  Forecast<> payment_pattern(const Triangle<Cumulative>& paid, const Forecast<>& nothing) {
    for (const std::size_t m : by_weight()) {
      if (methods[m].measure == Measure::paid) return forecasts_[m];
    }
    const auto ladder = attempt("", [&] { return ChainLadder{}.fit(paid).forecast(); }).result;
    notes.emplace_back(
        ladder ? "No method is on paid, so payments are timed by chain ladder."
               : "Nothing gives a pattern of payments, so all are timed in the next period.");
    return ladder.value_or(nothing);
  }

  void add_origin(Index i, double paid, const Selection& selection, const Forecast<>& pattern) {
    std::vector<double>& row = cells_.emplace_back();
    const auto pay = [&](Index lag, double amount) {
      if (amount == 0) return;
      if (lag >= std::ssize(row)) row.resize(lag + 1);
      row[lag] += amount;
    };
    double untimed = selection.ultimate.value_or(paid) - paid;
    for (std::size_t m = 0; m < methods.size(); ++m) {
      const double weight = methods[m].weights[i];
      if (weight == 0) continue;
      const Forecast<>& own = forecasts_[m];
      const bool incurred = methods[m].measure == Measure::incurred;
      if (incurred) untimed += weight * (methods[m].summary->origins[i].ultimate.value() - paid);
      for (const auto& cell : own.origin_weights(i)) {
        if (incurred && cell.lag < own.axes().lags()) continue;
        pay(cell.lag, weight * own(i, cell.lag));
        if (incurred) untimed -= weight * own(i, cell.lag);
      }
    }
    Index lag = pattern.first_lag(i);
    for (const double share : payout_shares(pattern, i)) pay(lag++, share * untimed);
    if (selection.ultimate)
      check_by_hand(i, paid, *selection.ultimate, pattern.axes().origin_label(i));
  }

  void check_by_hand(Index i, double paid, double ultimate, const std::string& origin) {
    const auto distant = [&](std::size_t m) {
      const double ratio = ultimate / methods[m].summary->origins[i].ultimate.value();
      return !(ratio > 0.2 && ratio < 5);
    };
    const auto fitted = by_weight();
    if (ultimate < paid) {
      notes.push_back(warning("The ultimate that was set for origin ", origin, ", ", ultimate,
                              ", is below the ", roughly(paid),
                              " already paid. Is it a reserve, or in other units?"));
    } else if (ultimate != paid && !fitted.empty() &&
               std::all_of(fitted.begin(), fitted.end(), distant)) {
      notes.push_back(
          warning("The ultimate that was set for origin ", origin, ", ", ultimate,
                  ", is over five times above or below every method's. Is it in other units?"));
    }
  }

  std::vector<Forecast<>> forecasts_;       ///< Of each method, on the review's basis.
  std::vector<std::vector<double>> cells_;  ///< By origin and lag.
};

}  // namespace detail

}  // namespace runoff
