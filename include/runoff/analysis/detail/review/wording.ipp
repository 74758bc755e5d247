#pragma once

#include <runoff/core/detail/unicode.hpp>
#include <runoff/core/notes.hpp>
#include <string>

/// How a review's messages name places and options.
namespace runoff::detail {

/// "review.toml, line 12: in 'motor', ".
inline std::string place_of(const std::string& source, const std::string& line) {
  return text(source, source.empty() ? "" : ": ", "in ", in_quotes(line), ", ");
}

/// Messages name the command's flags, which in a review are keys: "give --tail" becomes "give
/// tail".
inline std::string as_keys(std::string words) {
  for (auto at = words.find("--"); at != std::string::npos; at = words.find("--", at + 1)) {
    if (at + 2 < words.size() && is_letter(words[at + 2]) &&
        (at == 0 || words[at - 1] == ' ' || words[at - 1] == '('))
      words.erase(at, 2);
  }
  return words;
}

inline Notes as_keys(Notes notes) {
  for (auto& note : notes) note = as_keys(note);
  return notes;
}

}  // namespace runoff::detail
