#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>
#include <runoff/analysis/review_output.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/experience_tables.hpp>
#include <runoff/io/portfolio_tables.hpp>
#include <runoff/io/risk_tables.hpp>
#include <runoff/validation/review.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

namespace detail {

/// A table whose last row is a total. Large amounts are shown without decimals.
class ReviewTable {
 public:
  using Figure = std::function<std::optional<double>(std::size_t row)>;

  ReviewTable(const std::string& key, std::vector<std::string> labels, double size)
      : table_(key, and_total(std::move(labels))),
        style_(std::abs(size) >= 1e4 ? NumberStyle::count : NumberStyle::amount) {}

  ReviewTable& add(const std::string& key, const Figure& figure,
                   std::optional<NumberStyle> style = std::nullopt) {
    table_.add(key, figure, style.value_or(style_));
    return *this;
  }

  [[nodiscard]] Table done() { return table_.with_total(); }

 private:
  static std::vector<std::string> and_total(std::vector<std::string> labels) {
    labels.emplace_back("total");
    return labels;
  }

  Table table_;
  NumberStyle style_;
};

/// The premium of an origin, or in the row after the last, of the line.
inline std::optional<double> premium_of(const LineReview& line, std::size_t row) {
  if (line.premiums.empty()) return std::nullopt;
  return row < line.premiums.size()
             ? line.premiums[row]
             : std::accumulate(line.premiums.begin(), line.premiums.end(), 0.0);
}

inline const Reserve<>& row_of(const Summary<>& summary, std::size_t row) {
  return row < summary.origins.size() ? summary.origins[row] : summary.total;
}

/// Of a line, or in the row after the last, the sum over all of them if each has one.
inline std::optional<double> line_or_sum(
    const BookReview& review, std::size_t row,
    const std::function<std::optional<double>(const LineReview&)>& figure) {
  if (row < review.lines.size()) return figure(review.lines[row]);
  std::optional<double> sum = 0;
  for (const LineReview& line : review.lines) sum = plus(sum, figure(line));
  return sum;
}

inline std::optional<double> premium_of(const BookReview& review, std::size_t row) {
  return line_or_sum(review, row,
                     [](const LineReview& line) { return premium_of(line, line.premiums.size()); });
}

inline std::optional<double> loss_ratio(const Reserve<>& line, std::optional<double> premium) {
  return premium > 0 && line.ultimate ? std::optional(*line.ultimate / *premium) : std::nullopt;
}

inline std::optional<double> ultimate_by(const LineReview& line, const std::string& method,
                                         std::size_t row) {
  for (const MethodResult& one : line.methods) {
    if (one.name == method && one.summary) return row_of(*one.summary, row).ultimate;
  }
  return std::nullopt;
}

inline const ReserveRisk& risk_of(const BookReview& review, std::size_t row) {
  return row < review.lines.size() ? review.lines[row].risk : review.risk;
}

inline Table selected_table(ReviewTable table,
                            const std::function<const Reserve<>&(std::size_t)>& line,
                            const ReviewTable::Figure& premium) {
  return table.add("paid", [&](std::size_t k) { return line(k).latest; })
      .add("case", [&](std::size_t k) { return line(k).case_reserves; })
      .add("IBNR", [&](std::size_t k) { return line(k).ibnr; })
      .add("reserve", [&](std::size_t k) { return line(k).reserve; })
      .add("ultimate", [&](std::size_t k) { return line(k).ultimate; })
      .add("premium", premium)
      .add(
          "loss_ratio", [&](std::size_t k) { return loss_ratio(line(k), premium(k)); },
          NumberStyle::percent)
      .add("se", [&](std::size_t k) { return line(k).se; })
      .done();
}

inline constexpr std::array<std::pair<const char*, double Movement::*>, 8> movement_columns{
    {{"opening", &Movement::opening},
     {"paid", &Movement::paid},
     {"actual_against_expected", &Movement::actual_against_expected},
     {"changed_assumptions", &Movement::changed_assumptions},
     {"new_exposure", &Movement::new_exposure},
     {"closing", &Movement::closing},
     {"expected_payments", &Movement::expected_payments},
     {"actual_payments", &Movement::actual_payments}}};

/// Adds "movement", and "payments_against_expected".
inline void add_movement_tables(NamedTables& tables, const std::string& key,
                                const std::vector<Movement>& rows, double size) {
  if (rows.empty()) return;
  std::vector<std::string> labels;
  for (std::size_t k = 0; k + 1 < rows.size(); ++k) labels.push_back(rows[k].label);
  std::array<ReviewTable, 2> parts{{{key, labels, size}, {key, labels, size}}};
  for (const auto& [name, figure] : movement_columns)
    parts.at(std::string_view(name).ends_with("payments") ? 1 : 0)
        .add(name, [&, member = figure](std::size_t k) { return rows[k].*member; });
  parts[1].add("difference",
               [&](std::size_t k) { return rows[k].actual_payments - rows[k].expected_payments; });
  tables.push_back({"movement", parts[0].done()});
  tables.push_back({"payments_against_expected", parts[1].done()});
}

inline std::vector<std::string> method_names(const BookReview& review) {
  std::vector<std::string> names;
  for (const LineReview& line : review.lines) {
    for (const MethodResult& one : line.methods) {
      if (std::find(names.begin(), names.end(), one.name) == names.end()) names.push_back(one.name);
    }
  }
  return names;
}

inline std::optional<double> ultimate_by(const BookReview& review, const std::string& method,
                                         std::size_t row) {
  return line_or_sum(review, row, [&](const LineReview& line) {
    return ultimate_by(line, method, line.bases.size());
  });
}

/// The selected payments of all the lines, by future period.
inline Table total_cash_flow(const BookReview& review) {
  std::vector<Reserve<>> periods;
  for (const LineReview& line : review.lines) {
    std::size_t k = 0;
    for (const Reserve<>& own : cash_flow(line.payments).periods) {
      if (k == periods.size()) periods.push_back({own.label});
      periods[k++].reserve += own.reserve;
    }
  }
  std::vector<std::string> labels;
  for (const auto& period : periods) labels.push_back(period.label);
  return ReviewTable("period", labels, review.total.reserve)
      .add("reserve",
           [&](std::size_t k) {
             return k < periods.size() ? periods[k].reserve : review.total.reserve;
           })
      .done();
}

inline Table judgement_table(const std::vector<Judgement>& rows) {
  return Table::of("line", rows,
                   [](const Judgement& one) { return one.line.empty() ? "all lines" : one.line; })
      .add("subject", [&](std::size_t k) { return rows[k].subject; })
      .add("choice", [&](std::size_t k) { return rows[k].choice; })
      .add("reason", [&](std::size_t k) { return rows[k].reason; });
}

}  // namespace detail

