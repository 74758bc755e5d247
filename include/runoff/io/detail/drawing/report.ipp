#pragma once

#include <algorithm>
#include <runoff/io/detail/drawing/page.hpp>
#include <runoff/io/detail/drawing/svg.hpp>
#include <runoff/io/portfolio_tables.hpp>
#include <runoff/io/report.hpp>
#include <runoff/validation/backtest.hpp>
#include <string>
#include <vector>

namespace runoff {
namespace detail {

template <Deferred = double>
class ReportPage : public Page {
 public:
  ReportPage(const Review& review, const std::string& title) : Page(title), review_(&review) {
    warnings(review.warnings());
    add_headline();
    add_methods();
    add_data();
    if (const auto& lead = review.lead()) add_lead(*lead);
    add_distribution();
    add_diagnostics();
    add_notes();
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
    const auto amount = [&](double value) {
      return grouped(value, std::abs(total.reserve) >= 1e4 ? 0 : 2);
    };
    element(R"(p class="lead")",
            text("The reserve by ", lead->summary.method, " is ", amount(total.reserve),
                 total.se ? ", with a prediction error of " + amount(*total.se) : "", "."));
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
    if (!bars.empty()) add(plot_reserves(bars, "Total reserve") + to_html(methods_table(*review_)));
    list(remarks);
  }

  void add_data() {
    const auto& ratios = review_->link_ratios();
    section("Cumulative amounts",
            "Darker cells are larger. Where a figure does not fit, point at the cell to see it.");
    add(plot_triangle(ratios.triangle()));
    section("Link ratios",
            "Blue is above the step's average and orange below. A stripe along a diagonal is a "
            "calendar effect. Struck ratios are left out.");
    add(plot_link_ratios(ratios));
  }

  void add_lead(const Review::Lead& lead) {
    section("Development by " + lead.summary.method,
            "Cumulative amounts by lag: the past in black, the forecast dashed, and a band of "
            "1.645 standard errors.");
    Table reserves = to_table(lead.summary);
    if (lead.one_year) add_one_year(reserves, *lead.one_year);
    add(plot_development(review_->link_ratios().triangle(), lead.curves) + to_html(reserves));
    if (const Measure measure = review_->increments().axes().measure(); measure == Measure::paid) {
      section("Cash flow", "The reserve by future calendar period, undiscounted.");
    } else {
      section("Emergence", text("The movement of the ", name_of(measure),
                                " triangle by future calendar period. These are not payments."));
    }
    add(plot_cash_flow(lead.cash_flow) + to_html(to_table(lead.cash_flow)));
    const RiskMarginOptions& options = review_->margin_options();
    if (lead.discounted) {
      section("Present value",
              "Discounted " + describe(options.discount, review_->increments().axes()).value + ".");
      add(to_html(reserve_table<double>("origin", {"total"}, {&*lead.discounted}, false)));
    }
    const auto& margin = lead.margin.result;
    if (!margin) return section("Risk margin", "There is none: " + lead.margin.error);
    section("Risk margin",
            text("At a cost of capital of ", 100 * options.cost_of_capital, "%, the margin is ",
                 grouped(margin->margin, margin->margin >= 1e4 ? 0 : 2), ". Capital ",
                 options.capital ? "runs off with the reserve."
                                 : text("covers each year's development result at ",
                                        100 * options.confidence, "%.")));
    add(to_html(to_table(*margin)));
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
    add(plot_distribution(draws->total()) +
        to_html(risk_table(draws->total(), {0.75, 0.95, 0.995})));
  }

  void add_diagnostics() {
    const auto& residuals = review_->residuals().result;
    if (residuals && !residuals->cells.empty()) {
      section("Residuals of " + review_->residuals().name,
              "Standardised, so about 19 in 20 should lie within 2. The line joins their means, "
              "and should stay near zero.");
      add(R"(<div class="pair">)");
      for (const auto against :
           {ResidualAxis::origin, ResidualAxis::lag, ResidualAxis::calendar, ResidualAxis::fitted})
        add(plot_residuals(*residuals, against));
      add(plot_normal_quantiles(*residuals) + "</div>\n");
    } else {
      section("Residuals", "No method left any residuals.");
    }
    section("Tests of chain ladder",
            "Mack's rank tests. A small p value speaks against the method's assumptions; a test "
            "without figures had too few link ratios.");
    add(to_html(rank_test_table(review_->link_ratios())));
    if (!review_->lead()) return;
    const auto& [name, lines, error] = review_->lead()->latest_diagonal;
    section("Actual against expected",
            lines ? text("The latest diagonal's increments, against what ", name,
                         " forecast one period earlier.")
                  : text("One period earlier, ", name, " had no forecast. ", error));
    if (lines) add(to_html(to_table(*lines)));
  }

  void add_notes() {
    element("h2", "Conventions and notes");
    const Notes& shared = review_->increments().notes();
    const auto part = [&](const std::string& heading, const Conventions& conventions, Notes notes) {
      element("h3", heading);
      std::vector<std::string> parts;
      for (const auto& convention : conventions)
        parts.push_back(text(convention.name, ": ", convention.value));
      element("p", listed(parts, "; ", parts.size()));
      std::erase_if(notes, [&](const auto& note) {
        return std::find(shared.begin(), shared.end(), note) != shared.end();
      });
      list(notes);
    };
    list(shared);
    for (const auto& method : review_->methods()) {
      if (method.result) part(method.name, method.result->conventions, method.result->notes);
    }
    if (const auto& draws = review_->draws().result)
      part("simulation", summary(*draws).conventions, draws->notes());
  }

  const Review* review_;
};

}  // namespace detail

template <detail::Deferred>
std::string to_html(const Table& table) {
  const auto lines = table.shown();
  const auto numeric = table.numeric();
  std::string out = "<table>\n";
  for (std::size_t k = 0; k < lines.size(); ++k) {
    const char* cell = k == 0 ? "th" : "td";
    out += detail::text(k == 0 ? "<thead>" : "", k > 0 && k + 1 == lines.size() && table.has_total()
                                                     ? R"(<tr class="total">)"
                                                     : "<tr>");
    for (std::size_t c = 0; c < numeric.size(); ++c) {
      out += detail::text("<", cell, numeric[c] ? R"( class="n">)" : ">",
                          detail::markup_text(lines[k][c]), "</", cell, ">");
    }
    out += k == 0 ? "</tr></thead>\n" : "</tr>\n";
  }
  return out + "</table>\n";
}

template <detail::Deferred>
std::string to_html(const Review& review, const std::string& title) {
  return detail::ReportPage<>(review, title).html();
}

template <detail::Deferred>
std::string to_html(const std::vector<Backtest>& tests, const std::string& title) {
  detail::Page page(title);
  Notes notes;
  for (const Backtest& test : tests) detail::merge(notes, test.notes, test.method + ": ");
  page.warnings(notes);
  page.section("Methods side by side",
               "Each forecast was made from an earlier valuation. Lower is better for the errors "
               "and the CRPS. Ranges that are right have ks under its critical value, a coverage "
               "of 90%, and 0.5% of outcomes above their 99.5% quantile.");
  page.add(R"(<div class="wide">)" + to_html(comparison_table(tests)) + "</div>\n");
  if (const auto common = on_common_segments(tests);
      tests.size() > 1 && !common.empty() && common[0].segments.size() < tests[0].segments.size()) {
    page.section("On the triangles in common",
                 "Some methods refused some triangles, so only these rows compare like with like.");
    page.add(R"(<div class="wide">)" + to_html(comparison_table(common)) + "</div>\n");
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
