// What differs between Windows and other systems.
#include "terminal.hpp"

#include <cstdio>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#else
#include <unistd.h>
#endif

namespace command {

#ifdef _WIN32
bool errors_go_to_terminal() { return _isatty(_fileno(stderr)) != 0; }
void read_input_as_bytes() { _setmode(_fileno(stdin), _O_BINARY); }
#else
bool errors_go_to_terminal() { return isatty(STDERR_FILENO) == 1; }
void read_input_as_bytes() {}
#endif

}  // namespace command
