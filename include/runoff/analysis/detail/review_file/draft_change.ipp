#pragma once

#include <algorithm>
#include <runoff/analysis/detail/review/output/record.ipp>
#include <runoff/analysis/review_draft.hpp>
#include <runoff/core/detail/lists.hpp>

/// What some edits did to a draft, beyond its text.
namespace runoff::detail::review_file {

/// Those of `rows` that `others` lacks.
inline std::vector<Judgement> judgements_beyond(std::vector<Judgement> rows,
                                                const std::vector<Judgement>& others) {
  std::erase_if(rows, [&](const Judgement& row) {
    return std::any_of(others.begin(), others.end(), [&](const Judgement& one) {
      return one.line == row.line && one.subject == row.subject && one.choice == row.choice &&
             one.reason == row.reason;
    });
  });
  return rows;
}

/// A judgement is not lost if it has only a new reason, or if its reason has passed to a new one.
inline std::vector<Judgement> judgements_lost(const DraftState& before, const DraftState& after) {
  const std::vector<Judgement> old_rows = judgements_of(before.file->plan, before.quick->book);
  const std::vector<Judgement> new_rows = judgements_of(after.file->plan, after.quick->book);
  const std::vector<Judgement> added = judgements_beyond(new_rows, old_rows);
  std::vector<Judgement> lost = judgements_beyond(old_rows, new_rows);
  std::erase_if(lost, [&](const Judgement& row) {
    const auto succeeds = [&](const Judgement& one) {
      const bool is_same = one.subject == row.subject && one.choice == row.choice;
      return one.line == row.line && (is_same || one.reason.find(row.reason) != std::string::npos);
    };
    return row.reason.empty() || row.choice.empty() ||
           std::any_of(added.begin(), added.end(), succeeds);
  });
  return lost;
}

inline void add_method_effects(std::vector<MethodEffect>& effects, const QuickLine& before,
                               const QuickLine& after) {
  for (const MethodResult& method : after.methods) {
    const MethodResult* old = find_named(before.methods, method.name);
    if (old == nullptr) continue;
    const auto& was = old->summary;
    if (!was) continue;
    MethodEffect one{after.name, method.name};
    one.has_weight = std::any_of(method.weights.begin(), method.weights.end(),
                                 [](double weight) { return weight != 0; });
    if (method.summary) {
      one.effect = method.summary->total.reserve - was->total.reserve;
    } else {
      one.error = method.refusal ? Remarks{*method.refusal}.spelled(as_key)[0].text : method.error;
    }
    if (one.effect != 0 || !method.summary) effects.push_back(std::move(one));
  }
}

/// A place is named once for the edits that follow each other there.
inline std::string edits_in_words(const std::vector<ReviewEdit>& edits) {
  std::vector<std::string> parts;
  std::string place;
  for (const ReviewEdit& edit : edits) {
    const std::string words = edit_in_words(edit);
    parts.push_back(words.starts_with(place) ? words.substr(place.size()) : words);
    place = words.substr(0, words.find(": ") + 2);
  }
  return listed(parts, "; ", 3);
}

inline DraftChange change_of(const std::vector<ReviewEdit>& edits, const DraftState& before,
                             const DraftState& after) {
  DraftChange change{.words = edits_in_words(edits),
                     .effect = after.quick->total.reserve - before.quick->total.reserve,
                     .edits = edits,
                     .lost = judgements_lost(before, after)};
  for (const ReviewEdit& edit : edits) {
    if (change.reason.empty()) change.reason = edit.reason;
  }
  if (edits.size() == 1 && change.lost.size() == 1 && edits[0].action != EditAction::remove) {
    if (edits[0].action != EditAction::drop) change.old_reason = change.lost[0].reason;
    change.lost.clear();
  }
  for (const QuickLine& line : after.quick->lines) {
    if (const QuickLine* old = find_named(before.quick->lines, line.name))
      add_method_effects(change.methods, *old, line);
  }
  return change;
}

}  // namespace runoff::detail::review_file
