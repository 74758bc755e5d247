#pragma once

#include <algorithm>
#include <numeric>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/detail/drawing/page.hpp>
#include <runoff/io/detail/drawing/sections.ipp>
#include <runoff/io/detail/drawing/svg.hpp>
#include <runoff/io/portfolio_tables.hpp>
#include <runoff/io/report.hpp>
#include <runoff/validation/backtest.hpp>
#include <string>
#include <vector>

namespace runoff {
namespace detail {

class ReportPage : public Sections {
 public:
  ReportPage(const Review& review, const std::string& title)
      : Sections(title, review.lead() ? review.lead()->summary.total.reserve : 0),
        review_(&review) {
    add_headline();
    warnings(review.warnings());
    add_methods();
    add_data();
    if (const auto& lead = review.lead()) add_lead(*lead);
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
    element(R"(p class="lead")",
            text("The reserve is ", amount(total.reserve),
                 total.se ? ", with a prediction error of " + amount(*total.se) : "", ".",
                 review_->warnings().empty() ? "" : " Read the warnings below before using it."));
    element("p", text("Method: ",
                      lead->description.empty()
                          ? lead->summary.method
                          : text(lead->description, " (", lead->summary.method, ")"),
                      "."));
  }

  void add_methods() {
    section("Methods side by side",
            "Whiskers reach 1.645 standard errors, which is 90% of a normal distribution.");

    std::vector<Reserve<>> bars;
    Notes remarks;
    const Notes shown = review_->warnings();
    for (const auto& [name, result, error] : review_->methods()) {
      if (!result) {
        remarks.push_back(text(name, " cannot be fitted. ", error));
        continue;
      }
      for (const auto& warning : result->warnings()) {
        if (std::find(shown.begin(), shown.end(), warning) == shown.end())
          remarks.push_back(prefixed(name + ": ", warning));
      }

      bars.emplace_back(result->total).label = name;
    }
    std::array<std::vector<std::string>, 2> by_tail;
    for (std::size_t k = 0; k < review_->methods().size(); ++k) {
      if (review_->methods()[k].result)
        by_tail.at(review_->tails()[k] != 0 ? 1 : 0).push_back(review_->methods()[k].name);
    }
    if (!by_tail[0].empty() && !by_tail[1].empty())
      element(R"(p class="note")",
              text("These are not like for like. There is a tail beyond the last lag in ",
                   listed(by_tail[1]), ", and none in ", listed(by_tail[0]), "."));

    if (!bars.empty()) {
      table(methods_table(*review_), "reserve");
      picture(plot_reserves(bars, "Total reserve"));
    }
    list(remarks);
  }

  void add_data() {
    const auto& ratios = review_->link_ratios();
    section("Cumulative amounts", "Darker cells are larger.");
    add_map(triangle_map(ratios.triangle()));
    add_link_ratios("Link ratios", ratios);
    const auto& lead = review_->lead();
    add_factors("Development factors",
                factor_selection_table(
                    ratios.triangle(),
                    {{lead ? lead->summary.method : "", lead ? lead->details : NamedTables{}}}));
  }

  void add_lead(const Review::Lead& lead) {
    section("The reserve by origin",
            "Cumulative amounts by lag: the past in black, the forecast dashed, and a band of "
            "1.645 standard errors.");
    Table reserves = to_table(lead.summary);
    if (lead.one_year) add_one_year(reserves, *lead.one_year);
    picture(plot_development(review_->link_ratios().triangle(), lead.curves));
    table(reserves, "reserve");
    if (const Measure measure = review_->increments().axes().measure(); measure == Measure::paid) {
      section("Cash flow", "The reserve by future calendar period, undiscounted.");
    } else {
      section("Emergence", text("The movement of the ", name_of(measure),
                                " triangle by future calendar period. These are not payments."));
    }
    picture(plot_cash_flow(lead.cash_flow));
    table(to_table(lead.cash_flow), "reserve");
    const RiskMarginOptions& options = review_->margin_options();
    if (lead.discounted) {
      section("Present value",
              "Discounted " + describe(options.discount, review_->increments().axes()).value + ".");
      table(reserve_table("origin", {reserve_row("total", *lead.discounted)}, std::nullopt,
                          ReserveColumns::future_only),
            "reserve");
    }
    const auto& margin = lead.margin.result;
    if (!margin) return section("Risk margin", "There is none: " + lead.margin.error);
    section("Risk margin", text("It is ", amount(margin->margin), ", at ", describe(options), "."));
    table(to_table(*margin));
  }

  void add_distribution() {
    const auto& [name, draws, error] = review_->draws();
    if (!draws)
      return section("Simulated distribution", error.empty()
                                                   ? "No method could be simulated."
                                                   : text(name, " cannot be simulated. ", error));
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
    if (!review_->lead()) return;
    const auto& [name, lines, error] = review_->lead()->latest_diagonal;
    section("Actual against expected",
            lines ? text("The latest diagonal's increments, against what ", name,
                         " forecast one period earlier.")
                  : text("One period earlier, ", name, " had no forecast. ", error));
    if (lines) table(to_table(*lines));
  }

  void add_all_notes() {
    element("h2", "Conventions and notes");
    const Notes& shared = review_->increments().notes();
    list(shared);
    for (const auto& method : review_->methods()) {
      if (method.result)
        add_notes("Method " + method.name, method.result->conventions, method.result->notes,
                  shared);
    }
    if (const auto& draws = review_->draws().result)
      add_notes("The simulation", summary(*draws).conventions, draws->notes(), shared);
  }

  const Review* review_;
};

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
  std::vector<std::size_t> columns(table.numeric().size());
  std::iota(columns.begin(), columns.end(), 0);
  return detail::table_markup(table, columns);
}

RUNOFF_INLINE std::string to_html(const Review& review, const std::string& title) {
  return detail::ReportPage(review, title).html();
}

RUNOFF_INLINE std::string to_html(const std::vector<Backtest>& tests, const std::string& title) {
  detail::Page page(title);
  Notes notes;
  for (const Backtest& test : tests) detail::merge(notes, test.notes, test.method + ": ");
  page.warnings(notes);
  page.section("Methods side by side",
               "Each forecast was made from an earlier valuation. Lower is better for the errors "
               "and the CRPS. Ranges that are right have ks under its critical value, a coverage "
               "of 90%, and 0.5% of outcomes above their 99.5% quantile.");
  page.table(comparison_table(tests));
  if (const auto common = on_common_segments(tests);
      tests.size() > 1 && !common.empty() && common[0].segments.size() < tests[0].segments.size()) {
    page.section("On the triangles in common",
                 "Some methods refused some triangles, so only these rows compare like with like.");
    page.table(comparison_table(common));
  }
  for (const Backtest& test : tests) {
    const BacktestPercentiles all(test.segments);
    if (all.totals.empty()) continue;
    page.section("Percentiles of the outcomes under " + test.method,
                 "Right ranges follow the diagonal, and for the totals stay between the dashed "
                 "lines. Points above it mean forecasts that were too low. A curve that is flat at "
                 "both ends means ranges that were too narrow.");
    page.add(R"(<div class="three">)" + plot_percentiles(all.totals, "Totals") +
             plot_percentiles(all.origins, "Origins") +
             plot_percentiles(all.next_years, "The next year") + "</div>\n");
  }
  std::erase_if(notes, is_warning);
  if (!notes.empty()) page.element("h2", "Notes");
  page.list(notes);
  return page.html();
}

}  // namespace runoff
