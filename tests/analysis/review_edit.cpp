#include <runoff/analysis/review_edit.hpp>

#include "support/edited_book.hpp"

namespace review_edit {

using enum EditAction;

constexpr const char* two_methods = R"(
[defaults]
weights = { paid = 0.5, other = 0.5 }

[defaults.methods.paid]
method = "mack"

[defaults.methods.other]
method = "chain-ladder"
)";

Json json(const std::string& words) { return read_json(words); }

ReviewEdit ratio(EditAction action, const std::string& cell, const std::string& reason = "") {
  return {.line = "motor",
          .method = "paid",
          .key = "exclude-ratio",
          .action = action,
          .value = cell,
          .reason = reason};
}

ReviewEdit option(const std::string& key, EditAction action, const Json& value = {},
                  const std::string& reason = "") {
  ReviewEdit edit = ratio(action, "", reason);
  edit.key = key;
  edit.value = value;
  return edit;
}

ReviewEdit selection(const std::string& origins, const std::string& key, const Json& value,
                     const std::string& reason = "") {
  return {.line = "motor",
          .origins = origins,
          .key = key,
          .action = value.is_null() ? EditAction::remove : set,
          .value = value,
          .reason = reason};
}

/// What follows `start` once the edits are made to `start + rest`. The result must be readable.
std::string after(const std::string& rest, const std::vector<ReviewEdit>& edits,
                  const std::string& start = two_methods) {
  const EditedBook book;
  const std::string top = EditedBook::top + start;
  const std::string edited = edited_review(top + rest, edits, book.read(top + rest));
  INFO(edited);
  const ReviewFile file = book.read(edited);
  std::ignore = review_data(file.book, file.plan);
  REQUIRE(edited.starts_with(top));
  return edited.substr(top.size());
}

TEST_CASE("each ratio that is left out is a line with its reason", "[analysis]") {
  const std::vector edits{ratio(add, "2021:12", "A \"large\" claim."), ratio(add, "2022:24")};
  const std::string both = R"(
[lines.motor.methods.paid]
exclude-ratio = [
  { value = "2021:12", reason = "A \"large\" claim." },
  "2022:24",
]
)";
  CHECK(after("", edits) == both);
  CHECK(after(both, {ratio(drop, "2021:12"), ratio(drop, "2022:24")}).empty());
  CHECK(after(both, {ratio(add, "2021:12"), ratio(drop, "2023:12")}) == both);
}

TEST_CASE("clicking a ratio out and in again restores the text", "[analysis]") {
  for (const std::string own :
       {"[lines.motor.methods.paid]\nexclude_ratio = [ '2021:12' ] # One\n",
        "[lines.motor.methods.paid]\nexclude-ratio = ['2021:12',]",
        "[lines.motor.methods.paid]\nexclude-ratio = [\n\t'2021:12' # One\n]\n",
        "[lines.motor.methods.paid]\nexclude-ratio = { value = ['2021:12'], reason = 'One' }\n",
        "[lines.motor.methods.paid.exclude-ratio]\nvalue = ['2021:12']\nreason = 'One'\n",
        "[lines.motor.methods.paid] # [Nothing yet]\n", "[lines.motor]\nhold = false\n# End\n",
        "[lines]\nmotor.range.cv = 0.1\n", "[lines]\nmotor = { range = { cv = 0.1 } }\n",
        "[lines]\n[lines.home]\nweights = 'paid'\n# Risk\n[simulation]\nseed = 2"}) {
    INFO(own);
    const std::string out = after(own, {ratio(add, "2022:24", "Two")});
    CHECK(contains(out, R"({ value = "2022:24", reason = "Two" })"));
    CHECK(after(out, {ratio(drop, "2022:24")}) == own);
  }
}

