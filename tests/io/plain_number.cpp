#include <bit>
#include <cstdint>
#include <limits>
#include <random>
#include <runoff/core/detail/plain_number.hpp>
#include <runoff/io/text.hpp>

#include "support/catch.hpp"

// The fallback is tested everywhere, against from_chars where the standard library has that.
using runoff::detail::plain_number;
using runoff::detail::plain_number_by_strtod;

TEST_CASE("both readers of plain numbers round as the compiler does", "[io]") {
  for (const auto read : {plain_number, plain_number_by_strtod}) {
    CHECK(read("-12.5") == -12.5);
    CHECK(read(".1") == .1);
    CHECK(read("5.") == 5.);
    CHECK(read("1E+23") == 1E+23);
    CHECK(read("9007199254740993") == 9007199254740993.0);  // A tie, which goes to the even side.
    CHECK(read("9007199254740993.000000000000000001") == 9007199254740994.0);
    CHECK(read("4.9406564584124654e-324") == std::numeric_limits<double>::denorm_min());
    CHECK(read("1.7976931348623157e308") == std::numeric_limits<double>::max());
    CHECK(read("0e99999999999999999999") == 0.0);
    CHECK(std::signbit(read("-0").value_or(1)));
    for (const char* other : {"", "-", ".", "+1", " 1", "1 ", "1,5", "1e", "1e+-2", "e5", "0x10",
                              "inf", "nan", "1e309", "1e-400", "1e99999999999999999999"}) {
      INFO(other);
      CHECK_FALSE(read(other).has_value());
    }
  }
}

TEST_CASE("the fallback reads any double back, and agrees on any text", "[io]") {
  std::mt19937_64 random(1);
  int differences = 0;
  for (int k = 0; k < 20'000; ++k) {
    const auto value = std::bit_cast<double>(static_cast<std::uint64_t>(random()));
    if (std::isfinite(value) && plain_number_by_strtod(runoff::format_number(value)) != value)
      ++differences;
    constexpr std::string_view characters = "00123456789..eE+-";
    std::string words(1 + (random() % 9), ' ');
    for (char& c : words) c = characters[random() % characters.size()];
    if (plain_number_by_strtod(words) != plain_number(words)) ++differences;
  }
  CHECK(differences == 0);
}
