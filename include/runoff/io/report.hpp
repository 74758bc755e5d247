#pragma once

#include <runoff/core/detail/deferred.hpp>
#include <runoff/io/diagnostic_tables.hpp>
#include <runoff/io/plots.hpp>
#include <runoff/io/results.hpp>
#include <runoff/io/risk_tables.hpp>
#include <string>

namespace runoff {

/// A `<table>` element, rounded for people.
template <detail::Deferred = double>
std::string to_html(const Table& table);

/// One HTML page with inline SVG. It has no script and asks for nothing from the network.
template <detail::Deferred = double>
std::string to_html(const Review& review, const std::string& title = "Reserve report");

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/drawing/report.ipp>
#endif
