#include <runoff/io/draw_files.hpp>

#include "support/checks.hpp"
#include "support/samples.hpp"

TEST_CASE("draws that were stored join the rest, and damaged ones are refused", "[io]") {
  const auto fit = Mack{}.fit(random_triangle(5, 5, 1));
  std::stringstream bytes;
  write_draws(bytes, simulate(fit, {.replicates = 70, .first_replicate = 30}));
  const std::string whole = bytes.str();
  const Draws joined = join(simulate(fit, {.replicates = 30}), read_draws(bytes));
  CHECK(std::ranges::equal(joined.origin(4).values(),
                           simulate(fit, {.replicates = 100}).origin(4).values()));
  for (const std::size_t length : {std::size_t{0}, std::size_t{20}, whole.size() - 1}) {
    std::istringstream cut(whole.substr(0, length));
    CHECK_THROWS_AS(read_draws(cut), InputError);
  }
}
