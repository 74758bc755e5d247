#pragma once

#include <algorithm>
#include <runoff/core/detail/inline.hpp>
#include <runoff/risk/detail/sampling/cell_picks.hpp>
#include <runoff/risk/detail/sampling/ledger.hpp>
#include <runoff/risk/detail/sampling/models.hpp>
#include <set>
#include <utility>
#include <vector>

/// The samplers of whole portfolios.
namespace runoff::detail {

RUNOFF_INLINE double degenerate_share(const PartSampler& part) {
  constexpr int blocks = 4;
  auto draw = part.sampler.draw;
  Ledger ledger(part.future, 0);
  Stream stream(0);
  int failures = 0;
  for (int block = 0; block < blocks; ++block) {
    ledger.clear();
    draw({stream, stream}, ledger);
    ledger.close();
    for (int lane = 0; lane < lane_count; ++lane) failures += ledger.failed(lane) ? 1 : 0;
  }
  return static_cast<double>(failures) / (blocks * lane_count);
}

RUNOFF_INLINE Sampler independent_sampler(std::vector<PartSampler> segments) {
  Sampler all = segments.at(0).sampler;
  all.conventions.push_back({"segments", "independent"});
  all.draw = [segments = std::move(segments), ledgers = std::vector<std::pair<Ledger, Ledger>>()](
                 const Streams& streams, Payments& payments) mutable {
    for (std::size_t k = ledgers.size(); k < segments.size(); ++k)
      ledgers.emplace_back(Ledger(segments[k].future, payments),
                           Ledger(segments[k].future, payments));
    for (std::size_t k = 0; k < segments.size(); ++k) {
      auto& [kept, scratch] = ledgers[k];
      kept.fill([&](Ledger& into) { segments[k].sampler.draw(streams, into); }, scratch);
      kept.add_to(payments, static_cast<Index>(k));
    }
  };
  return all;
}

/// Each segment's view of the common grid, without its picks.
inline std::vector<CellPicks> cell_picks(const std::vector<PartSampler>& segments,
                                         const std::vector<std::vector<Index>>& rows) {
  std::set<std::pair<Index, Index>> sources;
  Index lags = 0;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    lags = std::max(lags, segments[k].future.at(0).lags);
    for (const auto [i, j] : segments[k].sampler.shared_cells) {
      if (j < segments[k].future[i].first_lag) sources.emplace(rows[k][i], j);
    }
  }
  std::vector<CellPicks> views;
  for (const auto& own : rows) {
    CellPicks& view = views.emplace_back(CellPicks{own, {}, lags});
    for (const auto& [row, lag] : sources) {
      const auto found = std::find(own.begin(), own.end(), row);
      view.sources.push_back({found == own.end() ? -1 : found - own.begin(), lag});
    }
  }
  return views;
}

RUNOFF_INLINE Sampler joint_sampler(std::vector<PartSampler> segments,
                                    const std::vector<std::vector<Index>>& rows) {
  Sampler all = segments.at(0).sampler;
  all.conventions.push_back({"segments", "drawn together"});
  std::vector<CellPicks> views = cell_picks(segments, rows);
  Index cells = 0;
  for (const CellPicks& view : views)
    cells =
        std::max(cells, (1 + *std::max_element(view.rows.begin(), view.rows.end())) * view.lags);
  all.draw = [segments = std::move(segments), views = std::move(views),
              picks = std::vector<LanePicks>(cells),
              ledgers = std::vector<Ledger>()](const Streams& streams, Payments& payments) mutable {
    for (std::size_t k = ledgers.size(); k < segments.size(); ++k)
      ledgers.emplace_back(segments[k].future, payments);
    for (LanePicks& one : picks) one = draw_picks(streams.own, views[0].sources.size());
    for (CellPicks& view : views) view.picks = picks.data();
    const std::uint64_t key = streams.own();
    for (std::size_t k = 0; k < segments.size(); ++k) {
      Stream shared(key, 0);
      ledgers[k].clear();
      segments[k].sampler.draw({shared, streams.own, views.empty() ? nullptr : &views[k]},
                               ledgers[k]);
      ledgers[k].close();
      ledgers[k].add_to(payments, static_cast<Index>(k));
    }
  };
  return all;
}

}  // namespace runoff::detail
