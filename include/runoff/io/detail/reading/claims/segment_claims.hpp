#pragma once

#include <runoff/core/claims.hpp>
#include <runoff/core/detail/claim_records.hpp>
#include <runoff/io/detail/reading/axes/file_grid.hpp>

/// From the movements of listed claims to their histories, on the axes of a segment's triangles.
namespace runoff::detail {

/// Where the cells of a file's grid are in a segment, whose periods may have been merged or cut.
class SegmentCells {
 public:
  SegmentCells(const FileGrid& grid, const Axes& axes) : grid_(&grid), axes_(&axes) {
    for (Index i = 0; i < std::ssize(grid.labels.origins); ++i) origins_.push_back(origin_of(i));
  }

  /// Empty if it is after the valuation.
  [[nodiscard]] std::optional<Cell> of(const ListedMovement& movement) const {
    const auto found = grid_->cell_of_labels.find({movement.origin, movement.development});
    if (found == grid_->cell_of_labels.end()) return std::nullopt;
    const Index origin = origins_[found->second.origin];
    if (origin == axes_->origins()) return std::nullopt;
    const Index lag = lag_of(found->second, origin);
    if (lag >= past_lags_of(*axes_, origin)) return std::nullopt;
    return Cell{origin, lag};
  }

 private:
  /// One past the last if there is none.
  [[nodiscard]] Index origin_of(Index row) const {
    const auto& fine = grid_->labels.timeline;
    const auto& own = axes_->timeline();
    if (!fine || !own)
      return position_of_origin(axes_->labels().origins, grid_->labels.origins[row]);
    const auto holds_it = [&](Month start) {
      return start <= fine->origin_starts[row] &&
             fine->origin_starts[row] < start + own->origin_months;
    };
    const auto& starts = own->origin_starts;
    return std::find_if(starts.begin(), starts.end(), holds_it) - starts.begin();
  }

  /// The first that is valued no earlier than the grid's cell.
  [[nodiscard]] Index lag_of(Cell cell, Index origin) const {
    const auto& fine = grid_->labels.timeline;
    const auto& own = axes_->timeline();
    if (!fine || !own) return cell.lag;
    const int later = fine->origin_starts[cell.origin] - own->origin_starts[origin];
    const int age = later + fine->first_age + (static_cast<int>(cell.lag) * fine->lag_months);
    return std::max(0, floor_div(age - own->first_age - 1, own->lag_months) + 1);
  }

  const FileGrid* grid_;
  const Axes* axes_;
  std::vector<Index> origins_;  ///< By row of the grid.
};

/// A claim's total of each measure at each past lag.
struct ClaimTotals {
  Index origin = 0;
  std::array<std::vector<double>, all_measures.size()> by_measure = {};

  std::vector<double>& operator[](Measure measure) {
    return by_measure.at(static_cast<std::size_t>(measure));
  }
};

/// Keeps 13 digits of the largest value, so that movements which add up to a threshold, or to
/// nothing, do so exactly.
inline void drop_rounding_errors(std::vector<double>& history) {
  double largest = 0;
  for (const double value : history) largest = std::max(largest, std::abs(value));
  if (largest < 1e-9 || largest > 1e13) return;
  const double scale = std::pow(10.0, 13 - std::ceil(std::log10(largest)));
  for (double& value : history) value = std::round(value * scale) / scale;
}

/// Gathers the Claims of one segment.
class SegmentClaims {
 public:
  SegmentClaims(const FileGrid& grid, const Experience& gross, double floor)
      : grid_(&grid), gross_(&gross), cells_(grid, gross.axes()) {
    parts_.floor = floor;
    std::erase_if(parts_.measures, [&](Measure measure) { return !gross.has(measure); });
    if (parts_.measures.empty())
      fail<OptionError>(Code::missing_data, "large claims need paid or incurred amounts. Give ",
                        mention("value"), " or ", mention("incurred"), ".");
    const Triangle<Cumulative> amounts = gross.triangle(parts_.measures[0]);
    for (Index i = 0; i < amounts.origins(); ++i) {
      for (Index j = 0; j < past_lags_of(gross.axes(), i); ++j) {
        if (!amounts.observed(i, j)) parts_.unknown_cells.push_back({i, j});
      }
    }
  }

