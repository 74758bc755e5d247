#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <runoff/accounts/ibnr_shares.hpp>
#include <runoff/core/detail/inline.hpp>

namespace runoff {
namespace detail {

using UnitFigure = std::vector<double> UnitAmounts::*;

/// Its shares are empty if no weight is positive.
inline IbnrShares::Origin shares_by(std::string basis, std::vector<double> weights) {
  for (double& weight : weights) weight = std::max(weight, 0.0);
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
  // What is left of a balance that has been taken down to nothing is no basis.
  if (sum < 1e-6) return {{}, std::move(basis)};
  for (double& weight : weights) weight /= sum;
  return {std::move(weights), std::move(basis)};
}

class IbnrSharing {
  using Shares = IbnrShares::Origin;

 public:
  /// Both must outlive it.
  IbnrSharing(const std::vector<Reserve<>>& origins, const std::vector<UnitAmounts>& units,
              const IbnrSharesOptions& options)
      : origins_(&origins),
        units_(&units),
        basis_(options.basis.value_or(options.premium_weight ? IbnrBasis::blend : usual_basis())),
        premium_weight_(options.premium_weight),
        overall_(units.size()) {
    for (std::size_t i = 0; i < origins.size(); ++i) {
      const std::vector<double> own = incurred(i);
      for (std::size_t k = 0; k < own.size(); ++k) overall_[k] += own[k];
    }
  }

  IbnrShares run() {
    IbnrShares all;
    for (std::size_t i = 0; i < origins_->size(); ++i) all.origins.push_back(share_origin(i));
    all.remarks = remarks();
    return all;
  }

 private:
  [[nodiscard]] bool has(UnitFigure figure) const {
    return std::any_of(units_->begin(), units_->end(),
                       [&](const UnitAmounts& unit) { return !(unit.*figure).empty(); });
  }

  [[nodiscard]] IbnrBasis usual_basis() const {
    if (!has(&UnitAmounts::case_reserves)) return IbnrBasis::premium;
    return has(&UnitAmounts::premiums) ? IbnrBasis::blend : IbnrBasis::case_reserves;
  }

  [[nodiscard]] std::vector<double> by_unit(UnitFigure figure, std::size_t origin) const {
    std::vector<double> amounts;
    for (const UnitAmounts& unit : *units_)
      amounts.push_back((unit.*figure).empty() ? 0 : (unit.*figure)[origin]);
    return amounts;
  }

  [[nodiscard]] std::vector<double> incurred(std::size_t origin) const {
    std::vector<double> amounts = by_unit(&UnitAmounts::paid, origin);
    const std::vector<double> open = by_unit(&UnitAmounts::case_reserves, origin);
    for (std::size_t k = 0; k < amounts.size(); ++k) amounts[k] += open[k];
    return amounts;
  }

  [[nodiscard]] Shares blended(const Shares& premium, const Shares& open, double unreported) const {
    if (premium.shares.empty() || open.shares.empty()) return {{}, "a blend"};
    const double weight = premium_weight_.value_or(unreported);
    Shares blend{{}, text(std::lround(100 * weight), "% premium, the rest case reserves")};
    for (std::size_t k = 0; k < premium.shares.size(); ++k)
      blend.shares.push_back((weight * premium.shares[k]) + ((1 - weight) * open.shares[k]));
    return blend;
  }

  /// The one that is wanted, and then the fall-backs.
  [[nodiscard]] std::vector<Shares> candidates(std::size_t origin, double ibnr) const {
    const std::string to_date = has(&UnitAmounts::case_reserves) ? "incurred" : "paid";
    const Shares premium = shares_by("premium", by_unit(&UnitAmounts::premiums, origin));
    const Shares open = shares_by("case reserves", by_unit(&UnitAmounts::case_reserves, origin));
    const Shares own = shares_by(to_date, incurred(origin));
    const Shares overall = shares_by(to_date + " of all origins", overall_);
    const Shares equal = shares_by("equal shares", std::vector<double>(units_->size(), 1));
    if (ibnr < 0) return {open, own, premium, overall, equal};
    if (basis_ == IbnrBasis::premium) return {premium, open, own, overall, equal};
    if (basis_ == IbnrBasis::case_reserves) return {open, premium, own, overall, equal};
    const double ultimate = (*origins_)[origin].ultimate.value_or(0);
    const double unreported = ultimate > ibnr ? ibnr / ultimate : 1;
    return {blended(premium, open, unreported), premium, open, own, overall, equal};
  }

