#pragma once

#include <algorithm>
#include <ostream>
#include <runoff/core/detail/format.hpp>
#include <runoff/numerics/parallel.hpp>
#include <string>

namespace runoff {

/// A Progress that redraws one line of a terminal, and wipes it at the end. `out` must outlive it.
inline Progress progress_bar(std::ostream& out, const std::string& title) {
  return [&out, label = detail::printable(title), shown = -1](double fraction) mutable {
    constexpr int width = 30;
    const int percent = static_cast<int>(100 * std::clamp(fraction, 0.0, 1.0));
    if (percent == shown) return true;
    shown = percent;
    const int filled = percent * width / 100;
    const std::string line = detail::text(label, " [", std::string(filled, '#'),
                                          std::string(width - filled, ' '), "] ", percent, "%");
    out << '\r' << (percent < 100 ? line : std::string(line.size(), ' ') + '\r') << std::flush;
    return true;
  };
}

}  // namespace runoff
