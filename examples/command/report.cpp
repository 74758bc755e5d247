#include <runoff/io/experience_tables.hpp>
#include <runoff/io/report.hpp>
#include <runoff/io/write.hpp>

#include "actions.hpp"

namespace command {

Output report(const Settings& settings) {
  const auto values = check_method_options(catalogue(), settings.methods(), settings.options);
  ReviewOptions options{development_from(values.front()), settings.simulation, settings.margin};
  options.simulation.progress = progress("simulating");
  const AnyEstimator lead = estimator_of(settings, progress("fitting"));
  const Experience experience = experience_of(settings);
  Review review(experience, options);
  if (const auto& first =
          review.add(settings.method, lead, find_method(catalogue(), settings.method).summary)
              .methods()
              .front();
      !first.result) {
    (void)lead.fit(experience);  // Throws the error as its own kind, which sets the exit status.
    throw FitError(first.error);
  }
  review.add_usual_methods(options.development);

  Output output{.notes = experience.notes(),
                .printed = false,
                .files = {File::of(settings.output_file, to_html(review, settings.title))}};
  if (const auto& shown = review.lead()) {
    output.method = shown->summary.method;
    output.conventions = shown->summary.conventions;
    output.tables = {{"reserves", to_table(shown->summary)},
                     {"methods", methods_table(review)},
                     {"by period", to_table(shown->cash_flow)},
                     {"cumulative", to_table(review.link_ratios().triangle())},
                     {"link ratios", link_ratio_table(review.link_ratios().triangle())}};
  }
  if (const auto& draws = review.draws().result)
    output.tables.push_back({"risk", risk_table(draws->total(), settings.quantiles)});
  std::erase_if(output.notes, is_warning);
  for (const auto& warning : review.warnings()) output.notes.push_back(warning);
  for (const auto& method : review.methods()) {
    if (!method.result) output.notes.push_back(method.name + " cannot be fitted. " + method.error);
  }
  return output;
}

}  // namespace command
