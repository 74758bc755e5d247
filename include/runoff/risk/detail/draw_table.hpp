#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/core/remarks.hpp>
#include <string>
#include <vector>

namespace runoff::detail {

/// What a segment's draws are checked against, and its remarks.
struct SegmentSubject {
  double expected = 0;
  double scale = 0;
  double se = 0;
  Remarks remarks = {};

  friend bool operator==(const SegmentSubject&, const SegmentSubject&) = default;
};

/// What a simulation is of. Runs can be joined only if this is equal.
struct Subject {
  std::string method = {};
  std::vector<std::string> origins = {};
  std::vector<std::optional<double>> latest = {};
  std::vector<std::string> periods = {};
  double expected = 0;  ///< The analytic reserve, which tells one fit from another.
  Conventions conventions = {};
  std::string degenerate_when = {};
  bool by_segment = false;  ///< Whether `origins` are a portfolio's segments.
  double scale = 0;         ///< As `Forecast::scale`.
  std::vector<SegmentSubject> segments = {};
  std::vector<std::string> left_out = {};
  std::vector<double> case_reserves = {};  ///< Of each origin, if all are known.
  /// Whether the sampler draws the IBNR alone, so that they are added.
  bool adds_case_reserves = false;
  double se = 0;  ///< The analytic error of what is drawn. Zero: it is not known.
  Remarks remarks = {};

  friend bool operator==(const Subject&, const Subject&) = default;
};

/// A row for each replicate. The columns are the total, then the origins and periods that are kept.
struct DrawTable {
  Subject subject;
  std::shared_ptr<const Matrix<>> values;
  Index origins = 0;
  Index periods = 0;
  std::uint64_t seed = 0;
  std::int64_t first_replicate = 0;
  std::int64_t degenerate = 0;
};

/// The share of draws that may be degenerate without a warning.
inline constexpr double most_degenerate = 0.05;

/// For more than that share.
Remark degenerate_warning(const std::string& how_many, const std::string& when);

}  // namespace runoff::detail
