#include "method.hpp"

#include "actions.hpp"

namespace command {

Method::Method(MethodSettings settings, const Dialect& dialect) : settings_(std::move(settings)) {
  settings_.mack.development.exclude = settings_.exclude;
  settings_.glm.exclude = settings_.exclude;
  settings_.log_normal.exclude = settings_.exclude;
  if (const auto& file = settings_.exposure_file)
    settings_.structure.exposures = read_origin_values(*file, {settings_.column, dialect});
  if (settings_.random_origins) settings_.glm.random_origins = settings_.random;
  settings_.glm.structure = settings_.structure;
  settings_.log_normal.structure = settings_.structure;
  if (const auto& file = settings_.priors_file)
    priors_.priors = read_origin_values(*file, {settings_.column, dialect});
  if (const auto& file = settings_.premiums_file)
    priors_.premiums = read_origin_values(*file, {settings_.column, dialect});
  if (const auto& file = settings_.pattern_file)
    priors_.pattern = read_pattern(*file, {.dialect = dialect});
  priors_.iterations = settings_.name == "bf" ? 1 : settings_.iterations;
  priors_.loss_ratio = settings_.loss_ratio;
  priors_.development = settings_.mack.development;
}

Glm Method::glm() const {
  const std::string& name = settings_.name;
  if (name == "poisson") return Glm{Poisson{}, settings_.glm};
  if (name == "odp") return Glm{OverdispersedPoisson{}, settings_.glm};
  if (name == "gamma") return Glm{Gamma{}, settings_.glm};
  if (name == "tweedie") return Glm{settings_.tweedie.value_or(Tweedie{}), settings_.glm};
  throw OptionError("the method " + name + " does not apply here.");
}

Credibility Method::credibility() const {
  return Credibility{{settings_.within, settings_.collective_factors, settings_.between_variances,
                      settings_.within_variances, settings_.exclude,
                      settings_.mack.development.tail}};
}

Multivariate Method::multivariate() const {
  return Multivariate{{settings_.mack.last_sigma, settings_.exclude}};
}

template <AnyBasis Basis>
AnyFit Method::fit_any(const Triangle<Basis>& triangle, const OriginValues& premiums,
                       const Progress& progress) const {
  const std::string& name = settings_.name;
  if constexpr (AdditiveBasis<Basis>) {
    if (name == "mack") return AnyFit(Mack{settings_.mack}.fit(triangle));
    if (name == "chain-ladder")
      return AnyFit(ChainLadder{settings_.mack.development}.fit(triangle));
    const OriginValues& exposure = premiums.empty() ? priors_.premiums : premiums;
    if (name == "bf" || name == "benktander")
      return AnyFit(Benktander{priors_}.fit(triangle, exposure));
    if (name == "cape-cod") {
      return AnyFit(
          CapeCod{{{}, settings_.decay, settings_.trend, priors_.pattern, priors_.development}}.fit(
              triangle, exposure));
    }
    if (name == "settlement-rate") {
      return AnyFit(SettlementRate{{.exclude = settings_.exclude,
                                    .draws = settings_.posterior_draws,
                                    .seed = settings_.seed,
                                    .progress = progress}}
                        .fit(triangle, exposure));
    }
    if (name == "credibility") return AnyFit(credibility().fit(triangle));
    if (name == "multivariate") return AnyFit(multivariate().fit(triangle));
  }
  const auto regression = [&](const auto& estimator) {
    if (!settings_.find_breaks) return AnyFit(estimator.fit(triangle));
    BreakSearch search = find_breaks(estimator, triangle);
    search.notes.emplace_back(
        "The breaks were chosen from these data, which the errors do not allow for.");
    return AnyFit(estimator.with(search.structure).fit(triangle), search);
  };
  return name == "log-normal" ? regression(LogNormal{settings_.log_normal}) : regression(glm());
}

namespace {

template <Fit F>
PortfolioFit<AnyFit> erased(PortfolioFit<F> joint) {
  const auto held = std::make_shared<const PortfolioFit<F>>(std::move(joint));
  PortfolioFit<AnyFit> all{.notes = held->notes};
  for (const auto& [name, fit, error] : held->segments)
    all.segments.push_back({name, fit ? std::optional(AnyFit(*fit)) : std::nullopt, error});
  all.between = [held](const PortfolioFit<AnyFit>& /*same*/, const auto& sums) {
    return held->between(*held, sums);
  };
  return all;
}

}  // namespace

template <AdditiveBasis Basis>
PortfolioFit<AnyFit> Method::fit_all(const Portfolio<Basis>& portfolio,
                                     const Execution& execution) const {
  if (settings_.name == "credibility") return erased(credibility().fit(portfolio, execution));
  if (settings_.name == "multivariate")
    return erased<FactorFit<>>(multivariate().fit(portfolio, execution));
  struct Each {
    const Method* method;
    [[nodiscard]] AnyFit fit(const Triangle<Basis>& triangle,
                             const OriginValues& premiums = {}) const {
      return method->fit_any(triangle, premiums, {});
    }
  };
  return fit_portfolio(Each{this}, portfolio, execution);
}

PortfolioFit<AnyFit> Method::fit(const Portfolio<Cumulative>& portfolio,
                                 const Execution& execution) const {
  return fit_all(portfolio, execution);
}
PortfolioFit<AnyFit> Method::fit(const Portfolio<Incremental>& portfolio,
                                 const Execution& execution) const {
  return fit_all(portfolio, execution);
}

AnyFit Method::fit(const Triangle<Cumulative>& triangle) const {
  return fit_any(triangle, {}, progress("fitting"));
}
AnyFit Method::fit(const Triangle<Incremental>& triangle) const {
  return fit_any(triangle, {}, progress("fitting"));
}
AnyFit Method::fit(const Triangle<Average>& triangle) const { return fit_any(triangle, {}, {}); }

AnyFit Method::fit(const Triangle<Average>& triangle, const Triangle<Incremental>& counts) const {
  if (settings_.name == "log-normal")
    throw OptionError("--weight-by-counts needs a GLM for severity.");
  return AnyFit(glm().fit(triangle, counts));
}

}  // namespace command
