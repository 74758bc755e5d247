#pragma once

#include <numeric>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/lists.hpp>
#include <runoff/io/detail/drawing/sections.ipp>
#include <runoff/io/portfolio_tables.hpp>
#include <runoff/io/report.hpp>

namespace runoff {
namespace detail {

class ReportPage : public Sections {
 public:
  ReportPage(const Review& review, const std::string& title, const Spelling& spelling)
      : Sections(title, review.lead() ? review.lead()->summary.total.reserve : 0, spelling),
        review_(&review) {
    add_headline();
    warnings(review.remarks());
    add_methods();
    add_data();
    if (const auto& lead = review.lead()) {
      add_origins(*lead);
      if (const auto* bridge = find_named(lead->details, "bridge")) add_bridge(bridge->table);
      add_cash_flow(lead->cash_flow);
      add_values(*lead);
    }
    add_distribution();
    add_diagnostics();
    add_all_notes();
  }

 private:
  void add_headline() {
    const Axes& axes = review_->increments().axes();
    const auto valuation = axes.valuation();
    element("p", text(counted(axes.origins(), "origin"), " and ", counted(axes.lags(), "lag"),
                      valuation ? ", valued at the end of " + to_string(*valuation) : "", "."));
    const auto& lead = review_->lead();
    if (!lead) return element(R"(p class="lead")", "No method could be fitted.");
    const auto& total = lead->summary.total;
    std::string answer = "The reserve is " + amount(total.reserve);
    if (total.se) answer += ", with a prediction error of " + amount(*total.se);
    answer += ".";
    if (!review_->warnings().empty()) answer += " Read the warnings below before using it.";
    element(R"(p class="lead")", answer);

    std::string method = lead->summary.method;
    if (!lead->description.empty()) method = text(lead->description, " (", method, ")");
    element("p", text("Method: ", method, "."));
  }

  void add_methods() {
    section("Methods side by side",
            "Whiskers reach 1.645 standard errors, which is 90% of a normal distribution.");
    add_unlike_tails();
    std::vector<Reserve<>> bars;
    for (const auto& [name, result, error] : review_->methods()) {
      if (!result) continue;
      bars.push_back(result->total);
      bars.back().label = name;
    }
    if (!bars.empty()) {
      table(methods_table(*review_), "reserve");
      picture(plot_reserves(bars, "Total reserve"));
    }
    list(remarks_on_methods());
  }

  void add_unlike_tails() {
    std::vector<std::string> with_tail;
    std::vector<std::string> without;
    for (std::size_t k = 0; k < review_->methods().size(); ++k) {
      const auto& method = review_->methods()[k];
      if (method.result) (review_->tails()[k] != 0 ? with_tail : without).push_back(method.name);
    }
    if (with_tail.empty() || without.empty()) return;
    element(R"(p class="note")",
            text("These are not like for like. There is a tail beyond the last lag in ",
                 listed(with_tail), ", and none in ", listed(without), "."));
  }

  /// Why any is missing, and the warnings that are not at the top of the page.
  [[nodiscard]] Remarks remarks_on_methods() const {
    const Remarks shown = review_->remarks().warnings();
    Remarks remarks;
    for (const auto& method : review_->methods()) {
      if (method.result) {
        const Remarks own = remarks_of(*method.result).warnings();
        remarks.merge(own.other_than(shown), message_of(method.name, ": "));
      } else {
        remarks.add(Code::method_not_shown, method.name, " cannot be fitted. ", method.reason());
      }
    }
    return remarks;
  }

  void add_data() {
    const auto& ratios = review_->link_ratios();
    section("Cumulative amounts", "Darker cells are larger.");
    add_map(triangle_map(ratios.triangle()));
    add_link_ratios("Link ratios", ratios);
    std::vector<std::pair<std::string, NamedTables>> fits;
    if (const auto& lead = review_->lead()) fits.emplace_back(lead->summary.method, lead->details);
    add_factors("Development factors", factor_selection_table(ratios.triangle(), fits));
  }

