#pragma once

#include <array>
#include <iterator>
#include <runoff/analysis/detail/review/common.ipp>
#include <runoff/analysis/detail/review/parts/keys.ipp>
#include <runoff/core/detail/format.hpp>

/// A plan in words: its record of judgement, and its conventions.
namespace runoff::detail {

/// Each method is followed by the rows of `further` that are about it, which are taken from there.
inline void record_methods(std::vector<Judgement>& rows, const std::string& line,
                           const LinePlan& plan, std::vector<Judgement>& further) {
  for (const MethodChoice& method : plan.methods) {
    const std::string subject = "method " + method.name;
    const auto about = [&](const Judgement& one) { return one.subject == subject; };
    if (!method.reason.empty() || std::none_of(further.begin(), further.end(), about))
      rows.push_back({line, subject, text("on ", name_of(method.measure)), method.reason});
    std::copy_if(further.begin(), further.end(), std::back_inserter(rows), about);
    std::erase_if(further, about);
  }
}

inline Judgement judgement_of(const std::string& line, const Selection& selection) {
  Judgement row{line, "all origins", basis_of(selection), selection.reason};
  if (!selection.origins.empty()) row.subject = "origin " + selection.origins;
  if (selection.ultimate && std::isfinite(*selection.ultimate))
    row.choice = "an ultimate of " + exact(*selection.ultimate);
  if (selection.ibnr && std::isfinite(*selection.ibnr))
    row.choice = "an IBNR of " + exact(*selection.ibnr);
  if (selection.loss_ratio) row.choice = text("a loss ratio of ", *selection.loss_ratio);
  if (selection.pattern.empty()) return row;
  std::vector<std::string> shares;
  for (const double share : selection.pattern) shares.push_back(text(100 * share, "%"));
  row.choice += text(row.choice.empty() ? "" : "; ", "paid as ", joined(shares));
  return row;
}

inline Judgement judgement_of(const std::string& line, const RangeChoice& range) {
  std::vector<std::string> parts;
  if (range.method) parts.push_back("from " + *range.method);
  if (range.move) parts.emplace_back(range.move == RangeMove::scale ? "scaled" : "shifted");
  if (range.cv) parts.push_back(text("a cv of ", *range.cv));
  return {line, "range", listed(parts), range.reason};
}

inline Judgement judgement_of(const std::string& line, const Acceptance& accepted) {
  return {line, text("warning ", name_of(accepted.code)), "accepted", accepted.reason};
}

inline Judgement judgement_of(const std::string& line, const Exposure& exposure) {
  constexpr std::array kinds{"accident", "underwriting", "report"};
  std::vector<std::string> parts;
  if (const auto& kind = exposure.origins_are)
    parts.push_back(text(kinds.at(static_cast<std::size_t>(*kind)), " periods"));
  if (exposure.policy_term) parts.push_back(text("policies of ", *exposure.policy_term, " months"));
  if (exposure.premium_is)
    parts.emplace_back(exposure.premium_is == PremiumIs::earned ? "earned premiums"
                                                                : "whole premiums");
  if (exposure.least_ibnr) parts.push_back(text("an IBNR of at least ", *exposure.least_ibnr));
  return {line, "exposure", listed(parts)};
}

inline Judgement judgement_of(const std::string& line, Hold hold) {
  constexpr std::array held{"nothing", "the last review's factors", "the last review's ultimates"};
  return {line, "hold", held.at(static_cast<std::size_t>(hold))};
}

inline void record_parts(std::vector<Judgement>& rows, const std::string& line,
                         const LinePlan& own) {
  if (const auto& large = own.large) {
    std::vector<std::string> parts{large->threshold ? "over " + exact(*large->threshold) : "none"};
    for (const auto& one : large->options)
      parts.push_back(text(one.first, " = ", joined(option_items(large->options, one.first), " ")));
    rows.push_back({line, "large claims", joined(parts), large->reason});
  }
  for (const auto& [name, event] : own.events) {
    Judgement row =
        judgement_of(line, Selection{.ibnr = event.ibnr.value_or(0), .pattern = event.pattern});
    if (event.origin) row.choice += "; in origin " + *event.origin;
    if (event.cv) row.choice += text("; a cv of ", *event.cv);
    rows.push_back({line, "event " + name, row.choice, event.reason});
  }
}

inline Judgement judgement_of(const std::string& line, const CededChoice& ceded) {
  std::vector<std::string> parts;
  if (ceded.data) parts.emplace_back("from ceded data");
  if (ceded.method) parts.push_back("projected by " + *ceded.method);
  if (ceded.ratio) parts.push_back(text("a ratio of ", *ceded.ratio));
  for (const auto& [origins, ratio] : ceded.origins) parts.push_back(text(ratio, " of ", origins));
  if (ceded.curve)
    parts.push_back(text(100 * ceded.large_share, "% of the cost is ", describe(*ceded.curve)));
  return {line, "ceded", joined(parts), ceded.reason};
}

inline Judgement judgement_of(const std::string& line, const ExpenseChoice& expenses) {
  Judgement row{line, "expenses", "none", expenses.reason};
  if (!expenses.past.empty()) {
    row.choice = expenses.basis == ExpenseBasis::paid
                     ? "the past ratio to paid"
                     : "the past ratio to the mean of paid and incurred";
  }
  if (expenses.ratio) row.choice = text("a ratio of ", *expenses.ratio);
  if (expenses.unreported) row.choice += text("; ", *expenses.unreported, " is unreported");
  return row;
}

inline void record_line(std::vector<Judgement>& rows, const std::string& line, const LinePlan& own,
                        std::vector<Judgement> further) {
  const auto add_unless_blank = [&](const Judgement& row) {
    if (!row.choice.empty() || !row.reason.empty()) rows.push_back(row);
  };
  Judgement whole{line, "the line", "", own.reason};
  if (own.booked_margin) whole.choice = text("a booked margin of ", *own.booked_margin);
  if (own.leave_out) whole.choice = "left out";
  add_unless_blank(whole);
  add_unless_blank(judgement_of(line, own.exposure));
  if (own.hold) rows.push_back(judgement_of(line, *own.hold));
  record_parts(rows, line, own);
  record_methods(rows, line, own, further);
  for (const Selection& selection : own.selections) rows.push_back(judgement_of(line, selection));
  add_unless_blank(judgement_of(line, own.range));
  if (own.ceded) rows.push_back(judgement_of(line, *own.ceded));
  if (own.expenses) rows.push_back(judgement_of(line, *own.expenses));
  rows.insert(rows.end(), further.begin(), further.end());
  for (const Acceptance& accepted : own.accepted) rows.push_back(judgement_of(line, accepted));
}

inline std::vector<Judgement> judgements_of(const ReviewPlan& plan, const Book& book) {
  std::vector<Judgement> rows;
  if (const auto end = book[0].experience.axes().valuation(); end && plan.valuation > end)
    rows.push_back(
        {"", "early close", text("data to ", to_string(*end), ", and the rest projected")});
  std::map<std::string, std::vector<Judgement>> further;
  for (const Judgement& one : plan.judgements) further[one.line].push_back(one);
  record_line(rows, "", plan.defaults, further[""]);
  for (const Acceptance& accepted : plan.accepted) rows.push_back(judgement_of("", accepted));
  for (const Treaty& treaty : plan.treaties)
    rows.push_back({"", "treaty " + treaty.name, terms_in_words(treaty), treaty.reason});
  for (const GroupChoice& group : plan.groups)
    rows.push_back({"", "group " + group.name, joined(group.lines), group.reason});
  const LinePlan no_changes;
  for (const BookSegment& segment : book) {
    const auto own = plan.lines.find(segment.name);
    record_line(rows, segment.name, own == plan.lines.end() ? no_changes : own->second,
                further[segment.name]);
  }
  return rows;
}

inline Convention discounting_words(const Discount& discount, const Axes& axes) {
  const bool is_none = discount.rates.empty() && discount.spread == 0;
  return is_none ? Convention{"discounted", "no"} : describe(discount, axes);
}

/// Whether the lines' curves are the same, but for spreads and timing.
inline bool shares_rates(const ReviewData& data, const ReviewPlan& plan) {
  return std::all_of(data.lines.begin(), data.lines.end(), [&](const LineChoices& line) {
    return curve_of_line(line, plan).rates == curve_of_line(data.lines[0], plan).rates;
  });
}

inline Convention discounting_of_book(const ReviewData& data, const ReviewPlan& plan,
                                      const Axes& axes) {
  const Discount& first = curve_of_line(data.lines[0], plan);
  const bool is_one = std::all_of(data.lines.begin(), data.lines.end(), [&](const auto& line) {
    const Discount& own = curve_of_line(line, plan);
    return own.rates == first.rates && own.spread == first.spread && own.timing == first.timing;
  });
  return is_one ? discounting_words(first, axes)
                : Convention{"discounted", "on each line's own curve"};
}

/// It names the curve only where that is not the one of the present values.
inline std::string margin_words(const ReviewData& data, const ReviewPlan& plan) {
  const auto has_spread = [&](const LineChoices& line) {
    return curve_of_line(line, plan).spread != 0;
  };
  std::string words = describe(plan.margin);
  if (!shares_rates(data, plan)) words += ", with the total's on the book's curve";
  if (std::any_of(data.lines.begin(), data.lines.end(), has_spread))
    words += ", without any spread";
  return words;
}

/// "EUR, with all history at the closing rates 1 USD = 0.92 EUR".
inline std::string currency_words(const ExchangeRates& rates) {
  std::vector<std::string> each;
  for (const auto& [currency, rate] : rates.rates) {
    if (currency != rates.reporting)
      each.push_back(text("1 ", currency, " = ", exact(rate), " ", rates.reporting));
  }
  if (each.empty()) return rates.reporting;
  return text(rates.reporting, ", with all history at the closing rates ", joined(each));
}

/// The line whose latest origin is least complete.
inline const Axes& youngest_axes(const ReviewData& data) {
  const Axes* youngest = &data.book.at(data.lines.at(0).name).experience.axes();
  for (const LineChoices& line : data.lines) {
    const Axes& own = data.book.at(line.name).experience.axes();
    if (own.elapsed(own.origins() - 1) < youngest->elapsed(youngest->origins() - 1))
      youngest = &own;
  }
  return *youngest;
}

inline Conventions conventions_of_plan(const ReviewPlan& plan, const ReviewData& data,
                                       std::optional<Month> valuation) {
  const Axes& axes = data.book.is_aligned() ? data.book[0].experience.axes() : youngest_axes(data);
  Conventions all;
  if (valuation) all.push_back({"valuation", to_string(plan.valuation.value_or(*valuation))});
  if (valuation && plan.valuation > valuation) all.push_back({"data to", to_string(*valuation)});
  if (plan.last && plan.last->valuation)
    all.push_back(
        {"last review", to_string(plan.last->projected_to.value_or(*plan.last->valuation))});
  if (plan.currencies) all.push_back({"currency", currency_words(*plan.currencies)});
  if (!plan.elapsed) {
    all.push_back({"accidents", "all of each origin, including those still to happen"});
  } else if (axes.elapsed(axes.origins() - 1) < 1) {
    all.push_back({"accidents", elapsed_words(axes.exposure())});
  }
  if (data.lines.size() > 1) all.push_back({"dependence", describe(plan.dependence)});
  all.push_back({"simulation", text(grouped(static_cast<double>(plan.replicates), 0),
                                    " replicates, seed ", plan.seed)});
  all.push_back(discounting_of_book(data, plan, axes));
  all.push_back({"capital", text("the tail value at risk at ", 100 * plan.allocation_level,
                                 "%, less the mean")});
  all.push_back({"risk adjustment", text("the ", 100 * plan.adjustment_confidence,
                                         "% quantile of the present value, less its mean")});
  all.push_back({"risk margin", margin_words(data, plan)});
  return all;
}

}  // namespace runoff::detail
