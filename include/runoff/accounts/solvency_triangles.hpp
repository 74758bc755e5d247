#pragma once

#include <map>
#include <optional>
#include <runoff/core/triangle.hpp>
#include <string>
#include <vector>

/// The triangles of Solvency II's template S.19.01. docs/ledger.md has its codes.
namespace runoff {

/// An origin's payments to date, or one of its balances, at the ends of the months at which that is
/// known.
struct OriginHistory {
  Month start = {};
  std::map<Month, double> amounts = {};
};

/// Those of a triangle that has dates. Nothing changes after its last lag.
std::vector<OriginHistory> origin_histories(const Triangle<Cumulative>& triangle);

/// Origins of any length, and of any number of lines, added up by the years in which they start.
/// The diagonals are at the valuation and its anniversaries. A cell is unknown if one of the
/// origins that had begun is unknown then.
Triangle<Cumulative> yearly_triangle(const std::vector<OriginHistory>& origins, Month valuation,
                                     int fiscal_start = 1);

enum class SolvencyAmount { paid, best_estimate, rbns };
enum class SolvencySide { gross, ceded, net };

/// Which of the template's triangles.
struct SolvencyPart {
  SolvencyAmount amount = SolvencyAmount::paid;
  SolvencySide side = SolvencySide::gross;
  /// S.19.01.21 in place of S.19.01.01. It has 10 years and not 15, and only gross paid and best
  /// estimates.
  bool is_public = false;
};

struct SolvencyTriangle {
  struct Column {
    std::string code = {};     ///< "C0010".
    std::string heading = {};  ///< "0", "15 & +", "In current year". In mid-year, "6 months".
    std::string table = {};    ///< "S.19.01.01.01", or for a sum the table after.
  };

  struct Row {
    std::string code = {};                          ///< "R0100".
    std::string year = {};                          ///< "Prior", "2024" or "Total".
    std::vector<std::optional<double>> cells = {};  ///< One for each column.
  };

  std::string name = {};  ///< "gross paid", "ceded BE", "net RBNS".
  std::vector<Column> columns = {};
  std::vector<Row> rows = {};  ///< Years before the first origin have none.
};

/// Lays out what `yearly_triangle` gives. Payments are shown by year, and balances as they are. The
/// prior row has the latest diagonal of all older years. `discounted` has each year's present
/// value, for the year end of a best estimate.
SolvencyTriangle solvency_triangle(const Triangle<Cumulative>& yearly, const SolvencyPart& part,
                                   const std::vector<std::optional<double>>& discounted = {});

namespace detail {

/// The sum of those that had begun by `date`. Empty if one of them is unknown then.
std::optional<double> amount_of_origins(const std::vector<const OriginHistory*>& origins,
                                        Month date);

}  // namespace detail
}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/accounts/detail/solvency_triangles.ipp>
#endif
