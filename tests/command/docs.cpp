#include <algorithm>
#include <filesystem>

#include "support/command.hpp"

namespace {

std::vector<std::filesystem::path> files_under(const std::string& folder,
                                               std::string_view extension) {
  std::vector<std::filesystem::path> found;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(RUNOFF_SOURCE_DIR "/" + folder)) {
    if (entry.path().extension() == extension) found.push_back(entry.path());
  }
  return found;
}

/// The fenced blocks of one language in the README and the docs.
std::vector<std::string> code_blocks(const std::string& language) {
  auto pages = files_under("docs", ".md");
  pages.emplace_back(RUNOFF_SOURCE_DIR "/README.md");
  const std::string fence = "```" + language + "\n";
  std::vector<std::string> blocks;
  for (const auto& page : pages) {
    const std::string all = contents_of(page);
    for (auto at = all.find(fence); at != std::string::npos; at = all.find(fence, at)) {
      at += fence.size();
      blocks.push_back(all.substr(at, all.find("```", at) - at));
    }
  }
  REQUIRE_FALSE(blocks.empty());
  return blocks;
}

std::string without_blanks(std::string words) {
  std::erase_if(words, [](char c) { return c == ' ' || c == '\n'; });
  return words;
}

}  // namespace

TEST_CASE("each block of C++ in the docs is part of an example", "[command]") {
  std::string examples;
  for (const auto& source : files_under("examples", ".cpp"))
    examples += without_blanks(contents_of(source));
  for (const auto& block : code_blocks("cpp")) {
    INFO(block);
    CHECK(contains(examples, without_blanks(block)));
  }
}

TEST_CASE("each runoff command in the docs succeeds", "[command]") {
  const Scratch scratch;
  std::filesystem::create_directory_symlink(RUNOFF_SOURCE_DIR "/examples",
                                            scratch.path("examples"));
  for (const auto& block : code_blocks("sh")) {
    std::istringstream lines(block);
    for (std::string line; std::getline(lines, line);) {
      if (!line.starts_with("runoff ")) continue;
      const Run run(line.substr(7), "", scratch.path(""));
      INFO(line << "\n" << run.err);
      CHECK(run.status == 0);
    }
  }
}

TEST_CASE("runoff.hpp has every public header, and a folder includes only those above it",
          "[command]") {
  const std::vector<std::string> layers{"core", "numerics",   "regression", "estimators", "rating",
                                        "risk", "validation", "io",         "analysis"};
  const std::string umbrella = contents_of(RUNOFF_SOURCE_DIR "/include/runoff/runoff.hpp");
  for (auto layer = layers.begin(); layer != layers.end(); ++layer) {
    auto headers = files_under("include/runoff/" + *layer, ".hpp");
    for (const auto& more : files_under("include/runoff/" + *layer, ".ipp"))
      headers.push_back(more);
    for (const auto& header : headers) {
      INFO(header);
      const std::string source = contents_of(header);
      if (header.parent_path().filename() == *layer) {
        CHECK(contains(umbrella, *layer + "/" + header.filename().string()));
        CHECK(contains(source, "namespace runoff {") != (header.filename() == "limits.hpp"));
      }
      CHECK(std::none_of(layer + 1, layers.end(), [&](const std::string& below) {
        return contains(source, "<runoff/" + below + "/");
      }));
    }
  }
}