  void add_origins(const Review::Lead& lead) {
    section("The reserve by origin",
            "Cumulative amounts by lag: the past in black, the forecast dashed, and a band of "
            "1.645 standard errors.");
    Table reserves = to_table(lead.summary);
    if (lead.one_year) add_one_year(reserves, *lead.one_year);
    picture(plot_development(review_->link_ratios().triangle(), lead.curves));
    table(reserves, "reserve");
  }

  /// Pictures of the total, and of those of the latest 48 origins that have a reserve.
  void add_bridge(const Table& bridge) {
    const Table::Column* reserves = bridge.find("reserve");
    if (reserves == nullptr || bridge.find("chain_ladder") == nullptr) return;
    section("From chain ladder to the consensus",
            "Each step is the change in the reserve when one more thing is allowed for, so the "
            "steps add up. Orange raises the reserve, and blue lowers it. Each picture has its own "
            "scale.");
    picture(plot_bridge(bridge));
    table(bridge, "reserve");
    const std::size_t origins = bridge.rows() - 1;
    add(R"(<div class="pair">)");
    for (std::size_t k = origins - std::min<std::size_t>(origins, 48); k < origins; ++k) {
      if (reserves->numbers[k] != 0) add(plot_bridge(bridge, bridge.columns()[0].words[k]));
    }
    add("</div>\n");
  }

  void add_cash_flow(const CashFlow<>& flow) {
    if (const Measure measure = review_->increments().axes().measure(); measure == Measure::paid) {
      section("Cash flow", "The reserve by future calendar period, undiscounted.");
    } else {
      section("Emergence", text("The movement of the ", name_of(measure),
                                " triangle by future calendar period. These are not payments."));
    }
    picture(plot_cash_flow(flow));
    table(to_table(flow), "reserve");
  }

  /// The present value and the risk margin.
  void add_values(const Review::Lead& lead) {
    const RiskMarginOptions& options = review_->margin_options();
    if (lead.discounted) {
      section("Present value",
              "Discounted " + describe(options.discount, review_->increments().axes()).value + ".");
      table(reserve_table("origin", {reserve_row("total", *lead.discounted)}, std::nullopt,
                          ReserveColumns::future_only),
            "reserve");
    }
    const auto& margin = lead.margin.result;
    if (!margin) return section("Risk margin", "There is none: " + spelled(lead.margin.reason()));
    section("Risk margin", text("It is ", amount(margin->margin), ", at ", describe(options), "."));
    table(to_table(*margin));
  }

  void add_distribution() {
    const auto& [name, draws, error] = review_->draws();
    if (!draws) {
      const Message why = message_of(name, " cannot be simulated. ", review_->draws().reason());
      return section("Simulated distribution",
                     error.empty() ? "No method could be simulated." : spelled(why));
    }
    section("Simulated distribution",
            text("The total reserve in ", grouped(static_cast<double>(draws->replicates()), 0),
                 " replicates of ", name, ". The risk adjustment is the quantile less the mean."));
    add_histogram(draws->total());
    table(risk_table(draws->total(), {0.75, 0.95, 0.995}), "quantile");
  }

  void add_diagnostics() {
    const auto& residuals = review_->residuals().result;
    if (residuals && !residuals->cells.empty()) {
      add_residuals(review_->residuals().name, *residuals);
    } else {
      section("Residuals", "No method left any residuals.");
    }
    add_tests(review_->link_ratios());
    if (const auto& lead = review_->lead()) add_latest_diagonal(lead->latest_diagonal);
  }

  void add_latest_diagonal(const Attempt<std::vector<ActualAndExpected>>& lines) {
    if (!lines.result) {
      return section(
          "Actual against expected",
          text("One period earlier, ", lines.name, " had no forecast. ", spelled(lines.reason())));
    }
    section("Actual against expected", text("The latest diagonal's increments, against what ",
                                            lines.name, " forecast one period earlier."));
    table(to_table(*lines.result));
  }

