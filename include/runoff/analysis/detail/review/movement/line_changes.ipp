#pragma once

#include <runoff/analysis/detail/review/movement/changed_line.ipp>
#include <runoff/core/version.hpp>
#include <set>

/// One line's changes of data and of judgement, each measured by fitting again.
namespace runoff::detail {

/// One line's part of the walk.
class LineChanges {
 public:
  LineChanges(LineInBoth& line, const ReviewPlan& plan)
      : line_(&line),
        catalogue_(plan.catalogue.get()),
        edits_(DataEditor(line.past, *line.now, line.review->experience.group()).edits()),
        today_{*line.choices},
        walk_(first_stance(), first_reserves()) {
    edits_.begin()->second.change = first_change(plan.last.value());
  }

  [[nodiscard]] const std::string& name() const { return line_->now->name; }
  [[nodiscard]] const DataEdits& edits() const { return edits_; }

  /// `change` is what happened to some line's data, which may have moved this one's reserve too.
  void move_to(WalkData& data, const DataEdits::key_type& stage, const Change& change) {
    if (stage.first == DataStage::joined) walk_.follow(line_->past.joined);
    if (edits_.contains(stage)) {
      walk_.move_to(data, edits_.at(stage).change);
    } else if (walk_.draws_on_other_lines()) {
      walk_.move_to(data, {change.kind, change.subject + ", in other lines"});
    }
    if (stage.first == DataStage::last) thaw(data);
  }

  /// `then` are today's data at the last review's date.
  void change_judgement(WalkData& then, WalkData& now) {
    const Axes& axes = then.book().at(name()).experience.axes();
    auto later = walk_.make(then, method_edits(walk_.stance(), today_, catalogue_), today_);
    const std::vector<SetFigure> figures = take_set_figures(now);
    const auto make = [&](const std::vector<StanceEdit>& edits, const Stance& towards) {
      const auto failed = walk_.make_each(then, edits, towards);
      later.insert(later.end(), failed.begin(), failed.end());
    };
    const Stance younger =
        stance_before_ageing(walk_.stance(), today_, line_->review->experience.axes(), axes);
    make(selection_edits(walk_.stance(), younger, axes, ChangeKind::judgement),
         for_exposure_then(younger, *line_));
    make(selection_edits(younger, today_, axes, ChangeKind::ageing),
         for_exposure_then(today_, *line_));
    for (const Change& change : walk_.changes()) keep(change);
    line_->refusal = walk_.refusal();
    if (!line_->refusal) keep_unexpired();
    if (!line_->refusal && !later.empty()) make_on_todays_data(now, later);
    if (line_->refusal) return;
    for (const SetFigure& figure : figures) {
      keep(figure.change);
      line_->in_projection[figure.origin] = figure.in_projection;
    }
  }

 private:
  struct SetFigure {
    std::string origin = {};
    Change change = {};
    double in_projection = 0;  ///< Part of the change.
  };

  /// A new figure set by hand for an origin that had not ended is for more exposure than the last
  /// review had, so it is measured on today's data. The rest of the walk keeps the last choice.
  std::vector<SetFigure> take_set_figures(WalkData& now) {
    std::vector<SetFigure> figures;
    if (walk_.refusal() || !walk_.stance().frozen.empty() || line_->past.has_other_origins)
      return figures;
    for (const SavedReview::Origin& origin : line_->now->origins) {
      const bool has_grown = find_origin(line_->past.then, origin.label) != nullptr &&
                             share_reserved_then(*line_, origin) < origin.elapsed;
      Selection& chosen = today_.choices.selections.at(origin.label);
      const Selection& last = walk_.stance().choices.selections.at(origin.label);
      if (!has_grown || !chosen.by_hand() || selection_words(last) == selection_words(chosen))
        continue;
      if (const auto figure = against_last_choice(now, origin, last)) {
        figures.push_back(*figure);
        chosen = last;
        chosen.origins = origin.label;
      }
    }
    return figures;
  }

  /// Empty if the last choice cannot be applied to today's data.
  [[nodiscard]] std::optional<SetFigure> against_last_choice(WalkData& now,
                                                             const SavedReview::Origin& origin,
                                                             Selection last) const {
    const std::string& label = origin.label;
    Change change = judgement_change("origin " + label, selection_words(last),
                                     selection_words(today_.choices.selections.at(label)));
    if (last.ultimate) *last.ultimate += origin.ultimate - less_new_exposure(*line_, origin);
    LineWalk back = todays_walk(with_last_methods());
    const auto undo = [&](Stance& into, const Stance& /*unused*/) {
      into.choices.selections[label] = last;
    };
    if (!back.make_each(now, {StanceEdit{.copy = undo}}, today_).empty()) return std::nullopt;
    for (const Change& undone : back.changes()) {
      if (undone.origins.contains(label)) add_amount(change, label, -undone.origins.at(label));
    }
    const double projected = projected_beyond(*line_, origin, back.unexpired());
    add_amount(change, label, projected);
    return SetFigure{label, change, projected};
  }

