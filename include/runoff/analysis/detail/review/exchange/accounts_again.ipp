#pragma once

#include <runoff/analysis/detail/review/accounts/line_periods.ipp>
#include <set>

/// The last review's accounts at today's exchange rates, from running it at both sets of rates.
namespace runoff::detail::ifrs17 {

/// The lines whose run at the last rates says nothing, as their single claims are not saved.
struct KnownOnlyToday {
  std::set<std::string> gross = {};
  std::set<std::string> ceded = {};
};

/// Only the difference between the runs counts, so that a new choice of range is no exchange.
class AccountsAgain {
 public:
  /// All must outlive it. `last` is as it was reported.
  AccountsAgain(const SavedReview& last, const SavedAccounts& before, const SavedAccounts& after,
                const KnownOnlyToday& unknown)
      : last_(&last),
        saved_(&last.accounts.value()),
        before_(&before),
        after_(&after),
        unknown_(&unknown) {}

  [[nodiscard]] SavedAccounts restated() const {
    SavedAccounts all;
    std::vector<std::string> names;
    for (const auto& one : after_->lines) {
      if (!saved_->lines.contains(one.first)) continue;
      all.lines[one.first] = line(one.first);
      names.push_back(one.first);
    }
    const auto total = [](const SavedAccounts& one) { return one.risk_adjustment; };
    all.risk_adjustment = margins(all, names, names_in(last_->lines), total);
    for (const auto& one : after_->groups) {
      const auto own = [&](const SavedAccounts& of) {
        return of.groups.at(one.first).risk_adjustment;
      };
      const std::vector<std::string>& lines = one.second.lines;
      all.groups[one.first] = {lines, margins(all, lines, saved_->groups.at(one.first).lines, own)};
    }
    return all;
  }

 private:
  using Margins = SavedAccounts::Margins;

  static double moved(double saved, double before, double after) {
    return saved * before > 0 ? saved * after / before : saved + after - before;
  }

  /// Stated cessions are not run again.
  [[nodiscard]] bool is_stated(const std::string& name) const {
    const auto& ceded = last_->cessions;
    return ceded && ceded->lines.contains(name) && ceded->lines.at(name).is_stated;
  }

  [[nodiscard]] SavedAccounts::Line line(const std::string& name) const {
    const SavedAccounts::Line& saved = saved_->lines.at(name);
    const SavedAccounts::Line& after = after_->lines.at(name);
    const auto& gross = unknown_->gross.contains(name) ? saved : before_->lines.at(name);
    const auto& ceded = unknown_->ceded.contains(name) ? saved : before_->lines.at(name);
    SavedAccounts::Line own{saved.origins};
    const auto move_flows = [&](std::vector<double> SavedAccounts::Origin::* flows,
                                const SavedAccounts::Line& before) {
      for (auto& [label, origin] : own.origins) {
        if (!after.origins.contains(label) || !before.origins.contains(label)) continue;
        add_payments(origin.*flows, before.origins.at(label).*flows, -1);
        add_payments(origin.*flows, after.origins.at(label).*flows, 1);
      }
    };
    const Margins& then = saved.risk_adjustment;
    Margins& now = own.risk_adjustment;
    move_flows(&SavedAccounts::Origin::gross, gross);
    now.gross = moved(then.gross, gross.risk_adjustment.gross, after.risk_adjustment.gross);
    if (is_stated(name)) {
      now.ceded = then.gross == 0 ? then.ceded : then.ceded * now.gross / then.gross;
      return own;
    }
    move_flows(&SavedAccounts::Origin::ceded, ceded);
    move_flows(&SavedAccounts::Origin::defaulted, ceded);
    now.ceded = moved(then.ceded, ceded.risk_adjustment.ceded, after.risk_adjustment.ceded);
    return own;
  }

  /// Of some lines together, which `of` gives. The share of their sum that diversification leaves
  /// moves as it does between the runs. `reported` has also those that have gone.
  template <std::invocable<const SavedAccounts&> Of>
  [[nodiscard]] Margins margins(const SavedAccounts& restated,
                                const std::vector<std::string>& lines,
                                const std::vector<std::string>& reported, const Of& of) const {
    const auto side = [&](double Margins::* figure, bool is_as_run) {
      const auto left = [&](const SavedAccounts& one, const std::vector<std::string>& names) {
        const double sum = sum_of_margins(one, names).*figure;
        return sum == 0 ? 1 : of(one).*figure / sum;
      };
      double share = left(*after_, lines);
      if (!is_as_run || lines.size() != reported.size())
        share += left(*saved_, reported) - left(*before_, lines);
      return share * sum_of_margins(restated, lines).*figure;
    };
    const auto has_any = [&](const std::set<std::string>& names) {
      return std::any_of(lines.begin(), lines.end(),
                         [&](const auto& name) { return names.contains(name); });
    };
    const bool any_stated =
        std::any_of(lines.begin(), lines.end(), [&](const auto& one) { return is_stated(one); });
    return {side(&Margins::gross, has_any(unknown_->gross)),
            side(&Margins::ceded, has_any(unknown_->ceded) && !any_stated)};
  }

  const SavedReview* last_;
  const SavedAccounts* saved_;
  const SavedAccounts* before_;
  const SavedAccounts* after_;
  const KnownOnlyToday* unknown_;
};

}  // namespace runoff::detail::ifrs17
