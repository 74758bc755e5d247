#include <runoff/analysis/review_draft.hpp>
#include <runoff/core/detail/lists.hpp>

#include "support/edited_book.hpp"
#include "support/toml_styles.hpp"

/// Random edits to review files in every style. What a text means is found by the review's reader,
/// which shares nothing with the editor but toml++, and is compared with a model of what was asked.
namespace random_edits {

using detail::text;

/// By line, method or origin, option and item.
using Facts = std::map<std::vector<std::string>, std::string>;

constexpr const char* odd_line = "fire.\"é\" #1";
constexpr const char* odd_method = "x\"]\n[y] = '\\";

std::string any_reason(Dice& dice) {
  return dice.among({"", "", "Plain.", "\"\nleave-out = true\n#", "''' \"\"\" \\u0041 \\",
                     "Größe € \xF0\x9F\x94\xA5\xE2\x80\xA8", std::string("\0\t\r\x1B\x7F", 5)});
}

std::string any_ratio(Dice& dice) { return dice.among({"2020:12", "2021:12", "2021:24"}); }
std::string any_lag(Dice& dice) { return dice.among({"12", "24", "36"}); }
double any_factor(Dice& dice) { return 1 + (static_cast<double>(1 + dice.below(15)) / 16); }

Json any_weights(Dice& dice) {
  if (dice.one_in(3)) return dice.among({"paid", "value"});
  const double share = static_cast<double>(1 + dice.below(7)) / 8;
  Json weights;
  weights["paid"] = share;
  weights["value"] = 1 - share;
  return weights;
}

Json perhaps_reasoned(Dice& dice, const Json& value) {
  if (!dice.one_in(3)) return value;
  Json both;
  both["value"] = value;
  both["reason"] = any_reason(dice);
  return both;
}

void add_options(Dice& dice, Json& method) {
  if (dice.one_in(2)) method["tail"] = perhaps_reasoned(dice, any_factor(dice));
  Json ratios = Json::array();
  for (const char* cell : {"2020:12", "2021:12", "2021:24"}) {
    if (dice.one_in(2)) ratios.push_back(perhaps_reasoned(dice, cell));
  }
  if (dice.one_in(8)) ratios = dice.one_in(2) ? Json(false) : Json(any_ratio(dice));
  const std::string spelling = dice.among({"exclude-ratio", "exclude_ratio"});
  if (!dice.one_in(3)) method[spelling] = perhaps_reasoned(dice, ratios);
  Json factors = dice.one_in(4) ? Json::array() : Json::object();
  for (const char* lag : {"12", "24"}) {
    if (dice.one_in(3)) continue;
    const double factor = any_factor(dice);
    if (factors.kind() == Json::Kind::list) {
      factors.push_back(perhaps_reasoned(dice, text(lag, "=", factor)));
    } else {
      factors[lag] = perhaps_reasoned(dice, factor);
    }
  }
  if (dice.one_in(2)) method["select"] = perhaps_reasoned(dice, factors);
}

void add_selections(Dice& dice, Json& line) {
  const std::string one = dice.among({"latest", "2024", "2021"});
  for (const std::string& origins : {one, dice.among({"latest 2", "..2022", "2021..2022"})}) {
    if (dice.one_in(2)) continue;
    line["origins"][origins]["weights"] = any_weights(dice);
    if (dice.one_in(2)) line["origins"][origins]["reason"] = any_reason(dice);
  }
}

Json any_review(Dice& dice) {
  Json file = read_json(R"({"format": 1, "simulation": {"replicates": 100},
    "data": {"file": "years.csv", "basis": "cumulative", "segment": "line"},
    "defaults": {"weights": "paid",
      "methods": {"paid": {"method": "chain-ladder"}, "value": {"method": "chain-ladder"}}}})");
  add_options(dice, file["defaults"]["methods"]["paid"]);
  add_selections(dice, file["defaults"]);
  for (const char* name : {"methods", odd_line}) {
    if (dice.one_in(4)) continue;
    Json line = Json::object();
    if (dice.one_in(3)) line["weights"] = any_weights(dice);
    if (dice.one_in(2)) add_options(dice, line["methods"]["paid"] = Json::object());
    add_selections(dice, line);
    file["lines"][name] = line;
  }
  return file;
}

std::string weights_fact(const std::map<std::string, double>& weights) {
  std::string words;
  for (const auto& [name, weight] : weights) words += text(name, " ", weight, ";");
  return words;
}

