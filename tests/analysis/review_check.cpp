#include <runoff/analysis/review_file.hpp>

#include "support/command.hpp"
#include "support/raised.hpp"

// What made a review's results, and running it again. The factors are 1.5 and 1.1, so the reserves
// are 0, 30 and 195.
namespace review_check {
namespace {

namespace fs = std::filesystem;

constexpr const char* claims =
    "line,origin,12,24,36\nmotor,2022,100,150,165\nmotor,2023,200,300,\nmotor,2024,300,,\n";
constexpr const char* judgement = R"(format = 1
[data]
file = "data/paid.csv"
basis = "cumulative"
segment = "line"
[simulation]
replicates = 100
seed = 7
[defaults]
methods.ladder = { method = "chain-ladder" }
weights = "ladder"
range = { cv = 0.1 }
)";

struct Quarter {
  Quarter() {
    fs::create_directory(scratch.path("data"));
    write("data/paid.csv", claims);
    write("review.toml", judgement);
    save(json());
  }

  void write(const std::string& name, const std::string& contents) const {
    std::ignore = scratch.file(name, contents);
  }
  void edit(const std::string& name, const std::string& from, const std::string& to) const {
    std::string contents = contents_of(scratch.path(name));
    write(name, contents.replace(contents.find(from), from.size(), to));
  }
  [[nodiscard]] ReviewFile file() const { return read_review_file(scratch.path("review.toml")); }
  [[nodiscard]] Json json() const { return to_json(review(file())); }
  void save(const Json& results) const { std::ofstream(scratch.path("review.json")) << results; }
  [[nodiscard]] ReviewCheck check(const ReviewCheckOptions& options = {}) const {
    return check_review(scratch.path("review.json"), options);
  }
  [[nodiscard]] Run run(const std::string& arguments) const {
    return Run(arguments, "", scratch.path(""));
  }

  Scratch scratch;
};

std::vector<InputState> states_of(const ReviewCheck& check) {
  std::vector<InputState> states;
  for (const InputCheck& input : check.inputs) states.push_back(input.state);
  return states;
}

ResultDifference<double> difference_at(const ReviewCheck& check, const ResultPlace& place) {
  for (const auto& one : check.figures) {
    const auto& [line, origin, key] = one.place;
    if (line == place.line && origin == place.origin && key == place.key) return one;
  }
  return {};
}

ReviewCheck after_new_payment() {
  const Quarter quarter;
  quarter.edit("data/paid.csv", "2024,300", "2024,400");
  return quarter.check();
}

ReviewCheck without_data() {
  const Quarter quarter;
  fs::remove(quarter.scratch.path("data/paid.csv"));
  return quarter.check();
}

ReviewCheck of_earlier_results() {
  const Quarter quarter;
  Json results = quarter.json().erase("provenance").erase("sensitivities");
  results["title"] = "Other words";
  quarter.save(results);
  return quarter.check();
}

const Raisers raisers{{Code::results_differ, [] { return after_new_payment().remarks; }},
                      {Code::review_not_run_again, [] { return without_data().remarks; }},
                      {Code::no_provenance, [] { return of_earlier_results().remarks; }}};

}  // namespace

TEST_CASE("results record their inputs as the review file names them", "[analysis]") {
  const Quarter quarter;
  const Provenance made = review(quarter.file()).provenance;
  CHECK(made.version == library_version);
  CHECK(made.seed == 7);
  CHECK(made.inputs ==
        std::vector<InputChecksum>{{"review file", "review.toml", sha1_of_text(judgement)},
                                   {"data.file", "data/paid.csv", sha1_of_text(claims)}});
  // Another folder, another current folder and another number of threads.
  CHECK(Quarter().run("review review.toml --format json --threads 1").out ==
        contents_of(quarter.scratch.path("review.json")) + "\n");
}

TEST_CASE("a check finds nothing in a review that is as it was", "[analysis]") {
  const Quarter quarter;
  ReviewFile file = quarter.file();
  file.plan.seed = 18'446'744'073'709'551'557U;
  file.plan.replay = 1;
  quarter.save(to_json(review(file)));
  const ReviewCheck check = quarter.check({.tolerance = 0});
  CHECK_FALSE(check.differs());
  CHECK(check.now.seed == file.plan.seed);
  CHECK(check.compared > 100);
  CHECK(states_of(check) == std::vector(3, InputState::same));
  CHECK(check.remarks.empty());
}

