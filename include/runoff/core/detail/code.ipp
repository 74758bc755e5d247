#pragma once

#include <runoff/core/code.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/unicode.hpp>

namespace runoff {

RUNOFF_INLINE std::span<const CodeEntry> all_codes() {
  static constexpr CodeEntry entries[] = {
#define RUNOFF_CODE(name, level, meaning) {Code::name, RemarkLevel::level, #name, meaning},
#include <runoff/core/detail/codes/all.ipp>
#undef RUNOFF_CODE
  };
  return entries;
}

RUNOFF_INLINE std::string_view name_of(Code code) {
  return all_codes()[static_cast<std::size_t>(code)].name;
}

RUNOFF_INLINE RemarkLevel level_of(Code code) {
  return all_codes()[static_cast<std::size_t>(code)].level;
}

RUNOFF_INLINE std::string_view name_of(RemarkLevel level) {
  switch (level) {
    case RemarkLevel::note: return "note";
    case RemarkLevel::warning: return "warning";
    case RemarkLevel::refusal: break;
  }
  return "refusal";
}

RUNOFF_INLINE std::optional<Code> find_code(std::string_view name) {
  const std::string key = detail::folded(name);
  for (const CodeEntry& entry : all_codes()) {
    if (detail::folded(entry.name) == key) return entry.code;
  }
  return std::nullopt;
}

}  // namespace runoff