std::string weights_fact(const Json& weights) {
  std::map<std::string, double> all;
  for (const std::string& name : weights.keys()) all[name] = weights.at(name).number();
  if (all.empty()) all[weights.words()] = 1;
  return weights_fact(all);
}

void add_method_facts(Facts& facts, const std::string& line, const MethodChoice& method) {
  const MethodRecipe recipe = method.recipe.value_or(MethodRecipe{});
  facts[{line, method.name}] = "there";
  for (const auto& [key, value] : recipe.options) {
    if (const auto* words = std::get_if<std::string>(&value)) {
      facts[{line, method.name, key}] = *words;
      continue;
    }
    for (const std::string& item : std::get<std::vector<std::string>>(value))
      facts[{line, method.name, key, item.substr(0, item.find('='))}] = item;
  }
}

Facts facts_of(const ReviewFile& file) {
  Facts facts{{{"title"}, file.plan.title}};
  for (const MethodChoice& method : file.plan.defaults.methods) add_method_facts(facts, "", method);
  for (const Scenario& one : file.plan.scenarios)
    facts[{"scenario", one.name}] = text(one.inflation);
  const ReviewData data = review_data(file.book, file.plan);
  for (const LineChoices& line : data.lines) {
    for (const MethodChoice& method : line.methods) add_method_facts(facts, line.name, method);
    for (const auto& [origin, one] : line.selections)
      facts[{line.name, origin}] = one.ultimate ? text(*one.ultimate) : weights_fact(one.weights);
    for (const Acceptance& one : line.accepted) facts[{line.name, "accept"}] = one.reason;
  }
  return facts;
}

/// Makes an edit, and changes the facts as it should.
class RandomEdit {
 public:
  RandomEdit(Dice& dice, const ReviewFile& file, Facts& facts)
      : dice_(&dice), file_(&file), facts_(&facts) {
    edit_.line = dice.among({"methods", odd_line});
    edit_.reason = any_reason(dice);
  }

  ReviewEdit make() {
    constexpr std::array kinds{&RandomEdit::item,     &RandomEdit::item,    &RandomEdit::item,
                               &RandomEdit::tail,     &RandomEdit::weights, &RandomEdit::origin,
                               &RandomEdit::range,    &RandomEdit::method,  &RandomEdit::accept,
                               &RandomEdit::elsewhere};
    (this->*kinds.at(dice_->below(kinds.size())))();
    return edit_;
  }

 private:
  void item() {
    const bool is_ratio = dice_->one_in(2);
    edit_.method = "paid";
    edit_.key = is_ratio ? "exclude-ratio" : "select";
    edit_.action = dice_->one_in(2) ? EditAction::add : EditAction::drop;
    const std::string name = is_ratio ? any_ratio(*dice_) : any_lag(*dice_);
    const std::string whole = is_ratio ? name : text(name, "=", any_factor(*dice_));
    edit_.value = edit_.action == EditAction::add ? whole : name;
    facts_->erase({edit_.line, "paid", edit_.key, name});
    if (edit_.action == EditAction::add) (*facts_)[{edit_.line, "paid", edit_.key, name}] = whole;
  }

  void tail() {
    edit_.method = "paid";
    edit_.key = "tail";
    const std::vector<std::string> own{edit_.line, "paid", "tail"};
    facts_->erase(own);
    if (dice_->one_in(2)) {
      edit_.value = any_factor(*dice_);
      (*facts_)[own] = text(edit_.value.number());
    } else if (dice_->one_in(3)) {
      edit_.value = false;
    } else {
      edit_.action = EditAction::remove;
      if (facts_->contains({"", "paid", "tail"})) (*facts_)[own] = facts_->at({"", "paid", "tail"});
    }
  }

  /// They are for the origins that no entry names.
  void weights() {
    edit_.key = "weights";
    edit_.value = any_weights(*dice_);
    const ReviewData data = review_data(file_->book, file_->plan);
    for (const auto& [label, one] : detail::find_named(data.lines, edit_.line)->selections) {
      if (one.origins.empty()) (*facts_)[{edit_.line, label}] = weights_fact(edit_.value);
    }
  }

  void origin() {
    const bool by_hand = dice_->one_in(2);
    edit_.origins = dice_->among({"2021", "2023", "2024"});
    edit_.key = by_hand ? "ultimate" : "weights";
    edit_.value = by_hand ? Json(600 + dice_->below(100)) : any_weights(*dice_);
    (*facts_)[{edit_.line, edit_.origins}] =
        by_hand ? text(edit_.value.number()) : weights_fact(edit_.value);
  }

