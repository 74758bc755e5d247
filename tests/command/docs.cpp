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

std::vector<std::filesystem::path> manual() {
  auto pages = files_under("docs", ".md");
  pages.emplace_back(RUNOFF_SOURCE_DIR "/README.md");
  return pages;
}

/// The fenced blocks of one language in these pages.
std::vector<std::string> code_blocks(const std::string& language,
                                     const std::vector<std::filesystem::path>& pages = manual()) {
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

std::vector<std::string> pieces_of(const std::string& whole, char mark) {
  std::vector<std::string> pieces;
  std::istringstream stream(whole);
  for (std::string piece; std::getline(stream, piece, mark);) {
    if (!piece.empty()) pieces.push_back(piece);
  }
  return pieces;
}

bool same_line(const std::string& shown, const std::string& printed, double tolerance) {
  const auto same_word = [&](std::string one, std::string other) {
    std::erase(one, ',');
    std::erase(other, ',');
    const double figure = std::strtod(one.c_str(), nullptr);
    return one == other ||
           std::abs(std::strtod(other.c_str(), nullptr) - figure) < tolerance * figure;
  };
  return std::ranges::equal(pieces_of(shown, ' '), pieces_of(printed, ' '), same_word);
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

TEST_CASE("the quarter-end tutorial quotes the review file that it runs", "[command]") {
  const std::string file = contents_of(RUNOFF_SOURCE_DIR "/examples/data/quarter_end.toml");
  const std::filesystem::path page = RUNOFF_SOURCE_DIR "/docs/tutorial-quarter-end.md";
  for (const auto& block : code_blocks("toml", {page})) {
    INFO(block);
    CHECK(contains(file, block));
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

// The examples are built in the optimised build only.
TEST_CASE("each program in the docs prints what they show", "[command][optimised]") {
  const Scratch scratch;
  std::filesystem::create_directory_symlink(RUNOFF_SOURCE_DIR "/examples",
                                            scratch.path("examples"));
  for (const auto& block : code_blocks("console")) {
    const auto shown = pieces_of(block, '\n');
    const std::string program = pieces_of(shown.at(0), ' ').at(1);
    const Run run(shown[0].substr(2 + program.size()), "", scratch.path(""),
                  std::filesystem::path(RUNOFF_COMMAND).replace_filename(program).string());
    INFO(block << run.out << run.err);
    CHECK(run.status == 0);
    // Builds for different processors differ in some draws.
    const bool drawn = program != "runoff" || contains(shown[0], " simulate ") ||
                       contains(shown[0], " review ") || contains(shown[0], " severity ");
    const auto printed = pieces_of(run.out, '\n');
    auto next = printed.begin();
    for (std::size_t k = 1; k < shown.size(); ++k) {
      if (shown[k] == "...") continue;
      INFO(shown[k]);
      const auto found = std::find_if(next, printed.end(), [&](const std::string& line) {
        return same_line(shown[k], line, drawn ? 0.01 : 0);
      });
      REQUIRE(found != printed.end());
      CHECK((found == next || shown[k - 1] == "..."));
      next = found + 1;
    }
  }
}

TEST_CASE("the docs' table of codes is the code's own", "[command]") {
  INFO("cmake -P cmake/codes.cmake writes it");
  std::vector<std::string> listed;
  for (const auto& line : pieces_of(contents_of(RUNOFF_SOURCE_DIR "/docs/codes.md"), '\n')) {
    if (line.starts_with("| `")) listed.push_back(line);
  }
  REQUIRE(listed.size() == all_codes().size());
  for (std::size_t k = 0; k < listed.size(); ++k) {
    const CodeEntry& entry = all_codes()[k];
    CHECK(listed[k] == detail::text("| `", entry.name, "` | ", name_of(entry.level), " | ",
                                    entry.meaning, " |"));
  }
}

TEST_CASE("each link in the docs leads to a file", "[command]") {
  for (const auto& page : manual()) {
    const std::string all = contents_of(page);
    for (auto at = all.find("]("); at != std::string::npos; at = all.find("](", at + 2)) {
      const std::string target = all.substr(at + 2, all.find_first_of(")#", at) - at - 2);
      INFO(page << ": " << target);
      // A lambda in a block of code has a space or no dot.
      if (target.starts_with("http") || contains(target, " ") || !contains(target, ".")) continue;
      CHECK(std::filesystem::exists(page.parent_path() / target));
    }
  }
}

TEST_CASE("runoff.hpp has every public header, and a folder includes only those above it",
          "[command]") {
  const std::vector<std::string> layers{"core",   "numerics", "regression",  "estimators",
                                        "rating", "risk",     "reinsurance", "validation",
                                        "io",     "analysis"};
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
