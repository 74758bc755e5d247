#pragma once

#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/ledger/balances.ipp>

/// The step of allocation in a whole review, which has its cessions by then.
namespace runoff::detail {

/// A line's units in the order of their names, with their figures for each of its origins.
class LineUnits {
 public:
  /// The line must outlive it.
  LineUnits(const LineReview& line, const AllocationChoice& choice) : line_(&line) {
    const auto book = choice.units.find(line.name);
    if (book == choice.units.end())
      fail<OptionError>(Code::missing_data, "there are no units to carry the IBNR.");
    for (const BookSegment& unit : book->second) add_claims(unit);
    check_claims();
    const auto given = choice.premiums.find(line.name);
    if (given == choice.premiums.end()) {
      add_own_premiums(book->second);
    } else {
      add_premiums(given->second);
    }
  }

  [[nodiscard]] std::vector<UnitAmounts> amounts() const {
    std::vector<UnitAmounts> all;
    for (const auto& one : units_) all.emplace_back(one.second).name = one.first;
    return all;
  }
  [[nodiscard]] const Remarks& remarks() const { return remarks_; }

 private:
  using Figure = std::vector<double> UnitAmounts::*;

  [[nodiscard]] const std::vector<std::string>& labels() const {
    return line_->experience.axes().labels().origins;
  }

  /// An origin that the line lacks is left out.
  void add(std::vector<double>& amounts, const std::string& label, double amount) const {
    amounts.resize(labels().size());
    const Index i = position_of_origin(labels(), label);
    if (i < std::ssize(amounts)) amounts[i] += amount;
  }

  void add_claims(const BookSegment& unit) {
    const Forecast<> to_date = no_payments(unit.experience);
    UnitAmounts& own = units_[unit.name];
    for (Index i = 0; i < to_date.origins(); ++i) {
      const std::string& label = to_date.axes().origin_label(i);
      add(own.paid, label, to_date.latest(i).value_or(0));
      if (const auto open = to_date.case_reserves(i)) add(own.case_reserves, label, *open);
    }
  }

  void add_premiums(const OriginValues& premiums) {
    const std::size_t count = premiums.values.size();
    if (premiums.segments.size() != count || premiums.origins.size() != count)
      fail<OptionError>(Code::mismatched_data, "each premium needs its unit and its origin.");
    for (std::size_t k = 0; k < count; ++k)
      add(units_[premiums.segments[k]].premiums, premiums.origins[k], premiums.values[k]);
    std::vector<std::string> lacking;
    for (const auto& [name, unit] : units_) {
      if (unit.premiums.empty()) lacking.push_back(in_quotes(name));
    }
    if (lacking.empty()) return;
    remarks_.add(Code::allocation_lacks_basis, "Unit ", listed(lacking),
                 " has claims, and no premium for the allocation. Spell it alike in both files, or "
                 "give it a premium of zero.");
  }

  /// A listing may repeat the whole line's premium on every unit's rows.
  void add_own_premiums(const Book& book) {
    const auto add_all = [&](std::vector<double>& amounts, const OriginValues& premiums) {
      for (std::size_t k = 0; k < premiums.origins.size(); ++k)
        add(amounts, premiums.origins[k], premiums.values.at(k));
    };
    std::vector<double> whole;
    add_all(whole, premiums_of_line(line_->experience, line_->name));
    for (const auto& [name, experience] : book)
      add_all(units_[name].premiums, premiums_of_line(experience, name));
    const auto lacks = [](const auto& unit) { return unit.second.premiums.empty(); };
    if (std::all_of(units_.begin(), units_.end(), lacks)) return;
    if (differing(&UnitAmounts::premiums, whole).empty()) return;
    for (auto& unit : units_) unit.second.premiums.clear();
    remarks_.add(Code::unit_premiums_unused,
                 "The units' premiums do not add up to the line's, so the IBNR is not spread by "
                 "them. Give the allocation a file of ",
                 mention("premiums"), " by unit.");
  }

