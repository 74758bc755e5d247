#include "data.hpp"

namespace {

using namespace runoff;

RatingOptions rate_on(const std::vector<std::string>& factors, const Family& family) {
  RatingOptions options{.response = "cost",
                        .exposure = "duration",
                        .exposure_as = ExposureAs::weight,
                        .family = family};
  for (const auto& factor : factors) options.terms.push_back(Term::factor(factor));
  return options;
}

/// From the table in memory to the tariff with its errors.
void time_rating(benchmark::State& state, const std::string& file, const RatingOptions& options) {
  const Rating model(options);
  const Policies policies = read_policies(data_file(file), model.columns());
  const PolicyColumns columns = model.columns();
  measure(
      state, [&] { return model.fit(policies); },
      [&](const Tariff& tariff, auto& counters) {
        counters["deviance"] = tariff.deviance();
        counters["power"] = tariff.family().power();
        counters["variance"] = tariff.cluster_variance().value_or(0);
        counters["coded_bytes"] =
            static_cast<double>(policies.size() * ((4 * std::ssize(columns.categories)) +
                                                   (8 * std::ssize(columns.numbers))));
      });
}

/// The argument is the number of policies. They have too many combinations of levels to be pooled.
void policies(benchmark::State& state) {
  time_rating(state, "policies_" + std::to_string(state.range(0)),
              rate_on({"a", "b", "c", "d", "e", "f"}, Tweedie{1.5}));
}
BENCHMARK(policies)->Arg(1'000'000)->Arg(10'000'000)->UseRealTime();

void clusters(benchmark::State& state) {
  RatingOptions options = rate_on({"a", "b", "c", "d", "e", "f"}, Tweedie{1.5});
  options.cluster = "broker";
  time_rating(state, "policies_1000000", options);
}
BENCHMARK(clusters)->UseRealTime();

void motorcycles(benchmark::State& state, Tweedie family, ExposureAs exposure_as) {
  RatingOptions options = rate_on({"age_band", "mc_class", "vehicle_band", "zone"}, family);
  options.exposure_as = exposure_as;
  time_rating(state, "motorcycles", options);
}
BENCHMARK_CAPTURE(motorcycles, given, Tweedie{1.5}, ExposureAs::weight)->UseRealTime();
BENCHMARK_CAPTURE(motorcycles, estimated, Tweedie{}, ExposureAs::offset)->UseRealTime();

}  // namespace
