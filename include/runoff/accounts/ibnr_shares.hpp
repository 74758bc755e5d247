#pragma once

#include <optional>
#include <runoff/core/describer.hpp>
#include <runoff/core/summary.hpp>
#include <string>
#include <vector>

/// How each origin's IBNR is shared among the units that carry it, such as branches or products.
/// `apportion` in cents.hpp turns shares into amounts. docs/ledger.md has the method.
namespace runoff {

enum class IbnrBasis {
  premium,  ///< Unreported premium. An origin's units have the same share unreported.
  case_reserves,
  blend
};

struct IbnrSharesOptions {
  /// Empty: a blend, or the one of the two that the units have.
  std::optional<IbnrBasis> basis = std::nullopt;
  /// In a blend. Empty: each origin's IBNR as a share of its ultimate.
  std::optional<double> premium_weight = std::nullopt;

  void describe(Describer auto& list) {
    list.choice("basis", basis,
                {{"premium", IbnrBasis::premium},
                 {"case", IbnrBasis::case_reserves},
                 {"blend", IbnrBasis::blend}},
                "What an origin's IBNR is spread by");
    list.option("premium-weight", premium_weight,
                "In a blend. Default: the share of the origin's ultimate that is IBNR")
        .form("SHARE");
  }
};

/// A unit's figures for each origin. A list that the data lack is empty.
struct UnitAmounts {
  std::string name = {};
  std::vector<double> paid = {};
  std::vector<double> case_reserves = {};
  std::vector<double> premiums = {};
};

struct IbnrShares {
  struct Origin {
    std::vector<double> shares = {};  ///< By unit. They add up to 1, and none is negative.
    std::string basis = {};           ///< What they are by, in words.
  };

  std::vector<Origin> origins = {};
  Remarks remarks = {};
};

/// A negative premium or case reserve counts as zero. A negative IBNR goes by case reserves. Where
/// an origin has nothing of its basis, it takes the first that it has of: the other basis, its
/// incurred, the incurred of all origins, equal shares. Without case reserves, the IBNR is the
/// whole reserve.
IbnrShares ibnr_shares(const std::vector<Reserve<>>& origins, const std::vector<UnitAmounts>& units,
                       const IbnrSharesOptions& options = {});

namespace detail {

void check_ibnr_shares(const IbnrSharesOptions& options);

}  // namespace detail
}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/accounts/detail/ibnr_shares.ipp>
#endif