TEST_CASE("a new table goes beside its line's others", "[analysis]") {
  const std::string motor = "\n[lines.motor.origins.2023]\nweights = 'paid'\n# ultimate = 1\n";
  const std::string home = "\n# Home\n[lines.home]\nweights = 'paid'\n";
  const std::string risk = "\n[simulation]\nseed = 2\n";
  const std::string tail = "\n[lines.motor.methods.paid]\ntail = 1.05\n";
  CHECK(after(motor + home, {option("tail", set, 1.05)}) == motor + tail + home);
  CHECK(after(home + risk, {option("tail", set, 1.05)}) == home + tail + risk);
  CHECK(after(risk, {option("tail", set, 1.05)}) == tail + risk);
  const std::string weights = "\n[lines.motor]\nweights = \"other\"\n";
  CHECK(after(home + motor, {selection("", "weights", "other")}) == home + weights + motor);
  CHECK(after(home + weights + motor, {selection("", "weights", {})}) == home + motor);
}

TEST_CASE("a change of one factor is a change of one line", "[analysis]") {
  const std::string table = "[lines.motor.methods.paid]\n";
  const auto changed = [&](const std::string& own, const ReviewEdit& edit) {
    return after(table + own, {edit}).substr(table.size());
  };
  CHECK(changed("tail = 1.1\n", option("select", add, "24=1.15", "Why")) ==
        "tail = 1.1\nselect.24 = { value = 1.15, reason = \"Why\" }\n");
  CHECK(
      changed("select = {12=1.50,  24=1.2} # x\n", option("select", add, json(R"({"24":1.1})"))) ==
      "select = {12=1.50,  24=1.1} # x\n");
  CHECK(changed("select = ['12=1.5', '24=1.2']\n", option("select", add, "24=1.1")) ==
        "select = ['12=1.5', \"24=1.1\"]\n");
  CHECK(changed("select = { 12 = 1.5, 24 = 1.2 }\n", option("select", drop, 12)) ==
        "select = { 24 = 1.2 }\n");
  CHECK(changed("tail = { value = 1.1, reason = 'Old' }\n", option("tail", set, 1.2)) ==
        "tail = 1.2\n");
  CHECK(changed("tail = { value = 1.1, reason = 'Old' }\n", option("tail", set, 1.1)) ==
        "tail = { value = 1.1, reason = 'Old' }\n");
  CHECK(changed("select.24 = { value = 1.1, reason = 'Old' }\n", option("select", add, "24=1.2")) ==
        "select.24 = 1.2\n");
  const std::string steps = "at-step = ['12:simple', '12:latest=3', '24:simple']\n";
  CHECK(changed(steps, option("at-step", add, "12:geometric")) ==
        "at-step = [\"12:geometric\", '12:latest=3', '24:simple']\n");
  CHECK(changed(steps, option("at-step", drop, "12")) == "at-step = ['24:simple']\n");
}

TEST_CASE("a line's list starts from what it inherits", "[analysis]") {
  // Only marine has quarters.
  const std::string start = R"([defaults.methods.paid]
method = "mack"
exclude-origin = { value = [2021, "2024Q1", 2022], reason = "Old" }
)" + std::string(EditedBook::marine);
  const std::string table = "\n[lines.motor.methods.paid]\nexclude-origin = ";
  const std::string first = "  { value = 2021, reason = \"Old\" },\n";
  const std::string second = "  { value = 2022, reason = \"Old\" },\n";
  const std::string more = table + "[\n" + first + second + "  \"2023\",\n]\n";
  CHECK(after("", {option("exclude-origin", add, "2023")}, start) == more);
  CHECK(after(more, {option("exclude-origin", drop, 2023)}, start).empty());

  const std::string fewer = table + "{ value = [\n" + second + "], reason = \"Sound\" }\n";
  CHECK(after("", {option("exclude-origin", drop, "2021", "Sound")}, start) == fewer);
  CHECK(after(fewer, {option("exclude-origin", add, "2021")}, start).empty());
  CHECK(after("", {option("exclude-origin", drop, json("[2021, 2022]"))}, start) ==
        table + "false\n");

  ReviewEdit by_path{.key = "exclude-origin", .action = add, .value = "2023"};
  by_path.table = {"lines", "motor", "methods", "paid"};
  CHECK(after("", {by_path}, start) == more);

  // Another method inherits no option.
  const std::string other = "[lines.motor.methods.paid]\nmethod = 'chain-ladder'\n";
  CHECK(after(other, {option("exclude-origin", add, 2023)}, start) ==
        other + "exclude-origin = [\n  2023,\n]\n");
}

