#pragma once

// The definitions of this folder, for compiled mode.
#include <runoff/io/detail/drawing/plots.ipp>
#include <runoff/io/detail/drawing/report.ipp>
#include <runoff/io/detail/read_options.ipp>
#include <runoff/io/detail/reading/json_reader.ipp>
#include <runoff/io/detail/writing/json.ipp>
#include <runoff/io/detail/writing/remarks.ipp>

namespace runoff {}  // namespace runoff