  /// An amount that is set by hand says nothing of the rest of its period.
  void keep_unexpired() {
    for (const auto& [label, amount] : walk_.unexpired()) {
      const Selection& selection = walk_.stance().choices.selections.at(label);
      if (!selection.ultimate && !selection.ibnr) line_->unexpired[label] = amount;
    }
  }

  [[nodiscard]] Stance first_stance() const {
    const Stance target = for_exposure_then(today_, *line_);
    return line_->past.has_other_origins ? target
                                         : stance_as_saved(target, line_->past.then, catalogue_);
  }

  [[nodiscard]] ByOrigin first_reserves() const {
    ByOrigin reserves;
    for (const SavedReview::Origin& origin : line_->past.then.origins) {
      if (find_origin(*line_->now, origin.label) != nullptr)
        reserves[origin.label] = saved_reserve(origin);
    }
    return reserves;
  }

  /// Without the last review's cells, its data cannot be had apart from today's.
  [[nodiscard]] bool is_restated_unseen() const {
    return !has_cells(line_->past.then) && !line_->past.cells.restated.empty();
  }

  /// What explains a gap between the saved reserves and the first run.
  [[nodiscard]] Change first_change(const SavedReview& last) const {
    if (line_->past.has_other_origins) return data_change(ChangeKind::grain);
    // Single claims are not saved, so the first run has today's.
    const KeyWords& keys = line_->past.then.keys;
    const bool had_parts = keys.contains("large.threshold") || keys.contains("events");
    if (is_restated_unseen() || (had_parts && !line_->past.cells.restated.empty()))
      return data_change(ChangeKind::restated);
    if (line_->past.cells.units != 1) return units_change(line_->past);
    Change change = data_change(ChangeKind::version);
    change.from = last.version;
    change.to = library_version;
    return change;
  }

  /// Today's methods replace unknown ones at once, so that later steps can fit them again.
  void thaw(WalkData& data) {
    auto edits = thawing_edits(walk_.stance(), today_);
    for (StanceEdit& edit : edits) {
      unknown_.insert(edit.change.subject);
      if (is_restated_unseen()) edit.change = data_change(ChangeKind::restated);
    }
    walk_.make_each(data, edits, today_);
  }

  void keep(const Change& change) {
    add_change(line_->changes, change);
    if (unknown_.contains(change.subject)) line_->has_unknown_methods = true;
  }

  /// Judgement on what has happened since, such as leaving out a new link ratio, has no meaning at
  /// the last review's date. It is taken out of today's review, and put back piece by piece.
  void make_on_todays_data(WalkData& now, std::vector<StanceEdit> edits) {
    line_->refusal = walk_.last_failure();
    if (!walk_.stance().frozen.empty()) return;
    Stance before = with_last_methods();
    before.choices.held = walk_.stance().choices.held;
    LineWalk today = todays_walk(before);
    if (!today.make_each(now, {LineWalk::together(edits)}, walk_.stance()).empty()) return;
    today.forget_changes();
    for (StanceEdit& edit : edits) edit.change.subject += ", on today's data";
    if (!today.make(now, edits, today_).empty()) return;
    for (const Change& change : today.changes()) keep(change);
    line_->refusal.reset();
  }

  /// Today's stance, and any method that only the last review had.
  [[nodiscard]] Stance with_last_methods() const {
    Stance stance = today_;
    for (const MethodChoice& method : walk_.stance().choices.methods) {
      if (find_named(stance.choices.methods, method.name) == nullptr)
        stance.choices.methods.push_back(method);
    }
    return stance;
  }

  /// From today's fits and reserves, for the origins that the main walk follows.
  [[nodiscard]] LineWalk todays_walk(const Stance& stance) const {
    ByOrigin reserves;
    for (const SavedReview::Origin& origin : line_->now->origins) {
      if (walk_.follows(origin.label)) reserves[origin.label] = saved_reserve(origin);
    }
    LineWalk walk(stance, reserves);
    walk.know_fits(line_->review->methods);
    return walk;
  }

  LineInBoth* line_;
  const Catalogue* catalogue_;
  DataEdits edits_;
  Stance today_;  ///< Less the figures that `take_set_figures` has measured.
  LineWalk walk_;
  std::set<std::string> unknown_;  ///< The subjects of the methods that were frozen.
};

}  // namespace runoff::detail
