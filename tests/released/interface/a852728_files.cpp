// Files that a852728 wrote open whole.
#include <filesystem>
#include <fstream>
#include <runoff/runoff.hpp>

#include "expect.hpp"

namespace released::stored {
namespace {

std::filesystem::path file(const char* name) {
  return std::filesystem::path(__FILE__).parent_path() / ".." / "files" / name;
}

/// The draws in a file, after they have also been through today's format.
Draws draws_in(const char* name) {
  std::ifstream in(file(name), std::ios::binary);
  const Draws stored = read_draws(in);
  EXPECT(in.peek() == std::ifstream::traits_type::eof());
  std::stringstream again;
  write_draws(again, stored);
  return read_draws(again);
}

const Case stored_draws("stored draws", [] {
  const Draws origins = draws_in("draws_origins.bin");
  EXPECT(origins.replicates() == 8 && origins.first_replicate() == 64 && !origins.by_segment());
  EXPECT(agrees(origins.total().mean(), 181563.11095018405) &&
         agrees(origins.origin(7).mean(), 34999.27526181785));
  EXPECT(origins.origin_labels().back() == "2025" && origins.period_labels().back() == "2033");
  EXPECT(origins.latest(7) == 1101 && origins.case_reserves(7) == 3417);
  EXPECT(origins.notes().size() == 3 && origins.warnings().size() == 1);
  double paid = 0;
  for (const auto& period : cash_flow(origins).periods) paid += period.reserve;
  EXPECT(agrees(paid, origins.total().mean()));

  const Draws segments = draws_in("draws_segments.bin");
  EXPECT(segments.by_segment() && segments.origin_labels().at(2) == "east");
  EXPECT(agrees(segments.total().mean(), 22997.280011022518) &&
         agrees(segments.origin(2).mean(), 2777.709392867335));
  EXPECT(segments.segment_notes(2).size() == 1 && segments.latest(2) == 12157);
});

const Case stored_review("the stored results of a review", [] {
  const SavedReview saved = read_saved_review(file("review_a852728.json"));
  EXPECT(saved.valuation == Month(2024, 12) && saved.lines.size() == 2);
  const SavedReview::Line& north = saved.lines.at(0);
  EXPECT(north.name == "north" && north.lag_months == 12 && north.origins.size() == 7);
  double reserve = 0;
  double payments = 0;
  for (const auto& origin : north.origins) {
    reserve += origin.ultimate - origin.paid;
    for (const double payment : origin.payments) payments += payment;
  }
  EXPECT(is_within(reserve, 7991, 0.5) && agrees(payments, reserve));
  const SavedReview::Origin& last = north.origins.back();
  EXPECT(last.label == "2024" && last.age_months == 12 && last.elapsed == 1 && last.case_reserves);
});

}  // namespace
}  // namespace released::stored
