#include "method.hpp"

namespace command {

Method::Method(MethodSettings settings, const Dialect& dialect) : settings_(std::move(settings)) {
  settings_.mack.development.exclude = settings_.exclude;
  settings_.glm.exclude = settings_.exclude;
  settings_.log_normal.exclude = settings_.exclude;
  if (const auto& file = settings_.priors_file)
    priors_.priors = read_origin_values(*file, {settings_.column, dialect});
  if (const auto& file = settings_.premiums_file)
    priors_.premiums = read_origin_values(*file, {settings_.column, dialect});
  if (const auto& file = settings_.pattern_file)
    priors_.pattern = read_pattern(*file, {.dialect = dialect});
  priors_.loss_ratio = settings_.loss_ratio;
  priors_.development = settings_.mack.development;
}

Glm Method::glm() const {
  const std::string& name = settings_.name;
  if (name == "poisson") return Glm{Poisson{}, settings_.glm};
  if (name == "odp") return Glm{OverdispersedPoisson{}, settings_.glm};
  if (name == "gamma") return Glm{Gamma{}, settings_.glm};
  if (name == "tweedie") return Glm{Tweedie{settings_.power}, settings_.glm};
  throw OptionError("the method " + name + " does not apply here.");
}

template <AnyBasis Basis>
AnyFit Method::fit_any(const Triangle<Basis>& triangle) const {
  const std::string& name = settings_.name;
  if constexpr (AdditiveBasis<Basis>) {
    if (name == "mack") return AnyFit(Mack{settings_.mack}.fit(triangle));
    if (name == "chain-ladder")
      return AnyFit(ChainLadder{settings_.mack.development}.fit(triangle));
    if (name == "bf") return AnyFit(BornhuetterFerguson{priors_}.fit(triangle));
    if (name == "benktander")
      return AnyFit(Benktander{priors_, settings_.iterations}.fit(triangle));
    if (name == "cape-cod") {
      return AnyFit(CapeCod{{priors_.premiums, settings_.decay, settings_.trend, priors_.pattern,
                             priors_.development}}
                        .fit(triangle));
    }
  }
  if (name == "log-normal") return AnyFit(LogNormal{settings_.log_normal}.fit(triangle));
  return AnyFit(glm().fit(triangle));
}

AnyFit Method::fit(const Triangle<Cumulative>& triangle) const { return fit_any(triangle); }
AnyFit Method::fit(const Triangle<Incremental>& triangle) const { return fit_any(triangle); }
AnyFit Method::fit(const Triangle<Average>& triangle) const { return fit_any(triangle); }

AnyFit Method::fit(const Triangle<Average>& triangle, const Triangle<Incremental>& counts) const {
  if (settings_.name == "log-normal")
    throw OptionError("--weight-by-counts needs a GLM for severity.");
  return AnyFit(glm().fit(triangle, counts));
}

}  // namespace command
