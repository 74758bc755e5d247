#pragma once

#include <runoff/analysis/detail/review_file/read.ipp>
#include <runoff/analysis/quick_review.hpp>
#include <utility>

/// From each text of a draft to its quick figures, by the review's own reader and steps.
namespace runoff::detail::review_file {

/// A review file as it was on disk.
struct DiskText {
  std::string text = {};
  std::string sha1 = {};  ///< Of its bytes, which may be in another encoding.
};

inline DiskText disk_text(const std::filesystem::path& path) {
  const std::string bytes = bytes_of_file(path);
  return {decoded(bytes), sha1_of_text(bytes)};
}

/// What one text means.
struct Reading {
  std::shared_ptr<const ReviewFile> file;
  std::shared_ptr<const QuickReview> quick;
  KeptFiles kept;  ///< For the next text.
  int fits = 0;
};

/// Use it on one thread at a time.
struct DraftReader {
  std::filesystem::path path;
  ReviewFileOptions options;
  std::optional<int> threads;
  ReviewStore store = {};

  Reading read(const DiskText& contents, KeptFiles kept) {
    kept.readings = 0;
    Folder folder(path, contents.sha1, std::move(kept));
    const auto file = std::make_shared<const ReviewFile>(blaming_the_file(
        [&] { return read_document(parse_toml(contents.text, path), path, folder, options); }));
    const auto quick = std::make_shared<const QuickReview>(
        blaming(*file, [&] { return quick_review(store, file->book, file->plan, {threads}); }));
    Reading reading{file, quick, folder.kept(), store.work().fits};
    reading.kept.sweep();
    reading.kept.is_confined = true;
    return reading;
  }
};

}  // namespace runoff::detail::review_file