  [[nodiscard]] bool has_negative(UnitFigure figure, std::size_t origin) const {
    const std::vector<double> amounts = by_unit(figure, origin);
    return *std::min_element(amounts.begin(), amounts.end()) < -1e-6;
  }

  Shares share_origin(std::size_t i) {
    const Reserve<>& origin = (*origins_)[i];
    const double ibnr = origin.ibnr.value_or(origin.reserve);
    const std::vector<Shares> tried = candidates(i, ibnr);
    const auto used = std::find_if(tried.begin(), tried.end(),
                                   [](const Shares& one) { return !one.shares.empty(); });
    if (std::abs(ibnr) < 0.005) return *used;
    if (used != tried.begin()) fallen_back_[{tried[0].basis, used->basis}].push_back(origin.label);
    if (used == tried.begin() && ibnr < 0) negative_ibnr_.push_back(origin.label);
    if (has_negative(&UnitAmounts::premiums, i) || has_negative(&UnitAmounts::case_reserves, i))
      negative_bases_.push_back(origin.label);
    return *used;
  }

  [[nodiscard]] Remarks remarks() const {
    Remarks all;
    const bool lacks_premiums = basis_ != IbnrBasis::case_reserves && !has(&UnitAmounts::premiums);
    const bool lacks_case = basis_ != IbnrBasis::premium && !has(&UnitAmounts::case_reserves);
    if (lacks_premiums || lacks_case) {
      all.add(Code::allocation_lacks_basis, "The units have no ",
              lacks_premiums ? "premiums" : "case reserves", " to spread the IBNR by.");
    }
    for (const auto& [bases, labels] : fallen_back_) {
      all.add(Code::allocation_fell_back, "The IBNR of origin ", at_origins(labels),
              " cannot be spread by ", bases.first, ", so it goes by ", bases.second, ".");
    }
    if (!negative_ibnr_.empty() && basis_ != IbnrBasis::case_reserves) {
      all.add(Code::allocation_fell_back, "The IBNR of origin ", at_origins(negative_ibnr_),
              " is negative, so it is spread by case reserves.");
    }
    if (!negative_bases_.empty()) {
      all.add(Code::negative_allocation_basis, "In origin ", at_origins(negative_bases_),
              ", a unit's premium or case reserve is negative. It counts as zero in spreading the "
              "IBNR.");
    }
    return all;
  }

  const std::vector<Reserve<>>* origins_;
  const std::vector<UnitAmounts>* units_;
  IbnrBasis basis_;
  std::optional<double> premium_weight_;
  std::vector<double> overall_;  ///< Each unit's incurred.
  /// Origins, by the basis that was wanted and the one that was used.
  std::map<std::pair<std::string, std::string>, std::vector<std::string>> fallen_back_;
  std::vector<std::string> negative_ibnr_;
  std::vector<std::string> negative_bases_;
};

inline void check_unit_amounts(const UnitAmounts& unit, std::size_t origins) {
  const auto is_finite = [](double amount) { return std::isfinite(amount); };
  for (const std::vector<double>* list : {&unit.paid, &unit.case_reserves, &unit.premiums}) {
    if (list->empty()) continue;
    if (list->size() == origins && std::all_of(list->begin(), list->end(), is_finite)) continue;
    fail<InputError>(Code::mismatched_data, "unit ", in_quotes(unit.name),
                     " needs a finite amount for each of the ", origins, " origins.");
  }
}

RUNOFF_INLINE void check_ibnr_shares(const IbnrSharesOptions& options) {
  if (!options.premium_weight) return;
  if (options.basis.value_or(IbnrBasis::blend) != IbnrBasis::blend) {
    fail<OptionError>(Code::conflicting_options, mention("premium-weight"), " is for ",
                      mention("basis", "blend"), ".");
  }
  if (*options.premium_weight >= 0 && *options.premium_weight <= 1) return;
  fail<OptionError>(Code::out_of_range, mention("premium-weight"),
                    " is a fraction from 0 to 1, not ", *options.premium_weight, ".");
}

}  // namespace detail

RUNOFF_INLINE IbnrShares ibnr_shares(const std::vector<Reserve<>>& origins,
                                     const std::vector<UnitAmounts>& units,
                                     const IbnrSharesOptions& options) {
  using namespace detail;
  check_ibnr_shares(options);
  if (units.empty()) fail<InputError>(Code::empty_data, "there are no units to carry the IBNR.");
  for (const UnitAmounts& unit : units) check_unit_amounts(unit, origins.size());
  return IbnrSharing(origins, units, options).run();
}

}  // namespace runoff
