#include "support/checks.hpp"

TEST_CASE("numbers are read as spreadsheets write them", "[io]") {
  using Cases = std::vector<std::pair<const char*, double>>;
  for (const auto& one : Cases{{"1,234.5", 1234.5},
                               {"($1,234)", -1234},
                               {"$ (5)", -5},
                               {"-£.5", -0.5},
                               {"5-", -5},
                               {"\u22125", -5},
                               {"+1.2E+03", 1200},
                               {"1'234'567", 1234567},
                               {"12,34,567", 1234567},
                               {"USD 7", 7}}) {
    INFO(one.first);
    CHECK(given(parse_number(one.first)) == one.second);
  }
  for (const auto& one : Cases{{"1.234,5", 1234.5},
                               {"1\u00A0234,5 zł", 1234.5},
                               {"1\u202F000 €", 1000},
                               {"1,5e3", 1500}}) {
    INFO(one.first);
    CHECK(given(parse_number(one.first, DecimalMark::comma)) == one.second);
  }
  for (const char* bad : {"", "1,23", "0,123", "1.2.3", "12k", "5m", "5%", "(5", "--5", "-(5)",
                          "1 2", "inf", "nan", "1e999", "0x10", "2021-01-01", "1,000e3"}) {
    INFO(bad);
    CHECK_FALSE(parse_number(bad));
  }
}

TEST_CASE("periods are read in their usual forms", "[io]") {
  const auto check = [](std::initializer_list<const char*> labels, const Period& expected) {
    for (const char* label : labels) {
      INFO(label);
      CHECK((parse_period(label) == expected));
    }
  };
  check({"2019", "AY2019", "ay 2019", "2019.0", "2019/20", "2019-2020"}, {{2019, 1}, 12});
  check({"2019Q3", "Q3 2019", "2019-q3", "3Q19", "Q3-19", "19Q3"}, {{2019, 7}, 3});
  check({"2021-S2", "2021H2", "H2 2021"}, {{2021, 7}, 6});
  check({"202510", "2025-10", "10/2025", "Oct-25", "october 2025", "2025M10"}, {{2025, 10}, 1});
  check({"2024-02-29", "29.02.2024", "29/2/24", "20240229", "29-Feb-2024", "Feb 29th, 2024",
         "2024-02-29T23:59:00Z", "2024/2/29 0:00"},
        {{2024, 2}, 1, 29});
  CHECK((parse_period("2019Q1", DateOrder::day_first, 4) == Period{{2019, 4}, 3}));
  for (const char* bad : {"", "12", "2019Q5", "2023-02-29", "202513", "20219", "0202-01-01",
                          "2019.1", "total 2019"}) {
    INFO(bad);
    CHECK_FALSE(parse_period(bad));
  }
}
