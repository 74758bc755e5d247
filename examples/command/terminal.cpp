// What differs between Windows and other systems.
#include "terminal.hpp"

#include <cstdio>
#include <cstdlib>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#else
#include <sys/ioctl.h>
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

std::optional<std::size_t> output_width() {
  const char* given = std::getenv("COLUMNS");  // NOLINT(concurrency-mt-unsafe)
  if (const auto columns = given != nullptr ? std::strtol(given, nullptr, 10) : 0; columns > 0)
    return columns;
#ifdef _WIN32
  if (_isatty(_fileno(stdout)) != 0) return 120;  // The console's default.
#else
  winsize size{};
  if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0) return size.ws_col;
#endif
  return std::nullopt;
}

}  // namespace command
