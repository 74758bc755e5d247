#pragma once

#include <algorithm>
#include <array>
#include <runoff/accounts/solvency_triangles.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/reserve_lines.hpp>
#include <runoff/core/detail/reshaping.hpp>

namespace runoff {
namespace detail {

RUNOFF_INLINE std::optional<double> amount_of_origins(
    const std::vector<const OriginHistory*>& origins, Month date) {
  double sum = 0;
  for (const OriginHistory* origin : origins) {
    if (origin->start > date) continue;
    const auto found = origin->amounts.find(date);
    if (found == origin->amounts.end()) return std::nullopt;
    sum += found->second;
  }
  return sum;
}

/// "C0010".
inline std::string padded_code(std::string_view prefix, Index number, std::size_t digits) {
  const std::string written = text(number);
  return text(prefix, std::string(digits - written.size(), '0'), written);
}

/// Codes go up in tens. Each side has 600 for its columns and 200 for its rows, and each of its
/// triangles 200 for its columns, except that the first of all begins at 10.
class SolvencyLayout {
  using Row = SolvencyTriangle::Row;

 public:
  /// The triangle must outlive it.
  SolvencyLayout(const Triangle<Cumulative>& yearly, const SolvencyPart& part,
                 std::vector<std::optional<double>> discounted)
      : yearly_(&yearly),
        part_(part),
        discounted_(std::move(discounted)),
        years_(part.is_public ? 10 : 15),
        number_((3 * static_cast<Index>(part.side)) + static_cast<Index>(part.amount)) {
    discounted_.resize(yearly.origins());
  }

  [[nodiscard]] SolvencyTriangle laid_out() const {
    constexpr std::array sides{"gross", "ceded", "net"};
    constexpr std::array amounts{"paid", "BE", "RBNS"};
    SolvencyTriangle all{text(sides.at(number_ / 3), " ", amounts.at(number_ % 3)), columns()};
    const Index first = std::max<Index>(0, yearly_->origins() - years_);
    all.rows.push_back(prior_row(first));
    for (Index i = first; i < yearly_->origins(); ++i) all.rows.push_back(year_row(i));
    all.rows.push_back(total_row(all.rows));
    return all;
  }

 private:
  [[nodiscard]] bool is_paid() const { return part_.amount == SolvencyAmount::paid; }

  [[nodiscard]] std::string column_code(Index place) const {
    return padded_code("C", std::max<Index>(10, 200 * number_) + (10 * place), 4);
  }

  /// The prior row is 0, and the latest year 15.
  [[nodiscard]] std::string row_code(Index place) const {
    return padded_code("R", 100 + (200 * (number_ / 3)) + (10 * place), 4);
  }

  [[nodiscard]] std::string table_code(Index place) const {
    return padded_code(part_.is_public ? "S.19.01.21." : "S.19.01.01.", (2 * number_) + place, 2);
  }

  /// In mid-year they are ages, so that nobody takes the latest diagonal for a year end.
  [[nodiscard]] std::string lag_heading(Index lag) const {
    const Index first_age = yearly_->axes().timeline().value_or(Timeline{}).first_age;
    return first_age == 12 ? text(lag) : text(first_age + (12 * lag), " months");
  }

  [[nodiscard]] std::vector<SolvencyTriangle::Column> columns() const {
    std::vector<SolvencyTriangle::Column> all;
    for (Index j = 0; j <= years_; ++j)
      all.push_back({column_code(j), lag_heading(j), table_code(1)});
    all.back().heading += " & +";
    std::vector<std::string> sums{"Year end"};
    if (is_paid()) sums = {"In current year", "Sum of years"};
    if (part_.amount == SolvencyAmount::best_estimate) sums = {"Year end, discounted"};
    for (Index k = 0; k < std::ssize(sums); ++k)
      all.push_back({column_code(16 + k), sums[k], table_code(2)});
    return all;
  }

  [[nodiscard]] std::optional<double> cell(Index origin, Index lag) const {
    const std::optional<double> amount = (*yearly_)(origin, lag);
    if (!is_paid() || lag == 0) return amount;
    const std::optional<double> before = (*yearly_)(origin, lag - 1);
    return amount && before ? std::optional(*amount - *before) : std::nullopt;
  }

  [[nodiscard]] Index latest_lag(Index origin) const { return yearly_->origins() - 1 - origin; }

  /// The first column after the triangle.
  [[nodiscard]] std::optional<double> at_year_end(Index origin) const {
    if (part_.amount == SolvencyAmount::best_estimate) return discounted_[origin];
    return cell(origin, latest_lag(origin));
  }

