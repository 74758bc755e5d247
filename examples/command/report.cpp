#include <runoff/io/experience_tables.hpp>
#include <runoff/io/report.hpp>
#include <runoff/io/write.hpp>

#include "actions.hpp"

namespace command {
namespace {

/// The method that was asked for leads, and the usual ones follow.
Review review_of(const AnyEstimator& lead, const Experience& experience,
                 const ReviewOptions& options, const std::string& name) {
  Review review(experience, options);
  review.add(name, lead, find_method(catalogue(), name).summary);
  const auto& first = review.methods().front();
  if (!first.result) {
    (void)project(lead,
                  experience);  // Throws the error as its own kind, which sets the exit status.
    throw FitError(first.reason());
  }
  review.add_usual_methods(options.development);
  return review;
}

/// The notes on the data, the report's warnings, and why any method is missing.
Remarks report_remarks(const Review& review, const Experience& experience) {
  Remarks remarks;
  for (const Remark& remark : experience.remarks()) {
    if (remark.level == RemarkLevel::note) remarks.add(remark);
  }
  remarks.merge(review.remarks().warnings());
  for (const auto& method : review.methods()) {
    if (method.result) continue;
    remarks.add(Code::method_not_shown, RemarkPlace{.method = method.name}, method.name,
                " cannot be fitted. ", method.reason());
  }
  return remarks;
}

/// For a workbook.
void add_tables(Output& output, const Review& review, const Settings& settings) {
  if (const auto& lead = review.lead()) {
    const auto& triangle = review.link_ratios().triangle();
    output.method = lead->summary.method;
    output.conventions = lead->summary.conventions;
    output.tables = {{"reserves", to_table(lead->summary)},
                     {"methods", methods_table(review)},
                     {"by period", to_table(lead->cash_flow)},
                     {"cumulative", to_table(triangle)},
                     {"link ratios", link_ratio_table(triangle)}};
  }
  if (const auto& draws = review.draws().result)
    output.tables.push_back({"risk", risk_table(draws->total(), settings.quantiles)});
}

}  // namespace

Output report(const Settings& settings) {
  const auto values = check_method_options(catalogue(), settings.methods(), settings.options);
  ReviewOptions options{development_from(values.front()), settings.simulation, settings.margin};
  options.simulation.progress = progress("simulating");
  const AnyEstimator lead = estimator_of(settings, progress("fitting"));
  const Experience experience = experience_of(settings);
  const Review review = review_of(lead, experience, options, settings.method);

  Output output{.remarks = report_remarks(review, experience), .printed = false};
  output.page = to_html(review, settings.title, as_flag);
  add_tables(output, review, settings);
  return output;
}

}  // namespace command
