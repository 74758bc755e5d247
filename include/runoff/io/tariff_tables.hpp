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
Table to_table(const std::vector<Relativity>& relativities);

/// A row for each policy, under its line in the file.
Table to_table(const Premiums& premiums, const Policies& policies);

Json to_json(const Tariff& tariff, const Spelling& spelling = {});

/// The pure premium's coefficients, and each model under its own key.
Json to_json(const FrequencySeverityTariff& tariff, const Spelling& spelling = {});

std::ostream& operator<<(std::ostream& out, const Tariff& tariff);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/writing/tariff_tables.ipp>
#endif