TEST_CASE("one origin's prior changes a list in the order of the origins", "[analysis]") {
  const std::string start =
      "[defaults.methods.paid]\nmethod = 'mack'\n[lines.motor.methods.paid]\nmethod = 'bf'\n";
  CHECK(after("priors = [1, 2, 3, 4, 5]\n", {option("priors", add, json(R"({"2022": 9})"))},
              start) == "priors = { 2020 = 1, 2021 = 2, 2022 = 9, 2023 = 4, 2024 = 5 }\n");
}

TEST_CASE("a line's new weights keep the defaults' for the latest origins", "[analysis]") {
  const std::string start =
      std::string(two_methods) +
      "\n[defaults.origins.'latest 2']\nweights = 'other'\nreason = 'Young'\n";
  const std::string plain = "\n[lines.motor]\nweights = \"paid\"\nreason = \"Why\"\n";
  const std::string young = "]\nweights = \"other\"\nreason = \"Young\"\n";
  const std::string kept = plain + "\n[lines.motor.origins.\"latest 2\"" + young;
  CHECK(after("", {selection("", "weights", "paid", "Why")}, start) == kept);
  CHECK(after(kept, {selection("", "weights", {})}, start).empty());

  // A copy of the whole entry would hold over this wider one.
  const std::string own = "\n[lines.motor.origins.'..2023']\nweights = 'paid'\n";
  CHECK(after(own, {selection("", "weights", "paid", "Why")}, start) ==
        plain + own + "\n[lines.motor.origins.2024" + young);
}

TEST_CASE("an origin's choice replaces its others, and makes no tie", "[analysis]") {
  const std::string label = "\n[lines.motor.origins.2024]\n";
  const std::string latest = "\n[lines.motor.origins.latest]\n";
  const std::string weights = "weights = \"paid\"\nreason = \"Old\"\n";
  CHECK(after(label + weights, {selection("2024", "ultimate", 900)}) == label + "ultimate = 900\n");
  CHECK(after(label + "ibnr = 9\n", {selection("2024", "weights", "paid", "Old")}) ==
        label + weights);
  CHECK(after(label + weights, {selection("2024", "weights", {})}).empty());
  CHECK(after(latest + weights, {selection("2024", "weights", "other")}) ==
        latest + "weights = \"other\"\n");
  CHECK(after(label + weights, {selection("2024", "weights", "paid")}) == label + weights);
  CHECK(after(label + "ultimate = 8\nreason = 'Old'\n", {selection("2024", "ultimate", 9)}) ==
        label + "ultimate = 9\n");
  const std::string shared = "pattern = [1]\nreason = 'Old'\n";
  CHECK(after(label + "ultimate = 8\n" + shared, {selection("2024", "ultimate", 9)}) ==
        label + "ultimate = 9\n" + shared);
  CHECK(after(latest + weights, {selection("2024", "ultimate", 900)}) ==
        label + "ultimate = 900\n");
  CHECK(after(latest + "pattern = [1]\n", {selection("2024", "ultimate", 900)}) ==
        latest + "pattern = [1]\n" + label + "ultimate = 900\n");
  CHECK(after("\n[lines.motor.origins.'latest 2']\n" + weights,
              {selection("2022..2023", "weights", "other")}) ==
        "\n[lines.motor.origins.\"2022..2023\"]\nweights = \"other\"\n" + label + weights);

  ReviewEdit shares = selection("2024", "weights", json(R"({"paid": 0.2, "other": 0.8})"));
  CHECK(after(label + "weights = {other=0.5,paid=0.5}\n", {shares}) ==
        label + "weights = {other=0.8,paid=0.2}\n");
  shares.action = add;
  shares.value = json(R"({"other": 0.5})");
  CHECK(after("", {shares}) == label + "weights = { paid = 0.5, other = 0.5 }\n");
}

