#include <runoff/core/notes.hpp>

#include "support/checks.hpp"

TEST_CASE("a prefix neither makes nor hides a warning", "[core]") {
  const std::string doubt = as_warning("The tail is large.");
  CHECK(as_warning(doubt) == doubt);
  CHECK(words_of(prefixed("Motor: ", doubt)) == "Motor: The tail is large.");
  CHECK(warnings_in(
            {"A note.", prefixed("Motor: ", doubt), prefixed("Warning: ", "A segment's note.")}) ==
        Notes{"Warning: Motor: The tail is large."});
}
