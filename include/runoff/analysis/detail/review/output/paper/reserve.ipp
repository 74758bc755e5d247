#pragma once

#include <optional>
#include <runoff/analysis/detail/review/output/paper/sheets.ipp>
#include <runoff/analysis/review_output.hpp>
#include <string>
#include <vector>

/// The board paper's answer, and what the reserve is made of.
namespace runoff::detail::board {

/// The four that matter most.
inline Conventions main_figures(const Sheets& paper) {
  const BookReview& review = paper.review();
  const double reserve = review.total.reserve;
  Conventions named{{review.cessions ? "Gross reserve" : "Reserve", paper.amount(reserve)}};
  if (!review.movement.empty())
    named.push_back(
        {"Since the last review", paper.with_sign(reserve - review.movement.back().opening)});
  if (review.cessions)
    named.push_back({"Net of reinsurance", paper.amount(review.cessions->net.total.reserve)});
  if (review.accounts) {
    named.push_back({"IFRS 17 liability", paper.amount(balance_of(review.accounts->gross))});
  } else if (paper.is_discounted()) {
    named.push_back({"Present value", paper.amount(review.risk.present_value)});
  }
  if (named.size() < 4)
    named.push_back({"Enough 19 times in 20", paper.amount(review.risk.range.quantile(0.95))});
  return named;
}

inline void add_answer(Sheets& paper) {
  const BookReview& review = paper.review();
  std::string about = "A paper for the board.";
  if (review.currency)
    about += text(" Amounts are in ", within_lines(review.currency->reporting, 9), ".");
  if (paper.is_in_millions()) about += " A million is written m.";
  if (!review.attention.empty() || !unaccepted(review).empty())
    about += " Page 2 says what needs attention.";
  paper.element(R"(p class="kicker")", about);
  paper.element(R"(p class="lead")", text(reserve_in_words(review, paper.amounts()), " ",
                                          range_in_words(review, paper.amounts())));
  paper.figures(main_figures(paper));
}

/// A line, an origin, a group or the total. What the review lacks is zero.
struct Holding {
  std::string name = {};
  double reserve = 0;
  double change = 0;
  double net = 0;
};

inline double change_of(const std::vector<Movement>& movement) {
  return movement.empty() ? 0 : movement.back().closing - movement.back().opening;
}

/// From the latest.
inline std::vector<Holding> holdings_by_origin(const LineReview& line) {
  std::vector<Holding> rows;
  for (std::size_t i = line.selected.origins.size(); i-- > 0;) {
    const Reserve<>& origin = line.selected.origins[i];
    Holding& row = rows.emplace_back(Holding{origin.label, origin.reserve});
    if (line.cessions) row.net = line.cessions->net.selected.origins.at(i).reserve;
    const auto since = std::find_if(line.movement.begin(), line.movement.end(),
                                    [&](const Movement& one) { return one.label == origin.label; });
    if (since != line.movement.end()) row.change = since->closing - since->opening;
  }
  return rows;
}

inline std::vector<Holding> holdings_by_line(const BookReview& review) {
  std::vector<Holding> rows;
  for (const LineReview& line : review.lines) {
    const double net = line.cessions ? line.cessions->net.selected.total.reserve : 0;
    rows.push_back({line.name, line.selected.total.reserve, change_of(line.movement), net});
  }
  return largest_first(rows, &Holding::reserve);
}

/// Of a group or of the whole review.
template <class Lines>
  requires std::same_as<Lines, GroupReview> || std::same_as<Lines, BookReview>
Holding holding_of(const std::string& name, const Lines& lines) {
  const double net = lines.cessions ? lines.cessions->net.total.reserve : 0;
  return {name, lines.total.reserve, change_of(lines.movement), net};
}

/// The figures that apply to this review, after a label.
inline Notes cells_of(const BookReview& review, const std::string& label,
                      const std::string& reserve, const std::string& change,
                      const std::string& net) {
  Notes cells{label, reserve};
  if (!review.movement.empty()) cells.push_back(change);
  if (review.cessions) cells.push_back(net);
  return cells;
}

inline std::string holding_markup(const Sheets& paper, const Holding& row,
                                  std::string_view start = "<tr>") {
  const Notes cells = cells_of(paper.review(), row.name, paper.figure(row.reserve),
                               paper.with_sign(row.change), paper.figure(row.net));
  return row_markup("td", cells, 1, start);
}

/// In ems: what the columns of figures leave.
inline double name_width(const BookReview& review) {
  const auto figures = static_cast<double>(cells_of(review, "", "", "", "").size() - 1);
  return 32 - (7.3 * figures);
}

/// The first rows, and one for the rest, in so many lines of text. They add up to `total`.
inline std::vector<Holding> first_holdings(const Sheets& paper, const std::vector<Holding>& all,
                                           Holding total, int lines, std::string_view other) {
  const double width = name_width(paper.review());
  std::vector<Holding> rows;
  for (Holding row : all) {
    row.name = within_lines(row.name, width, 2);
    lines -= lines_taken(row.name, width);
    if (lines < 1) break;
    total.reserve -= row.reserve;
    total.change -= row.change;
    total.net -= row.net;
    rows.push_back(std::move(row));
  }
  const Index hidden = std::ssize(all) - std::ssize(rows);
  total.name = hidden > 0 ? counted(hidden, other) : "No longer reviewed";
  if (hidden > 0 || !paper.is_nil(total.change)) rows.push_back(total);
  return rows;
}

inline constexpr std::size_t most_groups = 3;

inline std::string group_rows(const Sheets& paper) {
  const BookReview& review = paper.review();
  std::vector<Holding> rows;
  for (const GroupReview& group : review.groups)
    rows.push_back(holding_of(within_lines(group.name, name_width(review)), group));
  if (rows.empty()) return "";
  rows = largest_first(rows, &Holding::reserve);
  const char* label = rows.size() > most_groups ? "Largest groups" : "Groups of lines";
  rows.resize(std::min(rows.size(), most_groups));
  std::string out = row_markup("th", cells_of(review, label, "", "", ""), 1);
  for (const Holding& row : rows) out += holding_markup(paper, row);
  return out;
}

/// By line, or by origin if there is only one.
inline std::string holdings_table(const Sheets& paper) {
  const BookReview& review = paper.review();
  int lines = review.movement.empty() ? 16 : 10;
  if (!review.groups.empty())
    lines -= 1 + static_cast<int>(std::min(review.groups.size(), most_groups));
  const bool is_alone = review.lines.size() == 1 && review.movement.size() <= 2;
  const auto all = is_alone ? holdings_by_origin(review.lines[0]) : holdings_by_line(review);
  const Holding total = holding_of("Total", review);
  const Notes headings = cells_of(review, is_alone ? "Claims from" : "Line",
                                  review.cessions ? "Gross" : "Reserve", "Change", "Net");
  std::string out = "<table>\n" + row_markup("th", headings, 1);
  for (const Holding& row :
       first_holdings(paper, all, total, lines, is_alone ? "earlier period" : "other line"))
    out += holding_markup(paper, row);
  return text(out, holding_markup(paper, total, R"(<tr class="total">)"), group_rows(paper),
              "</table>\n");
}

inline std::string beyond_open_claims(const Sheets& paper) {
  const Reserve<>& total = paper.review().total;
  if (!total.ibnr || !total.case_reserves) return "";
  const std::string estimates =
      text("The estimates on open claims come to ", paper.amount(*total.case_reserves), ". ");
  if (paper.is_nil(*total.ibnr)) return estimates + "The reserve is the same.";
  const std::string gap = paper.amount(std::abs(*total.ibnr));
  if (*total.ibnr < 0) return text(estimates, "The reserve is ", gap, " less than that.");
  return text(estimates, "The reserve holds ", gap,
              " more, for claims not yet reported and for changes in those estimates.");
}

inline std::string handling_words(const Sheets& paper) {
  const auto& expenses = paper.review().expenses;
  if (!expenses) return "";
  return text("The provision for handling the claims, ", paper.amount(expenses->reserve),
              ", is held apart.");
}

inline std::string value_words(const Sheets& paper) {
  const BookReview& review = paper.review();
  if (!review.accounts) {
    if (!paper.is_discounted()) return "";
    return text("Allowing for interest until the claims are paid, the reserve's present value is ",
                paper.amount(review.risk.present_value), ".");
  }
  const IncurredClaims& gross = review.accounts->gross;
  std::string words = text(
      "Under IFRS 17 the liability for incurred claims is ", paper.amount(balance_of(gross)),
      ". That is ", paper.amount(gross.present_value.closing), " for the claims",
      review.expenses ? " and their handling" : "", paper.is_discounted() ? " after interest" : "",
      ", and ", paper.amount(gross.risk_adjustment.closing), " for risk.");
  if (const auto& ceded = review.accounts->ceded)
    words += text(" The reinsurers' share is ", paper.amount(balance_of(*ceded)), ".");
  return words;
}

inline void add_reserve(Sheets& paper) {
  const double reserve = paper.review().total.reserve;
  const bool is_negative = reserve < 0 && !paper.is_nil(reserve);
  paper.heading("What is held",
                is_negative ? "The reserve is below zero: more is expected back on claims than is "
                              "still to be paid."
                            : "The reserve is the estimate of what is still to be paid on claims, "
                              "before interest or any margin for risk.");
  paper.beside(holdings_table(paper),
               {beyond_open_claims(paper), handling_words(paper), value_words(paper)});
}

}  // namespace runoff::detail::board
