#include <runoff/analysis/option_list.hpp>
#include <runoff/io/workbook.hpp>

#include "../../examples/command/settings.hpp"
#include "support/command.hpp"

namespace {

/// A file that runoff objects to, and the figure that its advice must lead to.
struct AdviceCase {
  std::string file;   ///< In tests/data.
  std::string given;  ///< Options of reading, as "cumulative claim=id".
  /// For each objection in turn, the options to take from it, with the first value that it gives.
  /// "origins=down" picks a value, which must be offered, and "-value" drops an earlier option.
  std::vector<std::string> steps;
  double expected = 0;
  std::string figure = "/total/reserve";
  std::string flags = {};  ///< The rest of the command, such as the method.
};

// clang-format off
std::vector<AdviceCase> advice_cases() {
  return {
    {"guesses/paid_and_reported_rows.csv", "incremental", {"where"}, 1616.64},
    {"guesses/gross_and_net_rows.csv", "incremental", {"where"}, 1616.64},
    {"guesses/gross_and_net_rows.csv", "incremental", {"sum-over"}, 8388, "/total/latest"},
    {"guesses/currency.csv", "incremental", {"sum-over"}, 70},  // 150 / 15 + 100 * 0.6
    {"guesses/incurred_as_paid.csv", "cumulative", {"value", "-value incurred case measure"}, 1529.85},
    {"guesses/incurred_as_paid.csv", "cumulative value=Reported case=Case_Reserve", {"-value incurred"}, 1616.64},
    {"guesses/transposed_block.csv", "cumulative", {"origins"}, 1616.64},
    {"guesses/typo_year.csv", "incremental", {"valuation"}, 480031.91},  // By a chain ladder in Python.
    {"guesses/repeated_cell_advice.csv", "cumulative", {"where"}, 1616.64},
    {"guesses/repeated_cell_advice.csv", "cumulative", {"sum-over"}, 10320, "/total/latest"},
    {"guesses/header_skipped.csv", "cumulative", {}, 1616.64},
    {"guesses/sheet_apostrophe.xlsx", "cumulative", {"sheet range"}, 1616.64},
  };
}
// clang-format on

using AdviceOptions = std::vector<OptionMention>;

/// From "name name=value".
AdviceOptions advice_options(const std::string& words) {
  AdviceOptions options;
  std::istringstream in(words);
  for (std::string word; in >> word;) {
    const std::size_t equals = word.find('=');
    options.push_back(
        {word.substr(0, equals), equals == std::string::npos ? "" : word.substr(equals + 1)});
  }
  return options;
}

/// The command, with the options spelled as its messages spell them.
std::string advice_command(const AdviceCase& one, const AdviceOptions& options) {
  std::string line = "reserve" + input_argument(one.file) + one.flags;
  for (const OptionMention& option : options) line += " " + command::as_flag(option);
  return line;
}

/// The options of the reader's refusal, or else those of the command's warnings.
AdviceOptions advice_offered(const AdviceCase& one, const AdviceOptions& options) {
  OptionValues values;
  for (const OptionMention& option : options)
    values[option.name] = option.value.empty() ? OptionValue(true) : OptionValue(option.value);
  auto source = options_from<DataSource>(check_given(specs_of<DataSource>(), values));
  source.file = input_file(one.file);
#ifdef RUNOFF_HAS_WORKBOOKS
  source.workbooks = workbook_reader();
#endif
  try {
    read_book(source);
  } catch (const Error& error) {
    return error.refusal().options;
  }
  AdviceOptions offered;
  const auto json = json_of(advice_command(one, options));
  for (const auto& remark : json.at("remarks")) {
    if (remark.at("level") != "warning") continue;
    for (const auto& option : remark.at("options"))
      offered.push_back(
          {option.at("name").get<std::string>(), option.at("value").get<std::string>()});
  }
  return offered;
}

void take_advice(const AdviceOptions& offered, const std::string& step, AdviceOptions& options) {
  for (const OptionMention& wanted : advice_options(step)) {
    const bool drops = wanted.name.starts_with('-');
    const std::string name = wanted.name.substr(drops ? 1 : 0);
    const auto advice = std::find_if(offered.begin(), offered.end(), [&](const OptionMention& one) {
      return one.name == name && (wanted.value.empty() || one.value == wanted.value);
    });
    INFO("the advice must name " << name);
    REQUIRE(advice != offered.end());
    std::erase_if(options, [&](const OptionMention& one) { return one.name == name; });
    if (!drops) options.push_back(*advice);
  }
}

}  // namespace

TEST_CASE("the advice of each objection leads to the right figure", "[command][advice]") {
  for (const AdviceCase& one : advice_cases()) {
#ifndef RUNOFF_HAS_WORKBOOKS
    if (one.file.ends_with(".xlsx")) continue;
#endif
    INFO(one.file);
    AdviceOptions options = advice_options(one.given);
    for (const std::string& step : one.steps)
      take_advice(advice_offered(one, options), step, options);
    INFO(advice_command(one, options));
    // The expected figures are rounded to the cent.
    CHECK(figure(json_of(advice_command(one, options)), one.figure) ==
          Approx(one.expected).epsilon(0).margin(0.006));
    CHECK(advice_offered(one, options).empty());
  }
}

TEST_CASE("a flag's value comes through a shell as it is", "[command][advice]") {
  for (const std::string value : {"Paid loss", "line=Motor (UK)", "Lloyd's", "it's \"$1\" `x` \\",
                                  "a;b&c", "*", "~", "#1", "A1:G7"}) {
    const Run run("'%s\\n' " + command::as_flag({"where", value}), "", ".", "printf");
    CHECK(run.out == "--where\n" + value + "\n");
  }
  CHECK(command::as_flag({"where", "line=motor"}) == "--where line=motor");
}
