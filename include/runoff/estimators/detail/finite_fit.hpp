#pragma once

#include <algorithm>
#include <runoff/estimators/detail/cell_model.hpp>
#include <vector>

namespace runoff::detail {

/// Which of a model's origins and lags can be reached from `start`. Origin i is node i, and lag j
/// is node `origins + j`.
inline std::vector<bool> reached_from(Index start, const std::vector<std::vector<Index>>& edges) {
  std::vector<bool> reached(edges.size(), false);
  reached[start] = true;
  std::vector<Index> waiting{start};
  while (!waiting.empty()) {
    const Index node = waiting.back();
    waiting.pop_back();
    for (const Index next : edges[node]) {
      if (!reached[next]) waiting.push_back(next);
      reached[next] = true;
    }
  }
  return reached;
}

/// Refuses an origin-by-lag model under the log link whose zeros leave a forecast without bound.
/// IRLS can stop on such data by an accident of rounding, with a forecast of any size.
///
/// Write a cell's log mean as u(i) - v(j). A cell that is not zero holds u(i) - v(j) to a finite
/// value, but a zero bounds it only from above. So a future cell is bounded just when a chain of
/// cells leads from its origin to its lag, crossing zeros only from origin to lag.
inline void require_finite_forecast(const CellModel& model) {
  const CellData& data = model.data;
  if (std::find(data.values.begin(), data.values.end(), 0.0) == data.values.end()) return;
  const Index origins = data.axes.origins();
  std::vector<std::vector<Index>> edges(origins + data.axes.lags());
  for (std::size_t k = 0; k < data.cells.size(); ++k) {
    const auto [i, j] = data.cells[k];
    edges[i].push_back(origins + j);
    if (data.values[k] != 0) edges[origins + j].push_back(i);
  }
  for (Index i = 0; i < origins; ++i) {
    const std::vector<bool> reached = reached_from(i, edges);
    for (Index j = data.axes.age(i); j < data.axes.lags(); ++j) {
      if (reached[origins + j] || model.terms.level(i, j) != Level::fitted) continue;
      fail<FitError>(
          Code::no_estimate, model.method, ": there is no finite forecast for ",
          at_cell(data.axes, i, j),
          ". The origins with an amount at that lag have only zeros at the lags that could "
          "compare them with this one. Select that factor in chain ladder, or use a trend.");
    }
  }
}

/// The same for negative cells. The fitted means have the data's total in each origin and each lag.
/// So the origins that go on beyond a lag have means up to that lag which add up to their data
/// there, and that sum, which is chain ladder's denominator, must be positive.
inline void require_positive_sums(const CellModel& model) {
  const CellData& data = model.data;
  if (std::none_of(data.values.begin(), data.values.end(), [](double y) { return y < 0; })) return;
  std::vector<Index> last(data.axes.origins(), 0);
  for (const auto [i, j] : data.cells) last[i] = std::max(last[i], j);
  std::vector<double> sums(data.axes.lags(), 0);
  std::vector<double> sizes = sums;
  for (std::size_t k = 0; k < data.cells.size(); ++k) {
    const auto [i, from] = data.cells[k];
    const double amount = data.weights(i, from) * data.values[k];
    for (Index j = from; j < last[i]; ++j) {
      sums[j] += amount;
      sizes[j] += std::abs(amount);
    }
  }
  for (Index j = 0; j < data.axes.lags(); ++j) {
    if (sizes[j] == 0 || sums[j] > 1e-12 * sizes[j]) continue;
    fail<FitError>(
        Code::no_estimate, model.method,
        ": there is no finite fit. The origins that go on beyond lag ", data.axes.lag_label(j),
        " have a total of ", sums[j],
        " up to it, and a log link needs a positive one. Use Mack, or exclude the negative cells.");
  }
}

}  // namespace runoff::detail
