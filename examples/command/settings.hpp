#pragma once

#include <algorithm>
#include <cctype>
#include <map>
#include <optional>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/analysis/curve_source.hpp>
#include <runoff/analysis/data_source.hpp>
#include <runoff/core/acceptance.hpp>
#include <runoff/core/dependence.hpp>
#include <runoff/risk/risk_margin.hpp>
#include <runoff/risk/simulation_options.hpp>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace command {

using Words = std::vector<std::string>;

enum class Format { table, json, csv };

struct RateSettings {
  struct Bands {
    std::string column;
    std::vector<double> cuts;
  };

  std::string response = {};
  std::string family = {};
  Words factors = {}, numeric = {}, interactions = {};
  std::vector<Bands> bands = {};
  std::map<std::string, std::string> bases = {};
  std::optional<std::string> exposure = {}, counts = {}, price_file = {};
  bool exposure_as_weight = false;
  bool balance = false;
};

/// Of `severity` and `schnieper`.
struct LargeSettings {
  runoff::OptionValues options = {};
  double index = 0;
  std::optional<std::string> changes = {}, changes_file = {};
  bool decreases = false;
};

/// Whether a shell would split a value, or change it.
inline bool needs_quotes(std::string_view value) {
  return std::any_of(value.begin(), value.end(), [](char c) {
    const auto code = static_cast<unsigned char>(c);
    const bool harmless = std::string_view("_@%+=:,./-").find(c) != std::string_view::npos;
    return code < 0x80 && std::isalnum(code) == 0 && !harmless;
  });
}

/// As one word of a POSIX shell.
inline std::string shell_word(const std::string& value) {
  if (value.find('\'') == std::string::npos) return "'" + value + "'";
  if (value.find_first_of("\"$`\\!") == std::string::npos) return '"' + value + '"';
  std::string word = "'";
  for (const char c : value) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

/// The command's Spelling: "--last-lag 36". It can be pasted into a shell.
inline std::string as_flag(const runoff::OptionMention& option) {
  if (option.value.empty()) return "--" + option.name;
  const bool quote = option.name == "sheet" || needs_quotes(option.value);
  return "--" + option.name + " " + (quote ? shell_word(option.value) : option.value);
}

/// The flags that were given for each struct that the library describes.
struct GivenFlags {
  runoff::OptionValues reading, simulation, discount, curve, margin, dependence;
};

/// Everything that the arguments say: where the data are, and what to do with them.
struct Settings : runoff::DataSource {
  GivenFlags given;

  std::string action;
  Format format = Format::table;
  bool strict = false;
  std::vector<runoff::Acceptance> accepted;

  std::string method;
  Words compared;  ///< Further methods, in a backtest.

  /// For data that `method` refuses, where the user chose none.
  std::optional<std::string> fallback;
  /// Those of the methods, or of a rating model. One that is read from a file is empty here.
  runoff::OptionValues options;
  std::map<std::string, std::string> option_files;

  RateSettings rate;
  LargeSettings large;
  bool elapsed = false;
  bool cash_flow = false;
  bool details = false;
  bool diagnostics = false;
  bool square = false;
  bool to_cumulative = false, to_incremental = false, to_long = false;
  std::optional<std::string> expenses_file;
  std::optional<double> expense_ratio;
  std::string expense_basis = "kittel";
  Words show;
  std::optional<std::string> workbook;
  std::optional<std::string> audit_workbook;
  std::string output_file;
  std::string title = "Reserve report";

  std::string counts, severities, amounts, claims;
  std::string frequency = "poisson";
  std::string severity = "gamma";
  bool weight_by_counts = false;

  std::optional<runoff::Index> diagonals;
  runoff::SimulationOptions simulation;
  std::vector<double> quantiles = {0.75, 0.95, 0.995};
  std::optional<std::string> draws_file;
  bool simulated = false;  ///< Whether --replicates was given.

  bool one_year = false, run_off = false, risk_margin = false, fft = false;
  bool wants_measures = false;  ///< Whether any option asks for quantiles.
  runoff::CurveSource curve;    ///< Its file is empty unless the rates are in one.
  runoff::Discount discount;
  runoff::RiskMarginOptions margin;  ///< With that discount.
  std::optional<std::string> approximation;
  std::optional<double> booked;

  runoff::Dependence dependence;  ///< Without the matrix, which is in `correlations_file`.
  std::optional<std::string> correlations_file;
  std::optional<double> allocation_level;

  std::optional<std::string> init_data, next_file, results_file, board_paper;
  int replay = 0;
  std::optional<std::string> ledger_file, solvency_file;
  std::optional<std::string> check_file;
  std::optional<double> check_tolerance;
  bool edit = false, no_browser = false;
  int port = 0;  ///< 0: any that is free.
  bool takes_seed = false;

  /// A review's options are keys of its file.
  [[nodiscard]] runoff::Spelling spelling() const {
    return action == "review" && !init_data && !check_file ? runoff::as_key : as_flag;
  }

  [[nodiscard]] bool dependent() const {
    return dependence.correlation || correlations_file || dependence.degrees_of_freedom;
  }

  /// The frequency's and the severity's, or `method` and any that are compared with it.
  [[nodiscard]] Words methods() const {
    if (action == "collective") return {frequency, severity};
    Words all = compared;
    all.insert(all.begin(), method);
    return all;
  }
  [[nodiscard]] runoff::Purpose purpose() const {
    return {.segments = read.segment.has_value(),
            .simulation = action != "reserve" && action != "portfolio",
            .beyond_last_lag = action != "backtest" && action != "calibrate"};
  }
};

/// The methods that the command offers.
const runoff::Catalogue& catalogue();

/// The settings, or the exit status if the arguments were wrong or asked for help.
std::variant<Settings, int> parse_arguments(int count, const char* const* arguments);

}  // namespace command
