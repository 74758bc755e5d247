// Any bytes give a triangle or a runoff::Error, and a triangle can be fitted and written.
#include <cstdint>
#include <runoff/estimators/mack.hpp>
#include <runoff/io/read.hpp>
#include <runoff/io/read_values.hpp>
#include <runoff/io/results.hpp>
#include <runoff/io/write.hpp>
#include <sstream>

#include "require.hpp"

namespace {

template <runoff::AdditiveBasis Basis>
void read_and_use(std::istream& in, const runoff::ReadOptions& options) {
  const auto triangle = runoff::read_triangle<Basis>(in, options);
  if (triangle.origins() * triangle.lags() > 2000) return;
  std::ostringstream out;
  out << triangle << to_json(triangle) << summary(runoff::Mack{}.fit(triangle));
  require(runoff::detail::is_utf8(out.str()) && out.str().find('\x1b') == std::string::npos);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
  using namespace runoff;
  // The length picks the options, so that sample files serve as seeds unchanged.
  ReadOptions options;
  if (size % 5 == 1) options.grain = Grain::year;
  if (size % 7 == 1) options.lag_grain = Grain::quarter;
  if (size % 11 == 1) options.fiscal_start = 4;
  if (size % 13 == 1) options.valuation = Month(2022, 12);
  if (size % 23 == 1) options.dialect.range = "B2:F9";
  if (size % 29 == 1) options.days_a_year = 365;
  if (size % 31 == 1) options.sum_over = {"company"};
  if (size % 37 == 1) options.where = {{"line", "Motor"}};
  if (size % 41 == 1) options.labels = static_cast<WideLabels>(size % 4);
  if (size % 3 == 1 &&
      std::string_view(reinterpret_cast<const char*>(data), size)
          .starts_with("claim_id")) {  // NOLINT(cppcoreguidelines-pro-type-reinterpret-cast)
    options.claim = "claim_id";
    if (size % 4 > 1) options.case_reserves = "case_reserve";
    if (size % 4 > 1) options.status = "status";
  }
  std::istringstream in(std::string(data, data + size));
  if (size % 17 == 1) return read_origin_values(in).empty() ? -1 : 0;
  if (size % 19 == 1) {
    options.segment = "claim";
    return read_portfolio<Incremental>(in, options).size() > 0 ? 0 : -1;
  }
  size % 2 == 0 ? read_and_use<Cumulative>(in, options) : read_and_use<Incremental>(in, options);
  return 0;
} catch (const runoff::Error&) {
  return 0;
}
