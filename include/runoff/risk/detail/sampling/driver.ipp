#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <memory>
#include <numeric>
#include <runoff/core/dense.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/detail/large_pages.hpp>
#include <runoff/numerics/detail/parallel_for.hpp>
#include <runoff/risk/detail/sampling/ledger.hpp>
#include <runoff/risk/simulate.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// Draws blocks on one thread, and stores the replicates that were asked for.
class BlockWorker {
 public:
  BlockWorker(const Sampler& sampler, Ledger payments, const DrawTable& layout, Matrix<>& out,
              std::atomic<std::int64_t>& degenerate)
      : draw_(sampler.draw),
        layout_(&layout),
        out_(&out),
        degenerate_(&degenerate),
        kept_(std::move(payments)),
        retry_(kept_) {}

  void operator()(std::int64_t task) {
    const std::int64_t block = (layout_->first_replicate / lane_count) + task;
    const std::int64_t offset = (block * lane_count) - layout_->first_replicate;
    const auto from = static_cast<int>(std::max<Index>(0, -offset));
    const auto end = static_cast<int>(std::min<Index>(lane_count, out_->rows() - offset));

    Stream stream(layout_->seed, static_cast<std::uint64_t>(block));
    if (!kept_.fill([&](Ledger& into) { draw_({stream, stream}, into); }, retry_, from, end)) {
      fail<FitError>("the simulation gave up: a replicate was degenerate (",
                     layout_->subject.degenerate_when, ") ", Ledger::most_rounds,
                     " times running. The data are too unstable for this model.");
    }
    const double redrawn =
        std::accumulate(&kept_.redrawn()[from], &kept_.redrawn()[from] + (end - from), 0.0);
    if (redrawn > 0) *degenerate_ += static_cast<std::int64_t>(redrawn);

    Index column = 0;
    const auto store = [&](const Lanes& lanes) {
      double* const to = &(*out_)(offset + from, column++);
      if (end - from == lane_count) return for_lanes(lane_count, [&](int k) { to[k] = lanes[k]; });
      std::copy_n(&lanes[from], end - from, to);
    };
    store(kept_.total());
    for (Index i = 0; i < layout_->origins; ++i) store(kept_.origin(i));
    for (Index k = 0; k < layout_->periods; ++k) store(kept_.period(k));
  }

 private:
  decltype(Sampler::draw) draw_;
  const DrawTable* layout_;
  Matrix<>* out_;
  std::atomic<std::int64_t>* degenerate_;
  Ledger kept_;
  Ledger retry_;
};

RUNOFF_INLINE Draws run_simulation(const Sampler& sampler, Subject subject,
                                   const std::vector<FutureOf>& future, const Axes& axes,
                                   const SimulationOptions& options) {
  subject.conventions.insert(subject.conventions.end(), sampler.conventions.begin(),
                             sampler.conventions.end());
  subject.degenerate_when = sampler.degenerate_when;
  std::vector<double> discount;
  if (options.discount)
    discount = period_factors(*options.discount, axes, std::ssize(subject.periods));
  constexpr std::int64_t most = std::int64_t{1} << 50U;
  if (options.replicates < 1 || options.first_replicate < 0 || options.first_replicate > most) {
    fail<OptionError>("a simulation needs at least 1 replicate, starting at number 0 or later.");
  }
  if (options.resampling == Resampling::parametric &&
      options.scaling == ResidualScaling::leverage && options.process != ProcessLaw::residual &&
      options.variance_groups.empty()) {
    fail<OptionError>("a parametric simulation has no residuals to scale by leverage.");
  }
  DrawTable table{.subject = std::move(subject),
                  .values = {},
                  .seed = options.seed,
                  .first_replicate = options.first_replicate};
  table.origins = options.keep.origins ? std::ssize(table.subject.origins) : 0;
  table.periods = options.keep.cash_flows ? std::ssize(table.subject.periods) : 0;
  const Index columns = 1 + table.origins + table.periods;
  const double bytes =
      static_cast<double>(options.replicates) * static_cast<double>(columns) * sizeof(double);
  check_memory(bytes, std::min<std::size_t>(options.memory_budget, most),
               text(options.replicates, " replicates"), "keep only the total");
  const Ledger payments(future, table.periods, std::move(discount));
  auto values = std::make_shared<Matrix<>>(options.replicates, columns);
  prefer_large_pages(values->data(), static_cast<std::size_t>(bytes));
  std::atomic<std::int64_t> degenerate = 0;
  const std::int64_t last = options.first_replicate + options.replicates - 1;
  parallel_for((last / lane_count) - (options.first_replicate / lane_count) + 1,
               {options.threads, options.progress},
               [&] { return Worker(BlockWorker(sampler, payments, table, *values, degenerate)); });
  for (Index i = 0; table.subject.adds_case_reserves && i < std::ssize(table.subject.case_reserves);
       ++i) {
    for (Index row = 0; row < values->rows(); ++row) {
      (*values)(row, 0) += table.subject.case_reserves[i];
      if (i < table.origins) (*values)(row, 1 + i) += table.subject.case_reserves[i];
    }
  }
  table.values = std::move(values);
  table.degenerate = degenerate;
  return Draws(std::move(table));
}

}  // namespace runoff::detail
