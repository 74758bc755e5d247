#pragma once

#include <algorithm>
#include <optional>
#include <runoff/core/summary.hpp>
#include <runoff/core/table.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff::detail {

/// A null line is a row without figures.
template <std::floating_point Real>
Table reserve_table(std::string key, std::vector<std::string> labels,
                    const std::vector<const Reserve<Real>*>& lines, bool to_date) {
  Table table(std::move(key), std::move(labels));
  const auto add = [&](const char* name, auto figure) {
    table.add(name, [&](std::size_t k) {
      return lines[k] ? std::optional<Real>(lines[k]->*figure) : std::nullopt;
    });
  };
  if (to_date) {
    add("latest", &Reserve<Real>::latest);
    add("ultimate", &Reserve<Real>::ultimate);
  }
  add("reserve", &Reserve<Real>::reserve);
  if (std::any_of(lines.begin(), lines.end(),
                  [](const auto* line) { return line && line->ibnr; })) {
    add("case", &Reserve<Real>::case_reserves);
    add("ibnr", &Reserve<Real>::ibnr);
  }
  if (std::any_of(lines.begin(), lines.end(),
                  [](const auto* line) { return line && line->ibnyr; })) {
    add("rbns", &Reserve<Real>::rbns);
    add("ibnyr", &Reserve<Real>::ibnyr);
  }
  add("se", &Reserve<Real>::se);
  add("process_se", &Reserve<Real>::process_se);
  add("parameter_se", &Reserve<Real>::parameter_se);
  return table;
}

template <std::floating_point Real>
Table reserve_table(std::string key, const std::vector<Reserve<Real>>& parts,
                    const Reserve<Real>& total, bool to_date) {
  std::vector<std::string> labels;
  std::vector<const Reserve<Real>*> lines;
  for (std::size_t k = 0; k <= parts.size(); ++k)
    labels.push_back(lines.emplace_back(k < parts.size() ? &parts[k] : &total)->label);
  return reserve_table(std::move(key), std::move(labels), lines, to_date).with_total();
}

}  // namespace runoff::detail
