// Severity curves, and Schnieper's method.
#include <runoff/analysis/losses.hpp>
#include <runoff/analysis/option_list.hpp>
#include <runoff/io/severity.hpp>
#include <runoff/reinsurance/schnieper.hpp>

#include "actions.hpp"

namespace command {
namespace {

template <Described Options>
Options large_options(const Settings& settings) {
  return options_from<Options>(check_given(specs_of<Options>(), settings.large.options));
}

Triangle<Incremental> increments_of(const Experience& experience) {
  return on_basis<Incremental>(experience.as_given(experience.measure()));
}

}  // namespace

Output severity_study(const Settings& settings) {
  const auto options = large_options<SeverityOptions>(settings);
  const LossSample sample = read_losses(settings, options.threshold, settings.large.index);
  remarks_so_far().merge(sample.remarks);
  const SeverityStudy study = study_severity(sample, options);
  Output output{.method = "severity",
                .conventions = conventions_of(study),
                .remarks = study.remarks,
                .tables = to_tables(study),
                .json = to_json(study, as_flag)};
  if (!settings.output_file.empty()) output.page = to_html(study, as_flag);
  return output;
}

Output schnieper(const Settings& settings) {
  const LargeSettings& large = settings.large;
  Settings source = settings;
  // An exposure need not be a premium, so amounts that are small beside it are no sign of ratios.
  source.read.values_are = settings.read.values_are.value_or(ValuesAre::amounts);
  const Experience arrivals = experience_of(source);
  auto options = large_options<SchnieperOptions>(settings);
  options.premiums =
      settings.premiums_file ? premiums_in(*settings.premiums_file, settings) : arrivals.premiums();

  source.read.value = large.changes;
  if (large.changes_file) source.read.premium.reset();
  const Book changes = book_in(large.changes_file.value_or(settings.file), source);
  const double sign = large.decreases ? -1 : 1;
  const AnyFit fit(project(Schnieper(options), increments_of(arrivals),
                           increments_of(changes[0].experience) * sign));
  Output output = fit_output(fit, settings);
  if (settings.details) {
    for (const auto& [key, table] : fit.details()) output.add(key, table);
  }
  return output;
}

}  // namespace command
