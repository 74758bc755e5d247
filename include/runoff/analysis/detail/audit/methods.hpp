#pragma once

#include <runoff/analysis/detail/audit/projections.hpp>

/// A method's part of a sheet. It is in formulas only if they give runoff's figure in every cell.
namespace runoff::detail::audit {

struct MethodBlocks {
  const MethodResult* method = nullptr;
  Block whole = {};              ///< The future increments of whole origins, by lag.
  std::vector<Block> owed = {};  ///< For each origin, the row of those that are reserved for.
  Block reserves = {};
  Block ultimates = {};
};

class MethodSection {
 public:
  /// Both must outlive it. The method was fitted.
  MethodSection(const LineSheet& sheet, const MethodResult& method)
      : sheet_(&sheet),
        data_(&sheet.data.at(method.measure)),
        fit_(method.fit.value()),
        reserved_(sheet.is_elapsed() ? fit_.forecast().elapsed_part() : fit_.forecast()),
        unfinished_(sheet.is_elapsed() ? fit_.forecast().first_unfinished() : sheet.origins()),
        width_(std::max(sheet.lags() + 1, reserved_.lags())),
        blocks_{&method} {}

  MethodBlocks add() {
    if (auto live = page().tried([&] { return in_formulas(); })) return *live;
    std::string source = "runoff's method " + fit_.method();
    if (blocks_.method->held) source = "the pattern and priors that are held from the last review";
    page().note("These are values, from " + source + ". They do not follow the data above.");
    page().qualify("values, from " + source);
    return in_values();
  }

 private:
  [[nodiscard]] Page& page() const { return *sheet_->page; }

  [[nodiscard]] Words unfinished_labels() const {
    return {sheet_->labels().begin() + unfinished_, sheet_->labels().end()};
  }

  std::optional<MethodBlocks> in_formulas() {
    const std::optional<Projected> projected = add_projection(*sheet_, *data_, fit_);
    if (!projected) return std::nullopt;
    add_increments(*projected);
    if (unfinished_ < sheet_->origins()) add_exposure_so_far(*projected);
    if (!gives_every_cell()) return std::nullopt;
    return with_ultimates();
  }

  MethodBlocks in_values() {
    const auto cell_of = [](const Forecast<>& forecast, Index i, Index j) {
      return forecast.has(i, j) ? carried(forecast(i, j)) : Entry();
    };
    add_whole([&](Index i, Index j) { return cell_of(fit_.forecast(), i, j); });
    if (unfinished_ < sheet_->origins())
      add_owed([&](Index k, Index j) { return cell_of(reserved_, unfinished_ + k, j); });
    return with_ultimates();
  }

  template <std::invocable<Index, Index> Source>
  void add_whole(const Source& entry_at) {
    page().caption("Future increments");
    blocks_.whole = sheet_->grid(sheet_->lag_headings(width_));
    blocks_.whole.fill(entry_at);
    blocks_.owed.clear();
    for (Index i = 0; i < sheet_->origins(); ++i) blocks_.owed.push_back(blocks_.whole.row(i));
  }

  /// The source counts the origins from the first that has not ended.
  template <std::invocable<Index, Index> Source>
  void add_owed(const Source& entry_at) {
    page().caption("Future increments for the exposure so far");
    page().headings("origin", sheet_->lag_headings(width_));
    const Block rows = page().rows(unfinished_labels(), width_, Shown::amount);
    rows.fill(entry_at);
    for (Index k = 0; k < rows.rows; ++k) blocks_.owed[unfinished_ + k] = rows.row(k);
  }

  void add_increments(const Projected& projected) {
    const std::vector<double> given = tail_shares(fit_);
    Block shares;
    if (!given.empty()) {
      page().caption("The tail is paid over several periods");
      shares = page().row("share in each", std::ssize(given), Shown::percent,
                          [&](Index k) { return judged(given[k]); });
    }
    const Index tail = sheet_->lags();
    add_whole([&](Index i, Index j) -> Entry {
      if (j < reserved_.first_lag(i)) return {};
      if (j < tail || (j == tail && given.empty())) return projected.increment(i, j);
      const Index k = j - std::max(tail, sheet_->axes().age(i));
      if (k < 0 || k >= shares.columns) return {};
      return projected.increment(i, tail) * shares[k];
    });
  }

