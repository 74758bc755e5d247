#include "method.hpp"

namespace command {

Method::Method(MethodSettings settings) : settings_(std::move(settings)) {
  settings_.mack.development.exclude = settings_.exclude;
  settings_.glm.exclude = settings_.exclude;
  settings_.log_normal.exclude = settings_.exclude;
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
