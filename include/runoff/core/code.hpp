#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace runoff {

enum class RemarkLevel {
  note,     ///< Says what was decided.
  warning,  ///< Says that a figure may well be wrong. Sound data give none.
  refusal   ///< Says why there is no figure. It is thrown, in an Error.
};

/// What a remark is about. Programs test this, and people read the words. The names are frozen at a
/// release; the numbers are not. docs/codes.md lists them.
enum class Code {
#define RUNOFF_CODE(name, level, meaning) name,
#include <runoff/core/detail/codes/all.ipp>
#undef RUNOFF_CODE
};

struct CodeEntry {
  Code code;
  RemarkLevel level;
  std::string_view name;  ///< As in JSON: "thin_denominator".
  std::string_view meaning;
};

/// Every code, in the order of the enumeration.
std::span<const CodeEntry> all_codes();

std::string_view name_of(Code code);
std::string_view name_of(RemarkLevel level);
RemarkLevel level_of(Code code);

/// The code of this name, whatever its letter case and punctuation.
std::optional<Code> find_code(std::string_view name);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/core/detail/code.ipp>
#endif