  /// The origins in which the units do not add up to `whole`.
  [[nodiscard]] std::vector<std::string> differing(Figure figure,
                                                   const std::vector<double>& whole) const {
    std::vector<std::string> found;
    for (std::size_t i = 0; i < whole.size(); ++i) {
      double sum = 0;
      for (const auto& unit : units_) {
        if (!(unit.second.*figure).empty()) sum += (unit.second.*figure)[i];
      }
      if (std::abs(sum - whole[i]) > 0.005 + (1e-9 * std::abs(sum))) found.push_back(labels()[i]);
    }
    return found;
  }

  void check_claims() {
    const Forecast<> to_date = no_payments(line_->experience);
    std::vector<double> paid;
    std::vector<double> open;
    for (Index i = 0; i < to_date.origins(); ++i) {
      paid.push_back(to_date.latest(i).value_or(0));
      open.push_back(to_date.case_reserves(i).value_or(0));
    }
    warn_of("payments", differing(&UnitAmounts::paid, paid));
    warn_of("case reserves", differing(&UnitAmounts::case_reserves, open));
  }

  void warn_of(std::string_view what, const std::vector<std::string>& origins) {
    if (origins.empty()) return;
    remarks_.add(Code::units_do_not_add_up, "In origin ", at_origins(origins), ", the units' ",
                 what,
                 " do not add up to the line's, so their shares of the IBNR may be wrong. Each "
                 "claim must stay in one unit.");
  }

  const LineReview* line_;
  std::map<std::string, UnitAmounts> units_;
  Remarks remarks_;
};

inline AllocatedIbnr unit_in_origin(const UnitAmounts& unit, std::size_t origin) {
  AllocatedIbnr part{.unit = unit.name};
  if (!unit.premiums.empty()) part.premium = unit.premiums[origin];
  if (!unit.case_reserves.empty()) part.case_reserves = unit.case_reserves[origin];
  return part;
}

/// `balances` are the whole review's, so that the units add up to its total too.
inline void allocate_line(LineReview& line, SavedReview::Line& saved,
                          const LedgerBalances& balances, const AllocationChoice& choice) try {
  const LineUnits found(line, choice);
  const std::vector<UnitAmounts> units = found.amounts();
  const IbnrShares shares = ibnr_shares(line.selected.origins, units, choice.shares);
  for (std::size_t i = 0; i < saved.origins.size(); ++i) {
    const IbnrShares::Origin& origin = shares.origins[i];
    const auto spread = [&](bool is_ceded) {
      const LedgerPlace place = place_of_ibnr(line.name, saved.origins[i], is_ceded);
      return apportion(balances.contains(place) ? balances.at(place) : 0, origin.shares);
    };
    const std::vector<Cents> gross = spread(false);
    const std::vector<Cents> ceded = spread(true);
    for (std::size_t k = 0; k < units.size(); ++k) {
      AllocatedIbnr& part = line.allocated_ibnr.emplace_back(unit_in_origin(units[k], i));
      part.origin = saved.origins[i].label;
      part.ibnr = gross[k];
      if (line.cessions) part.ceded_ibnr = ceded[k];
      part.share = origin.shares[k];
      part.basis = origin.basis;
    }
  }
  saved.allocated_ibnr = line.allocated_ibnr;
  add_remarks(line.selected, found.remarks());
  add_remarks(line.selected, shares.remarks);
} catch (const OptionError& error) {
  fail_at(in_line(choice.source, line.name), error);
}

inline void add_allocation(BookReview& whole, const AllocationChoice& choice) {
  for (const std::string& name : choice.lines) {
    if (find_named(whole.lines, name) != nullptr || is_among(whole.left_out, name)) continue;
    fail<OptionError>(Code::unknown_name, no_such("line", name, names_in(whole.lines)));
  }
  const LedgerBalances balances = claims_balances(whole.saved);
  for (std::size_t k = 0; k < whole.lines.size(); ++k) {
    if (choice.lines.empty() || is_among(choice.lines, whole.lines[k].name))
      allocate_line(whole.lines[k], whole.saved.lines[k], balances, choice);
  }
}

}  // namespace runoff::detail