TEST_CASE("a method is added and removed", "[analysis]") {
  const std::string start = "\n[defaults.methods.mack]\n";
  const ReviewEdit added{.line = "motor",
                         .method = "simple",
                         .value = json(R"({"method": "mack", "averaging": "simple"})"),
                         .reason = "Why"};
  const ReviewEdit removed{.line = "motor", .method = "simple", .action = EditAction::remove};
  const std::string with = R"(
[lines.motor]
weights = "mack"

[lines.motor.methods.simple]
method = "mack"
averaging = "simple"
reason = "Why"
)";
  CHECK(after("", {added}, start) == with);
  CHECK(after(with, {removed}, start).empty());
  CHECK_REFUSED(OptionError, after(with, {selection("2024", "weights", "simple"), removed}, start),
                "has weight in lines.motor.origins.2024.weights");
  CHECK_REFUSED(
      OptionError,
      after("", {{.line = "motor", .method = "mack", .action = EditAction::remove}}, start),
      "one of the defaults");

  // An empty table is still a method.
  const ReviewEdit no_tail{.method = "mack", .key = "tail", .action = EditAction::remove};
  CHECK(after("tail = 1.1\n", {no_tail}, start).empty());
  CHECK(after("methods.mack.tail = 1.1\n", {no_tail}, "[defaults]\n") == "methods.mack = {}\n");

  const std::string third =
      "\n[defaults.methods.odp]\n\n[lines.home.methods.odp]\nexclude-cell = []\n";
  CHECK(after(third, {{.method = "odp", .action = EditAction::remove}}).empty());
}

TEST_CASE("scenarios, acceptances and other tables are edited", "[analysis]") {
  const std::vector<std::string> storm{"scenarios", "a storm"};
  ReviewEdit tail = option("tail", set, 1.1);
  tail.table = storm;
  CHECK(after("", {{.table = storm, .key = "inflation", .value = 0.02, .reason = "Why"}, tail}) ==
        "\n[scenarios.\"a storm\"]\ninflation = 0.02\nreason = \"Why\"\n"
        "lines.motor.methods.paid.tail = 1.1\n");
  const std::string own =
      "[lines.motor]\norigins.2024.weights = 'paid'\nmethods.paid.select.12 = 2\n";
  ReviewEdit ultimate = selection("2024", "ultimate", 900);
  ReviewEdit factor = option("select", drop, "12");
  ultimate.table = factor.table = {"scenarios", "s"};
  CHECK(after(own, {ultimate, factor}) == own + R"(
[scenarios.s]
lines.motor.origins.2024.ultimate = 900
lines.motor.origins.2024.weights = false
lines.motor.methods.paid.select.12 = false
)");

  const std::string accepted = "\n[lines.motor.accept]\nthin_denominator = \"Small\"\n";
  ReviewEdit accept{.line = "motor", .table = {"accept"}, .key = "thin_denominator"};
  CHECK_REFUSED(OptionError, after("", {accept}), "give the reason");
  accept.reason = "Small";
  CHECK(after("", {accept}) == accepted);
  CHECK(after(accepted,
              {{.line = "motor", .key = "accept", .action = drop, .value = "thin_denominator"}})
            .empty());

  const std::string range = "[lines.motor]\nrange = { cv = 0.1, reason = 'Old' }\n";
  CHECK(after(range, {selection("", "range", json(R"({"cv": 0.2})"))}) ==
        "[lines.motor]\nrange = { cv = 0.2 }\n");

  // A line's `expenses` take the place of the defaults' whole.
  CHECK(after("", {{.line = "home", .table = {"expenses"}, .key = "unreported", .value = 0.5}},
              "[defaults]\nexpenses = 0.04\nmethods.mack = {}\n") ==
        "\n[lines.home]\nexpenses = { ratio = 0.04, unreported = 0.5 }\n");
}

TEST_CASE("an edit that cannot be written is refused", "[analysis]") {
  CHECK_REFUSED(OptionError, after("", {option("tail", add, 1.1)}), "not a list");
  CHECK_REFUSED(OptionError, after("", {option("tail", set)}), "needs a value");
  CHECK_REFUSED(OptionError, after("", {option("select", add, "24")}), "no item of 'select'");
  CHECK_REFUSED(OptionError, after("", {option("", add, "24")}), "needs a key");
  CHECK_REFUSED(OptionError, after("", {{.action = EditAction::remove}}), "needs a key");
  CHECK_REFUSED(OptionError, after("", {selection("1999", "ultimate", 1)}), "1999");
  CHECK_REFUSED(OptionError, after("", {{.method = "paid", .origins = "2024", .key = "tail"}}),
                "not of two");
}

