// The trend paper's way of working: simulate 20 quarters of claims, fit a gamma GLM with straight
// trends, add a break, test it, and compare the reserve with the truth.
#include <iostream>
#include <runoff/estimators/project.hpp>
#include <runoff/io/diagnostic_tables.hpp>
#include <runoff/validation/break_search.hpp>
#include <runoff/validation/claims_simulator.hpp>
#include <vector>

int main() try {
  using namespace runoff;
  const ClaimHistory history = simulate_claims({}, 1);
  const auto reported = history.amounts(Grain::quarter);

  const Structure base{.origin = Trend{}, .lag = Trend{}, .last_lag = "12"};
  const Structure broken{.origin = Trend{}, .lag = Trend{.breaks = {"6"}}, .last_lag = "12"};
  Exclusions empty_cells;  // A gamma has no zeros.
  for (const auto [i, j] : reported.cells()) {
    if (j < 4 && reported.at(i, j) == 0)
      empty_cells.cells.push_back({reported.axes().origin_label(i), reported.axes().lag_label(j)});
  }
  std::cout << history.claims().size()
            << " claims; cells left out as empty: " << empty_cells.cells.size() << '\n';

  std::vector<GlmFit<>> fits;
  for (const Link link : {Link::inverse(), Link::log()}) {
    const Glm model{Gamma{}, {.link = link, .structure = base, .exclude = empty_cells}};
    const auto smaller = project(model, reported);
    const auto larger = project(model.with(broken), reported);
    std::cout << link.name()
              << " link: the break has p = " << nested_test(smaller, larger).p_value() << '\n';
    fits.insert(fits.end(), {smaller, larger});
  }

  const std::vector<std::optional<double>> printed{std::nullopt, 1'374'879, std::nullopt,
                                                   1'221'456};
  std::cout << '\n'
            << Table("model", {"inverse", "inverse, one break", "log", "log, one break"})
                   .add(
                       "deviance", [&](std::size_t k) { return fits[k].deviance(); },
                       NumberStyle::general)
                   .add("reserve", [&](std::size_t k) { return total(fits[k]).reserve; })
                   .add("se", [&](std::size_t k) { return total(fits[k]).se; })
                   .add("true_IBNR", [&](std::size_t /*row*/) { return history.ibnr(); })
                   .add("printed", [&](std::size_t k) { return printed[k]; })
            << "The printed reserves are for the paper's own simulated claims. The expected IBNR "
               "is 1,305,901.\n\n";

  const BreakSearch search =
      find_breaks(Glm{Gamma{}, {.structure = base, .exclude = empty_cells}}, reported);
  std::cout << to_table(search);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
