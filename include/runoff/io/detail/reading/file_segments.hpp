#pragma once

#include <istream>
#include <runoff/core/conversions.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/portfolio.hpp>
#include <runoff/core/reshape.hpp>
#include <runoff/io/read_options.hpp>
#include <vector>

namespace runoff::detail {

/// The triangles of a file, before any change of grain or valuation that the options ask for.
template <AnyBasis Basis>
struct FileSegments {
  std::vector<Segment<Basis>> segments = {};
  Notes notes = {};
  bool binned = false;  ///< Transactions, which are already in that grain and at that valuation.
};

/// Without `options.segment` there is one, named "all".
template <AnyBasis Basis>
FileSegments<Basis> read_segments(std::istream& in, const ReadOptions& options);

/// Two segments: the amounts of a file of transactions, then their numbers.
template <Deferred = double>
FileSegments<Incremental> read_amounts_and_counts(std::istream& in, const ReadOptions& options);

inline void require_one_segment(const ReadOptions& options) {
  if (options.segment || options.premium)
    fail<OptionError>(
        "columns of segments and premiums are for read_portfolio. Pick one segment with `where`.");
}

/// Segment k in the floating type, the grain and the valuation that were asked for.
template <std::floating_point Real, AnyBasis Basis>
Triangle<Basis, Real> as_asked(const FileSegments<Basis>& file, std::size_t k,
                               const ReadOptions& options) {
  auto triangle = cast<Real>(file.segments[k].triangle);
  if (!file.binned && options.valuation) triangle = as_at(triangle, *options.valuation);
  if (!file.binned && (options.grain || options.lag_grain)) {
    if constexpr (AdditiveBasis<Basis>) {
      triangle = regrain(triangle, {.origin = options.grain,
                                    .lag = options.lag_grain,
                                    .fiscal_start = options.fiscal_start});
    } else {
      fail<OptionError>("averages cannot change grain. Change that of the amounts and the counts.");
    }
  }
  return options.cut_back == 0 ? triangle : cut_back(triangle, options.cut_back);
}

#ifdef RUNOFF_COMPILED
extern template Triangle<Cumulative> as_asked<double>(const FileSegments<Cumulative>&, std::size_t,
                                                      const ReadOptions&);
extern template Triangle<Incremental> as_asked<double>(const FileSegments<Incremental>&,
                                                       std::size_t, const ReadOptions&);
extern template Triangle<Average> as_asked<double>(const FileSegments<Average>&, std::size_t,
                                                   const ReadOptions&);
#endif

}  // namespace runoff::detail