  /// Returns the bytes that it takes to keep the claim, which are none if it is not kept.
  std::size_t add(const ListedClaim& listed) {
    std::optional<ClaimTotals> totals = totals_of(listed);
    if (!totals) return 0;
    fill_in_amounts(*totals);
    if (!listed.event.empty()) add_to_its_event(listed.event, *totals);
    ClaimRecord claim{.origin = totals->origin,
                      .paid = std::move((*totals)[Measure::paid]),
                      .incurred = std::move((*totals)[Measure::incurred]),
                      .event = listed.event,
                      .limit = listed.limit};
    if (parts_.floor > 0 && !claim.first_over(parts_.floor)) return 0;
    // Without a status or a case reserve, nothing shows that a claim has closed.
    if (is_read(Measure::closed) || !gross_->has(Measure::case_reserves)) {
      for (const double closed : (*totals)[Measure::closed]) claim.closed.push_back(closed > 0);
    }
    // Parts that are summed over each number their own claims.
    const int namesakes = ++names_[listed.name];
    claim.id = namesakes == 1 ? listed.name : text(listed.name, " (", namesakes, ")");
    const std::size_t amounts = claim.paid.size() + claim.incurred.size();
    parts_.claims.push_back(std::move(claim));
    return sizeof(ClaimRecord) + listed.name.size() + (amounts * sizeof(double));
  }

  /// In order of origin and name, whatever that of the rows.
  Claims finish() {
    for (auto& event : events_) parts_.events.push_back(std::move(event.second));
    const auto before = [](const ClaimRecord& a, const ClaimRecord& b) {
      return std::tie(a.origin, a.id) < std::tie(b.origin, b.id);
    };
    std::sort(parts_.claims.begin(), parts_.claims.end(), before);
    return {gross_->axes(), std::move(parts_)};
  }

 private:
  [[nodiscard]] bool is_read(Measure measure) const {
    const auto& read = grid_->store->measures;
    return std::find(read.begin(), read.end(), measure) != read.end();
  }

  /// Empty if nothing of it is known by the valuation.
  [[nodiscard]] std::optional<ClaimTotals> totals_of(const ListedClaim& listed) const {
    const Axes& axes = gross_->axes();
    std::optional<ClaimTotals> totals;
    for (const ListedMovement& movement : listed.movements) {
      const auto cell = cells_.of(movement);
      if (!cell) continue;
      if (!totals) {
        totals = ClaimTotals{cell->origin};
        totals->by_measure.fill(std::vector<double>(past_lags_of(axes, cell->origin)));
      }
      if (cell->origin != totals->origin)
        Place{listed.line}.refuse(Code::mismatched_data, "claim ", in_quotes(listed.name),
                                  " has rows in origins ", axes.origin_label(totals->origin),
                                  " and ", axes.origin_label(cell->origin),
                                  ". Each claim needs one date of loss, and a name of its own.");
      (*totals)[movement.measure][cell->lag] += movement.change;
    }
    if (!totals) return totals;
    for (auto& history : totals->by_measure)
      std::partial_sum(history.begin(), history.end(), history.begin());
    return totals;
  }

  /// Paid and incurred, from whichever amounts were read.
  void fill_in_amounts(ClaimTotals& totals) const {
    auto& paid = totals[Measure::paid];
    auto& incurred = totals[Measure::incurred];
    const auto& reserves = totals[Measure::case_reserves];
    for (std::size_t j = 0; j < paid.size(); ++j) {
      if (!is_read(Measure::incurred)) incurred[j] = paid[j] + reserves[j];
      if (!is_read(Measure::paid) && is_read(Measure::case_reserves))
        paid[j] = incurred[j] - reserves[j];
    }
    drop_rounding_errors(paid);
    drop_rounding_errors(incurred);
  }

  void add_to_its_event(const std::string& name, ClaimTotals& totals) {
    EventRecord& event = events_[{name, totals.origin}];
    event.name = name;
    event.origin = totals.origin;
    const auto add_up = [&](std::vector<double>& sums, Measure measure) {
      sums.resize(totals[measure].size());
      for (std::size_t j = 0; j < sums.size(); ++j) sums[j] += totals[measure][j];
    };
    add_up(event.paid, Measure::paid);
    add_up(event.incurred, Measure::incurred);
    add_up(event.reported, Measure::reported);
    add_up(event.closed, Measure::closed);
  }

  const FileGrid* grid_;
  const Experience* gross_;
  SegmentCells cells_;
  ClaimsParts parts_;
  std::map<std::pair<std::string, Index>, EventRecord> events_;
  std::map<std::string, int> names_;
};

}  // namespace runoff::detail
