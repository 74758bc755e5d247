#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/io/results.hpp>

namespace runoff {

RUNOFF_INLINE Json to_json(const Conventions& conventions) {
  Json object = Json::object();
  for (const auto& [name, value] : conventions) object[name] = value;
  return object;
}

RUNOFF_INLINE void write_heading(std::ostream& out, const std::string& method,
                                 const Conventions& conventions) {
  using detail::printable;
  out << "method: " << printable(method) << '\n';
  for (const auto& [name, value] : conventions)
    out << "  " << printable(name) << ": " << printable(value) << '\n';
}

}  // namespace runoff
