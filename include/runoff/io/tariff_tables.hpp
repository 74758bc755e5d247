#pragma once

#include <cmath>
#include <optional>
#include <ostream>
#include <runoff/io/fit_tables.hpp>
#include <runoff/io/results.hpp>
#include <runoff/rating/frequency_severity.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// With 95% intervals, and with logarithms, which show a numeric term's slope however small it is.
inline Table to_table(const std::vector<Relativity>& relativities) {
  Table table = Table::of("term", relativities, [](const Relativity& one) { return one.term; });
  const auto bound = [&](double z) {
    return [&relativities, z](std::size_t k) {
      const auto& [term, value, se] = relativities[k];
      return se && std::isfinite(value * std::exp(z * *se))
                 ? std::optional(value * std::exp(z * *se))
                 : std::nullopt;
    };
  };
  table.add(
      "relativity", [&](std::size_t k) { return relativities[k].value; }, NumberStyle::factor);
  const auto log = [&](std::size_t k) {
    return relativities[k].value > 0 ? std::optional(std::log(relativities[k].value))
                                     : std::nullopt;
  };
  table.add("log", log, NumberStyle::general);
  table.add("se_of_log", [&](std::size_t k) { return relativities[k].se; }, NumberStyle::general);
  return table.add("lower", bound(-1.959964), NumberStyle::factor)
      .add("upper", bound(1.959964), NumberStyle::factor);
}

/// A row for each policy, under its line in the file.
inline Table to_table(const Premiums& premiums, const Policies& policies) {
  std::vector<std::string> lines;
  for (Index row = 0; row < policies.size(); ++row)
    lines.push_back(detail::text(policies.line(row)));
  Table table("line", std::move(lines));
  table.add("premium", [&](std::size_t k) { return premiums.amounts.at(k); });
  if (!premiums.for_new_cluster.empty())
    table.add("for_new_cluster", [&](std::size_t k) { return premiums.for_new_cluster[k]; });
  return table;
}

inline Json to_json(const Tariff& tariff) {
  const bool counts = tariff.family().is(Family::Kind::negative_binomial);
  Json json;
  json["conventions"] = to_json(tariff.conventions());
  set_notes(json, tariff.notes());
  json["power"] = counts ? Json() : Json(tariff.family().power());
  if (counts) json["theta"] = tariff.family().theta();
  json["dispersion"] = tariff.dispersion();
  json["deviance"] = tariff.deviance();
  if (const auto& estimate = tariff.power_estimate()) {
    json["power_interval"] = std::vector{estimate->lower, estimate->upper};
    json["dispersion_ml"] = estimate->dispersion;
  }
  json["coefficients"] = to_json(to_table(tariff.coefficients()));
  json["relativities"] = to_json(to_table(tariff.relativities()));
  if (tariff.cluster_variance()) {
    json["cluster_variance"] = tariff.cluster_variance();
    json["cluster_effects"] = to_json(to_table(tariff.cluster_effects()));
  }
  return json;
}

/// The pure premium's coefficients, and each model under its own key.
inline Json to_json(const FrequencySeverityTariff& tariff) {
  Json json;
  set_notes(json, tariff.notes());
  json["power"] = Json();
  json["dispersion"] = Json();
  json["coefficients"] = to_json(to_table(tariff.coefficients()));
  json["frequency"] = to_json(tariff.frequency);
  json["severity"] = to_json(tariff.severity);
  return json;
}

inline std::ostream& operator<<(std::ostream& out, const Tariff& tariff) {
  write_heading(out, "rating", tariff.conventions());
  out << '\n' << to_table(tariff.relativities());
  if (tariff.cluster_variance()) out << '\n' << to_table(tariff.cluster_effects());
  write_notes(out, tariff.notes());
  return out;
}

}  // namespace runoff
