#include <set>

#include "support/checks.hpp"
#include "support/raised.hpp"

namespace {

void check_raised(Code code, const Raisers::Raise& raise) {
  try {
    const Remarks remarks = raise();
    INFO(joined(remarks.notes()));
    CHECK(remarks.has(code));
  } catch (const Error& error) {
    INFO(error.what());
    CHECK(name_of(error.code()) == name_of(code));
  }
}

}  // namespace

TEST_CASE("each code is raised", "[core][codes]") {
  for (const auto& [code, raise] : Raisers::all()) {
    INFO(name_of(code));
    check_raised(code, raise);
  }
}

TEST_CASE("each code has a test that raises it", "[core][codes]") {
  // tests/python/test_remarks.py raises these.
  const std::set of_python{Code::missing_as_zero, Code::fitted_factors_dropped, Code::not_payments};
  for (const CodeEntry& entry : all_codes()) {
    INFO(entry.name);
    CHECK(Raisers::all().contains(entry.code) != of_python.contains(entry.code));
  }
}
