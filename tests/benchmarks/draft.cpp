// A click in the workbench. compare.py sets it against the whole command on the same review file.
#include <runoff/analysis/review_draft.hpp>

#include "data.hpp"

namespace {

/// Each click leaves out a link ratio of one line that no earlier click has. The counter is the
/// reserve before any.
void click(benchmark::State& state) {
  const auto path = std::filesystem::path(data_file("lines_1000000")).replace_extension(".toml");
  runoff::ReviewDraft draft(path, {}, {.threads = 1});
  const auto opened = draft.state()->quick;
  std::size_t clicks = 0;
  for ([[maybe_unused]] auto round : state) {
    const runoff::QuickLine& line = opened->lines[clicks % opened->lines.size()];
    const runoff::Labels& labels = line.experience.axes().labels();
    const std::string ratio = labels.origins.at(clicks++ / opened->lines.size()) + ":3";
    draft.apply({{.line = line.name,
                  .method = "mack",
                  .key = "exclude-ratio",
                  .action = runoff::EditAction::add,
                  .value = ratio}});
    benchmark::DoNotOptimize(draft.state());
  }
  state.counters["reserve"] = opened->total.reserve;
}
BENCHMARK(click)->Iterations(100)->UseRealTime();

}  // namespace