TEST_CASE("each item's reason reaches the record of judgement", "[analysis]") {
  const EditedBook book;
  const std::string top = EditedBook::top + std::string(two_methods) +
                          "[simulation]\nreplicates = 100\n[lines.home]\nleave-out = true\n"
                          "[lines.motor.methods.paid]\n";
  const BookReview bare =
      review(book.read(top + "exclude-ratio = ['2020:12', '2021:12']\nselect = { 24 = 1.2 }"));
  const BookReview reasoned =
      review(book.read(
          top + "exclude-ratio = { value = ['2020:12', { value = '2021:12', reason = 'Two.' }], "
                "reason = 'One.' }\nselect.24 = { value = 1.2, reason = 'Three.' }"));
  CHECK(reasoned.lines[0].selected.total.reserve == bare.lines[0].selected.total.reserve);
  Notes rows;
  for (const Judgement& one : reasoned.judgements) {
    if (one.line == "motor") rows.push_back(one.choice + "; " + one.reason);
  }
  CHECK(rows == Notes{"exclude-ratio = 2020:12; One.", "exclude-ratio = 2021:12; Two.",
                      "select = 24: 1.2; Three."});
  CHECK(contains(board_paper(reasoned), "One. Two."));
  CHECK_REFUSED(InputError, book.read(top + "exclude-ratio = [\n{ value = '1999:12' }]"), "1999");
  CHECK_REFUSED(InputError, book.read(top + "exclude-ratio = [{ reason = 'x' }]"), "no value");
}

TEST_CASE("an idle exclusion is found when it has a reason", "[analysis]") {
  const EditedBook book;
  const ReviewFile file = book.read(EditedBook::top + std::string(R"([simulation]
replicates = 100
[defaults.methods.mack]
exclude-origin = [{ value = 2021, reason = "Used." }, { value = 2024, reason = "No ratio yet." }]
)"));
  const std::string said = joined(next_review(file.inputs[0]).remarks.notes());
  CHECK(contains(said, "exclude-origin = 2024 changes nothing"));
  CHECK_FALSE(contains(said, "2021"));
}

TEST_CASE("an edit is put in plain words", "[analysis]") {
  CHECK(edit_in_words(ratio(add, "2021:12")) == "motor, paid: left out the ratio 2021:12");
  CHECK(edit_in_words(ratio(drop, "2021:12")) == "motor, paid: put back the ratio 2021:12");
  CHECK(edit_in_words(option("select", add, "24=1.15")) ==
        "motor, paid: selected the factor 1.15 at 24");
  CHECK(edit_in_words(option("at-step", add, "24:simple")) ==
        "motor, paid: chose simple for the step from 24");
  CHECK(edit_in_words(selection("2024", "ultimate", 610000)) ==
        "motor, 2024: set the ultimate to 610,000");
  CHECK(edit_in_words(option("at-step", add, "24:latest=3")) ==
        "motor, paid: chose the latest 3 ratios for the step from 24");
  CHECK(edit_in_words(selection("2019..", "weights", "paid")) ==
        "motor, 2019 onwards: put all the weight on paid");
  CHECK(edit_in_words({.method = "bf"}) == "all lines: added the method bf");
  CHECK(edit_in_words({.table = {"scenarios", "storm"}, .key = "inflation", .value = 0.02}) ==
        "scenario storm: set inflation to 0.02");
}

TEST_CASE("the changed lines are the fewest", "[analysis]") {
  Notes shown;
  for (const ChangedLine& line :
       changed_lines("a\r\n[t] # [x]\r\nb\r\nc\r\n[u]\r\nd", "a\n[t] # [x]\nB\nc\n[u]\nd\ne\n")) {
    shown.push_back(detail::text(line.is_added ? "+" : "-", line.number, line.text, line.table));
  }
  CHECK(shown == Notes{"-3b[t]", "+3B[t]", "+7e[u]"});
  // The example in Myers (1986), which takes five.
  CHECK(changed_lines("A\nB\nC\nA\nB\nB\nA\n", "C\nB\nA\nB\nA\nC\n").size() == 5);
  CHECK(changed_lines("", "").empty());
  CHECK(changed_lines("a\nb\n", "").size() == 2);
  CHECK(changed_lines("", "a\nb\n").size() == 2);
}

}  // namespace review_edit
