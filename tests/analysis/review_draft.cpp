#include <future>
#include <runoff/analysis/review_draft.hpp>
#include <runoff/core/detail/lists.hpp>
#include <thread>

#include "support/command.hpp"
#include "support/raised.hpp"

namespace {

namespace fs = std::filesystem;

constexpr const char* draft_triangles =
    "line,origin,12,24,36\nhome,2022,100,150,165\nhome,2023,200,360,\nhome,2024,100,,\n"
    "motor,2022,100,200,200\nmotor,2023,100,200,\nmotor,2024,50,,\n";

constexpr const char* draft_keys =
    "format = 1\n[data]\nfile = 'paid.csv'\nbasis = 'cumulative'\nsegment = 'line'\n"
    "[defaults]\nrange = { cv = 0.1 }\n[defaults.methods.paid]\nmethod = 'chain-ladder'\n"
    "[simulation]\nreplicates = 100\n";

/// Home's factors are 1.7 and 1.1, for a reserve of 36 + 87. Motor's are 2 and 1, for 50.
constexpr double opening_reserve = 173;

struct DraftFolder {
  Scratch scratch;
  std::string data = scratch.file("paid.csv", draft_triangles);
  std::string path = scratch.file("review.toml", draft_keys);

  void add(const std::string& name, const std::string& contents) const {
    std::ignore = scratch.file(name, contents);
  }
  void copy_example(const std::string& name) const {
    fs::copy_file(paper_file(name), scratch.path(name), fs::copy_options::overwrite_existing);
  }
};

/// Home's first factor becomes 1.5, and its reserve 36 + 65.
ReviewEdit without_2023() {
  return {.line = "home",
          .method = "paid",
          .key = "exclude-ratio",
          .action = EditAction::add,
          .value = "2023:12"};
}

/// It adds a tenth of motor's ultimates of 500.
ReviewEdit motor_tail() { return {.line = "motor", .method = "paid", .key = "tail", .value = 1.1}; }

double reserve_in(const ReviewDraft& draft) { return draft.state()->quick->total.reserve; }

Remark refusal_in_draft(const std::function<void()>& act) {
  try {
    act();
  } catch (const Error& error) {
    return error.refusal();
  }
  return {Code::custom_note, {"Nothing was refused."}};
}

void check_same_reserves(const QuickReview& quick, const BookReview& whole) {
  CHECK(quick.total.reserve == whole.total.reserve);
  CHECK(quick.total.ultimate == whole.total.ultimate);
  CHECK(quick.total.unexpired == whole.total.unexpired);
  REQUIRE(quick.lines.size() == whole.lines.size());
  for (const LineReview& line : whole.lines) {
    INFO(line.name);
    const QuickLine& own = quick.at(line.name);
    CHECK(own.premiums == line.premiums);
    for (std::size_t i = 0; i < line.selected.origins.size(); ++i)
      CHECK(own.selected.origins.at(i).reserve == line.selected.origins[i].reserve);
    if (own.net_reserve) CHECK(own.net_reserve == line.cessions.value().net.selected.total.reserve);
  }
}

/// The quick figures, the draft's whole review, and the command's on the saved file.
void check_one_reserve(ReviewDraft& draft) {
  draft.save();
  const auto whole = draft.whole();
  check_same_reserves(*draft.state()->quick, *whole);
  const nlohmann::json command = json_of("review '" + draft.path().string() + "'");
  CHECK(figure(command, "/total/reserve") == reserve_in(draft));
  std::ostringstream results;
  results << to_json(*whole);
  // The command adds its remarks on reading.
  for (const char* key : {"total", "provenance", "scenarios"})
    CHECK(nlohmann::json::parse(results.str())[key] == command.value(key, nlohmann::json()));
}

/// The example's four lines, with every kind of input, and few replicates.
struct ExampleDraftFolder : DraftFolder {
  explicit ExampleDraftFolder(const std::string& more = "") {
    for (const char* name : {"claims.csv", "claims_premiums.csv", "marine.csv", "booked.csv",
                             "curves_2025Q4.csv", "review_2025Q3.json"})
      copy_example(name);
    std::string keys = contents_of(paper_file("review.toml"));
    keys.replace(keys.find("replicates = 10_000"), 19, "replicates = 100");
    add("review.toml", keys + more);
  }
};

/// Holds up any thread but the one that made it.
struct FitGate {
  std::thread::id owner = std::this_thread::get_id();
  std::promise<void> reached;
  std::promise<void> opened;
  std::once_flag first;

