#pragma once

#include <cstddef>
#include <optional>

namespace command {

bool errors_go_to_terminal();

/// The width of the terminal that results go to. Empty if they go elsewhere, unless COLUMNS is set.
std::optional<std::size_t> output_width();

/// In text mode, Windows ends standard input at byte 0x1A and alters UTF-16.
void read_input_as_bytes();

}  // namespace command
