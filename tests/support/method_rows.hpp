#pragma once

#include <functional>
#include <map>
#include <runoff/core/summary.hpp>
#include <sstream>
#include <string>

#include "support/checks.hpp"
#include "support/files.hpp"

/// The rows of methods/expected.csv for one data set and one method with its options.
struct MethodCase {
  std::string dataset;
  std::string method;
  Fields options;

  [[nodiscard]] std::string option(const std::string& name,
                                   const std::string& otherwise = "") const {
    return options.contains(name) ? options.at(name) : otherwise;
  }
  [[nodiscard]] double number(const std::string& name, double otherwise) const {
    return options.contains(name) ? std::stod(options.at(name)) : otherwise;
  }
};

/// Our figures, by quantity and then by key.
using Figures = std::map<std::string, std::map<std::string, double>>;

/// Adds a figure for each origin, and their total.
inline void by_origin_figures(Figures& figures, const std::string& quantity, const Axes& axes,
                              const std::function<double(Index)>& figure) {
  for (Index i = 0; i < axes.origins(); ++i)
    figures[quantity]["total"] += figures[quantity][axes.origin_label(i)] = figure(i);
}

inline Figures figures_in(const Summary<>& result) {
  Figures figures;
  auto lines = result.origins;
  lines.push_back(result.total);
  for (const auto& line : lines) {
    figures["reserve"][line.label] = line.reserve;
    figures["ultimate"][line.label] = given(line.ultimate);
    figures["se"][line.label] = given(line.se);
    figures["process_se"][line.label] = given(line.process_se);
    figures["parameter_se"][line.label] = given(line.parameter_se);
  }
  return figures;
}

/// Checks every row of a method, but for the peers' departures. The file says that a separate
/// implementation meets its unrounded rows to 1e-9. `margin` may allow another distance for a row.
inline void check_method_rows(
    const std::string& method, const std::function<Figures(const MethodCase&)>& work,
    const std::function<std::optional<double>(const Fields&)>& margin = {}) {
  std::map<std::string, Figures> done;
  for (const auto& row : expected_rows(reference_file("methods/expected.csv"))) {
    MethodCase one{row.at("dataset"), {}, {}};
    std::istringstream words(row.at("method"));
    words >> one.method;
    if (one.method != method || contains(row.at("method"), "!")) continue;
    for (std::string word; words >> word;)
      one.options[word.substr(0, word.find('='))] = word.substr(word.find('=') + 1);
    const std::string name = one.dataset + " " + row.at("method");
    INFO(name << ": " << row.at("quantity") << " " << row.at("key") << " from "
              << row.at("source"));
    if (!done.contains(name)) done[name] = work(one);
    auto& figures = done[name][row.at("quantity")];
    const double expected = ::number(row, "value");
    auto allowed = margin ? margin(row) : std::nullopt;
    // A publication is cited in quotes. Its figures are good to half of their last digit.
    const std::string& digits = row.at("value");
    const auto decimals = digits.ends_with(".0")
                              ? 0
                              : std::max<Index>(3, std::ssize(digits.substr(digits.find('.'))) - 1);
    if (!allowed && row.at("source").starts_with('"')) allowed = 0.5 * std::pow(10.0, -decimals);
    CHECK((figures.contains(row.at("key")) ? figures[row.at("key")] : std::nan("")) ==
          within(expected, allowed.value_or((1e-9 * std::abs(expected)) + 1e-9)));
  }
  CHECK_FALSE(done.empty());
}
