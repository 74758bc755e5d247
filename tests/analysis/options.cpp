#include <runoff/analysis/catalogue.hpp>

#include "support/checks.hpp"

namespace {

std::vector<OptionSpec> sample_options() {
  return {{.name = "fast"},
          {.name = "rounds", .kind = OptionKind::whole, .form = "N", .default_value = 2},
          {.name = "tail",
           .kind = OptionKind::number,
           .form = "X",
           .choices = {"long-curve"},
           .scope = OptionScope::beyond_last_lag},
          {.name = "law",
           .kind = OptionKind::word,
           .choices = {"normal", "gamma"},
           .default_value = "normal",
           .needs = {{.name = "fast"}}},
          {.name = "skip",
           .kind = OptionKind::cells,
           .form = "ORIGIN:LAG",
           .excludes = {{"law", "normal"}}},
          {.name = "rates", .kind = OptionKind::numbers, .form = "X"}};
}

}  // namespace

TEST_CASE("checked options have the types of their kinds", "[analysis]") {
  const auto values = check_options(
      sample_options(),
      {{"rounds", "3"}, {"tail", 1}, {"skip", "2019:36"}, {"rates", 0.5}, {"fast", false}});
  CHECK(option_value<int>(values, "rounds") == 3);
  CHECK(option_value<double>(values, "tail") == 1.0);
  CHECK(option_value<std::vector<CellLabel>>(values, "skip").value().at(0).lag == "36");
  CHECK(option_value<std::vector<double>>(values, "rates") == std::vector{0.5});
  CHECK_FALSE(values.contains("fast"));
  CHECK(option_value<std::string>(check_options(sample_options(), {{"tail", "Long_Curve"}}),
                                  "tail") == "long-curve");
}

TEST_CASE("a default is filled in unless it conflicts", "[analysis]") {
  const auto law = [](const OptionValues& chosen) {
    return option_value<std::string>(check_options(sample_options(), chosen), "law").value_or("");
  };
  CHECK(option_value<int>(check_options(sample_options(), {}), "rounds") == 2);
  CHECK(law({}).empty());
  CHECK(law({{"fast", true}}) == "normal");
  CHECK(law({{"fast", true}, {"skip", "1:2"}}).empty());
}

TEST_CASE("a wrong option is refused by name", "[analysis]") {
  const auto check = [](const OptionValues& chosen, const Purpose& purpose = {}) {
    return check_options(sample_options(), chosen, purpose);
  };
  CHECK_REFUSED(OptionError, check({{"slow", true}}), "no option 'slow'");
  CHECK_REFUSED(OptionError, check({{"rounds", 2.5}}), "`rounds`", "form N");
  CHECK_REFUSED(OptionError, check({{"rounds", 1e10}}), "`rounds`");
  CHECK_REFUSED(OptionError, check({{"tail", "short"}}), "'short'", "X|long-curve");
  CHECK_REFUSED(OptionError, check({{"skip", "2019"}}), "ORIGIN:LAG");
  CHECK_REFUSED(OptionError, check({{"law", "gamma"}}), "`law` needs `fast`");
  CHECK_REFUSED(OptionError, check({{"fast", true}, {"law", "normal"}, {"skip", "1:2"}}),
                "with `law=normal`");
  CHECK_REFUSED(OptionError, check({{"tail", 1.1}}, {.beyond_last_lag = false}), "no outcome");
  CHECK_REFUSED(OptionError, check_options({{.name = "power", .required = true}}, {}),
                "needs `power`");
}

TEST_CASE("methods that are used together each get their own options", "[analysis]") {
  Catalogue catalogue{{{.name = "one", .options = sample_options()},
                       {.name = "two", .options = {{.name = "wide"}}}}};
  const auto values = check_method_options(catalogue, {"one", "TWO"}, {{"wide", true}});
  CHECK_FALSE(values.at(0).contains("wide"));
  CHECK(values.at(1).contains("wide"));
  CHECK_REFUSED(OptionError, check_method_options(catalogue, {"one"}, {{"wide", true}}),
                "applies only to two");
  CHECK_REFUSED(OptionError, find_method(catalogue, "three"), "one, two");
  catalogue.methods.push_back({.name = "two"});
  CHECK_REFUSED(OptionError, find_method(catalogue, "two"), "twice");
}
