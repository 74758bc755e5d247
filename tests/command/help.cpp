#include <algorithm>
#include <filesystem>
#include <runoff/analysis/catalogue.hpp>
#include <set>
#include <sstream>

#include "support/command.hpp"

namespace {

using HelpWords = std::set<std::string>;

std::vector<std::string> help_lines(const std::string& printed) {
  std::vector<std::string> lines;
  std::istringstream stream(printed);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

/// The flags that begin a line of help.
HelpWords flags_in_help(const std::string& arguments) {
  HelpWords flags;
  for (const std::string& line : help_lines(Run(arguments).out)) {
    if (!line.starts_with("  -")) continue;
    const auto start = line.find("--");
    flags.insert(line.substr(start, line.find(' ', start) - start));
  }
  return flags;
}

/// The words offered for the last of these arguments.
HelpWords offered_for(const std::string& arguments) {
  HelpWords words;
  for (const std::string& line : help_lines(Run("__complete " + arguments).out)) {
    if (contains(line, "\t")) words.insert(line.substr(0, line.find('\t')));
  }
  return words;
}

bool includes_words(const HelpWords& all, const HelpWords& some) {
  return std::includes(all.begin(), all.end(), some.begin(), some.end());
}

}  // namespace

TEST_CASE("each help fits a screen, and its flags are in the full help and completed",
          "[command]") {
  HelpWords subcommands = offered_for("''");
  REQUIRE(includes_words(subcommands, {"reserve", "review", "codes", "completion"}));
  subcommands.insert("");
  for (const std::string& name : subcommands) {
    INFO(name);
    const Run help(name + " --help");
    CHECK(help.status == 0);
    CHECK(contains(help.out, "Examples:\n  runoff " + name));
    const auto lines = help_lines(help.out);
    CHECK(lines.size() <= 33);
    CHECK(std::ranges::all_of(lines, [](const std::string& line) { return line.size() <= 100; }));
    if (name.empty()) continue;
    const HelpWords all = flags_in_help(name + " --help-all");
    CHECK(includes_words(all, flags_in_help(name + " --help")));
    CHECK(all == offered_for(name + " --"));
  }
}

TEST_CASE("the full help has every option that the library describes", "[command]") {
  HelpWords described{"--discount-delimiter", "--strict"};
  for (const OptionSpec& option : options_of(standard_catalogue()))
    described.insert("--" + option.name);
  CHECK(includes_words(flags_in_help("reserve --help-all"), described));
  const HelpWords all = flags_in_help("--help-all");
  CHECK(includes_words(all, described));
  CHECK(includes_words(all, {"--version", "--board-paper", "--band", "--layer"}));
  CHECK(contains(Run("reserve --help-all").out, "Of the Tweedie variance. For tweedie\n"));
}

TEST_CASE("help gives the basis first, and a method's options with that method", "[command]") {
  const std::string brief = Run("reserve --help").out;
  CHECK(brief.find("--cumulative") == brief.find("--"));
  CHECK(contains(brief, "cape-cod"));
  CHECK_FALSE(contains(brief, "--decay"));
  for (const std::string help : {"--help", "--help-all"}) {
    const std::string one = Run("reserve --method cape-cod " + help).out;
    CHECK(contains(one, "The weight of a neighbouring origin. Default: 1"));
    CHECK(contains(one, "--sheet") == (help == "--help-all"));
    for (const char* other : {"--last-sigma", "\n  --loss-ratio", "--power"})
      CHECK_FALSE(contains(one, other));
  }
}

TEST_CASE("the examples in the help run", "[command][optimised]") {
  const Scratch scratch;
  std::filesystem::copy(RUNOFF_SOURCE_DIR "/examples/data", scratch.path("data"));
  std::size_t count = 0;
  for (const std::string& line : help_lines(Run("--help-all").out)) {
    if (!line.starts_with("  runoff ")) continue;
    const Run run(line.substr(9), "", scratch.path("data"));
    INFO(line << "\n" << run.err);
    CHECK(run.status == 0);
    ++count;
  }
  CHECK(count > offered_for("''").size());
}

TEST_CASE("an unknown subcommand or shell is named", "[command]") {
  check_fails(2, "mack --help", "", "runoff reserve --method mack");
  check_fails(2, "--help reserv", "", "'reserv' is not a subcommand");
  check_fails(2, "paid.csv --cumulative", "", "They are reserve, ");
  check_fails(2, "completion csh", "", "bash|zsh|fish");
  check_fails(2, "completion", "", "SHELL");
}

TEST_CASE("completion offers what the option and the method take", "[command]") {
  CHECK(offered_for("reserve --format ''") == HelpWords{"csv", "json", "table"});
  CHECK(offered_for("reserve --format=j") == HelpWords{"--format=json"});
  CHECK(offered_for("reserve --method consensus --tail ''") == HelpWords{"incurred"});
  CHECK(offered_for("reserve --method=mack --dec") == HelpWords{"--decimal"});
  CHECK(offered_for("reserve --method ''").size() == standard_catalogue().methods.size());
  CHECK(offered_for("completion ''") == HelpWords{"bash", "fish", "zsh"});
  CHECK(offered_for("mack --").empty());
  CHECK(Run("__complete").status == 0);
}

TEST_CASE("Tab completes a line in bash", "[command]") {
  const Scratch scratch;
  const std::string folder = std::filesystem::path(scratch.file("my paid.csv", "")).parent_path();
  const std::vector<std::pair<std::string, std::string>> cases{
      {"rese", "reserve"},
      {"reserve --cumu", "reserve --cumulative"},
      {"reserve --method cape", "reserve --method cape-cod"},
      {"reserve --format=j", "reserve --format=json"},
      {"backtest --method mack,od", "backtest --method mack,odp"},
      {"reserve --accept no_tail_e", "reserve --accept no_tail_error"},
      {"reserve my", "reserve my paid.csv"},
      {"review --init my", "review --init my paid.csv"},
      {"reserve --seed my", "reserve --seed my"}};
  std::string keys = "PATH=$(dirname '" RUNOFF_COMMAND "'):$PATH\n";
  keys += "eval \"$(runoff completion bash)\"\n";
  std::string expected;
  for (const auto& [typed, completed] : cases) {
    keys.append("runoff ").append(typed).append("\t\001echo \n");  // Ctrl-A goes to the start.
    expected.append("runoff ").append(completed).append("\n");
  }
  // In a session of its own, bash leaves the tester's terminal alone.
  const Run run("HISTFILE= INPUTRC=/dev/null TERM=dumb setsid -w bash --norc -i", keys, folder,
                "env");
  INFO(run.err);
  CHECK(run.out == expected);
}