  [[nodiscard]] Row prior_row(Index origins) const {
    std::optional<double> latest = 0;
    std::optional<double> year_end = 0;
    for (Index i = 0; i < origins; ++i) {
      latest = plus(latest, cell(i, latest_lag(i)));
      year_end = plus(year_end, at_year_end(i));
    }
    Row row{row_code(0), "Prior"};
    row.cells.resize(years_);
    row.cells.insert(row.cells.end(), {latest, year_end});
    if (is_paid()) row.cells.push_back(latest);
    return row;
  }

  [[nodiscard]] Row year_row(Index origin) const {
    Row row{row_code(15 - latest_lag(origin)), yearly_->axes().origin_label(origin)};
    for (Index j = 0; j <= years_; ++j) row.cells.push_back(cell(origin, j));
    row.cells.push_back(at_year_end(origin));
    if (is_paid()) row.cells.push_back((*yearly_)(origin, latest_lag(origin)));
    return row;
  }

  [[nodiscard]] Row total_row(const std::vector<Row>& rows) const {
    Row total{row_code(16), "Total"};
    total.cells.resize(years_ + 1);
    for (std::size_t k = total.cells.size(); k < rows[0].cells.size(); ++k) {
      std::optional<double> sum = 0;
      for (const Row& row : rows) sum = plus(sum, row.cells[k]);
      total.cells.push_back(sum);
    }
    return total;
  }

  const Triangle<Cumulative>* yearly_;
  SolvencyPart part_;
  std::vector<std::optional<double>> discounted_;
  Index years_;
  Index number_;  ///< Of the triangle among the nine, from 0.
};

inline void check_solvency_part(const Axes& axes, const SolvencyPart& part) {
  const Timeline& time = timeline_for(axes, "S.19.01");
  const bool is_yearly = time.origin_months == 12 && time.lag_months == 12;
  const bool is_triangle = axes.age(0) == axes.origins() && axes.age(axes.origins() - 1) == 1;
  if (!is_yearly || !is_triangle || axes.lags() != axes.origins()) {
    fail<OptionError>(Code::not_applicable,
                      "S.19.01 needs every year up to the valuation, as yearly_triangle gives.");
  }
  if (part.is_public && (part.side != SolvencySide::gross || part.amount == SolvencyAmount::rbns))
    fail<OptionError>(Code::not_applicable, "S.19.01.21 has only gross paid and best estimates.");
}

}  // namespace detail

RUNOFF_INLINE std::vector<OriginHistory> origin_histories(const Triangle<Cumulative>& triangle) {
  const Timeline& time = detail::timeline_for(triangle.axes(), "S.19.01");
  std::vector<OriginHistory> histories;
  for (Index i = 0; i < triangle.origins(); ++i) {
    OriginHistory& origin = histories.emplace_back(OriginHistory{time.origin_starts[i]});
    for (int j = 0; j < triangle.axes().age(i); ++j) {
      const Month date = origin.start + (time.first_age + (j * time.lag_months) - 1);
      if (const auto amount = triangle(i, std::min<Index>(j, triangle.lags() - 1)))
        origin.amounts[date] = *amount;
    }
  }
  return histories;
}

RUNOFF_INLINE Triangle<Cumulative> yearly_triangle(const std::vector<OriginHistory>& origins,
                                                   Month valuation, int fiscal_start) {
  using namespace detail;
  if (fiscal_start < 1 || fiscal_start > 12)
    fail<OptionError>(Code::out_of_range, "a year begins in month 1 to 12, not ", fiscal_start,
                      ".");
  const Month last = period_start(valuation, 12, fiscal_start);
  Month first = last;
  for (const OriginHistory& origin : origins)
    first = std::min(first, period_start(origin.start, 12, fiscal_start));
  const Index years = 1 + ((last - first) / 12);
  std::vector<std::vector<const OriginHistory*>> members(years);
  for (const OriginHistory& origin : origins) {
    if (origin.start <= valuation) members[(origin.start - first) / 12].push_back(&origin);
  }
  std::vector<Index> ages;
  for (Index age = years; age > 0; --age) ages.push_back(age);
  const Axes axes(dated_labels(first, years, years, {.first_age = valuation - last + 1}), ages);
  return {axes, [&](Index i, Index j) {
            const Month date = valuation + (12 * static_cast<int>(axes.calendar(i, j)));
            return amount_of_origins(members[i], date);
          }};
}

RUNOFF_INLINE SolvencyTriangle
solvency_triangle(const Triangle<Cumulative>& yearly, const SolvencyPart& part,
                  const std::vector<std::optional<double>>& discounted) {
  detail::check_solvency_part(yearly.axes(), part);
  return detail::SolvencyLayout(yearly, part, discounted).laid_out();
}

}  // namespace runoff
