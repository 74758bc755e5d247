#pragma once

#include <algorithm>
#include <runoff/io/detail/drawing/svg.hpp>
#include <runoff/io/report.hpp>
#include <string>
#include <vector>

namespace runoff {
namespace detail {

inline constexpr std::string_view report_style = R"(
body { font: 14px/1.45 system-ui, sans-serif; color: #1f2933; max-width: 900px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }
h1 { font-size: 1.7em; margin: 0; }
h2 { font-size: 1.2em; margin: 1.8em 0 0.2em; border-bottom: 1px solid #cbd2d9; break-after: avoid; }
h3 { font-size: 1em; margin: 1.2em 0 0.2em; break-after: avoid; }
p { margin: 0.3em 0 0.7em; color: #52606d; break-after: avoid; }
p.lead { font-size: 1.15em; color: inherit; }
.warnings { border: 2px solid #b44d12; background: #fff6ee; padding: 0.3em 1em 0.6em; margin: 0.8em 0; }
.warnings h2 { margin: 0.3em 0; border: 0; color: #8d2b0b; }
ul { margin: 0.2em 0; padding-left: 1.3em; }
svg { max-width: 100%; height: auto; display: block; break-inside: avoid; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 8px 20px; }
table { border-collapse: collapse; margin: 0.6em 0; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 14px 2px 0; text-align: left; vertical-align: top; overflow-wrap: normal; }
td:first-child { min-width: 7em; overflow-wrap: anywhere; }
th { border-bottom: 1px solid #7b8794; font-weight: 600; }
tr { break-inside: avoid; }
.n { text-align: right; white-space: nowrap; }
.total td { border-top: 1px solid #7b8794; font-weight: 600; }
@page { margin: 15mm; }
@media print { body { margin: 0; max-width: none; font-size: 10pt; print-color-adjust: exact; } }
)";

/// Builds the report's body. Every piece of text passes through `element`, which escapes it.
template <Deferred = double>
class ReportPage {
 public:
  ReportPage(const Review& review, const std::string& title) : review_(&review) {
    element("h1", title);
    add_warnings();
    add_headline();
    add_methods();
    add_data();
    if (const auto& lead = review.lead()) add_lead(*lead);
    add_distribution();
    add_diagnostics();
    add_notes();
  }

  [[nodiscard]] const std::string& html() const { return body_; }

 private:
  void element(std::string_view tag, std::string_view words) {
    body_ += text("<", tag, ">", markup_text(words), "</", tag.substr(0, tag.find(' ')), ">\n");
  }

  void section(std::string_view heading, std::string_view caption) {
    element("h2", heading);
    element("p", caption);
  }

  void list(const Notes& items) {
    body_ += "<ul>\n";
    for (const auto& item : items) element("li", item);
    body_ += "</ul>\n";
  }

  void add_warnings() {
    Notes warnings = review_->warnings();
    if (warnings.empty()) return;
    for (auto& warning : warnings) warning.erase(0, warning_mark.size());
    body_ += R"(<div class="warnings">)";
    element("h2", "Warnings");
    list(warnings);
    body_ += "</div>\n";
  }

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
    if (!bars.empty())
      body_ += plot_reserves(bars, "Total reserve") + to_html(methods_table(*review_));
    list(remarks);
  }

  void add_data() {
    const auto& ratios = review_->link_ratios();
    section("Cumulative amounts",
            "Darker cells are larger. Where a figure does not fit, point at the cell to see it.");
    body_ += plot_triangle(ratios.triangle());
    section("Link ratios",
            "Blue is above the step's average and orange below. A stripe along a diagonal is a "
            "calendar effect. Struck ratios are left out.");
    body_ += plot_link_ratios(ratios);
  }

  void add_lead(const Review::Lead& lead) {
    section("Development by " + lead.summary.method,
            "Cumulative amounts by lag: the past in black, the forecast dashed, and a band of "
            "1.645 standard errors.");
    Table reserves = to_table(lead.summary);
    if (lead.one_year) add_one_year(reserves, *lead.one_year);
    body_ += plot_development(review_->link_ratios().triangle(), lead.curves) + to_html(reserves);
    if (const Measure measure = review_->increments().axes().measure(); measure == Measure::paid) {
      section("Cash flow", "The reserve by future calendar period, undiscounted.");
    } else {
      section("Emergence", text("The movement of the ", name_of(measure),
                                " triangle by future calendar period. These are not payments."));
    }
    body_ += plot_cash_flow(lead.cash_flow) + to_html(to_table(lead.cash_flow));
    const RiskMarginOptions& options = review_->margin_options();
    if (lead.discounted) {
      section("Present value",
              "Discounted " + describe(options.discount, review_->increments().axes()).value + ".");
      body_ += to_html(reserve_table<double>("origin", {"total"}, {&*lead.discounted}, false));
    }
    const auto& margin = lead.margin.result;
    if (!margin) return section("Risk margin", "There is none: " + lead.margin.error);
    section("Risk margin",
            text("At a cost of capital of ", 100 * options.cost_of_capital, "%, the margin is ",
                 grouped(margin->margin, margin->margin >= 1e4 ? 0 : 2), ". Capital ",
                 options.capital ? "runs off with the reserve."
                                 : text("covers each year's development result at ",
                                        100 * options.confidence, "%.")));
    body_ += to_html(to_table(*margin));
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
    body_ += plot_distribution(draws->total()) +
             to_html(risk_table(draws->total(), {0.75, 0.95, 0.995}));
  }

  void add_diagnostics() {
    const auto& residuals = review_->residuals().result;
    if (residuals && !residuals->cells.empty()) {
      section("Residuals of " + review_->residuals().name,
              "Standardised, so about 19 in 20 should lie within 2. The line joins their means, "
              "and should stay near zero.");
      body_ += R"(<div class="pair">)";
      for (const auto against :
           {ResidualAxis::origin, ResidualAxis::lag, ResidualAxis::calendar, ResidualAxis::fitted})
        body_ += plot_residuals(*residuals, against);
      body_ += plot_normal_quantiles(*residuals) + "</div>\n";
    } else {
      section("Residuals", "No method left any residuals.");
    }
    section("Tests of chain ladder",
            "Mack's rank tests. A small p value speaks against the method's assumptions; a test "
            "without figures had too few link ratios.");
    body_ += to_html(rank_test_table(review_->link_ratios()));
    if (!review_->lead()) return;
    const auto& [name, lines, error] = review_->lead()->latest_diagonal;
    section("Actual against expected",
            lines ? text("The latest diagonal's increments, against what ", name,
                         " forecast one period earlier.")
                  : text("One period earlier, ", name, " had no forecast. ", error));
    if (lines) body_ += to_html(to_table(*lines));
  }

  void add_notes() {
    element("h2", "Conventions and notes");
    const Notes& shared = review_->increments().notes();
    const auto add = [&](const std::string& heading, const Conventions& conventions, Notes notes) {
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
      if (method.result) add(method.name, method.result->conventions, method.result->notes);
    }
    if (const auto& draws = review_->draws().result)
      add("simulation", summary(*draws).conventions, draws->notes());
  }

  const Review* review_;
  std::string body_;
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
  return detail::text("<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n",
                      R"(<meta name="viewport" content="width=device-width, initial-scale=1">)",
                      "\n<title>", detail::markup_text(title), "</title>\n<style>",
                      detail::report_style, "</style>\n<body>\n",
                      detail::ReportPage<>(review, title).html(), "</body>\n</html>\n");
}

}  // namespace runoff
