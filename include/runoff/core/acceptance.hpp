#pragma once

#include <runoff/core/remarks.hpp>
#include <string>
#include <vector>

namespace runoff {

/// A kind of warning that someone has looked at, and lets pass. It is still shown.
struct Acceptance {
  Code code = Code::custom_warning;
  std::string reason = {};
};

/// The warnings that are of no accepted kind.
inline Remarks unaccepted(const Remarks& remarks, const std::vector<Acceptance>& accepted) {
  Remarks warnings = remarks.warnings();
  for (const Acceptance& one : accepted) warnings = warnings.without(one.code);
  return warnings;
}

}  // namespace runoff
