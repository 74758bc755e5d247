#pragma once

#include <runoff/analysis/detail/review/output/paper/sheets.ipp>
#include <runoff/io/waterfall.hpp>
#include <string>
#include <utility>

/// The board paper on what has moved since the last review.
namespace runoff::detail::board {

inline std::string movement_picture(const Sheets& paper) {
  const Movement& whole = paper.review().movement.back();
  const auto bar = [&](const char* label, double value) {
    return Waterfall::Bar{label, paper.in_units(value)};
  };
  Waterfall fall{.opening = bar("Last review", whole.opening),
                 .steps = {bar("Paid", -whole.paid), bar("New claims", whole.new_exposure),
                           bar("Experience", whole.actual_against_expected),
                           bar("Assumptions", whole.changed_assumptions)},
                 .closing = bar("This review", whole.closing)};
  if (whole.exchange != 0) fall.steps.insert(fall.steps.begin(), bar("Exchange", whole.exchange));
  return plot_waterfall(fall, paper.picture_title("How the reserve moved"));
}

/// Names the line that gives most of it in that direction, if there are several.
inline std::string led_by(const Sheets& paper, double Movement::* part) {
  const std::vector<Movement>& rows = paper.review().movement;
  if (rows.size() <= 2) return "";
  const double sign = rows.back().*part > 0 ? 1 : -1;
  const auto most = std::max_element(
      rows.begin(), rows.end() - 1,
      [&](const Movement& a, const Movement& b) { return sign * (a.*part) < sign * (b.*part); });
  return text(", led by ", within_lines(most->label, 14), " (", paper.with_sign((*most).*part),
              ")");
}

inline std::string payment_words(const Sheets& paper) {
  const Movement& whole = paper.review().movement.back();
  if (paper.is_nil(whole.paid)) return "Payments made no difference.";
  const char* subject = whole.paid > 0 ? "Payments" : "Recoveries beyond payments";
  const char* projected = whole.projected_paid != 0 ? ", with those projected," : "";
  return text(subject, projected, " ", paper.added_or_took(-whole.paid), ".");
}

/// ": USD went from 0.95 to 0.88 EUR", for up to three currencies.
inline std::string moved_rates(const BookReview& review) {
  const auto& then = review.last_currency;
  const auto& now = review.currency;
  if (!then || !now || then->reporting != now->reporting) return "";
  std::vector<std::string> moves;
  for (const auto& [currency, rate] : now->rates) {
    const auto was = then->rates.find(currency);
    if (was == then->rates.end() || was->second == rate) continue;
    moves.push_back(text(currency, " went from ", was->second, " to ", rate, " ", now->reporting));
  }
  constexpr std::size_t most = 3;
  if (moves.size() > most) {
    moves.resize(most);
    moves.emplace_back("and others moved too");
  }
  return moves.empty() ? "" : ": " + joined(moves);
}

/// Empty unless some line's ultimates are held.
inline std::string held_words(const BookReview& review) {
  const std::vector<SavedReview::Line>& lines = review.saved.lines;
  const auto held = std::count_if(lines.begin(), lines.end(), [](const SavedReview::Line& line) {
    return line.keys.contains("hold") && line.keys.at("hold") == "ultimates";
  });
  if (held == 0) return "";
  const bool is_all = std::cmp_equal(held, lines.size());
  return text("The last review's ultimate costs are held",
              is_all ? "" : text(" in ", held, " of ", lines.size(), " lines"),
              ", so they do not reflect experience since.");
}

inline std::string net_movement_words(const Sheets& paper, const Movement& net) {
  const std::string change = up_or_down(net.closing - net.opening, paper.amounts());
  if (paper.is_nil(net.changed_treaties)) return text("The net reserve is ", change, ".");
  return text("The net reserve is ", change, ". Changes to the reinsurance treaties ",
              paper.added_or_took(net.changed_treaties), ".");
}

inline std::string experience_words(const Sheets& paper) {
  const double change = paper.review().movement.back().actual_against_expected;
  if (paper.is_nil(change)) {
    const bool is_held = !held_words(paper.review()).empty();
    return is_held ? "" : "Experience since the last review made no difference.";
  }
  return text("Experience was ", change > 0 ? "worse" : "better", " than expected and ",
              paper.added_or_took(change), led_by(paper, &Movement::actual_against_expected), ".");
}

inline std::string assumption_words(const Sheets& paper) {
  const BookReview& review = paper.review();
  const double change = review.movement.back().changed_assumptions;
  if (paper.is_nil(change)) return "";
  const bool is_judgement =
      std::all_of(review.changes.begin(), review.changes.end(), [&](const Change& one) {
        return one.kind == ChangeKind::judgement || one.kind == ChangeKind::ageing ||
               paper.is_nil(one.amount);
      });
  return text(is_judgement ? "Changed assumptions " : "Changes in assumptions or in the data ",
              paper.added_or_took(change), led_by(paper, &Movement::changed_assumptions), ".");
}

inline Notes movement_words(const Sheets& paper) {
  const BookReview& review = paper.review();
  const Movement& whole = review.movement.back();
  Notes words;
  if (!paper.is_nil(whole.exchange)) {
    words.push_back(
        text("Exchange rates ", paper.added_or_took(whole.exchange), moved_rates(review), "."));
  }
  words.push_back(payment_words(paper));
  if (!paper.is_nil(whole.new_exposure)) {
    words.push_back(text("Claims that the last review did not cover ",
                         paper.added_or_took(whole.new_exposure), "."));
  }
  words.push_back(experience_words(paper));
  words.push_back(held_words(review));
  words.push_back(assumption_words(paper));
  if (review.cessions && !review.cessions->net.movement.empty())
    words.push_back(net_movement_words(paper, review.cessions->net.movement.back()));
  return words;
}

inline void add_movement(Sheets& paper) {
  const BookReview& review = paper.review();
  if (review.movement.empty()) {
    paper.heading("What moved, and why", "No earlier review was given to compare with.");
    return;
  }
  const auto& last = review.last_valuation;
  const std::string date =
      last ? text("The last review was at ", last_day_in_words(*last), ". ") : "";
  paper.heading("What moved, and why", date + change_in_cost_words(review, paper.amounts()));
  paper.beside(movement_picture(paper), movement_words(paper));
}

}  // namespace runoff::detail::board
