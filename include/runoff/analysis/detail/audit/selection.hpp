#pragma once

#include <runoff/analysis/detail/audit/methods.hpp>

/// From the methods' ultimates to the selected reserves, at the end of the data.
namespace runoff::detail::audit {

/// Columns by origin. One that the line has no use for has no rows.
struct SelectionBlocks {
  std::vector<Block> weights = {};  ///< For each method that was fitted.
  Block paid = {};
  Block case_reserves = {};
  Block reserves = {};
  Block capped_reserves = {};  ///< The same as `reserves`, unless the line has parts.
  bool is_all_weighted = true;
};

class SelectionSection {
 public:
  /// Both must outlive it.
  SelectionSection(const LineSheet& sheet, const std::vector<MethodBlocks>& methods)
      : sheet_(&sheet), methods_(&methods), to_date_(no_payments(sheet.line->experience)) {}

  SelectionBlocks add() {
    page().section("Selection");
    if (!methods_->empty()) add_weights();
    page().caption("Selected ultimates");
    page().note(
        "The weighted ultimate is what is paid, plus each weight times its method's ultimate less "
        "that.");
    if (parts() != nullptr) {
      page().note(
          "What is apart is from runoff's reserves for large claims' excess and for events.");
      page().qualify("formulas, but for large claims and events");
    }
    Columns table(page(), "origin", sheet_->labels(), Columns::Total::with);
    add_to_date(table);
    const Block weighted =
        table.add_summed("weighted ultimate", [&](Index i) { return weighted_at(i); });
    add_by_hand(table);
    const Block ultimates =
        table.add_summed("selected ultimate", [&](Index i) { return selected_at(i, weighted[i]); });
    blocks_.reserves =
        table.add_summed("reserve", [&](Index i) { return ultimates[i] - blocks_.paid[i]; });
    blocks_.capped_reserves = blocks_.reserves;
    if (parts() != nullptr) {
      blocks_.capped_reserves = table.add_summed(
          "of which capped", [&](Index i) { return blocks_.reserves[i] - reserves_apart_[i]; });
    }
    table.add_words("basis", [&](Index i) {
      return with_reason(sheet_->line->bases.at(i), sheet_->selection(i).reason);
    });
    return blocks_;
  }

 private:
  [[nodiscard]] Page& page() const { return *sheet_->page; }
  [[nodiscard]] const LineParts* parts() const { return sheet_->line->parts.get(); }

  void add_weights() {
    page().caption("The methods' ultimates and weights");
    Columns table(page(), "origin", sheet_->labels());
    for (const MethodBlocks& one : *methods_) {
      ultimates_.push_back(table.add(one.method->name + ": ultimate", Shown::amount,
                                     [&](Index i) { return one.ultimates[i]; }));
    }
    for (const MethodBlocks& one : *methods_) {
      blocks_.weights.push_back(
          table.add(one.method->name + ": weight", Shown::percent,
                    [&](Index i) { return judged(one.method->weights.at(i)); }));
    }
    table.add("sum of weights", Shown::percent, [&](Index i) {
      return sum(blocks_.weights[0].part(i, 0, 1, std::ssize(*methods_)));
    });
    table.add_words("reason", [&](Index i) { return sheet_->selection(i).reason; });
  }

  void add_to_date(Columns& table) {
    if (parts() != nullptr) {
      const auto& apart = parts()->apart.origins;
      paid_apart_ = table.add_summed("paid apart",
                                     [&](Index i) { return datum(apart[i].latest.value_or(0)); });
      reserves_apart_ =
          table.add_summed("reserve apart", [&](Index i) { return carried(apart[i].reserve); });
    }
    blocks_.paid = table.add_summed("paid", [&](Index i) {
      return sheet_->paid().latest(i) + (parts() != nullptr ? paid_apart_[i] : Formula(0));
    });
    if (!sheet_->data.contains(Measure::incurred)) return;
    blocks_.case_reserves = table.add_summed("case reserves", [&](Index i) {
      const auto open = to_date_.case_reserves(i);
      const Formula gap = sheet_->data.at(Measure::incurred).latest(i) - sheet_->paid().latest(i);
      return open && page().agree(gap.value, *open) ? Entry(gap) : datum(open);
    });
  }

  [[nodiscard]] Formula weighted_at(Index i) const {
    const Formula paid = parts() != nullptr ? sheet_->paid().latest(i) : blocks_.paid[i];
    Formula ultimate = blocks_.paid[i];
    for (std::size_t m = 0; m < ultimates_.size(); ++m)
      ultimate = ultimate + (blocks_.weights[m][i] * (ultimates_[m][i] - paid));
    return parts() != nullptr ? ultimate + reserves_apart_[i] : ultimate;
  }

  void add_by_hand(Columns& table) {
    const auto add = [&](const char* heading, Shown shown, std::optional<double> Selection::* key) {
      const auto& all = sheet_->line->selections;
      const auto has_key = [&](const auto& one) { return (one.second.*key).has_value(); };
      if (std::none_of(all.begin(), all.end(), has_key)) return Block();
      return table.add(heading, shown, [&](Index i) {
        const auto& value = sheet_->selection(i).*key;
        return value ? judged(value) : Entry();
      });
    };
    set_ultimates_ = add("ultimate by hand", Shown::amount, &Selection::ultimate);
    set_ibnr_ = add("IBNR by hand", Shown::amount, &Selection::ibnr);
    set_ratios_ = add("loss ratio by hand", Shown::percent, &Selection::loss_ratio);
    if (set_ratios_.rows == 0) return;
    premiums_ = table.add("premium of the part reserved", Shown::amount, [&](Index i) {
      return set_ratios_.has(i, 0) ? datum(sheet_->saved->origins.at(i).premium) : Entry();
    });
  }

  [[nodiscard]] Formula formula_at(Index i, const Formula& weighted) const {
    if (set_ultimates_.has(i, 0)) return set_ultimates_[i];
    if (set_ratios_.has(i, 0)) return set_ratios_[i] * premiums_[i];
    if (!set_ibnr_.has(i, 0)) return weighted;
    const Formula open = blocks_.case_reserves.has(i, 0) ? blocks_.case_reserves[i] : Formula(0);
    return blocks_.paid[i] + open + set_ibnr_[i];
  }

  /// A held ultimate has a basis other than its selection's.
  Entry selected_at(Index i, const Formula& weighted) {
    const LineReview& line = *sheet_->line;
    const double reserve = line.early_close ? line.early_close->origins.at(i).reserve_at_data_to
                                            : line.selected.origins.at(i).reserve;
    const double wanted = to_date_.latest(i).value_or(0) + reserve;
    const bool is_held = line.bases.at(i) != basis_of(sheet_->selection(i));
    Entry entry = is_held ? carried(wanted) : page().checked(formula_at(i, weighted), wanted);
    const bool is_value = entry.role == Role::carried;
    if (is_value) page().qualify(is_held ? "values, held from the last review" : "partly values");
    if (is_value || sheet_->selection(i).by_hand()) blocks_.is_all_weighted = false;
    return entry;
  }

  const LineSheet* sheet_;
  const std::vector<MethodBlocks>* methods_;
  Forecast<> to_date_;
  SelectionBlocks blocks_;
  std::vector<Block> ultimates_;
  Block paid_apart_;
  Block reserves_apart_;
  Block set_ultimates_;
  Block set_ibnr_;
  Block set_ratios_;
  Block premiums_;
};

}  // namespace runoff::detail::audit
