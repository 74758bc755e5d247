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

AnyEstimator estimator_of(const Settings& settings, const Progress& fitting, std::size_t part) {
  OptionValues given = settings.options;
  for (const auto& [name, file] : settings.option_files) {
    if (std::holds_alternative<Pattern>(given.at(name))) {
      given[name] = from_file(file, settings, false, [](std::istream& in, const ReadOptions& read) {
        return read_pattern(
            in, {.dialect = read.dialect, .segment = read.segment, .where = read.where});
      });
    } else {
      given[name] = values_in(file, settings);
    }
  }
  const Words names = settings.methods();
  const auto values = check_method_options(catalogue(), names, given, settings.purpose());
  const MethodEntry& method = find_method(catalogue(), names.at(part));
  try {
    return method.make(values.at(part), {settings.simulation.seed, fitting});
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

RiskMarginOptions margin_options(const Settings& settings) {
  RiskMarginOptions options{.capital = settings.capital, .discount = settings.discount};
  options.cost_of_capital = settings.cost_of_capital.value_or(options.cost_of_capital);
  return options;
}

}  // namespace command