TEST_CASE("a check names the input and the figures that changed, from the largest", "[analysis]") {
  const ReviewCheck check = after_new_payment();
  CHECK(states_of(check) ==
        std::vector{InputState::same, InputState::changed, InputState::changed});
  const auto reserve = difference_at(check, {"motor", "2024", "reserve"});
  CHECK(reserve.then == close_to(195));
  CHECK(reserve.now == close_to(260));
  CHECK(difference_at(check, {"", "total", "reserve"}).now == close_to(290));
  CHECK(difference_at(check, {"motor", "2024", "cells.paid[1]"}).now == 400);
  CHECK_FALSE(difference_at(check, {"motor", "2023", "reserve"}).now);
  CHECK(given(check.figures.at(0).now) - given(check.figures[0].then) == close_to(165));

  const Json json = check_json(check, 3);
  CHECK(json.at("figures").list().size() == 3);
  CHECK(json.at("figures_that_differ").number() == static_cast<double>(check.figures.size()));
  CHECK(json.at("lines").list().at(0).at("change_in_reserve").number() == close_to(65));
}

TEST_CASE("a new origin upsets no other's figures in a check", "[analysis]") {
  const Quarter quarter;
  quarter.edit("data/paid.csv", "motor,2022", "motor,2021,10,15,16.5\nmotor,2022");
  const ReviewCheck check = quarter.check();
  const auto added = difference_at(check, {"motor", "2021", "ultimate"});
  CHECK_FALSE(added.then);
  CHECK(added.now == 16.5);
  CHECK_FALSE(difference_at(check, {"motor", "2023", "ultimate"}).now);
}

TEST_CASE("a check allows for rounding, and for no more", "[analysis]") {
  const Quarter quarter;
  const Json now = quarter.json();
  const auto differs = [&](const char* key, const Json& value, double tolerance = 1e-9) {
    Json then = now;
    then["total"][key] = value;
    return compare_results(then, now, tolerance).differs();
  };
  CHECK_FALSE(differs("reserve", 225 * (1 + 1e-10)));
  CHECK(differs("reserve", 225 * (1 + 1e-8)));
  CHECK_FALSE(differs("reserve", 225 * (1 + 1e-8), 1e-7));
  CHECK(differs("reserve", Json()));
  CHECK(differs("reserve", "225"));
  CHECK_FALSE(differs("diversification", 1e-12));  // One line has none.
  CHECK(differs("diversification", 1e-6));
  CHECK_REFUSED(OptionError, compare_results(now, now, -1), "tolerance");

  const auto titles_differ = [&](const char* first, const char* second) {
    Json a = now;
    Json b = now;
    a["title"] = first;
    b["title"] = second;
    return compare_results(a, b).differs();
  };
  CHECK_FALSE(titles_differ("ratio 0.70055188851", "ratio 0.70055188852"));
  CHECK(titles_differ("ratio 0.7005", "ratio 0.7006"));
  CHECK(titles_differ("claim 10000000001", "claim 10000000002"));
  CHECK(titles_differ("ratio", "ratios"));
}

TEST_CASE("a check tells a change of file or version from one of figures", "[analysis]") {
  const Quarter quarter;
  Json results = quarter.json();
  results["provenance"]["version"] = "0.0.9";
  quarter.save(results);
  CHECK(contains(check_verdict(quarter.check()), "the version (0.0.9"));

  quarter.save(quarter.json());
  quarter.edit("review.toml", "[data]", "# A comment.\n[data]");
  const ReviewCheck check = quarter.check();
  CHECK(check_verdict(check) == "What differs: review.toml.");
  CHECK(check.differs());
}

TEST_CASE("a check finds a review file that has moved, or says what is missing", "[analysis]") {
  const Quarter quarter;
  const auto path = [&](const char* name) { return quarter.scratch.path(name); };
  fs::copy(path("review.json"), path("data/kept.json"));
  CHECK_FALSE(check_review(path("data/kept.json")).differs());
  fs::rename(path("review.toml"), path("renamed.toml"));
  quarter.write("review.toml", "format = 1");
  CHECK(quarter.check().differs());
  fs::remove(path("review.toml"));
  CHECK_FALSE(quarter.check().differs());
  CHECK_REFUSED(InputError, check_review(path("data/kept.json")), "made from review.toml");
  CHECK_FALSE(check_review(path("data/kept.json"), {path("renamed.toml")}).differs());
  CHECK_REFUSED(InputError, quarter.check({path("absent.toml")}), "cannot open");
  CHECK_REFUSED(InputError, check_review(path("data/paid.csv")), "paid.csv", "not JSON");

  const ReviewCheck missing = without_data();
  CHECK((missing.differs() && !missing.ran));
  CHECK(states_of(missing) == std::vector{InputState::same, InputState::missing});
}

TEST_CASE("a check does not pass on a namesake in another folder", "[analysis]") {
  const Quarter quarter;
  const auto path = [&](const std::string& name) { return quarter.scratch.path(name); };
  fs::create_directories(path("copy/data"));
  for (const std::string name : {"review.toml", "review.json", "data/paid.csv"})
    fs::copy(path(name), path("copy/" + name));
  quarter.edit("copy/review.toml", "cv = 0.1", "cv = 0.2");
  CHECK(check_review(path("copy/review.json")).differs());
  fs::remove(path("copy/review.toml"));
  CHECK_REFUSED(InputError, check_review(path("copy/review.json")), "may be another review's");
}

