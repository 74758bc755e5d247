#pragma once

#include <runoff/analysis/detail/review_file/entry.ipp>
#include <runoff/io/detail/reading/files.hpp>
#include <runoff/io/detail/reading/rows/line_reader.hpp>

/// From a file's bytes to its tables.
namespace runoff::detail::review_file {

inline std::string bytes_of_file(const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << open_file(path).rdbuf();
  return bytes.str();
}

/// TOML is UTF-8, but Windows also saves text as UTF-16, which has zero bytes.
inline std::string decoded(const std::string& bytes) {
  if (bytes.find('\0') == std::string::npos) return bytes;
  std::istringstream in(bytes);
  std::string contents;
  try {
    LineReader lines(in, std::nullopt);
    while (const auto line = lines.next()) contents.append(*line).append("\n");
  } catch (const Error&) {
    return bytes;  // It is not text, which the parser will say.
  }
  return contents;
}

inline std::string decoded_file(const std::filesystem::path& path) {
  return decoded(bytes_of_file(path));
}

/// What may mend the line that the parser stopped at.
inline std::string_view toml_advice(const std::string& contents, Index number) {
  if (!is_utf8(contents)) return "Save the file as UTF-8.";
  std::istringstream lines(contents);
  std::string line;
  for (Index k = 0; k < number; ++k) std::getline(lines, line);
  if (line.find('\\', line.find('"')) != std::string::npos) return backslash_advice;
  return "Text, and a key with a space or a dot, must be in quotes.";
}

inline toml::table parse_toml(const std::string& contents, const std::filesystem::path& path) {
  try {
    return toml::parse(contents);
  } catch (const toml::parse_error& error) {
    const Index line = error.source().begin.line;
    const std::string advice =
        path.extension() == ".toml" ? text(" ", toml_advice(contents, line)) : "";
    fail<InputError>(Code::malformed_file, RemarkPlace{.line = line}, path.string(), ", line ",
                     line, " is not TOML. ", error.description(), ".", advice);
  }
}

}  // namespace runoff::detail::review_file
