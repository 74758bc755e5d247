#include <runoff/io/checksums.hpp>
#include <set>

#include "support/checks.hpp"
#include "support/files.hpp"

// The digests are those of FIPS 180-2, appendix A, and RFC 3174.
TEST_CASE("checksums are the published SHA-1", "[io]") {
  CHECK(sha1_of_text("") == "da39a3ee5e6b4b0d3255bfef95601890afd80709");
  CHECK(sha1_of_text("abc") == "a9993e364706816aba3e25717850c26c9cd0d89d");
  CHECK(sha1_of_text("abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq") ==
        "84983e441c3bd26ebaae4aa1f95129e5e54670f1");
  const Scratch scratch;
  CHECK(sha1_of_file(scratch.file("a", std::string(1'000'000, 'a'))) ==
        "34aa973cd4c4daa4f61eeb2bdbad27316534016f");
  CHECK(sha1_of_file(scratch.file("empty", "")) == sha1_of_text(""));
  CHECK(sha1_of_file(scratch.path("absent")).empty());
  CHECK(sha1_of_file(scratch.path("")).empty());
}

TEST_CASE("files keep their order and first names, large or small", "[io]") {
  const Scratch scratch;
  // A whole number of blocks, and enough for a thread of its own.
  const std::string large(std::size_t{1} << 20U, '\xE9');
  FileChecksums files;
  files.add("data", "large.csv", scratch.file("large.csv", large));
  files.add("curve", "small.csv", scratch.file("small.csv", "abc"));
  files.add("premiums", "again.csv", scratch.path("large.csv"));
  const std::vector<InputChecksum> expected{{"data", "large.csv", sha1_of_text(large)},
                                            {"curve", "small.csv", sha1_of_text("abc")}};
  CHECK(files.all() == expected);
  CHECK(files.all() == expected);
}

TEST_CASE("a book's checksum changes with any of its data", "[io]") {
  const auto sum = [](const std::string& name, const Experience& data) {
    return sha1_of_book(Book({{name, data}}));
  };
  const Triangle<Cumulative> paid{{1, 20, 30}, {0, 5}, {7}};
  const Experience plain(paid, {{10, 10, 10}});
  CHECK(sum("motor", plain) == sum("motor", Experience(paid, {{10, 10, 10}})));
  const auto with_cells = [&](const Triangle<Cumulative>& cells) {
    return sum("motor", plain.with(Measure::paid, cells));
  };
  const std::set<std::string> sums{sum("motor", plain),
                                   sum("Motor", plain),
                                   sum("motor", plain.with_premiums({{10, 10, 11}})),
                                   sum("motor", plain.with(Measure::incurred, paid)),
                                   sum("motor", plain.with_exposure({OriginsAre::underwriting})),
                                   with_cells({{12, 0, 30}, {0, 5}, {7}}),
                                   with_cells({{1, 20, 30}, {unknown, 5}, {7}}),
                                   with_cells({{1, 20, 30}, {0, 5}, {std::nextafter(7.0, 8.0)}})};
  CHECK(sums.size() == 8);
}
