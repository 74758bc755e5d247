#pragma once

namespace command {

bool errors_go_to_terminal();

/// In text mode, Windows ends standard input at byte 0x1A and alters UTF-16.
void read_input_as_bytes();

}  // namespace command
