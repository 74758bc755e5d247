#pragma once

#include <optional>
#include <runoff/core/describer.hpp>
#include <string>
#include <vector>

namespace runoff {

/// How the reserves of several lines move together. By default they are independent.
struct Dependence {
  /// Between any two lines that `matrix` does not cover. Empty: the matrix covers all, or there is
  /// none and the lines are independent.
  std::optional<double> correlation = std::nullopt;
  /// The lines of the matrix's rows and columns. Empty: all the lines, in their own order.
  std::vector<std::string> lines = {};
  std::vector<std::vector<double>> matrix = {};
  /// Of a t copula, under which bad outcomes come together more often. Empty: a Gaussian copula.
  std::optional<double> degrees_of_freedom = std::nullopt;

  void describe(Describer auto& list) {
    list.heading("Dependence between segments");
    list.option("correlation", correlation, "Between any two, in place of the method's own")
        .form("X");
    list.option("degrees-of-freedom", degrees_of_freedom,
                "Of a t copula. Default: a Gaussian copula")
        .form("N");
  }
};

}  // namespace runoff
