#pragma once

#include <map>
#include <optional>
#include <runoff/accounts/cents.hpp>
#include <runoff/accounts/ibnr_shares.hpp>
#include <runoff/core/book.hpp>
#include <string>
#include <vector>

/// A review's selected IBNR, spread over the units that carry it.
namespace runoff {

struct AllocationChoice {
  std::vector<std::string> by = {};     ///< The columns that name the units.
  std::vector<std::string> lines = {};  ///< Empty: all.
  IbnrSharesOptions shares = {};
  /// For each line, a book whose segments are its units. Their premiums are used if they add up to
  /// the line's.
  std::map<std::string, Book> units = {};
  /// In place of those, for each line, premiums or exposures whose segments are its units. A unit
  /// need not have claims.
  std::map<std::string, OriginValues> premiums = {};
  std::string reason = {};
  std::string source = {};

  void describe(Describer auto& list) {
    list.option("by", by, "The columns of the data that name the units").form("COLUMN");
    list.option("lines", lines, "Those that are allocated. Default: all");
    list.part(shares);
  }
};

/// One unit's part of one origin. On a line without case reserves, the IBNR is the whole reserve.
struct AllocatedIbnr {
  std::string origin = {};
  std::string unit = {};
  Cents ibnr = 0;
  std::optional<Cents> ceded_ibnr = std::nullopt;  ///< In the same shares.
  double share = 0;
  std::string basis = {};  ///< What the share is by, in words.
  std::optional<double> premium = std::nullopt;
  std::optional<double> case_reserves = std::nullopt;
};

}  // namespace runoff
