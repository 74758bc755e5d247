#include <runoff/risk/elapsed.hpp>

#include "actions.hpp"

namespace command {
namespace {

/// Stands for an estimator whose options are out of range. Like any other failure to fit, that
/// stops `reserve`, but is one line of a portfolio or a report.
struct Unfittable {
  Remark reason;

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
    const OptionKind kind = find_option(runoff::options_of(catalogue()), name)->kind;
    if (name == "premiums") {
      given[name] = premiums_in(file, settings);
    } else {
      given[name] = read_option(settings, kind, file);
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
    return AnyEstimator(Unfittable{error.refusal()});
  }
}

AnyFit as_asked(const AnyFit& fit, const Settings& settings) {
  return settings.elapsed ? AnyFit(elapsed_part(fit)) : fit;
}

AnyPortfolioFit as_asked(AnyPortfolioFit fits, const Settings& settings) {
  if (!settings.elapsed) return fits;
  return any_portfolio_fit(elapsed_part<AnyFit>(fits));
}

Dependence dependence_of(const Settings& settings) {
  Dependence dependence = settings.correlations_file
                              ? read_correlations(settings, *settings.correlations_file)
                              : Dependence{};
  dependence.correlation = settings.dependence.correlation;
  dependence.degrees_of_freedom = settings.dependence.degrees_of_freedom;
  return dependence;
}

}  // namespace command
