#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <runoff/core/acceptance.hpp>
#include <runoff/core/book.hpp>
#include <runoff/core/table.hpp>
#include <runoff/core/version.hpp>
#include <runoff/io/json.hpp>
#include <string>
#include <string_view>
#include <vector>

/// What made some results. It holds no time and nothing of the machine, so that equal runs write
/// equal files.
namespace runoff {

/// One input, with its SHA-1 (FIPS 180-4) in the 40 hexadecimal digits that `sha1sum` prints.
struct InputChecksum {
  std::string role = {};  ///< "review file", or the key or option that names it.
  std::string name = {};  ///< As it was written there. Empty for data in memory.
  std::string sha1 = {};  ///< Empty for what cannot be read twice, such as a pipe.

  bool operator==(const InputChecksum&) const = default;
};

struct Provenance {
  std::string version = std::string(library_version);
  std::optional<std::uint64_t> seed = std::nullopt;  ///< Empty if nothing is drawn.
  std::vector<InputChecksum> inputs = {};            ///< Any review file is first.
  /// `sha1_of_book` of a review's triangles, as they were read or given.
  std::string data_sha1 = {};
  /// What a review may be given beside its file.
  int replay = 0;
  std::vector<Acceptance> accepted = {};
};

std::string sha1_of_text(std::string_view bytes);

/// Of all its bytes. Empty if it is not a regular file. Throws an InputError if it cannot be read.
std::string sha1_of_file(const std::filesystem::path& path);

/// Of its names, labels, dates, amounts and premiums, written as docs/audit.md says.
std::string sha1_of_book(const Book& book);

/// The columns "item", "value" and "sha1", all words: the version, the seed, then each input.
Table provenance_table(const Provenance& provenance);

Json provenance_json(const Provenance& provenance);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/writing/provenance.ipp>
#endif
