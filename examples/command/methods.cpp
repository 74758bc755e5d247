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
      given[name] = from_file(file, settings, false, [](std::istream& in, const ReadOptions& read) {
        return read_pattern(
            in, {.dialect = read.dialect, .segment = read.segment, .where = read.where});
      });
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

RiskMarginOptions margin_options(const Settings& settings) {
  RiskMarginOptions options{.capital = settings.capital, .discount = settings.discount};
  options.cost_of_capital = settings.cost_of_capital.value_or(options.cost_of_capital);
  return options;
}

}  // namespace command