  void add_all_notes() {
    element("h2", "Conventions and notes");
    const Remarks& shared = review_->increments().remarks();
    list(shared);
    for (const auto& [name, result, error] : review_->methods()) {
      if (result) add_notes("Method " + name, result->conventions, remarks_of(*result), shared);
    }
    if (const auto& draws = review_->draws().result)
      add_notes("The simulation", summary(*draws).conventions, draws->remarks(), shared);
  }

  const Review* review_;
};

inline void add_comparison(Page& page, const std::vector<Backtest>& tests) {
  page.section("Methods side by side",
               "Each forecast was made from an earlier valuation. Lower is better for the errors "
               "and the CRPS. Ranges that are right have ks under its critical value, a coverage "
               "of 90%, and 0.5% of outcomes above their 99.5% quantile.");
  page.table(comparison_table(tests));
  if (tests.size() < 2) return;
  const auto common = on_common_segments(tests);
  if (common.empty() || common[0].segments.size() >= tests[0].segments.size()) return;
  page.section("On the triangles in common",
               "Some methods refused some triangles, so only these rows compare like with like.");
  page.table(comparison_table(common));
}

inline void add_percentiles(Page& page, const Backtest& test) {
  const BacktestPercentiles all(test.segments);
  if (all.totals.empty()) return;
  page.section("Percentiles of the outcomes under " + test.method,
               "Right ranges follow the diagonal, and for the totals stay between the dashed "
               "lines. Points above it mean forecasts that were too low. A curve that is flat at "
               "both ends means ranges that were too narrow.");
  page.add(R"(<div class="three">)" + plot_percentiles(all.totals, "Totals") +
           plot_percentiles(all.origins, "Origins") +
           plot_percentiles(all.next_years, "The next year") + "</div>\n");
}

}  // namespace detail

RUNOFF_INLINE Table methods_table(const Review& review) {
  std::vector<detail::ReserveRow> rows;
  std::vector<double> tails;
  for (std::size_t k = 0; k < review.methods().size(); ++k) {
    const auto& method = review.methods()[k];
    if (!method.result) continue;
    rows.push_back({method.name, method.result->total});
    tails.push_back(review.tails()[k]);
  }
  Table table = detail::reserve_table("method", rows, std::nullopt);
  if (std::any_of(tails.begin(), tails.end(), [](double tail) { return tail != 0; }))
    table.add("reserve_in_tail", [&](std::size_t k) { return tails[k]; });
  return table;
}

RUNOFF_INLINE std::string to_html(const Table& table) {
  detail::ColumnBlock columns(table.numeric().size());
  std::iota(columns.begin(), columns.end(), 0);
  return detail::HtmlTable(table).markup(columns);
}

RUNOFF_INLINE std::string to_html(const Review& review, const std::string& title,
                                  const Spelling& spelling) {
  return detail::ReportPage(review, title, spelling).html();
}

RUNOFF_INLINE std::string to_html(const std::vector<Backtest>& tests, const std::string& title,
                                  const Spelling& spelling) {
  Remarks remarks;
  for (const Backtest& test : tests) remarks.merge(remarks_of(test), message_of(test.method, ": "));
  Remarks notes;
  for (const Remark& remark : remarks) {
    if (remark.level == RemarkLevel::note) notes.add(remark);
  }

  detail::Page page(title, spelling);
  page.warnings(remarks);
  detail::add_comparison(page, tests);
  for (const Backtest& test : tests) detail::add_percentiles(page, test);
  if (!notes.empty()) page.element("h2", "Notes");
  page.list(notes);
  return page.html();
}

RUNOFF_INLINE std::string with_provenance(std::string page, const Provenance& provenance) {
  const std::string section = detail::text("<h2>What made this report</h2>\n<div class=\"wide\">",
                                           to_html(provenance_table(provenance)), "</div>\n");
  return page.insert(std::min(page.rfind("</body>"), page.size()), section);
}

}  // namespace runoff
