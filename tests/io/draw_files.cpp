#include <runoff/io/draw_files.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"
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

TEST_CASE("stored draws keep the codes, places and options of their remarks", "[io]") {
  const auto paid = random_triangle(5, 5, 1);
  Remarks remarks;
  remarks.add(Code::short_segment, RemarkPlace{.origin = "3", .line = 7}, "Give ",
              mention("tail", "2"), ".");
  const Draws draws =
      simulate(Mack{}.fit(Triangle<Incremental>(paid, paid, remarks)), {.replicates = 10});
  std::stringstream bytes;
  write_draws(bytes, draws);
  std::string later = bytes.str();
  const Draws stored = read_draws(bytes);
  CHECK(stored.remarks().has(Code::short_segment));
  CHECK(stored.remarks() == draws.remarks());

  // A later release may know more codes.
  later.replace(later.find("short_segment"), 5, "later");
  std::istringstream renamed(later);
  const Draws uncoded = read_draws(renamed);
  CHECK(uncoded.remarks().has(Code::custom_warning));
  CHECK(uncoded.notes() == draws.notes());
}

TEST_CASE("draws that were stored without codes still open", "[io]") {
  for (const std::string name : {"draws_origins.bin", "draws_segments.bin"}) {
    std::istringstream bytes(contents_of(RUNOFF_SOURCE_DIR "/tests/released/files/" + name));
    CHECK(read_draws(bytes).replicates() > 0);
  }
}