TEST_CASE("the next review warns of results that are out of date", "[analysis]") {
  const Quarter quarter;
  const auto warns = [&] {
    return next_review(quarter.scratch.path("review.toml"))
        .remarks.has(Code::next_review_not_ready);
  };
  CHECK_FALSE(warns());
  quarter.edit("review.toml", "cv = 0.1", "cv = 0.2");
  CHECK(warns());
  quarter.save(quarter.json());
  CHECK_FALSE(warns());
  quarter.edit("data/paid.csv", "165", "166");
  CHECK(warns());
}

TEST_CASE("a review file offers a key only if it is near", "[analysis]") {
  const Quarter quarter;
  quarter.edit("review.toml", "segment", "segmnet");
  CHECK_THROWS_WITH(quarter.file(), Catch::Contains("nearest is 'segment'"));
  quarter.edit("review.toml", "segmnet", "development");
  CHECK_THROWS_WITH(quarter.file(),
                    Catch::Contains("'development'") && !Catch::Contains("nearest"));
}

TEST_CASE("the record of an allocation has its lines", "[analysis]") {
  const Quarter quarter;
  quarter.write("data/paid.csv",
                "line,branch,origin,12,24\nmotor,a,2023,100,150\nmotor,a,2024,200,\n"
                "motor,b,2023,10,15\nmotor,b,2024,20,\n");
  quarter.edit(
      "review.toml", "[simulation]",
      "sum-over = ['branch']\n[allocation]\nby = 'branch'\nlines = ['motor']\n[simulation]");
  std::string choices;
  const ReviewFile file = quarter.file();
  for (const Judgement& one : file.plan.judgements) {
    if (one.subject == "allocation") choices += one.choice;
  }
  CHECK(contains(choices, "motor"));
}

TEST_CASE("results without a provenance or without files can be checked", "[analysis]") {
  const ReviewCheck earlier = of_earlier_results();
  CHECK_FALSE(earlier.differs());
  CHECK(states_of(earlier) == std::vector(3, InputState::unchecked));

  const Quarter quarter;
  ReviewFile file = quarter.file();
  file.plan.provenance = {};
  const Json in_memory = to_json(review(file.book, file.plan));
  quarter.save(in_memory);
  CHECK_REFUSED(InputError, quarter.check(), "in memory");
  CHECK_FALSE(quarter.check({quarter.scratch.path("review.toml")}).differs());
  quarter.edit("data/paid.csv", "165", "166");
  const ReviewCheck other =
      compare_results(in_memory, to_json(review(quarter.file().book, file.plan)));
  CHECK(states_of(other) == std::vector{InputState::changed});
}

TEST_CASE("the command checks results, with an exit status of its own", "[command]") {
  const Quarter quarter;
  CHECK(quarter.run("review review.toml --replay 1 --accept new_line --results q.json").status ==
        0);
  const Run same = quarter.run("review --check q.json");
  CHECK(same.status == 0);
  CHECK(contains(same.out, "Nothing differs"));
  CHECK(quarter.run("review --check q.json --results q.json").status == 2);
  CHECK(quarter.run("review --check q.json --tolerance 2").status == 2);
  CHECK(quarter.run("review --check absent.json").status == 1);

  quarter.edit("data/paid.csv", "2024,300", "2024,400");
  const Run other = quarter.run("review review.toml --check q.json --format json");
  CHECK(other.status == 3);
  const auto json = nlohmann::json::parse(other.out);
  CHECK(json.at("differs") == true);
  CHECK(json.at("inputs").at(1).at("state") == "changed");
  CHECK(json.at("figures").size() == 20);
}

TEST_CASE("reports and workbooks say what made them", "[command]") {
  const Quarter quarter;
  const std::string data = " '" + quarter.scratch.path("data/paid.csv") + "' --cumulative ";
  for (const std::string& job : {"report" + data + "--replicates 100 --where line=motor",
                                 std::string("review review.toml")}) {
    INFO(job);
    const Run run = quarter.run(job + " --output page.html");
    INFO(run.err);
    const std::string page = contents_of(quarter.scratch.path("page.html"));
    CHECK(contains(page, sha1_of_text(claims)));
    CHECK_FALSE(contains(page, quarter.scratch.path("")));
#ifdef RUNOFF_HAS_WORKBOOKS
    CHECK(quarter.run(job + " --output page.html --workbook book.xlsx").status == 0);
    Sheet sheet(quarter.scratch.path("book.xlsx"), {.sheet = "provenance", .claims = std::nullopt});
    CHECK(contains(std::string(std::istreambuf_iterator<char>(sheet), {}), sha1_of_text(claims)));
#endif
  }
}

}  // namespace review_check