  /// The reserve's floor, if there is one.
  Block add_floors(Columns& table) const {
    const auto& least = reserved_.axes().exposure().least_ibnr;
    if (!least) return {};
    const bool is_paid = blocks_.method->measure == Measure::paid;
    const Block ibnr =
        table.add("least IBNR", Shown::amount, [&](Index /*row*/) { return judged(least); });
    if (!is_paid) return ibnr;
    const Block open = table.add("case reserves", Shown::amount, [&](Index k) {
      return datum(reserved_.case_reserves(unfinished_ + k).value_or(0));
    });
    return table.add("least reserve", Shown::amount, [&](Index k) { return ibnr[k] + open[k]; });
  }

  /// As `Forecast::elapsed_part`.
  void add_exposure_so_far(const Projected& projected) {
    page().caption("An origin that has not ended has the ultimate C + (s - b) P");
    page().note(
        "Its increments shrink in proportion. What that cannot do is spread by their sizes.");
    Columns table(page(), "origin", unfinished_labels());
    const auto add = [&](const char* heading, Shown shown, const std::function<Entry(Index)>& of) {
      return table.add(heading, shown, [&](Index k) { return of(unfinished_ + k); });
    };
    const Block whole = blocks_.whole.part(unfinished_, 0, sheet_->origins() - unfinished_, width_);
    const Block s = add("exposure passed, s", Shown::percent,
                        [&](Index i) { return datum(reserved_.axes().elapsed(i)); });
    const Block b = add("developed, b", Shown::percent, projected.developed);
    const Block prior = add("prior, P", Shown::amount, projected.prior);
    const Block sums =
        table.add("sum of increments", Shown::amount, [&](Index k) { return sum(whole.row(k)); });
    const Block all = table.add("sum of their sizes", Shown::amount,
                                [&](Index k) { return sum_of_products({sizes(whole.row(k))}); });
    const Block floors = add_floors(table);
    const Block owed = table.add("reserve, (s - b) P", Shown::amount, [&](Index k) {
      const Formula plain = when(is_zero(all[k]), 0, (s[k] - b[k]) * prior[k]);
      return floors.rows > 0 ? larger(plain, floors[k]) : plain;
    });
    const Block kept = table.add("proportion", Shown::percent, [&](Index k) {
      return smaller(1, larger(0, ratio_or(owed[k], sums[k], 1)));
    });
    const Block rest = table.add("left to spread", Shown::amount,
                                 [&](Index k) { return owed[k] - (kept[k] * sums[k]); });
    add_owed([&](Index k, Index j) -> Entry {
      if (!whole.has(k, j)) return {};
      const double if_none = j == reserved_.first_lag(unfinished_ + k) ? 1 : 0;
      return (kept[k] * whole(k, j)) + (rest[k] * ratio_or(size(whole(k, j)), all[k], if_none));
    });
  }

  [[nodiscard]] bool gives_every_cell() const {
    for (Index i = 0; i < sheet_->origins(); ++i) {
      for (Index j = 0; j < width_; ++j) {
        const double wanted = reserved_.has(i, j) ? reserved_(i, j) : 0;
        if (!page().agree(blocks_.owed[i][j].value, wanted)) return false;
      }
    }
    return true;
  }

  MethodBlocks with_ultimates() {
    page().caption("Ultimates");
    Columns table(page(), "origin", sheet_->labels(), Columns::Total::with);
    const Block latest = table.add_summed(
        text(name_of(blocks_.method->measure), " to date"),
        [&](Index i) { return page().checked(data_->latest(i), reserved_.latest(i).value_or(0)); });
    blocks_.reserves = table.add_summed("to come", [&](Index i) { return sum(blocks_.owed[i]); });
    blocks_.ultimates =
        table.add_summed("ultimate", [&](Index i) { return latest[i] + blocks_.reserves[i]; });
    return blocks_;
  }

  const LineSheet* sheet_;
  const DataBlock* data_;
  AnyFit fit_;
  Forecast<> reserved_;
  Index unfinished_;  ///< The first origin that is reserved only in part.
  Index width_;
  MethodBlocks blocks_;
};

/// A section for each method, and the blocks of those that were fitted.
inline std::vector<MethodBlocks> add_methods(const LineSheet& sheet) {
  std::vector<MethodBlocks> all;
  for (const MethodResult& method : sheet.line->methods) {
    sheet.page->section("Method " + method.name);
    note_judgements(sheet, "method " + method.name);
    if (method.fit) {
      all.push_back(MethodSection(sheet, method).add());
    } else {
      sheet.page->note("It cannot be fitted: " + method.error);
      sheet.page->qualify("not fitted");
    }
  }
  return all;
}

}  // namespace runoff::detail::audit
