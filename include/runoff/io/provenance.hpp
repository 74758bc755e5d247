#pragma once

#include <cstdint>
#include <optional>
#include <runoff/core/acceptance.hpp>
#include <runoff/core/table.hpp>
#include <runoff/core/version.hpp>
#include <runoff/io/json.hpp>
#include <string>
#include <string_view>
#include <vector>

/// What made some results. It holds no time and nothing of the machine, so that equal runs write
/// equal files.
namespace runoff {

inline constexpr std::string_view review_file_role = "review file";

/// One input, with its checksum from checksums.hpp.
struct InputChecksum {
  std::string role = {};  ///< `review_file_role`, or the key or option that names it.
  std::string name = {};  ///< As it was written there.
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

/// The columns "item", "value" and "sha1", all words: the version, the seed, then each input.
Table provenance_table(const Provenance& provenance);

Json provenance_json(const Provenance& provenance);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/writing/provenance.ipp>
#endif
