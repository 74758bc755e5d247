#include <runoff/io/report.hpp>
#include <runoff/io/write.hpp>

#include "actions.hpp"

namespace command {

Output report(const Settings& settings) {
  const auto values = check_method_options(catalogue(), settings.methods(), settings.options);
  ReviewOptions options{development_from(values.front()), settings.simulation,
                        margin_options(settings)};
  options.simulation.progress = progress("simulating");
  const AnyEstimator lead = estimator_of(settings, progress("fitting"));
  const Review review = with_triangle(settings.file, settings, [&](const auto& triangle) {
    Review methods(triangle, options);
    if (const auto& first = methods.add(settings.method, lead).methods().front(); !first.result) {
      (void)lead.fit(triangle);  // Throws the error as its own kind, which sets the exit status.
      throw FitError(first.error);
    }
    return methods.add_usual_methods(options.development);
  });
  write_file(settings.output_file, to_html(review, settings.title));

  Output output{.notes = review.increments().notes()};
  std::erase_if(output.notes, is_warning);
  for (const auto& warning : review.warnings()) output.notes.push_back(warning);
  for (const auto& method : review.methods()) {
    if (!method.result) output.notes.push_back(method.name + " cannot be fitted. " + method.error);
  }
  return output;
}

}  // namespace command
