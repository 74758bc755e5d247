#pragma once

#include <functional>
#include <initializer_list>
#include <map>
#include <runoff/core/remarks.hpp>
#include <utility>

/// A way to get each code: something that returns remarks with it, or that throws it. The test in
/// core/codes.cpp runs them, and fails if a code has none.
struct Raisers {
  using Raise = std::function<runoff::Remarks()>;

  Raisers(std::initializer_list<std::pair<const runoff::Code, Raise>> raisers) {
    all().insert(raisers);
  }

  static std::multimap<runoff::Code, Raise>& all() {
    static std::multimap<runoff::Code, Raise> raisers;
    return raisers;
  }
};
