#pragma once

#include <zip.h>
#include <algorithm>

#include <cstdint>
#include <runoff/io/detail/reading/files.hpp>
#include <runoff/io/detail/workbook/xml_parser.ipp>

namespace runoff::detail {

inline constexpr std::string_view zip_mark = "PK\x03\x04";
/// Of Microsoft's older container, which holds .xls files and encrypted workbooks.
inline constexpr std::string_view compound_mark = "\xD0\xCF\x11\xE0";

inline std::string first_bytes(const std::filesystem::path& path, std::size_t count) {
  std::ifstream in = open_file(path);
  std::string bytes(count, '\0');
  in.read(bytes.data(), static_cast<std::streamsize>(count));
  bytes.resize(static_cast<std::size_t>(in.gcount()));
  return bytes;
}

/// One file inside a workbook, unpacked as it is read.
class ArchivePart {
 public:
  ArchivePart(std::shared_ptr<zip_t> archive, const std::string& name)
      : archive_(std::move(archive)),
        file_(zip_fopen(archive_.get(), name.c_str(), ZIP_FL_NOCASE), zip_fclose),
        name_(name) {
    if (!file_)
      fail<InputError>(Code::malformed_file, "the workbook is damaged or encrypted: its part ",
                       in_quotes(name), " cannot be opened.");
    zip_stat_t stated;
    if (zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &stated) == 0)
      check_size(stated.size);
  }

  /// Empty at the end. Valid until the next call.
  std::string_view next() {
    const auto size = zip_fread(file_.get(), buffer_.data(), buffer_.size());
    if (size < 0)
      fail<InputError>(Code::malformed_file, "the workbook is damaged: its part ", in_quotes(name_),
                       " cannot be unpacked.");
    unpacked_ += static_cast<std::uint64_t>(size);
    check_size(unpacked_);
    return {buffer_.data(), static_cast<std::size_t>(size)};
  }

  void parse(XmlParser& parser) {
    for (auto piece = next(); !piece.empty(); piece = next()) parser.feed(piece);
    parser.feed("");
  }

 private:
  void check_size(std::uint64_t bytes) const {
    if (bytes > std::uint64_t{2} << 30U)
      fail<LimitError>(Code::over_limit, "the workbook's part ", in_quotes(name_),
                       " unpacks to more than 2 GiB. Save the sheet as CSV.");
  }

  std::shared_ptr<zip_t> archive_;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_;
  std::string name_;
  std::string buffer_ = std::string(std::size_t{1} << 16U, '\0');
  std::uint64_t unpacked_ = 0;
};

class Archive {
 public:
  explicit Archive(const std::filesystem::path& path) {
    const std::string start = first_bytes(path, std::size_t{1} << 22U);
    if (start.starts_with(compound_mark)) {
      using namespace std::string_view_literals;
      const bool encrypted =
          start.find("E\0n\0c\0r\0y\0p\0t\0"sv) != std::string::npos || path.extension() == ".xlsx";
      fail<InputError>(
          Code::malformed_file,
          encrypted ? "the workbook is encrypted. Save a copy without its password, as .xlsx."
                    : "this is an old Excel workbook (.xls). Save it as .xlsx or CSV.");
    }
    const auto name = path.u8string();
    zip_t* opened = zip_open(std::string(name.begin(), name.end()).c_str(), ZIP_RDONLY, nullptr);
    if (opened == nullptr)
      fail<InputError>(Code::malformed_file,
                       "the workbook is damaged or cut short: it cannot be opened as an archive.");
    zip_.reset(opened, zip_discard);
  }

  [[nodiscard]] bool has(const std::string& name) const { return holds(entry_for(name)); }
  [[nodiscard]] ArchivePart part(const std::string& name) const { return {zip_, entry_for(name)}; }

  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> all;
    while (const char* name = zip_get_name(zip_.get(), all.size(), 0)) all.emplace_back(name);
    return all;
  }

 private:
  [[nodiscard]] bool holds(const std::string& entry) const {
    return zip_name_locate(zip_.get(), entry.c_str(), ZIP_FL_NOCASE) >= 0;
  }

  /// Some programs on Windows name the entries with backslashes.
  [[nodiscard]] std::string entry_for(const std::string& name) const {
    std::string other = name;
    std::replace(other.begin(), other.end(), '/', '\\');
    return holds(name) || !holds(other) ? name : other;
  }

  std::shared_ptr<zip_t> zip_;
};

}  // namespace runoff::detail
