#pragma once

#include <cstddef>
#include <optional>
#include <runoff/analysis/review_output.hpp>
#include <runoff/core/remarks.hpp>
#include <runoff/core/table.hpp>
#include <runoff/io/json.hpp>
#include <runoff/io/provenance.hpp>
#include <string>
#include <vector>

/// A review's saved results against those of another run. `check_review` in review_file.hpp finds
/// the review file and runs it.
///
///     if (compare_results(read_json(saved), to_json(review(book, plan))).differs()) ...
namespace runoff {

enum class InputState {
  same,
  changed,
  missing,    ///< It is not where the review file says.
  dropped,    ///< It was read then, and is not now.
  added,      ///< The reverse.
  unchecked,  ///< One of the runs has no checksum of it.
};

struct InputCheck {
  std::string role = {};
  std::string name = {};
  InputState state = InputState::same;
  std::string then = {};  ///< Its SHA-1, or empty.
  std::string now = {};
};

/// Where a value is in a review's JSON.
struct ResultPlace {
  std::string line = {};    ///< Empty: the whole book.
  std::string origin = {};  ///< "total" for a total, and otherwise empty if it is of no origin.
  std::string key = {};     ///< "reserve", "movement.paid" or "methods[mack].total.se".
};

/// A value is empty in the run that lacks it.
template <class Value>
struct ResultDifference {
  ResultPlace place = {};
  std::optional<Value> then = std::nullopt;
  std::optional<Value> now = std::nullopt;
};

struct ReviewCheck {
  std::string review_file = {};                   ///< The one that was run, if any.
  std::optional<Provenance> then = std::nullopt;  ///< Empty if the results have none.
  Provenance now = {};
  std::vector<InputCheck> inputs = {};
  bool ran = true;           ///< False if the inputs have changed so that the review is refused.
  std::size_t compared = 0;  ///< The number of figures.
  std::vector<ResultDifference<double>> figures = {};     ///< From the largest difference.
  std::vector<ResultDifference<std::string>> words = {};  ///< Such as a judgement or its reason.
  Remarks remarks = {};

  /// Whether the version, an input, a figure or any words do.
  [[nodiscard]] bool differs() const;
};

inline constexpr double usual_check_tolerance = 1e-9;

/// Both are what `to_json` gives for a review. Two figures agree if they are within `tolerance` of
/// their size, or within `tolerance` / 10,000 of the book's total ultimate: a small difference of
/// large amounts has their rounding. Results without a provenance are compared on the figures that
/// they hold. The words of remarks are never compared.
ReviewCheck compare_results(const Json& then, const Json& now,
                            double tolerance = usual_check_tolerance);

/// "Nothing differs in 4 inputs and 5,210 figures.", or what does.
std::string check_verdict(const ReviewCheck& check);

/// "inputs", and where any differ, "lines", "figures" and "words", with `most` rows of each of
/// these three.
NamedTables check_tables(const ReviewCheck& check, std::size_t most = 20);

/// The same, with `differs`, the counts before any list was cut, and the remarks.
Json check_json(const ReviewCheck& check, std::size_t most = 20);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/review/check/compare.ipp>
#include <runoff/analysis/detail/review/check/output.ipp>
#endif
