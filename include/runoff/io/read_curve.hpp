#pragma once

#include <filesystem>
#include <istream>
#include <optional>
#include <runoff/core/period.hpp>
#include <runoff/core/remarks.hpp>
#include <runoff/io/table_reader.hpp>
#include <string>
#include <vector>

/// Spot rates from a table with terms down the side, as supervisors publish them.
///
///     const Discount euro{read_curve("rates.csv", {.column = "Euro"}).rates};
namespace runoff {

enum class RateUnit { fractions, percent };
enum class Compounding { yearly, continuous };

struct ReadCurveOptions {
  /// A heading, or the code that begins a supervisor's name for the curve, such as "EUR". It is
  /// needed if there are several columns of rates.
  std::optional<std::string> column = std::nullopt;
  /// Of cells that have no percent sign or format. Empty: they are refused if there is any doubt.
  std::optional<RateUnit> rates_are = std::nullopt;
  Compounding compounding = Compounding::yearly;
  Dialect dialect = {};

  void describe(Describer auto& list) {
    list.option("column", column, "The heading of the curve, such as a country").form("COLUMN");
    list.choice("rates-are", rates_are,
                {{"fractions", RateUnit::fractions}, {"percent", RateUnit::percent}},
                "Whether the file writes 3% as 0.03 or as 3");
    list.choice("compounding", compounding,
                {{"yearly", Compounding::yearly}, {"continuous", Compounding::continuous}},
                "Of the file's rates");
    list.part(dialect);
  }
};

struct SpotCurve {
  /// As `Discount::rates`: yearly compounded fractions, for terms of 1, 2, ... years.
  std::vector<double> rates = {};
  std::string heading = {};
  /// From a supervisor's name for it, such as "EUR_31_12_2025_SWP_LLP_20_EXT_40_UFR_3.30".
  std::optional<Month> date = std::nullopt;
  Remarks remarks = {};
};

/// Titles, and rows of parameters such as "LLP" and "UFR", may come before the terms. A term is in
/// years, unless it is written as "6M" or its heading says months. Terms must rise, from a year or
/// less. A whole year that is missing is on the straight line between its neighbours.
SpotCurve read_curve(std::istream& in, const ReadCurveOptions& options = {});

SpotCurve read_curve(const std::filesystem::path& path, const ReadCurveOptions& options = {});

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/reading/curves/read_curve.ipp>
#endif