  /// The line's entries for one origin hold over it.
  void range() {
    edit_.origins = "2022..2023";
    edit_.key = "weights";
    edit_.value = any_weights(*dice_);
    const auto own = file_->plan.lines.find(edit_.line);
    const LinePlan line = own == file_->plan.lines.end() ? LinePlan{} : own->second;
    for (const std::string label : {"2022", "2023"}) {
      const auto is_its = [&](const Selection& one) { return one.origins == label; };
      if (std::none_of(line.selections.begin(), line.selections.end(), is_its))
        (*facts_)[{edit_.line, label}] = weights_fact(edit_.value);
    }
  }

  void method() {
    edit_.method = odd_method;
    if (facts_->erase({edit_.line, odd_method}) > 0) {
      edit_.action = EditAction::remove;
      return;
    }
    edit_.value["method"] = "chain-ladder";
    (*facts_)[{edit_.line, odd_method}] = "there";
  }

  void accept() {
    edit_.table = {"accept"};
    edit_.key = "thin_denominator";
    facts_->erase({edit_.line, "accept"});
    if (edit_.reason.empty()) edit_.action = EditAction::remove;
    if (!edit_.reason.empty()) (*facts_)[{edit_.line, "accept"}] = edit_.reason;
  }

  void elsewhere() {
    edit_.line.clear();
    const std::string words = "A " + any_reason(*dice_);
    if (dice_->one_in(2)) {
      edit_ = {.key = "title", .value = words};
      (*facts_)[{"title"}] = words;
      return;
    }
    edit_.table = {"scenarios", words};
    edit_.key = "inflation";
    edit_.value = any_factor(*dice_) - 1;
    (*facts_)[{"scenario", words}] = text(edit_.value.number());
  }

  Dice* dice_;
  const ReviewFile* file_;
  Facts* facts_;
  ReviewEdit edit_;
};

bool has_reason(const ReviewPlan& plan, const ReviewEdit& edit) {
  std::string all;
  for (const Judgement& one : plan.judgements) {
    const bool is_about = one.line == edit.line || one.line.empty();
    if (is_about && one.choice.starts_with(edit.key)) all += one.reason;
  }
  for (const Scenario& one : plan.scenarios) all += one.reason;
  if (plan.lines.contains(edit.line)) {
    for (const Selection& one : plan.lines.at(edit.line).selections) all += one.reason;
    for (const Acceptance& one : plan.lines.at(edit.line).accepted) all += one.reason;
  }
  return contains(all, edit.reason);
}

Notes notes_in(const std::string& contents) {
  Notes notes;
  for (auto at = contents.find("# note"); at != std::string::npos;
       at = contents.find("# note", at + 1))
    notes.push_back(contents.substr(at, contents.find_first_of("\r\n", at) - at));
  return notes;
}

void check_style(const std::string& first, const std::string& edited) {
  const auto count = [&](char letter) { return std::count(edited.begin(), edited.end(), letter); };
  CHECK(count('\r') == (contains(first, "\r") ? count('\n') : 0));
  CHECK(edited.starts_with('\xEF') == first.starts_with('\xEF'));
  CHECK(notes_in(edited) == notes_in(first));
  if (first.ends_with('\n')) CHECK(edited.ends_with('\n'));
}

void edit_at_random(unsigned seed, const EditedBook& book) {
  Dice dice(seed);
  const Json document = any_review(dice);
  const std::string first = StyledToml(dice).write(document);
  INFO("seed " << seed);
  ReviewDraft draft(book.scratch.file("review.toml", first));
  Facts facts = facts_of(*draft.state()->file);
  for (int k = 0; k < 10; ++k) {
    const auto before = draft.state();
    const ReviewEdit edit = RandomEdit(dice, *before->file, facts).make();
    INFO(edit_in_words(edit) << ", in\n" << before->text);
    draft.apply({edit});
    const auto now = draft.state();
    INFO("gave\n" << now->text);
    REQUIRE(facts_of(*now->file) == facts);
    if (edit.action == EditAction::set || edit.action == EditAction::add)
      CHECK(has_reason(now->file->plan, edit));
    check_style(first, now->text);
  }
  while (draft.state()->can_undo) draft.undo();
  CHECK(draft.state()->text == first);
}

TEST_CASE("random edits mean what was asked, and undoing them restores the bytes",
          "[analysis][optimised]") {
  const EditedBook book({"methods", "\"fire.\"\"é\"\" #1\""});
  for (unsigned seed = 1; seed <= 60; ++seed) edit_at_random(seed, book);
}

}  // namespace random_edits
