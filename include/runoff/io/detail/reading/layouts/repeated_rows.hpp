#pragma once

#include <runoff/io/detail/reading/cells/cell_store.hpp>
#include <unordered_map>

namespace runoff::detail {

/// Finds months in which most of a segment's transactions are given twice, as when an extract was
/// appended again. A few equal payments are no fault. It keeps a sample of bounded size, chosen by
/// the rows' dates, so that a row and its copy are both in it or both out.
class RepeatedRows {
 public:
  /// `key` stands for a row's segment and its two dates.
  [[nodiscard]] bool wants(std::uint64_t key) const { return rank_of(key) < bound_; }

  void add(const Row& row, std::uint64_t key, int segment, Month month) {
    std::uint64_t hash = key;
    for (const std::string_view cell : row.cells())
      hash = (hash * 1'000'003U) ^ std::hash<std::string_view>{}(cell);
    const auto [at, is_new] = sample_.try_emplace(hash, Sampled{key, segment, month, row.line()});
    if (!is_new && at->second.copy == 0) at->second.copy = row.line();
    while (sample_.size() > most_sampled) {
      bound_ /= 2;
      std::erase_if(sample_, [&](const auto& one) { return !wants(one.second.key); });
    }
  }

  void remark(Remarks& remarks) const {
    const Run run = worst_run();
    if (run.score < least_score) return;
    remarks.add(Code::repeated_transactions, Place{run.example.copy}.name(), " is the same as ",
                text("line ", run.example.line), ", and most such transactions from ",
                to_string(run.example.month), " to ", to_string(run.last),
                " are given more than once. All were added. If an extract was appended twice, "
                "give each row once.");
  }

 private:
  static constexpr std::size_t most_sampled = 4096;
  /// A repeated row scores 1 and a single one -4, so a run gains only if over 80% are repeated.
  static constexpr int single_score = -4;
  static constexpr int least_score = 10;

  struct Sampled {
    std::uint64_t key = 0;
    int segment = 0;
    Month month = {};
    std::size_t line = 0;
    std::size_t copy = 0;  ///< The line of its first repeat, or 0.
  };

  /// Consecutive months of one segment.
  struct Run {
    int score = 0;
    Sampled example = {};  ///< A repeated row of the first month.
    Month last = {};
  };

  /// Spread evenly below 2^32.
  static std::uint64_t rank_of(std::uint64_t key) { return first_slot(key ^ first_slot(key)); }

  /// The run with the highest score.
  [[nodiscard]] Run worst_run() const {
    std::map<std::pair<int, Month>, Run> months;
    for (const auto& entry : sample_) {
      const Sampled& row = entry.second;
      Run& month = months[{row.segment, row.month}];
      month.score += row.copy == 0 ? single_score : 1;
      const bool is_first = month.example.copy == 0 || row.copy < month.example.copy;
      if (row.copy != 0 && is_first) month.example = row;
    }
    Run worst;
    Run run;
    for (const auto& [place, month] : months) {
      if (run.score <= 0 || run.example.segment != place.first) run = {.example = month.example};
      run.score += month.score;
      run.last = place.second;
      if (run.score > worst.score) worst = run;
    }
    return worst;
  }

  std::uint64_t bound_ = std::uint64_t{1} << 32U;
  std::unordered_map<std::uint64_t, Sampled> sample_;  ///< By the hash of all a row's cells.
};

}  // namespace runoff::detail
