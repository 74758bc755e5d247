#pragma once

#include <filesystem>
#include <memory>
#include <runoff/core/book.hpp>
#include <runoff/io/provenance.hpp>
#include <string>
#include <string_view>
#include <vector>

/// SHA-1 (FIPS 180-4), in the 40 hexadecimal digits that `sha1sum` prints. It tells one file from
/// another, but is no signature.
namespace runoff {

std::string sha1_of_text(std::string_view bytes);

/// Of all its bytes. Empty if it is not a regular file that can be read.
std::string sha1_of_file(const std::filesystem::path& path);

/// Of its names, labels, dates, exposure, amounts and premiums, to the last digit. Its remarks do
/// not count.
std::string sha1_of_book(const Book& book);

namespace detail {
class FileChecksum;
}

/// The checksums of some files, of which large ones are worked out while the caller reads them.
///
///     FileChecksums files;
///     files.add("data", "claims.csv", folder / "claims.csv");
///     const Book book = read_book(source);
///     const Provenance provenance{.inputs = files.all()};
class FileChecksums {
 public:
  /// A file that is there already keeps its first role and name.
  void add(std::string role, std::string name, const std::filesystem::path& path);

  /// In the order that they were added. It waits for any that are not ready.
  [[nodiscard]] std::vector<InputChecksum> all() const;

 private:
  std::vector<std::shared_ptr<const detail::FileChecksum>> files_;
};

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/checksums.ipp>
#endif