  void pass() {
    if (std::this_thread::get_id() == owner) return;
    std::call_once(first, [this] {
      reached.set_value();
      opened.get_future().wait_for(std::chrono::seconds(20));
    });
  }
};

struct GatedLadder {
  FitGate* gate = nullptr;

  [[nodiscard]] auto fit(const Triangle<Cumulative>& paid) const {
    gate->pass();
    return ChainLadder{}.fit(paid);
  }
};

/// Its chain ladder waits at the gate, and takes no heed of its options.
ReviewFileOptions with_gate(FitGate& gate) {
  Catalogue catalogue = standard_catalogue();
  detail::find_named(catalogue.methods, "chain-ladder")->make = [&gate](const auto&...) {
    return AnyEstimator(GatedLadder{&gate});
  };
  return {.catalogue = catalogue};
}

const Raisers draft_raisers{
    {Code::file_not_named,
     [] {
       const DraftFolder folder;
       ReviewDraft(folder.path).apply({{.key = "last-review", .value = "other.json"}});
       return Remarks();
     }},
    {Code::changed_on_disk, [] {
       const DraftFolder folder;
       ReviewDraft draft(folder.path);
       folder.add("review.toml", "");
       draft.save();
       return Remarks();
     }}};

}  // namespace

TEST_CASE("a draft gives each change's effect, and undoes and redoes it", "[analysis]") {
  const DraftFolder folder;
  ReviewDraft draft(folder.path);
  const auto opened = draft.state();
  CHECK(reserve_in(draft) == close_to(opening_reserve));
  CHECK_REFUSED(OptionError, draft.undo(), "nothing to undo");
  CHECK_REFUSED(OptionError, draft.give_reason("Why."), "no edit");

  draft.apply({without_2023()});
  draft.apply({motor_tail()});
  const auto edited = draft.state();
  REQUIRE(edited->history.size() == 2);
  CHECK(edited->history[0].effect == close_to(-22));
  CHECK(contains(edited->history[0].words, "2023:12"));
  CHECK(edited->history[1].effect == close_to(50));
  CHECK(edited->saved->total.reserve == close_to(opening_reserve));
  CHECK(contents_of(folder.path) == draft_keys);
  CHECK(opened->text == draft_keys);

  draft.apply({motor_tail()});
  CHECK(draft.state() == edited);
  draft.undo();
  draft.undo();
  CHECK(draft.state()->is_saved());
  CHECK(draft.state()->revision > edited->revision);
  CHECK(!draft.state()->can_undo);
  draft.redo();
  CHECK(reserve_in(draft) == close_to(opening_reserve - 22));
  CHECK(draft.state()->can_redo);

  draft.give_reason("A first thought.");
  draft.give_reason("One large claim.");
  CHECK(contains(draft.state()->text, "One large claim."));
  CHECK(!contains(draft.state()->text, "A first thought."));
  CHECK(draft.state()->history.at(0).reason == "One large claim.");
  CHECK(draft.state()->history.at(0).effect == close_to(-22));
  CHECK_REFUSED(OptionError, draft.redo(), "nothing to redo");
  draft.undo();
  CHECK(draft.state()->text == draft_keys);
}

