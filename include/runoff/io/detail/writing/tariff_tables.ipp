#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/io/tariff_tables.hpp>

namespace runoff {

RUNOFF_INLINE Table to_table(const std::vector<Relativity>& relativities) {
  constexpr double z_975 = 1.959964;
  const auto log = [](const Relativity& one) {
    return one.value > 0 ? std::optional(std::log(one.value)) : std::nullopt;
  };
  const auto bound = [](double z) {
    return [z](const Relativity& one) -> std::optional<double> {
      if (!one.se) return std::nullopt;
      const double value = one.value * std::exp(z * *one.se);
      return std::isfinite(value) ? std::optional(value) : std::nullopt;
    };
  };
  return TableOf("term", relativities, &Relativity::term)
      .column("relativity", &Relativity::value, NumberStyle::factor)
      .column("log", log, NumberStyle::general)
      .column("se_of_log", &Relativity::se, NumberStyle::general)
      .column("lower", bound(-z_975), NumberStyle::factor)
      .column("upper", bound(z_975), NumberStyle::factor);
}

RUNOFF_INLINE Table to_table(const Premiums& premiums, const Policies& policies) {
  std::vector<std::string> lines;
  for (Index row = 0; row < policies.size(); ++row)
    lines.push_back(detail::text(policies.line(row)));
  Table table("line", std::move(lines));
  table.add("premium", [&](std::size_t k) { return premiums.amounts.at(k); });
  if (!premiums.for_new_cluster.empty())
    table.add("for_new_cluster", [&](std::size_t k) { return premiums.for_new_cluster[k]; });
  return table;
}

RUNOFF_INLINE Json to_json(const Tariff& tariff, const Spelling& spelling) {
  const bool counts = tariff.family().is(Family::Kind::negative_binomial);
  Json json;
  json["conventions"] = to_json(tariff.conventions());
  set_remarks(json, tariff.remarks().spelled(spelling));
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

RUNOFF_INLINE Json to_json(const FrequencySeverityTariff& tariff, const Spelling& spelling) {
  Json json;
  set_remarks(json, tariff.remarks().spelled(spelling));
  json["power"] = Json();
  json["dispersion"] = Json();
  json["coefficients"] = to_json(to_table(tariff.coefficients()));
  json["frequency"] = to_json(tariff.frequency, spelling);
  json["severity"] = to_json(tariff.severity, spelling);
  return json;
}

RUNOFF_INLINE std::ostream& operator<<(std::ostream& out, const Tariff& tariff) {
  write_heading(out, "rating", tariff.conventions());
  out << '\n' << to_table(tariff.relativities());
  if (tariff.cluster_variance()) out << '\n' << to_table(tariff.cluster_effects());
  write_remarks(out, tariff.remarks());
  return out;
}

}  // namespace runoff