RUNOFF_INLINE NamedTables tables_of(const BookReview& review) {
  using namespace detail;
  std::vector<std::string> names;
  for (const LineReview& line : review.lines) names.push_back(line.name);
  const auto by_line = [&] { return ReviewTable("line", names, review.total.reserve); };
  const auto total = [&](std::size_t k) -> const Reserve<>& {
    return k < names.size() ? review.lines[k].selected.total : review.total;
  };
  const auto risk = [&](std::size_t k) -> const ReserveRisk& { return risk_of(review, k); };
  NamedTables tables{{"reserves", selected_table(by_line(), total, [&](std::size_t k) {
                        return premium_of(review, k);
                      })}};

  auto ultimates = by_line();
  for (const auto& method : method_names(review))
    ultimates.add(method, [&](std::size_t k) { return ultimate_by(review, method, k); });
  tables.push_back(
      {"ultimates",
       ultimates.add("selected", [&](std::size_t k) { return total(k).ultimate; }).done()});
  add_movement_tables(tables, "line", review.movement, review.total.reserve);

  auto range = by_line();
  range.add("reserve", [&](std::size_t k) { return total(k).reserve; })
      .add("se", [&](std::size_t k) { return total(k).se; });
  for (const double level : review.quantiles)
    range.add(text(100 * level, "%"), [&](std::size_t k) { return risk(k).range.quantile(level); });
  tables.push_back({"range", range.done().add("from", [&](std::size_t k) {
                      return k < names.size() ? review.lines[k].range_basis : std::string();
                    })});

  const auto capital = [&](std::size_t k) {
    return k < names.size() ? review.allocation.lines[k] : review.allocation.total;
  };
  tables.push_back(
      {"capital", by_line()
                      .add("alone", [&](std::size_t k) { return capital(k).alone; })
                      .add("allocated", [&](std::size_t k) { return capital(k).allocated; })
                      .add("diversification",
                           [&](std::size_t k) { return capital(k).alone - capital(k).allocated; })
                      .done()});
  tables.push_back(
      {"margins",
       by_line()
           .add("reserve", [&](std::size_t k) { return total(k).reserve; })
           .add("present_value", [&](std::size_t k) { return risk(k).present_value; })
           .add("risk_adjustment", [&](std::size_t k) { return risk(k).risk_adjustment; })
           .add("booked_margin", [&](std::size_t k) { return risk(k).booked_margin; })
           .add(
               "its_confidence", [&](std::size_t k) { return risk(k).booked_confidence; },
               NumberStyle::percent)
           .add("risk_margin",
                [&](std::size_t k) {
                  return risk(k).margin ? std::optional(risk(k).margin->margin) : std::nullopt;
                })
           .done()});
  tables.push_back({"cash_flow", total_cash_flow(review)});
  if (!review.judgements.empty())
    tables.push_back({"judgements", judgement_table(review.judgements)});
  return tables;
}

