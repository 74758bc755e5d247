#pragma once

#include <benchmark/benchmark.h>

#include <cstdlib>
#include <optional>
#include <runoff/runoff.hpp>
#include <stdexcept>
#include <string>

/// A file that datasets.py has prepared, so that runoff and its peers see the same data.
inline std::string data_file(const std::string& name) {
  const char* folder = std::getenv("RUNOFF_BENCHMARK_DATA");  // NOLINT(concurrency-mt-unsafe)
  if (folder == nullptr) throw std::runtime_error("start the benchmarks with tests/benchmarks/run");
  return folder + ("/" + name + ".csv");
}

inline runoff::Triangle<runoff::Cumulative> square_of(const benchmark::State& state) {
  return runoff::read_triangle<runoff::Cumulative>(
      data_file("triangle_" + std::to_string(state.range(0))));
}

/// Times `work`, then hands its last result to `answers`, which sets the counters that are
/// compared.
template <class Work, class Answers>
void measure(benchmark::State& state, const Work& work, const Answers& answers) {
  std::optional<decltype(work())> last;
  for ([[maybe_unused]] const auto iteration : state) {
    last.reset();
    benchmark::DoNotOptimize(last.emplace(work()));
  }
  if (last) answers(*last, state.counters);
}

inline void total_answers(const runoff::Summary<>& result, benchmark::UserCounters& counters) {
  counters["reserve"] = result.total.reserve;
  counters["se"] = result.total.se.value_or(0);
}
