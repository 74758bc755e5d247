#include <runoff/analysis/option_list.hpp>
#include <runoff/io/read_policies.hpp>
#include <runoff/io/tariff_tables.hpp>
#include <runoff/rating/frequency_severity.hpp>
#include <sstream>

#include "actions.hpp"

namespace command {
namespace {

std::vector<Term> terms_of(const RateSettings& rate) {
  std::vector<Term> terms;
  for (const auto& column : rate.factors) terms.push_back(Term::factor(column));
  for (const auto& [column, cuts] : rate.bands) terms.push_back(Term::banded(column, cuts));
  for (const auto& column : rate.numeric) terms.push_back(Term::numeric(column));
  const auto named = [&](const std::string& column) -> Term& {
    const auto found = std::find_if(terms.begin(), terms.end(), [&](const Term& term) {
      return term.variables[0].column == column;
    });
    return found != terms.end() ? *found : terms.emplace_back(Term::factor(column));
  };
  for (const auto& columns : rate.interactions) {
    std::istringstream parts(columns);
    Term product;
    for (std::string column; std::getline(parts, column, ':');) product = product * named(column);
    if (product.variables.size() < 2)
      throw OptionError("--interaction needs columns joined by a colon.");
    terms.push_back(product);
  }
  for (const auto& [column, level] : rate.bases) {
    const auto count = terms.size();
    Variable& variable = named(column).variables[0];
    if (terms.size() > count || variable.kind == Variable::Kind::numeric)
      throw OptionError("--base names '" + column + "', which is not a factor or banded.");
    variable.base = level;
  }
  return terms;
}

Family family_of(const RateSettings& rate, const OptionValues& values) {
  const std::string& name = rate.family;
  if (name == "tweedie" || (name.empty() && !rate.counts)) return Tweedie{};
  if (values.contains("power")) throw OptionError("--power applies only to the tweedie family.");
  if (name == "gamma") return Gamma{};
  if (name == "odp") return OverdispersedPoisson{};
  return name == "negative-binomial" ? Family(NegativeBinomial{}) : Family(Poisson{});
}

void add_tariff(Output& output, const std::string& prefix, const Tariff& tariff) {
  for (const auto& convention : tariff.conventions())
    output.conventions.push_back({prefix + convention.name, convention.value});
  output.tables.push_back({prefix + "relativities", to_table(tariff.relativities())});
  if (tariff.cluster_variance())
    output.tables.push_back({prefix + "cluster effects", to_table(tariff.cluster_effects())});
}

Output output_of(const Tariff& tariff) {
  Output output{.method = "rating", .remarks = tariff.remarks(), .json = to_json(tariff, as_flag)};
  add_tariff(output, "", tariff);
  return output;
}

Output output_of(const FrequencySeverityTariff& tariff) {
  Output output{.method = "frequency times severity",
                .remarks = tariff.remarks(),
                .json = to_json(tariff, as_flag)};
  add_tariff(output, "frequency ", tariff.frequency);
  add_tariff(output, "severity ", tariff.severity);
  return output;
}

template <class Model>
Output fit_and_price(const Model& model, const Settings& settings) {
  const auto policies_in = [&](const std::string& file, const PolicyColumns& columns) {
    return from_file(file, settings, Contents::any_table,
                     [&](std::istream& in, const ReadOptions& read) {
                       return read_policies(in, columns, read.dialect);
                     });
  };
  const auto tariff = model.fit(policies_in(settings.file, model.columns()));
  Output output = output_of(tariff);
  if (const auto& file = settings.rate.price_file) {
    const Policies policies = policies_in(*file, tariff.columns());
    const Premiums premiums = tariff.premiums(policies);
    if (settings.format == Format::csv) output.tables.clear();
    output.add("premiums", to_table(premiums, policies));
    Remarks on_file;
    on_file.merge(remarks_of(premiums), message_of("In the file to price: "));
    output.add(on_file);
  }
  return output;
}

}  // namespace

Output rate(const Settings& settings) {
  const OptionValues values = check_options(specs_of<RatingOptions>(), settings.options);
  RatingOptions options{
      .response = settings.rate.response,
      .terms = terms_of(settings.rate),
      .exposure = settings.rate.exposure,
      .exposure_as = settings.rate.exposure_as_weight ? ExposureAs::weight : ExposureAs::offset,
      .family = family_of(settings.rate, values),
      .progress = progress("fitting"),
      .balance = settings.rate.balance ? Balance::total : Balance::none,
      .memory_budget = settings.simulation.memory_budget};
  options = options_from(values, options);
  if (!settings.rate.counts) return fit_and_price(Rating(options), settings);
  const std::string cost = std::exchange(options.response, *settings.rate.counts);
  return fit_and_price(FrequencySeverity({.frequency = options, .cost = cost}), settings);
}

}  // namespace command
