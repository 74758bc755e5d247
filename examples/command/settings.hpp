#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <runoff/estimators/credibility_model.hpp>
#include <runoff/estimators/glm.hpp>
#include <runoff/estimators/log_normal.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/io/read_options.hpp>
#include <runoff/rating/rating_options.hpp>
#include <runoff/risk/risk_margin.hpp>
#include <runoff/risk/simulation_options.hpp>
#include <string>
#include <variant>
#include <vector>

namespace command {

enum class Format { table, json, csv };

/// The method and all the judgement that goes with it.
struct MethodSettings {
  std::string name = "mack";
  runoff::MackOptions mack = {};
  runoff::GlmOptions glm = {};
  runoff::LogNormalOptions log_normal = {};
  runoff::Exclusions exclude = {};
  runoff::Structure structure = {};
  bool find_breaks = false;
  std::optional<runoff::Tweedie> tweedie = std::nullopt;
  runoff::RandomEffects random = {};
  bool random_origins = false;

  std::optional<std::string> priors_file, premiums_file, pattern_file, exposure_file, column;
  std::optional<double> loss_ratio;
  runoff::WithinVariance within = runoff::WithinVariance::pooled;
  std::vector<double> collective_factors, between_variances, within_variances;
  int iterations = 2;
  int posterior_draws = 1000;
  std::uint64_t seed = 1;
  double decay = 1;
  double trend = 0;
};

struct RateSettings {
  runoff::RatingOptions model = {};
  std::string family = {};
  std::vector<std::string> factors = {}, numeric = {}, interactions = {};
  std::vector<runoff::Term> bands = {};
  std::map<std::string, std::string> bases = {};
  std::optional<std::string> counts = {}, price_file = {};
};

/// Everything that the arguments say.
struct Settings {
  std::string action;
  Format format = Format::table;

  std::string file;
  bool cumulative = false;
  runoff::ReadOptions read;

  MethodSettings method;
  RateSettings rate;
  bool cash_flow = false;
  bool details = false;
  bool diagnostics = false;
  std::string output_file;
  std::string title = "Reserve report";
  bool to_cumulative = false, to_incremental = false, to_long = false;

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
  runoff::RiskMarginOptions margin;
  std::optional<runoff::ApproximationLaw> approximation;
  std::optional<double> booked;
};

/// The settings, or the exit status if the arguments were wrong or asked for help.
std::variant<Settings, int> parse_arguments(int count, const char* const* arguments);

}  // namespace command
