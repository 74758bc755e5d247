#include <cstdint>
#include <runoff/core/attempt.hpp>
#include <runoff/io/json.hpp>
#include <sstream>
#include <string_view>

#include "require.hpp"

/// Any text is read as JSON or refused, and any valid text survives being written and read.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace runoff;
  const std::string words(data, data + size);
  (void)detail::attempt("", [&] { return read_json(words); });
  std::ostringstream out;
  out << Json(words);
  require(!detail::is_utf8(words) || read_json(out.str()).words() == words);
  return 0;
}
