#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <runoff/io/file_set.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"

namespace {

auto file_set_entries(const Scratch& scratch) {
  return std::distance(std::filesystem::directory_iterator(scratch.path("")), {});
}

/// The wait status of a process that gets a signal in the middle of its second file.
int file_set_signalled(const Scratch& scratch, int number, void (*before)(int)) {
  const pid_t child = fork();
  if (child == 0) {
    (void)std::signal(number, before);
    guard_files_against_signals();
    FileSet files;
    files.add(scratch.path("a"), "new");
    files.add(scratch.path("b"), [&](std::ostream& out) {
      out << "half" << std::flush;
      (void)std::raise(number);
    });
    files.commit();
    std::_Exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  return status;
}

}  // namespace

TEST_CASE("a set of files is written all or none", "[io]") {
  const Scratch scratch;
  const std::string first = scratch.file("a", "old");
  {
    FileSet dropped;
    dropped.add(first, "dropped");
  }
  FileSet files;
  files.add(first, "new");
  files.add(scratch.path("b"), "new");
  files.add(scratch.path("c"), "new");
  CHECK(contents_of(first) == "old");

  SECTION("all") {
    files.commit();
    CHECK(contents_of(first) == "new");
    CHECK(file_set_entries(scratch) == 3);
  }
  SECTION("none, if the last cannot take its place") {
    std::filesystem::create_directory(scratch.path("c"));
    CHECK_THROWS_AS(files.commit(), WriteError);
    CHECK(contents_of(first) == "old");
    CHECK(file_set_entries(scratch) == 2);
  }
}

TEST_CASE("a file keeps its permissions and its link, and a read-only one is refused", "[io]") {
  using std::filesystem::perms;
  const Scratch scratch;
  const std::string path = scratch.file("a", "old");
  const perms granted = perms::owner_read | perms::owner_write | perms::group_read;
  std::filesystem::permissions(path, granted);
  std::filesystem::create_symlink("a", scratch.path("link"));
  write_file(scratch.path("link"), "new");
  CHECK(std::filesystem::is_symlink(scratch.path("link")));
  CHECK(std::filesystem::status(path).permissions() == granted);

  std::filesystem::permissions(path, perms::owner_read);
  CHECK_THROWS_AS(write_file(path, "newer"), WriteError);
  CHECK_THROWS_AS(write_file("", "newer"), WriteError);
  CHECK(contents_of(path) == "new");
  CHECK(file_set_entries(scratch) == 2);
}

TEST_CASE("a signal leaves the old files and no drafts, unless it is ignored", "[io]") {
  const Scratch scratch;
  const std::string first = scratch.file("a", "old");
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    const int status = file_set_signalled(scratch, number, SIG_DFL);
    CHECK((WIFSIGNALED(status) && WTERMSIG(status) == number));
    CHECK(contents_of(first) == "old");
    CHECK(file_set_entries(scratch) == 1);
  }
  CHECK(file_set_signalled(scratch, SIGHUP, SIG_IGN) == 0);
  CHECK(contents_of(first) == "new");
}

TEST_CASE("text in memory whose point could be a thousands mark is refused", "[io]") {
  const std::vector<double> origins{2021, 2021, 2022};
  const std::vector<double> lags{12, 24, 12};
  const std::vector<double> positions{0, 1, 2};
  const auto first_cell = [&](const std::vector<std::string>& paid, const ReadOptions& options) {
    ColumnTable table({{"origin", origins}, {"lag", lags}, {"paid", positions, paid}});
    return read_triangle<Cumulative>(table, options)(0, 0);
  };
  CHECK_REFUSED(InputError, first_cell({"1.300", "1.500", "900"}, {}), "thousands mark");
  CHECK(first_cell({"1.300", "1.500", "900"}, {.dialect = {.decimal = DecimalMark::comma}}) ==
        1300.0);
  CHECK(first_cell({"1.300", "1.500,50", "900"}, {}) == 1300.0);
  CHECK(first_cell({"1.300", "1.55", "0.9"}, {}) == 1.3);
  CHECK(first_cell({"1,300", "1,500", "900"}, {}) == 1300.0);
}
