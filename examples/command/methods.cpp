#include <runoff/io/read_values.hpp>
#include <runoff/risk/elapsed.hpp>

#include "actions.hpp"

namespace command {
namespace {

/// Stands for an estimator whose options are out of range. Like any other failure to fit, that
/// stops `reserve`, but is one line of a portfolio or a report.
struct Unfittable {
  std::string reason;

  template <AnyBasis Basis, class... Counts>
  [[nodiscard]] Forecast<> fit(const Triangle<Basis>& /*triangle*/,
                               const Counts&... /*counts*/) const {
    throw OptionError(reason);
  }
};

}  // namespace

const Catalogue& catalogue() { return standard_catalogue(); }

OptionValues options_of(const Settings& settings, std::size_t part) {
  OptionValues given = settings.options;
  for (const auto& [name, file] : settings.option_files) {
    if (std::holds_alternative<Pattern>(given.at(name))) {
      given[name] = pattern_in(file, settings);
    } else if (std::holds_alternative<std::shared_ptr<const Book>>(given.at(name))) {
      given[name] = std::make_shared<const Book>(market_in(file, settings));
    } else {
      given[name] = values_in(file, settings);
    }
  }
  return check_method_options(catalogue(), settings.methods(), given, settings.purpose()).at(part);
}

AnyEstimator estimator_of(const Settings& settings, const Progress& fitting, std::size_t part) {
  const OptionValues values = options_of(settings, part);
  const MethodEntry& method = find_method(catalogue(), settings.methods().at(part));
  try {
    return method.make(values, {settings.simulation.seed, fitting});
  } catch (const OptionError& error) {
    return AnyEstimator(Unfittable{error.what()});
  }
}

AnyFit as_asked(const AnyFit& fit, const Settings& settings) {
  return settings.elapsed ? AnyFit(elapsed_part(fit)) : fit;
}

AnyPortfolioFit as_asked(AnyPortfolioFit fits, const Settings& settings) {
  if (!settings.elapsed) return fits;
  return any_portfolio_fit(elapsed_part<AnyFit>(fits));
}

Words margin_rules() {
  Words names;
  for (const MarginRule rule : all_margin_rules) names.emplace_back(name_of(rule));
  return names;
}

RiskMarginOptions margin_options(const Settings& settings) {
  const auto rule = find_choice(margin_rules(), settings.margin_rule.value_or(""));
  RiskMarginOptions options = margin_rule(all_margin_rules.at(rule.value_or(0)), settings.discount);
  options.capital = settings.capital;
  options.cost_of_capital = settings.cost_of_capital.value_or(options.cost_of_capital);
  options.taper = settings.taper.value_or(options.taper);
  return options;
}

Dependence dependence_of(const Settings& settings) {
  Dependence dependence = settings.correlations_file
                              ? correlations_in(*settings.correlations_file, settings)
                              : Dependence{};
  dependence.correlation = settings.dependence.correlation;
  dependence.degrees_of_freedom = settings.dependence.degrees_of_freedom;
  return dependence;
}

void add_margin(Output& output, const AnyPortfolioFit& fits, const Settings& settings) {
  if (!settings.risk_margin) return;
  if (!settings.dependent() && !settings.capital && fits.segments.size() > 1)
    output.note("The risk margin takes the segments as independent. Give --correlation otherwise.");
  add_margin(output, risk_margin<AnyFit>(fits, margin_options(settings), dependence_of(settings)),
             settings);
}

}  // namespace command
