#pragma once

#include <runoff/analysis/review_file.hpp>
#include <runoff/io/json.hpp>
#include <string>
#include <vector>

/// Changes to the text of a review file, which keep its comments, order, spacing and line ends. A
/// program that calls these links `runoff::reviews`.
///
///     edited_review(text, {{.line = "motor", .method = "paid", .key = "exclude-ratio",
///                           .action = EditAction::add, .value = "2021:12"}}, file)
namespace runoff {

enum class EditAction {
  set,     ///< Gives the key this value. `false` turns off an option that a line inherits.
  remove,  ///< Takes the key out, so that a line inherits again. Without a key, the whole table.
  add,     ///< Puts one item into a list, starting from what the line inherits.
  drop     ///< Takes one out, if it is there.
};

/// One change. These are the fields for the usual ones, with a `line` unless they are for all:
///
///     leave out a ratio   method, key "exclude-ratio", add or drop "2021:12"
///     select a factor     method, key "select", add {"24": 1.15} or "24=1.15", drop "24"
///     a step's average    method, key "at-step", add "24:simple", drop that or "24" for all
///     an origin's prior   method, key "loss-ratios", add {"2024": 0.7}, drop "2024"
///     any option          method, key "tail", set 1.05 or remove
///     a new method        method "bf", no key, set {"method": "bf", "loss-ratio": 0.7} or remove
///     weights             key "weights", set {"paid": 0.5, "bf": 0.5}; for some, with origins
///     an ultimate         origins "2024", key "ultimate", set 610000 or remove
///     accept a warning    table {"accept"}, key "thin_denominator", set with a reason, or remove
///     a scenario          table {"scenarios", "storm"}, key "inflation", set 0.02
///     a scenario's tail   that table, with line, method and key "tail"
struct ReviewEdit {
  std::string line = {};     ///< Empty: the defaults.
  std::string method = {};   ///< By its name in the file.
  std::string origins = {};  ///< As in a `Selection`.
  /// Any other table: from the top of the file, or with a `line`, from the line's, as in {"range"}.
  /// A scenario's is always from the top, and the three fields above are then within it.
  std::vector<std::string> table = {};
  /// One that belongs at the top of the file, such as "title", goes there. Empty: the table itself,
  /// for which `set` takes an object with some of its keys.
  std::string key = {};
  EditAction action = EditAction::set;
  Json value = {};
  /// It is written with the item or the option, or else in its table if that takes one. One that
  /// was for the old value alone goes with that value. What is taken out of the file leaves no
  /// reason in it.
  std::string reason = {};
};

/// The text after these edits, in order. `file` is what the text gave when it was read, of which
/// only the labels of its lines and its catalogue are used.
///
/// An edit of a line changes no other line, and the line keeps whatever else it inherited. A table
/// that is left empty goes. Throws an OptionError for an edit that cannot be written. Values are
/// not judged until the new text is read.
std::string edited_review(const std::string& text, const std::vector<ReviewEdit>& edits,
                          const ReviewFile& file);

/// "motor, paid: left out the ratio 2021:12".
std::string edit_in_words(const ReviewEdit& edit);

/// A line that only one of two texts has.
struct ChangedLine {
  bool is_added = false;   ///< Otherwise it was removed.
  Index number = 0;        ///< From 1, in the text that has it.
  std::string text = {};   ///< Without its line end.
  std::string table = {};  ///< The header that it is under, such as "[lines.motor]", if any.
};

/// The fewest lines to remove and add, in order, or all of them if that is over 4,000. At one
/// place, those that go come first.
std::vector<ChangedLine> changed_lines(const std::string& before, const std::string& after);

}  // namespace runoff
