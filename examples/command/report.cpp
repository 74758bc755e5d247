#include <runoff/io/report.hpp>
#include <runoff/io/write.hpp>

#include "actions.hpp"

namespace command {

Output report(const Settings& settings) {
  std::error_code ignored;
  if (std::filesystem::equivalent(settings.file, settings.output_file, ignored))
    throw OptionError("the report would overwrite its own data.");
  const auto values = check_method_options(catalogue(), settings.methods(), settings.options);
  ReviewOptions options{development_from(values.front()), settings.simulation,
                        margin_options(settings)};
  options.simulation.progress = progress("simulating");
  Review review = with_triangle(settings.file, settings,
                                [&](const auto& triangle) { return Review(triangle, options); });
  review.add(settings.method, estimator_of(settings, progress("fitting")))
      .add_usual_methods(options.development);
  write_file(settings.output_file, to_html(review, settings.title));

  Output output{.notes = review.increments().notes()};
  for (const auto& method : review.methods()) {
    if (!method.result) output.notes.push_back(method.name + " cannot be fitted. " + method.error);
  }
  return output;
}

}  // namespace command