TEST_CASE("a refused change leaves a draft as it was", "[analysis]") {
  const DraftFolder folder;
  ReviewDraft draft(folder.path);
  const auto before = draft.state();
  const ReviewEdit bad_value{.line = "home", .method = "paid", .key = "tail", .value = "long"};
  CHECK_REFUSED(InputError, draft.apply({motor_tail(), bad_value}), "review.toml, line");
  CHECK_REFUSED(InputError, draft.apply({{.line = "home", .key = "weights", .value = "absent"}}),
                "absent");
  CHECK(draft.state() == before);
  CHECK_REFUSED(OptionError, before->quick->at("hull"), "hull");
}

TEST_CASE("a draft reads and fits only what a change touches", "[analysis]") {
  const DraftFolder folder;
  ReviewDraft draft(folder.path);
  CHECK(draft.work().fits == 2);
  draft.apply({without_2023()});
  CHECK(draft.work().fits == 1);
  CHECK(draft.work().readings == 0);
  draft.give_reason("One large claim.");
  CHECK(draft.work().fits == 0);

  // A year earlier, the factors are 1.5 and 2, on 200 and 100.
  draft.undo();
  draft.apply({{.key = "valuation", .value = 2023}});
  CHECK(draft.work().readings > 0);
  CHECK(reserve_in(draft) == close_to(200));
  draft.undo();
  CHECK(draft.work().readings == 0);
  CHECK(reserve_in(draft) == close_to(opening_reserve));
}

TEST_CASE("a draft needs none of its inputs again", "[analysis][optimised]") {
  const ExampleDraftFolder folder(
      "[lines.liability.large]\nthreshold = 15_000\n"
      "[lines.property.methods.cape-cod]\npremiums = 'claims_premiums.csv'\n"
      "[lines.motor.ceded]\ndata = { value = 'paid', where = 'line=motor' }\n"
      "[scenarios.dollar]\ncurrencies.rates.USD = 0.95\n");
  ReviewDraft draft(folder.path);
  const auto inputs = draft.state()->file->plan.provenance.inputs;
  for (const InputChecksum& input : inputs) {
    CHECK(input.sha1 == sha1_of_file(folder.scratch.path(input.name)));
    if (input.role != review_file_role) fs::remove(folder.scratch.path(input.name));
  }
  draft.apply({motor_tail()});
  CHECK(draft.work().readings == 0);
  CHECK(draft.work().fits == 1);
  CHECK(draft.changed_inputs().size() == 6);
  const auto later = draft.whole()->provenance.inputs;
  CHECK(std::equal(later.begin() + 1, later.end(), inputs.begin() + 1, inputs.end()));
}

