// Methods chosen at run time, with one of your own among them.
#include <cmath>
#include <iostream>
#include <runoff/analysis/method_entry.hpp>
#include <runoff/analysis/methods.hpp>
#include <runoff/estimators/project.hpp>
#include <runoff/io/read.hpp>

using namespace runoff;

/// Each future increment is a fixed share of the one before it.
struct Decay {
  double share = 0.4;

  [[nodiscard]] Forecast<> fit(const Triangle<Incremental>& paid) const {
    const auto cell = [&](Index origin, Index lag) {
      const Index last = paid.latest_lag(origin);
      return paid.at(origin, last) * std::pow(share, lag - last);
    };
    return {paid, cell};
  }

  void describe(Describer auto& list) {
    list.option("share", share, "Of the increment before").form("X");
  }
};

int main() try {
  const auto paid = read_triangle<Cumulative>(RUNOFF_DATA "/paid.csv");

  const AnyEstimator mack = make_estimator(standard_catalogue(), "mack", {{"tail", 1.05}});
  const AnyFit fit = project(mack, paid);
  std::cout << "mack with a tail: " << total(fit).reserve << '\n';

  Catalogue catalogue = standard_catalogue();
  catalogue.methods.push_back(entry_for<Decay, Decay>(
      {.name = "decay", .summary = "Each increment is a share of the one before"}));

  for (const MethodEntry& method : catalogue.methods) {
    try {
      const double reserve = total(project(make_estimator(catalogue, method.name), paid)).reserve;
      std::cout << method.name << ": " << reserve << '\n';
    } catch (const OptionError& error) {
      std::cout << method.name << ": " << error.what() << '\n';
    }
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
