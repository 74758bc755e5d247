#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/wording.ipp>
#include <runoff/core/detail/nearest.hpp>
#include <runoff/core/detail/plain_number.hpp>
#include <string>
#include <utility>
#include <vector>

/// Which methods a line has, and which weights hold for each of its origins.
namespace runoff::detail {

/// The rows that a `Selection::origins` covers. Throws an OptionError if it names none that there
/// is.
inline std::vector<Index> origins_named(const Axes& axes, const std::string& origins) {
  const auto& labels = axes.labels().origins;
  const auto find = [&](std::string_view label) {
    const Index at = position_of_origin(labels, trimmed(label));
    if (at == axes.origins()) fail<OptionError>(no_such("origin", trimmed(label), labels));
    return at;
  };
  Index first = 0;
  Index last = axes.origins() - 1;
  const bool is_label = std::find(labels.begin(), labels.end(), origins) != labels.end();
  if (const auto dots = origins.find(".."); !is_label && dots != std::string::npos) {
    if (dots > 0) first = find(origins.substr(0, dots));
    if (dots + 2 < origins.size()) last = find(origins.substr(dots + 2));
  } else if (!is_label && origins.starts_with("latest")) {
    const double count =
        origins == "latest" ? 1 : plain_number(trimmed(origins.substr(6))).value_or(0);
    if (count < 1 || count != std::floor(count))
      fail<OptionError>(in_quotes(origins), " is not of the form 'latest 2'.");
    first =
        axes.origins() - static_cast<Index>(std::min(count, static_cast<double>(axes.origins())));
  } else if (!origins.empty()) {
    first = last = find(origins);
  }
  if (first > last) fail<OptionError>("the origins ", in_quotes(origins), " run backwards.");
  std::vector<Index> rows;
  for (Index i = first; i <= last; ++i) rows.push_back(i);
  return rows;
}

/// The defaults with one line's changes: its methods, and the selection that holds for each origin.
class LineChoices {
 public:
  std::vector<const MethodChoice*> methods;
  /// By origin, with weights that add up to exactly 1.
  std::map<std::string, Selection> selections;

  Notes notes;

  LineChoices(const LinePlan& defaults, const LinePlan& own, const std::string& line,
              LabelScope scope)
      : axes_(scope.axes), context_(scope.context) {
    const Axes& axes = scope.axes;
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
  [[nodiscard]] std::vector<Index> rows_in_part(const Axes& axes,
                                                const std::string& origins) const {
    const auto own = attempt("", [&] { return origins_named(axes, origins); });

    if (own.result) return *own.result;
    for (const Axes& other : context_.wider ? *context_.wider : std::vector<Axes>{}) {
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
  Context context_;
};

/// "60% paid, 40% incurred".
inline std::string describe(const Selection& selection) {
  if (selection.ultimate) return "by hand";
  std::vector<std::string> parts;
  for (const auto& [name, weight] : selection.weights)
    parts.push_back(weight == 1 ? name : text(roughly(100 * weight), "% ", name));
  return listed(parts, ", ", parts.size());
}

}  // namespace runoff::detail
