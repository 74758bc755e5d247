#pragma once

#include <algorithm>
#include <runoff/io/diagnostic_tables.hpp>
#include <runoff/io/plots.hpp>
#include <runoff/io/provenance.hpp>
#include <runoff/io/results.hpp>
#include <runoff/io/risk_tables.hpp>
#include <runoff/validation/backtest_result.hpp>
#include <string>
#include <vector>

namespace runoff {

/// A `<table>` element, rounded for people.
std::string to_html(const Table& table);

/// The total of each method that could be fitted, and if any has a tail, the part that is in it.
Table methods_table(const Review& review);

/// One HTML page with inline SVG. It has no script and asks for nothing from the network.
std::string to_html(const Review& review, const std::string& title = "Reserve report",
                    const Spelling& spelling = {});

/// The same for the backtests of some methods, with their probability plots.
std::string to_html(const std::vector<Backtest>& tests, const std::string& title = "Backtest",
                    const Spelling& spelling = {});

/// A page that `to_html` wrote, ending with what made it. That of a BookReview has this already.
std::string with_provenance(std::string page, const Provenance& provenance);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/drawing/report.ipp>
#endif
