#pragma once

#include <filesystem>
#include <functional>
#include <runoff/analysis/review_draft.hpp>
#include <string>
#include <vector>

#include "http.hpp"

/// The page on which a review file is edited, and its server.
namespace workbench {

/// A file that is made from the whole review, at `api/output/NAME`.
struct Download {
  std::string name = {};
  std::string ending = {};  ///< Of its file's name, after the review's own: "-ledger.csv".
  std::function<std::string(const runoff::ReviewFile&, const runoff::BookReview&)> make = {};
};

struct ServingOptions {
  bool opens_browser = true;
  std::vector<Download> downloads = {};
};

/// Prints the address, and serves the page until the user stops it. Returns the exit status: 0, or
/// 1 if changes were left unsaved.
int serve(Listener& listener, runoff::ReviewDraft& draft, const ServingOptions& options);

/// `wanted`, or if that is taken, the first of NAME-2.EXT, NAME-3.EXT and so on that is not.
inline std::filesystem::path unused_name(const std::filesystem::path& wanted) {
  std::filesystem::path name = wanted;
  for (int count = 2; std::filesystem::exists(std::filesystem::symlink_status(name)); ++count) {
    name.replace_filename(wanted.stem());
    name += "-" + std::to_string(count);
    name += wanted.extension();
  }
  return name;
}

}  // namespace workbench
