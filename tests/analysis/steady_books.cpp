// Steady books whose truth is known, valued at each quarter of two years.
#include <runoff/risk/elapsed.hpp>

#include "support/forms.hpp"
#include "support/simulated_book.hpp"

namespace {

/// Each has ten years that expect 2,000 claims of 350, on a premium of a million.
std::vector<simulated::Line> steady_books(OriginsAre kind, std::uint64_t count) {
  const simulated::LineProcess process{.origins_are = kind,
                                       .years = 10,
                                       .claims_a_year = 2000,
                                       .growth = 0,
                                       .premium_a_claim = 500,
                                       .size = gamma_law(1, 1.0 / 350),
                                       .time_open = gamma_law(1.2, 1.0 / 7),
                                       .first_estimate = gamma_law(4, 1 / 0.23)};
  std::vector<simulated::Line> books;
  for (std::uint64_t seed = 1; seed <= count; ++seed) books.emplace_back(process, seed);
  return books;
}

/// The valuation so many months after the first year began.
Month steady_month(int months) { return simulated::start + (months - 1); }

}  // namespace

TEST_CASE("elapsed reserves have no bias in any quarter", "[exposure][optimised]") {
  for (const OriginsAre kind : {OriginsAre::accident, OriginsAre::underwriting}) {
    const auto books = steady_books(kind, 30);
    for (int month = 99; month <= 120; month += 3) {
      std::map<std::string, std::vector<double>> misses;
      for (const simulated::Line& book : books) {
        const Experience data = book.experience(steady_month(month), Grain::year);
        for (const char* name : {"mack", "bf", "cape-cod", "additive", "munich", "consensus"}) {
          const AnyFit fit =
              plain_form(find_method(standard_catalogue(), name)).estimator().fit(data);
          const Forecast<> part = fit.forecast().elapsed_part();
          misses[name].push_back(part.mean(part.total_weights()) -
                                 book.unpaid(steady_month(month)));
        }
      }
      for (const auto& [name, found] : misses) {
        INFO(name << " at month " << month << ", of kind " << static_cast<int>(kind));
        const Sample miss(found);
        CHECK(miss.mean() == within(0, 4 * miss.deviation() / std::sqrt(30.0)));
      }
    }
  }
}

TEST_CASE("the consensus's error does not swing with the time of year", "[exposure][optimised]") {
  for (const OriginsAre kind : {OriginsAre::accident, OriginsAre::underwriting}) {
    const auto books = steady_books(kind, 8);
    const auto errors_at = [&](int month) {
      double sum = 0;
      for (const simulated::Line& book : books) {
        const Experience data = book.experience(steady_month(month), Grain::year);
        sum += given(summary(elapsed_part(project(Consensus{}, data))).total.se);
      }
      return sum;
    };
    // What is unpaid is steady. One book's error, from ten years, is often out by over a fifth, so
    // it takes several to show a swing of that size.
    const double at_year_end = errors_at(120);
    for (const int month : {111, 114, 117}) CHECK(errors_at(month) == close_to(at_year_end, 0.2));
  }
}
