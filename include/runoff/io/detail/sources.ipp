#pragma once

// The definitions of this folder, for compiled mode.
#include <runoff/io/detail/drawing/plots.ipp>
#include <runoff/io/detail/drawing/report.ipp>

namespace runoff {}  // namespace runoff