TEST_CASE("a draft's quick reserve is the command's", "[analysis][optimised]") {
  const ExampleDraftFolder folder("[scenarios.dollar]\ncurrencies.rates.USD = 0.95\n");
  ReviewDraft draft(folder.path);
  draft.apply({motor_tail()});
  const double plain = reserve_in(draft);
  const std::map<std::string, std::vector<ReviewEdit>> cases{
      {"held factors", {{.key = "hold", .value = "factors"}}},
      {"held ultimates, at a new rate", {{.line = "marine", .key = "hold", .value = "ultimates"}}},
      {"an early close",
       {{.key = "data-to", .value = "2025-12-31"}, {.key = "valuation", .value = "2026-02-28"}}},
      {"large claims",
       {{.line = "liability", .table = {"large"}, .key = "threshold", .value = 15'000}}},
      {"a rate", {{.table = {"currencies", "rates"}, .key = "USD", .value = 0.8}}},
      {"a joint method",
       {{.method = "credibility", .key = "method", .value = "credibility"},
        {.line = "motor", .key = "weights", .value = "credibility"}}}};
  for (const auto& [name, edits] : cases) {
    INFO(name);
    draft.apply(edits);
    CHECK(reserve_in(draft) != plain);
    check_one_reserve(draft);
    draft.undo();
    CHECK(reserve_in(draft) == plain);
  }
}

TEST_CASE("a draft has its net reserve at once unless a treaty needs replicates", "[analysis]") {
  const DraftFolder folder;
  ReviewDraft draft(folder.path);
  CHECK(!draft.state()->quick->net_reserve);
  draft.apply({{.line = "motor", .table = {"ceded"}, .key = "ratio", .value = 0.4}});
  CHECK(given(draft.state()->quick->net_reserve) == close_to(opening_reserve - 20));
  check_one_reserve(draft);

  draft.apply({{.table = {"treaties", "quota"}, .key = "type", .value = "quota-share"},
               {.table = {"treaties", "quota"}, .key = "share", .value = 0.5},
               {.table = {"treaties", "quota"}, .key = "lines", .value = "home"}});
  const auto quick = draft.state()->quick;
  CHECK(given(quick->at("motor").net_reserve) == close_to(30));
  CHECK(!quick->at("home").net_reserve);
  CHECK(!quick->net_reserve);
}

TEST_CASE("what only the whole review refuses is shown, and is not saved", "[analysis]") {
  const DraftFolder folder;
  ReviewDraft draft(folder.path);
  draft.apply({{.table = {"scenarios", "odd"}, .key = "inflation", .value = 0.02},
               {.line = "home", .table = {"scenarios", "odd"}, .key = "weights", .value = "nil"}});
  const auto state = draft.state();
  CHECK(!draft.refusal(*state));
  CHECK_REFUSED(InputError, draft.save(), "nothing was saved", "scenario 'odd'");
  CHECK(contents_of(folder.path) == draft_keys);
  CHECK_REFUSED(InputError, draft.whole(), "scenario 'odd'");
  CHECK(contains(draft.refusal(*state).value().text, "nil"));
  draft.undo();
  CHECK(!draft.refusal(*draft.state()));
  CHECK(draft.whole()->total.reserve == close_to(opening_reserve));
}

TEST_CASE("a whole review holds up no change, and is cancelled by one", "[analysis]") {
  const DraftFolder folder;
  FitGate gate;
  ReviewDraft draft(folder.path, with_gate(gate));
  const auto first = draft.state();
  const bool is_replay = GENERATE(false, true);
  const bool is_edited = GENERATE(false, true);
  auto slow = std::async(std::launch::async, [&] {
    if (is_replay) return void(draft.replay(*first, 1));
    std::ignore = draft.whole(*first);
  });
  REQUIRE(gate.reached.get_future().wait_for(std::chrono::seconds(20)) ==
          std::future_status::ready);
  CHECK(draft.whole_if_ready(*first) == nullptr);
  if (is_edited) {
    draft.apply({{.line = "motor", .origins = "2024", .key = "ultimate", .value = 110}});
    CHECK_THROWS_AS(draft.whole(*first), Cancelled);
  } else {
    draft.cancel();
  }
  CHECK(slow.wait_for(std::chrono::seconds(0)) == std::future_status::timeout);
  gate.opened.set_value();
  CHECK_THROWS_AS(slow.get(), Cancelled);

  const auto whole = draft.whole();
  CHECK(whole->total.reserve == close_to(opening_reserve + (is_edited ? 10 : 0)));
  CHECK(draft.whole() == whole);
  CHECK(draft.whole_if_ready(*draft.state()) == whole);
}

TEST_CASE("a draft's replay is the review's", "[analysis]") {
  const DraftFolder folder;
  ReviewDraft draft(folder.path);
  draft.apply({without_2023()});
  ReviewFile file = *draft.state()->file;
  file.plan.replay = 1;
  const Revisions expected = review(file).replay.value().total.methods.back();
  const Revisions found = draft.replay(*draft.state(), 1)->total.methods.back();
  CHECK(found.estimates > 0);
  CHECK(found.estimates == expected.estimates);
  CHECK(found.revision == expected.revision);
  CHECK_REFUSED(InputError, draft.replay(*draft.state(), 0), "1 earlier date or more");
}

TEST_CASE("an edit cannot name another file, or learn whether it exists", "[analysis]") {
  const DraftFolder folder;
  ReviewDraft draft(folder.path);
  const std::vector<ReviewEdit> places{
      {.key = "last-review"},
      {.table = {"data"}, .key = "file"},
      {.table = {"data"}, .key = "premiums"},
      {.table = {"data"}, .key = "incurred-file"},
      {.table = {"data"}, .key = "claims-file"},
      {.table = {"discount"}, .key = "file"},
      {.table = {"dependence"}, .key = "matrix"},
      {.table = {"ifrs17"}, .key = "booked-history"},
      {.table = {"scenarios", "other", "data"}, .key = "file"},
      {.line = "home", .table = {"data"}, .key = "premiums"},
      {.line = "home", .table = {"ceded", "data"}, .key = "file"},
      {.line = "home", .table = {"expenses"}, .key = "past"},
      {.method = "cape-cod", .key = "premiums"},
      {.method = "cape-cod", .table = {"scenarios", "other"}, .key = "pattern"}};
  for (const std::string& name :
       {std::string("other.csv"), std::string("paid.csv#other"), folder.scratch.path("full.csv")}) {
    const auto refusals = [&] {
      std::vector<std::string> all;
      for (ReviewEdit edit : places) {
        edit.value = name;
        const Remark refusal = refusal_in_draft([&] { draft.apply({edit}); });
        INFO(edit.key << ": " << refusal.text);
        CHECK(refusal.code == Code::file_not_named);
        all.push_back(refusal.text);
      }
      return all;
    };
    const auto while_absent = refusals();
    folder.add(name, draft_triangles);
    CHECK(refusals() == while_absent);
  }
  CHECK(draft.state()->history.empty());

  // The file on disk may name it.
  folder.add("review.toml",
             std::string(draft_keys) + "[scenarios.other]\ndata.file = 'other.csv'\n");
  draft.reload();
  CHECK_NOTHROW(draft.apply({{.table = {"data"}, .key = "file", .value = "other.csv"}}));
}

#ifdef RUNOFF_HAS_WORKBOOKS
TEST_CASE("an edit may name a sheet of the review's own workbook only", "[analysis]") {
  const DraftFolder folder;
  folder.copy_example("tutorial.xlsx");
  folder.copy_example("tutorial.toml");
  fs::copy_file(paper_file("tutorial.xlsx"), folder.scratch.path("other.xlsx"));
  folder.add("tutorial.xlsx#Apart", draft_triangles);
  ReviewDraft draft(folder.scratch.path("tutorial.toml"));
  const auto code_of = [&](const std::string& name) {
    const ReviewEdit edit{.method = "cape-cod", .key = "pattern", .value = name};
    return refusal_in_draft([&] { draft.apply({edit}); }).code;
  };
  for (const char* name : {"other.xlsx#Sheet1", "tutorial.xlsx#/../paid.csv", "#/../paid.csv",
                           "tutorial.xlsx#Apart", "#Apart"})
    CHECK(code_of(name) == Code::file_not_named);
  for (const char* name : {"tutorial.xlsx#Absent", "#Absent"})
    CHECK(code_of(name) == Code::unknown_name);
}
#endif

TEST_CASE("a draft is saved through a link, and keeps the file's permissions", "[analysis]") {
  const DraftFolder folder;
  const auto granted = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_read;
  fs::permissions(folder.path, granted);
  const std::string link = folder.scratch.path("link.toml");
  fs::create_symlink(folder.path, link);
  ReviewDraft draft(link);
  draft.apply({motor_tail()});
  const auto unsaved = draft.whole();
  CHECK(unsaved->provenance.inputs.at(0).sha1 != sha1_of_file(link));
  draft.save();
  CHECK(unsaved->provenance.inputs.at(0).sha1 == sha1_of_file(link));
  CHECK(fs::is_symlink(link));
  CHECK(fs::status(folder.path).permissions() == granted);
  CHECK(contents_of(folder.path) == draft.state()->text);
  CHECK(draft.state()->saved->total.reserve == close_to(opening_reserve + 50));
  CHECK(!draft.changed_on_disk());

  draft.undo();
  fs::permissions(folder.path, fs::perms::owner_read);
  CHECK_REFUSED(WriteError, draft.save(), "cannot write");
  CHECK(!draft.state()->is_saved());
}

TEST_CASE("a draft never overwrites a file that has changed on disk", "[analysis]") {
  const DraftFolder folder;
  ReviewDraft draft(folder.path);
  draft.apply({motor_tail()});
  const std::string mine = draft.state()->text;
  folder.add("review.toml", "not = [toml");
  CHECK(draft.changed_on_disk());
  CHECK_REFUSED(InputError, draft.reload(), "not TOML");
  CHECK(draft.state()->text == mine);

  const std::string theirs = std::string(draft_keys) + "[lines.motor]\nleave-out = true\n";
  folder.add("review.toml", theirs);
  CHECK_REFUSED(InputError, draft.save(), "changed on disk", "nothing was saved");
  CHECK(contents_of(folder.path) == theirs);
  draft.reload();
  CHECK(!draft.changed_on_disk());
  CHECK(draft.state()->text == theirs);
  CHECK(draft.state()->history.back().effect == close_to(-100));
  draft.undo();
  CHECK(draft.state()->text == mine);
  CHECK(!draft.state()->is_saved());

  fs::remove(folder.path);
  CHECK(draft.changed_on_disk());
  draft.save();
  CHECK(contents_of(folder.path) == mine);
}

TEST_CASE("a draft says when an input has changed, and keeps to what it read", "[analysis]") {
  const DraftFolder folder;
  ReviewDraft draft(folder.path);
  const std::string sha1 = sha1_of_file(folder.data);
  CHECK(draft.changed_inputs().empty());
  std::string rows = draft_triangles;
  folder.add("paid.csv", rows.replace(rows.find("2024,50"), 7, "2024,150"));
  CHECK(draft.changed_inputs() == std::vector{folder.data});

  draft.apply({without_2023()});
  CHECK(reserve_in(draft) == close_to(opening_reserve - 22));
  CHECK(draft.whole()->provenance.inputs.at(1).sha1 == sha1);
  CHECK_REFUSED(InputError, draft.apply({{.key = "valuation", .value = 2023}}),
                "paid.csv has changed on disk");
  CHECK_REFUSED(InputError, draft.save(), "paid.csv has changed on disk");

  draft.reload();
  draft.undo();
  CHECK(draft.changed_inputs().empty());
  CHECK(reserve_in(draft) == close_to(opening_reserve - 22 + 100));
  check_one_reserve(draft);
}

TEST_CASE("a reload fits a method to its new file", "[analysis]") {
  const DraftFolder folder;
  folder.add("premiums.csv", "origin,premium\n2022,100\n2023,100\n2024,100\n");
  folder.add("review.toml", std::string(draft_keys) +
                                "[lines.motor]\nweights = 'bf'\n[lines.motor.methods.bf]\n"
                                "loss-ratio = 1\npremiums = 'premiums.csv'\n");
  ReviewDraft draft(folder.path);
  folder.add("premiums.csv", "origin,premium\n2022,100\n2023,100\n2024,1000\n");
  draft.apply({without_2023()});
  // Half of motor's latest prior is to come.
  CHECK(draft.whole()->lines.at(1).selected.total.reserve == close_to(50));
  draft.reload();
  CHECK(draft.state()->quick->at("motor").selected.total.reserve == close_to(500));
  CHECK(draft.whole()->lines.at(1).selected.total.reserve == close_to(500));
}

TEST_CASE("a draft of a file in UTF-16 has the checksum of its bytes", "[analysis]") {
  const DraftFolder folder;
  std::string wide = "\xFF\xFE";
  for (const char letter : std::string_view(draft_keys)) wide += {letter, '\0'};
  folder.add("review.toml", wide);
  ReviewDraft draft(folder.path);
  CHECK(!draft.changed_on_disk());
  draft.apply({motor_tail()});
  draft.undo();
  check_one_reserve(draft);
  CHECK(contents_of(folder.path) == wide);
  draft.redo();
  check_one_reserve(draft);
}
