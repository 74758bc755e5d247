#pragma once

#include <algorithm>
#include <runoff/io/detail/reading/layouts/wide_rows.hpp>
#include <span>
#include <string>
#include <vector>

namespace runoff::detail {

/// The evidence on which way round a wide table is.
struct WideOrientation {
  std::span<const WideLine> lines;
  std::vector<std::string> headings;
  std::string corner;
  std::size_t header_line = 0;
  const PeriodReader* periods = nullptr;
  bool totals = false;  ///< Whether the amounts are totals to date.

  /// Whether the origins run across. Where numbers both ways leave that in doubt, it is refused.
  [[nodiscard]] bool origins_run_across() const {
    const auto dated = [](std::string_view label) {
      return PeriodReader::dated(label) || period_code(label);
    };
    const auto all_across = [&](const auto& test) {
      return std::all_of(headings.begin(), headings.end(), test);
    };
    const auto all_down = [&](const auto& test) {
      return std::all_of(lines.begin(), lines.end(),
                         [&](const WideLine& line) { return test(line.label); });
    };
    if (all_down(dated)) return all_across(dated) && rows_are_later();
    if (!all_down([&](std::string_view label) { return !dated(label) && parse_count(label); }))
      return false;
    const auto named_origin = [](std::string_view label) {
      return names_origin(parse_count(label).value_or(Count{}).prefix);
    };
    const auto named_lag = [](std::string_view label) {
      const Count count = parse_count(label).value_or(Count{});
      return development_rank(count.prefix) > 0 || count.unit_months == 1;
    };
    if (all_across(dated) || all_across(named_origin)) return true;
    if (all_down(named_origin) || all_across(named_lag) || names_origin(corner) ||
        lines.size() < 2 || headings.size() < 2)
      return false;
    return all_down(named_lag) || numbers_run_across();
  }

 private:
  /// With plain numbers both ways, their steps and the corner must agree, and the amounts not
  /// gainsay them.
  [[nodiscard]] bool numbers_run_across() const {
    const auto step = [](std::string_view a, std::string_view b) {
      return parse_count(b).value_or(Count{}).number - parse_count(a).value_or(Count{}).number;
    };
    const int down = step(lines[0].label, lines[1].label);
    const int across = step(headings[0], headings[1]);
    const bool months_down = across == 1 && (down == 3 || down == 6 || down == 12);
    const bool corner_is_lag = development_rank(corner) > 0 && across == 1;
    if (months_down == corner_is_lag && (months_down || across != down || !develops_downwards()))
      return months_down;
    fail<InputError>(Code::ambiguous_orientation, Place{header_line}.name(),
                     ": the origins could run down or across. Give ", mention("origins", "down"),
                     " or ", mention("origins", "across"), ".");
  }

  /// With periods both ways, no amount comes before its origin, and that shows which they are.
  [[nodiscard]] bool rows_are_later() const {
    bool later = false;
    for (const WideLine& line : lines) {
      const Period down = periods->read_if_clear(line.label).value_or(Period{});
      for (std::size_t k = 0; k < headings.size(); ++k) {
        if (line.entries[k].value == 0) continue;
        const Period across = periods->read_if_clear(headings[k]).value_or(Period{});
        if (across.start >= down.start + down.months) return false;
        later = later || down.start >= across.start + across.months;
      }
    }
    return later;
  }

  /// Whether the amounts move as development does down the columns, but not along the rows: totals
  /// rise, and increments fall.
  [[nodiscard]] bool develops_downwards() const {
    struct Tally {
      double steps = 0;
      double against = 0;
    };
    const auto count = [&](Tally& tally, double from, double to) {
      if (from == 0 || to == 0) return;
      ++tally.steps;
      if (totals ? to < from : to > from) ++tally.against;
    };
    Tally down;
    Tally along;
    for (std::size_t i = 0; i < lines.size(); ++i) {
      for (std::size_t k = 0; k < headings.size(); ++k) {
        if (i > 0) count(down, lines[i - 1].entries[k].value, lines[i].entries[k].value);
        if (k > 0) count(along, lines[i].entries[k - 1].value, lines[i].entries[k].value);
      }
    }
    return down.steps >= 6 && down.against <= 0.1 * down.steps &&
           along.against >= 0.25 * along.steps;
  }
};

}  // namespace runoff::detail
