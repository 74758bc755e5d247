#pragma once

#include <atomic>
#include <concepts>
#include <memory>
#include <runoff/numerics/lanes.hpp>
#include <runoff/risk/draws.hpp>
#include <runoff/risk/simulation_options.hpp>
#include <utility>

namespace runoff::detail {

/// The future payments of one block of replicates.
class Payments {
 public:
  /// `periods` is 0 when the timing of payments is not wanted.
  Payments(Index origins, Index periods)
      : origins_(origins), table_(lane_count, origins + periods) {}

  /// If not, a sampler may pay an origin's whole reserve at once, in any period.
  [[nodiscard]] bool timed() const { return table_.cols() > origins_; }

  void pay(Index origin, Index period, const Lanes& amount) {
    table_.col(origin) += amount;
    if (timed()) table_.col(origins_ + period - 1) += amount;
  }

  /// Marks as degenerate each lane in which `margin` is not positive.
  void require_positive(const Lanes& margin) { margin_ = margin_.min(margin); }

  void clear() {
    table_.setZero();
    margin_.setOnes();
  }

  /// Adds up the total. Returns the lanes that are degenerate or not finite.
  [[nodiscard]] Eigen::Array<bool, lane_count, 1> close() {
    total_.setZero();
    for (Index i = 0; i < origins_; ++i) total_ += table_.col(i);
    return !(margin_ > 0 && total_.abs() < HUGE_VAL);
  }

  void take_lane(const Payments& other, int lane) {
    table_.row(lane) = other.table_.row(lane);
    total_[lane] = other.total_[lane];
  }

  [[nodiscard]] const Lanes& total() const { return total_; }
  [[nodiscard]] const LaneTable& table() const { return table_; }

 private:
  Index origins_;
  LaneTable table_;
  Lanes total_ = Lanes::Zero();
  Lanes margin_ = Lanes::Ones();
};

/// Draws one block of replicates. Each thread works on its own copy, which holds its scratch.
template <class S>
concept Sampler =
    std::copy_constructible<S> &&
    requires(S& sampler, Stream& stream, Payments& payments) { sampler.draw(stream, payments); };

using BlockDrawer = std::function<void(Stream&, Payments&)>;

/// Draws blocks on one thread, and stores the replicates that were asked for.
class BlockWorker {
 public:
  BlockWorker(BlockDrawer draw, const DrawTable& layout, Matrix<>& out,
              std::atomic<std::int64_t>& degenerate)
      : draw_(std::move(draw)),
        layout_(&layout),
        out_(&out),
        degenerate_(&degenerate),
        kept_(std::ssize(layout.subject.origins), layout.periods),
        retry_(kept_) {}

  void operator()(std::int64_t task) {
    const std::int64_t block = (layout_->first_replicate / lane_count) + task;
    const std::int64_t offset = (block * lane_count) - layout_->first_replicate;
    const Index from = std::max<Index>(0, -offset);
    const Index count = std::min<Index>(lane_count, out_->rows() - offset) - from;

    Stream stream(layout_->seed, static_cast<std::uint64_t>(block));
    auto bad = attempt(stream, kept_);
    for (int round = 0; bad.segment(from, count).any(); ++round) {
      if (round == most_rounds) {
        fail<FitError>("the simulation gave up: a replicate was degenerate (",
                       layout_->subject.degenerate_when, ") ", most_rounds,
                       " times running. The data are too unstable for this model.");
      }
      *degenerate_ += bad.segment(from, count).count();
      const auto again = attempt(stream, retry_);
      for (int lane = 0; lane < lane_count; ++lane) {
        if (bad[lane]) kept_.take_lane(retry_, lane);
      }
      bad = bad && again;
    }

    auto rows = out_->middleRows(offset + from, count).array();
    const auto lanes = kept_.table().middleRows(from, count);
    rows.col(0) = kept_.total().segment(from, count);
    rows.middleCols(1, layout_->origins) = lanes.leftCols(layout_->origins);
    rows.rightCols(layout_->periods) = lanes.rightCols(layout_->periods);
  }

 private:
  static constexpr int most_rounds = 200;

  Eigen::Array<bool, lane_count, 1> attempt(Stream& stream, Payments& payments) {
    payments.clear();
    draw_(stream, payments);
    return payments.close();
  }

  BlockDrawer draw_;
  const DrawTable* layout_;
  Matrix<>* out_;
  std::atomic<std::int64_t>* degenerate_;
  Payments kept_;
  Payments retry_;
};

inline Draws run_blocks(const BlockDrawer& draw, Subject subject,
                        const SimulationOptions& options) {
  constexpr std::int64_t most = std::int64_t{1} << 50U;
  if (options.replicates < 1 || options.first_replicate < 0 || options.first_replicate > most) {
    fail<OptionError>("a simulation needs at least 1 replicate, starting at number 0 or later.");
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
  if (bytes > static_cast<double>(options.memory_budget) || options.replicates > most) {
    fail<LimitError>(options.replicates, " replicates would take ", std::ceil(bytes / 0x1p20),
                     " MiB, and the memory budget is ", options.memory_budget >> 20U,
                     " MiB. Raise the budget, or keep only the total.");
  }

  auto values = std::make_shared<Matrix<>>(options.replicates, columns);
  std::atomic<std::int64_t> degenerate = 0;
  const std::int64_t last = options.first_replicate + options.replicates - 1;
  parallel_for((last / lane_count) - (options.first_replicate / lane_count) + 1,
               {options.threads, options.progress},
               [&] { return Worker(BlockWorker(draw, table, *values, degenerate)); });
  table.values = std::move(values);
  table.degenerate = degenerate;
  return Draws(std::move(table));
}

/// The one simulation driver. Block b draws from `Stream(seed, b)`, whichever thread runs it.
template <Sampler S>
Draws run_simulation(S sampler, Subject subject, const SimulationOptions& options) {
  const auto draw = [own = std::move(sampler)](Stream& stream, Payments& payments) mutable {
    own.draw(stream, payments);
  };
  return run_blocks(draw, std::move(subject), options);
}

}  // namespace runoff::detail
