#pragma once

#include <algorithm>
#include <map>
#include <runoff/analysis/methods.hpp>
#include <set>
#include <string>
#include <vector>

#include "support/catalogue.hpp"
#include "support/checks.hpp"

/// A method of the catalogue at its defaults, or with one flag, or with one choice of one option.
struct MethodForm {
  const MethodEntry* method;
  std::string option = {};  ///< Empty: the defaults.
  std::string choice = {};  ///< Empty for a flag.
  OptionValues values = {};

  [[nodiscard]] std::string name() const { return method->name + " " + option + " " + choice; }

  [[nodiscard]] MethodForm with(const OptionValues& more) const {
    MethodForm other = *this;
    for (const auto& one : more) other.values.insert_or_assign(one.first, one.second);
    return other;
  }

  [[nodiscard]] AnyEstimator estimator() const {
    return make_estimator(standard_catalogue(), method->name, values);
  }

  /// Of the first segment. Only a joint method sees the others.
  [[nodiscard]] AnyFit fit(const Book& book) const {
    const AnyEstimator made = estimator();
    if (!made.joint()) return made.fit(book[0].experience);
    return made.fit(book, {.threads = 1}).segments[0].value();
  }

  [[nodiscard]] Attempt<Summary<>> outcome(const Book& book) const {
    return detail::attempt(name(), [&] { return summary(fit(book)); });
  }
};

/// The least that a method needs on data that have premiums.
inline MethodForm plain_form(const MethodEntry& method) {
  const OptionValues parts =
      those_of(method, {{"blend", std::vector<std::string>{"mack", "mack:incurred"}}});
  const OptionValues usual{{"loss-ratio", 0.7}, {"power", 1.5}, {"posterior-draws", 32}};
  return {.method = &method, .values = parts.empty() ? those_of(method, usual) : parts};
}

/// What must go with an option for its choices to mean something.
inline OptionValues companions_of(const OptionSpec& option, const std::string& choice) {
  static const std::map<std::string, OptionValues> all{
      {"calendar-effect", {{"future", "level"}, {"origin-effect", "none"}}},
      {"dispersion-from", {{"random-origins", true}}},
      {"find-breaks", {{"lag-effect", "trend"}}},
      {"future", {{"calendar-effect", "trend"}, {"origin-effect", "none"}}},
      {"random-law", {{"random-origins", true}}}};
  // Effects that add up give negative means at the late lags.
  if (option.name == "link" && choice == "identity") return {{"origin-effect", "none"}};
  return all.contains(option.name) ? all.at(option.name) : OptionValues{};
}

/// Whether an option only says how to read another's figures, such as a pattern's.
inline bool describes_a_file(const MethodEntry& method, const OptionSpec& option) {
  return std::any_of(option.needs.begin(), option.needs.end(), [&](const OtherOption& other) {
    const OptionSpec* needed = find_option(method.options, other.name);
    return needed != nullptr &&
           (needed->kind == OptionKind::pattern || needed->kind == OptionKind::origin_values);
  });
}

inline std::vector<MethodForm> forms_of(const MethodEntry& method, const OptionSpec& option) {
  std::vector<MethodForm> forms;
  if (describes_a_file(method, option)) return forms;
  const auto add = [&](const std::string& choice, const OptionValue& value) {
    const MethodForm bare{&method, option.name, choice, plain_form(method).values};
    forms.push_back(bare.with(companions_of(option, choice)).with({{option.name, value}}));
  };
  if (option.kind == OptionKind::flag) add("", true);
  for (const std::string& choice : option.choices) add(choice, choice);
  return forms;
}

/// Every form of every method. A new method, flag or choice joins them by being in the catalogue.
inline std::vector<MethodForm> standard_forms() {
  std::vector<MethodForm> all;
  for (const MethodEntry& method : standard_catalogue().methods) {
    all.push_back(plain_form(method));
    for (const OptionSpec& option : method.options) {
      for (const MethodForm& form : forms_of(method, option)) all.push_back(form);
    }
  }
  return all;
}

/// Each amount of money, but no count, replaced by `change(triangle, origin, lag)` of its totals.
template <class Change>
Experience with_amounts(const Experience& experience, const Change& change) {
  Experience changed = experience;
  for (const Measure measure : {Measure::paid, Measure::incurred}) {
    if (!experience.has(measure)) continue;
    const auto totals = experience.triangle(measure);
    const auto cell = [&](Index i, Index j) -> std::optional<double> {
      if (!totals.observed(i, j)) return std::nullopt;
      return change(totals, i, j);
    };
    changed = changed.with(measure, Triangle<Cumulative>(totals, cell, totals.remarks()));
  }
  return changed;
}

inline Experience in_currency(const Experience& experience, double rate) {
  OriginValues premiums = experience.premiums();
  for (double& premium : premiums.values) premium *= rate;
  const auto converted = [&](const Triangle<Cumulative>& totals, Index i, Index j) {
    return rate * totals.at(i, j);
  };
  return with_amounts(experience, converted).with_premiums(premiums);
}

/// One total is larger by `amount`. The next increment takes it back.
inline Experience nudged(const Experience& experience, Measure measure, Cell cell, double amount) {
  const auto totals = experience.triangle(measure);
  const auto moved = [&](Index i, Index j) -> std::optional<double> {
    if (!totals.observed(i, j)) return std::nullopt;
    return totals.at(i, j) + (i == cell.origin && j == cell.lag ? amount : 0);
  };
  return experience.with(measure, Triangle<Cumulative>(totals, moved, totals.remarks()));
}

inline std::set<Code> codes_in(const Remarks& remarks) {
  std::set<Code> codes;
  for (const Remark& remark : remarks) codes.insert(remark.code);
  return codes;
}

/// Whether it is a result that has no warning.
inline bool is_trusted(const Attempt<Summary<>>& outcome) {
  return outcome.result && !outcome.result->remarks.has_warning();
}

/// Words for a move of over 1% in the total reserve or its error that no remark accounts for, or
/// nothing. `after` is at this `rate` of exchange. Figures under 1 count as that large.
inline std::string unexplained_jump(const Attempt<Summary<>>& before,
                                    const Attempt<Summary<>>& after, double rate = 1) {
  if (!is_trusted(before) || !is_trusted(after)) return {};
  const std::set<Code> codes = codes_in(before.value().remarks);
  if (codes != codes_in(after.value().remarks)) return {};
  // These notes list what is left out for being exactly zero.
  if (codes.contains(Code::zero_level) || codes.contains(Code::zero_case_reserves)) return {};
  const Reserve<>& one = before.value().total;
  const double error = one.se.value_or(0);
  const double other_reserve = after.value().total.reserve / rate;
  const double other_error = after.value().total.se.value_or(0) / rate;
  const double move =
      std::max(std::abs(other_reserve - one.reserve), std::abs(other_error - error));
  if (move < 0.01 * std::max({std::abs(one.reserve), error, 1.0})) return {};
  return detail::text(one.reserve, " +- ", error, " becomes ", other_reserve, " +- ", other_error);
}

/// Whether an origin that has paid something gets a negative ultimate, and there is no warning.
inline bool has_silent_negative_ultimate(const Summary<>& result) {
  const auto negative = [](const Reserve<>& line) {
    const double paid = line.latest.value_or(0);
    return paid > 0 && line.ultimate.value_or(0) < -1e-9 * paid;
  };
  return !result.remarks.has_warning() &&
         std::any_of(result.origins.begin(), result.origins.end(), negative);
}
