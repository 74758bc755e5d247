#pragma once

#include <runoff/analysis/detail/methods/families.hpp>
#include <runoff/analysis/method_entry.hpp>
#include <runoff/estimators/glm.hpp>
#include <runoff/estimators/log_normal.hpp>
#include <runoff/io/diagnostic_tables.hpp>
#include <runoff/validation/break_search.hpp>

/// The entries of the regressions on the cells of a triangle.
namespace runoff::detail {

void describe_search(Describer auto& list, bool& search) {
  list.option("find-breaks", search, "Search the trends for more breaks").group("Structure");
}

struct GlmChoices {
  std::optional<Family> family = std::nullopt;  ///< Empty: `law`.
  Tweedie law = {};
  GlmOptions options = {};
  bool search = false;

  void describe(Describer auto& list) {
    list.part(options);
    if (!family) {
      list.part(law);
      list["power"].required();
    }
    describe_search(list, search);
  }

  [[nodiscard]] Glm estimator() const { return Glm(family ? *family : Family(law), options); }
};

struct LogNormalChoices {
  LogNormalOptions options = {};
  bool search = false;

  void describe(Describer auto& list) {
    list.part(options);
    describe_search(list, search);
  }

  [[nodiscard]] LogNormal estimator() const { return LogNormal(options); }
};

/// A regression that may first search its trends for breaks.
template <Estimator<Triangle<Incremental>> E>
struct BreakSearching {
  E estimator;
  bool search;

  template <Described Choices>
  explicit BreakSearching(const Choices& choices)
      : estimator(choices.estimator()), search(choices.search) {}

  template <AnyBasis Basis>
  [[nodiscard]] AnyFit fit(const Triangle<Basis>& triangle) const {
    if (!search) return AnyFit(estimator.fit(triangle));
    const BreakSearch found = find_breaks(estimator, triangle);
    Remarks remarks = remarks_of(found);
    remarks.add(Code::breaks_from_data,
                "The breaks were chosen from these data, which the errors do not allow for.");
    return AnyFit(estimator.with(found.structure).fit(triangle),
                  {{"break_search", to_table(found)}}, remarks);
  }

  [[nodiscard]] AnyFit fit(const Triangle<Average>& averages,
                           const Triangle<Incremental>& counts) const
    requires Estimator<E, Triangle<Average>, Triangle<Incremental>>
  {
    if (search)
      fail<OptionError>(Code::conflicting_options,
                        "a search for breaks cannot be weighted by counts.");
    return AnyFit(estimator.fit(averages, counts));
  }
};

template <Deferred>
std::vector<MethodEntry> regression_methods() {
  const auto glm = [](const char* name, const char* summary, const std::optional<Family>& family) {
    const bool odp = family == Family(OverdispersedPoisson{});
    return entry_for<BreakSearching<Glm>>(
        {.name = name,
         .summary = summary,
         .data = {.counts = true, .averages = family != Family(Poisson{})},
         .results = {.errors = true, .simulation = true, .odp_bootstrap = odp}},
        GlmChoices{family});
  };
  return {glm("poisson", "A Poisson GLM, for counts", Poisson{}),
          glm("odp", "An over-dispersed Poisson GLM, whose reserve is chain ladder's",
              OverdispersedPoisson{}),
          glm("gamma", "A gamma GLM, for positive increments", Gamma{}),
          glm("tweedie", "A GLM whose variance is a power of the mean", std::nullopt),
          entry_for<BreakSearching<LogNormal>, LogNormalChoices>(
              {.name = "log-normal",
               .summary = "Least squares on the logarithms of positive increments",
               .data = {.counts = true, .averages = true},
               .results = {.errors = true, .simulation = true}})};
}

}  // namespace runoff::detail
