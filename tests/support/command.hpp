#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <nlohmann/json.hpp>
#include <string>

#include "support/checks.hpp"
#include "support/files.hpp"

/// One run of the runoff program, or of another.
struct Run {
  int status = 0;
  std::string out;
  std::string err;

  explicit Run(const std::string& arguments, const std::string& input = {},
               const std::string& folder = ".", const std::string& program = RUNOFF_COMMAND) {
    const Scratch scratch;
    const std::string line = "cd '" + folder + "' && '" + program + "' " + arguments + " <'" +
                             scratch.file("in", input) + "' >'" + scratch.path("out") + "' 2>'" +
                             scratch.path("err") + "'";
    const int raw = std::system(line.c_str());  // NOLINT(cert-env33-c,concurrency-mt-unsafe)
    status = WIFEXITED(raw) ? WEXITSTATUS(raw) : -1;
    out = contents_of(scratch.path("out"));
    err = contents_of(scratch.path("err"));
  }
};

inline std::string input_argument(const std::string& name) {
  return " '" + input_file(name) + "' ";
}
inline std::string paper_argument(const std::string& name) {
  return " '" + paper_file(name) + "' ";
}

inline nlohmann::json json_of(const std::string& arguments, const std::string& input = {}) {
  const Run run(arguments + " --format json", input);
  INFO(arguments << "\n" << run.err);
  REQUIRE(run.status == 0);
  return nlohmann::json::parse(run.out);
}

inline double figure(const nlohmann::json& json, const std::string& pointer) {
  return json.at(nlohmann::json::json_pointer(pointer)).get<double>();
}

/// Checks for this exit status, nothing on standard output, and `part` in the message.
inline void check_fails(int status, const std::string& arguments, const std::string& input,
                        std::string_view part) {
  const Run run(arguments, input);
  INFO(arguments << "\n" << input << "\n" << run.err);
  CHECK(run.status == status);
  CHECK(run.out.empty());
  CHECK(contains(run.err, part));
}