RUNOFF_INLINE NamedTables tables_of(const LineReview& line) {
  using namespace detail;
  const double size = line.selected.total.reserve;
  const auto by_origin = [&] {
    return ReviewTable("origin", line.payments.axes().labels().origins, size);
  };
  const auto selected = [&](std::size_t k) -> const Reserve<>& { return row_of(line.selected, k); };
  NamedTables tables{{"reserves", selected_table(by_origin(), selected, [&](std::size_t k) {
                        return premium_of(line, k);
                      })}};

  auto ultimates = by_origin();
  std::vector<const MethodResult*> fitted;
  for (const MethodResult& one : line.methods) {
    ultimates.add(one.name, [&](std::size_t k) { return ultimate_by(line, one.name, k); });
    if (one.summary) fitted.push_back(&one);
  }
  tables.push_back(
      {"ultimates", ultimates.add("selected", [&](std::size_t k) { return selected(k).ultimate; })
                        .done()
                        .add("basis", [&](std::size_t k) {
                          return k < line.bases.size() ? line.bases[k] : std::string();
                        })});
  add_movement_tables(tables, "origin", line.movement, size);

  const auto style = std::abs(size) >= 1e4 ? NumberStyle::count : NumberStyle::amount;
  tables.push_back(
      {"methods",
       Table::of("method", fitted, [](const MethodResult* one) { return one->name; })
           .add("model",
                [&](std::size_t k) {
                  return text(fitted[k]->summary->method, " on ", name_of(fitted[k]->measure));
                })
           .add(
               "reserve", [&](std::size_t k) { return fitted[k]->summary->total.reserve; }, style)
           .add(
               "se", [&](std::size_t k) { return fitted[k]->summary->total.se; }, style)
           .add(
               "loss_ratio",
               [&](std::size_t k) {
                 return loss_ratio(fitted[k]->summary->total, premium_of(line, line.bases.size()));
               },
               NumberStyle::percent)
           .add(
               "reserve_in_tail",
               [&](std::size_t k) { return tail_reserve(fitted[k]->fit->forecast()); }, style)});

  for (const Measure measure : {Measure::paid, Measure::incurred}) {
    std::vector<std::pair<std::string, NamedTables>> details;
    for (const MethodResult* one : fitted) {
      if (one->measure == measure) details.emplace_back(one->name, one->fit->details());
    }
    if (!details.empty())
      tables.push_back({text(name_of(measure), "_factors"),
                        factor_selection_table(line.experience.triangle(measure), details)});
  }
  return tables;
}

RUNOFF_INLINE Remarks all_remarks(const BookReview& review) { return all_notes(review); }

RUNOFF_INLINE Remarks unaccepted(const BookReview& review, const std::vector<Acceptance>& also) {
  return unaccepted(all_remarks(review), also);
}

RUNOFF_INLINE Notes all_notes(const BookReview& review) {
  Notes notes = review.notes;
  if (review.lines.size() == 1) {
    detail::merge(notes, review.lines[0].selected.notes);
    return notes;
  }
  std::vector<Attempt<Summary<>>> lines;
  for (const LineReview& line : review.lines)
    lines.push_back({line.name, Summary<>{.notes = line.selected.notes}});
  // This one only points to the lines' own, which follow.
  Notes pointer;
  detail::warn_of_segments(pointer, lines);
  for (const auto& note : pointer) std::erase(notes, note);
  // They come back in the order of their words, and are put in that of the largest risk that they
  // are on.
  std::map<std::string, double> sizes;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    for (const auto& note : lines[k].value().notes)
      sizes[note] = std::max(sizes[note], std::abs(review.lines[k].selected.total.reserve) +
                                              review.allocation.lines[k].alone);
  }
  std::multimap<double, std::string> largest_first;
  auto size = sizes.begin();
  for (const auto& note : detail::with_segments({}, lines))
    largest_first.emplace(-(size++)->second, note);
  for (const auto& one : largest_first) notes.push_back(one.second);
  return notes;
}

}  // namespace runoff
