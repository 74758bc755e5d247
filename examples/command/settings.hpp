#pragma once

// This header and the files that parse arguments do without Eigen, which keeps them quick to build.
#include <map>
#include <optional>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/core/acceptance.hpp>
#include <runoff/core/dependence.hpp>
#include <runoff/io/read_options.hpp>
#include <runoff/risk/simulation_options.hpp>
#include <string>
#include <variant>
#include <vector>

namespace command {

using Words = std::vector<std::string>;

/// An option without its dashes, and its values. A switch has none.
struct Flag {
  std::string name;
  Words values = {};
};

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

/// Everything that the arguments say.
struct Settings {
  std::string action;
  Format format = Format::table;
  bool strict = false;
  std::vector<runoff::Acceptance> accepted;
  bool cumulative = false;

  std::string file;
  runoff::ReadOptions read;
  std::optional<std::string> sheet, range;  ///< Of `file`.
  std::map<runoff::Measure, std::string> measure_files;
  std::optional<std::string> premiums_file;  ///< For `triangle`. A method has its own option.

  std::string method;
  Words compared;  ///< Further methods, in a backtest.

  /// For data that `method` refuses, where the user chose none.
  std::optional<std::string> fallback;
  /// Those of the methods, or of `rating_options()`. One that is read from a file is empty here.
  runoff::OptionValues options;
  std::map<std::string, std::string> option_files;
  std::optional<std::string> column;
  std::optional<std::string> market_segment;

  RateSettings rate;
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
  runoff::Discount discount;
  std::optional<double> cost_of_capital, capital;
  std::optional<std::string> approximation;
  std::optional<double> booked;

  std::optional<std::string> margin_rule;
  std::optional<double> taper;

  runoff::Dependence dependence;  ///< Without the matrix, which is in `correlations_file`.
  std::optional<std::string> correlations_file;
  std::optional<double> allocation_level;

  std::optional<std::string> init_data, results_file;
  std::vector<Flag> data_flags;  ///< Those that were given beside --init.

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

/// The command's Spelling: "--last-lag 36".
inline std::string as_flag(const runoff::OptionMention& option) {
  return "--" + option.name + (option.value.empty() ? "" : " " + option.value);
}

/// The methods that the command offers.
const runoff::Catalogue& catalogue();

/// The names of the risk margin's rules.
Words margin_rules();

/// The options that a rating model shares with the methods.
std::vector<runoff::OptionSpec> rating_options();

/// The names of the options that say how to read a file of claims. A review file has them as keys.
Words data_flag_names();

/// What those options say. Throws an OptionError if they are malformed.
Settings data_settings(const std::vector<Flag>& flags);

/// The settings, or the exit status if the arguments were wrong or asked for help.
std::variant<Settings, int> parse_arguments(int count, const char* const* arguments);

}  // namespace command
