#pragma once

#include <map>
#include <runoff/analysis/detail/review/output/paper/attention.ipp>
#include <runoff/analysis/detail/review/output/parts.ipp>
#include <string>
#include <tuple>
#include <vector>

/// A review's judgements, each with the money that is at stake.
namespace runoff::detail::board {

struct Stake {
  std::vector<std::string> lines = {};
  std::string origins = {};  ///< Empty: all of them.
  std::string choice = {};
  std::string reason = {};
  double amount = 0;
};

inline std::string choice_words(const LineReview& line, std::size_t origin) {
  const Selection& selection = line.selections.at(line.selected.origins[origin].label);
  if (is_held(line, origin)) return "Kept from the last review";
  if (selection.loss_ratio)
    return text("Set by hand at ", roughly(100 * *selection.loss_ratio), "% of premium");
  if (selection.by_hand()) return "Set by hand";
  if (selection.weights.size() > 1) return "Methods: " + basis_of(selection);
  return text("Estimated by the method ", in_quotes(basis_of(selection)));
}

inline std::string reason_for(const LineReview& line, std::size_t origin) {
  if (is_held(line, origin)) return "";
  return line.selections.at(line.selected.origins[origin].label).reason;
}

/// "2024", "2021 to 2024" or "3 of the periods 2019 to 2024". A label that could pass for a
/// count is named as a period: "period 9". `rows` are in order.
inline std::string span_words(const LineReview& line, const std::vector<std::size_t>& rows) {
  const std::vector<Reserve<>>& origins = line.selected.origins;
  if (rows.size() == origins.size()) return "";
  const std::string& first = origins[rows[0]].label;
  const bool is_count = first.size() < 4 && first.find_first_not_of("0123456789") == first.npos;
  if (rows.size() == 1) return text(is_count ? "period " : "", first);
  const std::string span = text(first, " to ", origins[rows.back()].label);
  if (rows.back() - rows[0] >= rows.size()) return text(rows.size(), " of the periods ", span);
  return text(is_count ? "periods " : "", span);
}

/// The reserve of the origins that each selection governs. Lines that share one are added up.
inline std::vector<Stake> selection_stakes(const BookReview& review) {
  std::map<std::tuple<std::string, std::string, std::string>, Stake> shared;
  for (const LineReview& line : review.lines) {
    std::map<std::pair<std::string, std::string>, std::vector<std::size_t>> governed;
    for (std::size_t i = 0; i < line.selected.origins.size(); ++i)
      governed[{choice_words(line, i), reason_for(line, i)}].push_back(i);
    for (const auto& [words, rows] : governed) {
      const Stake own{{}, span_words(line, rows), words.first, words.second};
      Stake& stake = shared.try_emplace({own.origins, own.choice, own.reason}, own).first->second;
      stake.lines.push_back(line.name);
      for (const std::size_t i : rows) stake.amount += line.selected.origins[i].reserve;
    }
  }
  std::vector<Stake> stakes;
  for (const auto& one : shared) stakes.push_back(one.second);
  return stakes;
}

/// "tail", of the choice "tail = 1.05". Empty for any other kind of choice.
inline std::string option_in(const Judgement& one) {
  const std::size_t end = one.choice.find(" = ");
  return end == std::string::npos || !one.subject.starts_with("method ")
             ? ""
             : one.choice.substr(0, end);
}

/// The record of judgement with one row for each option, whose items may have had one each.
inline std::vector<Judgement> whole_options(const BookReview& review) {
  std::vector<Judgement> rows;
  for (const Judgement& one : review.judgements) {
    const std::string option = option_in(one);
    const bool goes_on = !option.empty() && !rows.empty() && rows.back().line == one.line &&
                         rows.back().subject == one.subject && option_in(rows.back()) == option;
    if (!goes_on) {
      rows.push_back(one);
      continue;
    }
    Judgement& row = rows.back();
    row.choice += ", " + one.choice.substr(one.choice.find(" = ") + 3);
    if (row.reason.find(one.reason) == std::string::npos)
      row.reason += (row.reason.empty() ? "" : " ") + one.reason;
  }
  return rows;
}

/// Those rows as they hold for one line, by subject and option.
using LineRecord = std::map<std::pair<std::string, std::string>, const Judgement*>;

inline LineRecord record_of(const std::vector<Judgement>& rows, const std::string& line) {
  LineRecord record;
  for (const std::string& owner : {std::string(), line}) {
    for (const Judgement& one : rows) {
      if (one.line == owner) record[{one.subject, option_in(one)}] = &one;
    }
  }
  return record;
}

/// By the subjects of the record: each method's weighted share of the reserve, and the reserves of
/// the large claims and of each event.
inline std::map<std::string, double> reserves_by_subject(const LineReview& line) {
  std::map<std::string, double> amounts;
  for (const MethodResult& method : line.methods) {
    for (std::size_t i = 0; i < method.weights.size(); ++i) {
      if (method.weights[i] == 0 || is_held(line, i)) continue;
      amounts["method " + method.name] += method.weights[i] * line.selected.origins[i].reserve;
    }
  }
  for (const NamedPart& part : named_parts(line)) {
    const std::string subject = part.kind == "excess" ? "large claims" : words_of_part(part);
    amounts[subject] = part.figures.total.reserve;
  }
  return amounts;
}

inline std::string capitalised(std::string words) {
  if (!words.empty() && words[0] >= 'a' && words[0] <= 'z')
    words[0] = static_cast<char>(words[0] - 'a' + 'A');
  return words;
}

/// `words` on one option of a method, after what the commonest options are for.
inline std::string explained(const std::string& option, const std::string& words) {
  if (option == "tail") return text("Allowance for very late costs (", words, ")");
  if (option.starts_with("exclude")) return text("Past figures set aside (", words, ")");
  if (option.starts_with("loss-ratio")) return text("Expected cost against premium (", words, ")");
  return capitalised(words);
}

inline std::string subject_words(const Judgement& one) {
  if (one.subject == "large claims") return "Large claims are estimated one by one";
  if (one.subject.starts_with("event ")) return capitalised(one.subject) + " is estimated apart";
  return explained(option_in(one), text(one.subject, ", ", one.choice));
}

/// Of large claims and events, and of those choices within a method that were given a reason.
inline std::vector<Stake> recorded_stakes(const BookReview& review) {
  const std::vector<Judgement> rows = whole_options(review);
  std::map<const Judgement*, Stake> found;
  for (const LineReview& line : review.lines) {
    const auto amounts = reserves_by_subject(line);
    for (const auto& [about, one] : record_of(rows, line.name)) {
      const bool is_routine = one->reason.empty() && one->subject.starts_with("method ");
      if (is_routine || !amounts.contains(one->subject)) continue;
      const Stake own{.choice = subject_words(*one), .reason = one->reason};
      Stake& stake = found.try_emplace(one, own).first->second;
      stake.lines.push_back(line.name);
      stake.amount += amounts.at(one->subject);
    }
  }
  std::vector<Stake> stakes;
  for (const auto& one : found) stakes.push_back(one.second);
  return stakes;
}

inline std::vector<Stake> standing_stakes(const BookReview& review) {
  std::vector<Stake> stakes = selection_stakes(review);
  for (const Stake& stake : recorded_stakes(review)) stakes.push_back(stake);
  return largest_first(stakes, &Stake::amount);
}

/// Empty unless the change is of one selection alone.
inline std::optional<Stake> changed_selection(const LineReview& line, const Change& change) {
  if (!change.subject.starts_with("origin ") || change.subject.find(';') != std::string::npos)
    return std::nullopt;
  std::vector<std::size_t> rows;
  for (std::size_t i = 0; i < line.selected.origins.size(); ++i) {
    if (change.origins.contains(line.selected.origins[i].label)) rows.push_back(i);
  }
  if (rows.empty()) return std::nullopt;
  return Stake{{line.name},
               span_words(line, rows),
               choice_words(line, rows.back()),
               reason_for(line, rows.back()),
               change.amount};
}

inline Stake changed_option(const BookReview& review, const Change& change) {
  Stake stake{.lines = {change.line}, .choice = change.subject, .amount = change.amount};
  if (!change.from.empty())
    stake.choice += text(change.to.empty() ? ", was " : " from ", change.from);
  if (!change.to.empty()) stake.choice += text(change.from.empty() ? ", now " : " to ", change.to);
  std::string option;
  const std::vector<Judgement> rows = whole_options(review);
  for (const auto& [about, one] : record_of(rows, change.line)) {
    const std::string subject = text(about.first, about.second.empty() ? "" : ", ", about.second);
    const bool is_about = change.subject == subject || change.subject.starts_with(subject + ",") ||
                          change.subject.starts_with(subject + ";");
    if (is_about && !one->reason.empty()) stake.reason = one->reason;
    if (is_about) option = about.second;
  }
  stake.choice = explained(option, stake.choice);
  return stake;
}

/// The judgements that differ from the last review's, each with its effect on the reserve.
inline std::vector<Stake> changed_stakes(const BookReview& review) {
  std::vector<Stake> stakes;
  for (const LineReview& line : review.lines) {
    for (const Change& change : line.changes) {
      if (change.kind != ChangeKind::judgement) continue;
      const std::optional<Stake> selection = changed_selection(line, change);
      stakes.push_back(selection ? *selection : changed_option(review, change));
    }
  }
  return largest_first(stakes, &Stake::amount);
}

}  // namespace runoff::detail::board
