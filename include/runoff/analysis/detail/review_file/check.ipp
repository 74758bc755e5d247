#pragma once

#include <iterator>
#include <runoff/analysis/detail/review/check/inputs.ipp>
#include <runoff/analysis/detail/review/saved/saved_format.ipp>
#include <runoff/analysis/detail/review_file/read.ipp>
#include <runoff/io/checksums.hpp>

/// Finds the review file that made some results, and runs it again.
namespace runoff {
namespace detail::review_file {

struct SavedResults {
  Json json = {};
  std::optional<Provenance> provenance = std::nullopt;
};

inline SavedResults read_results(const std::filesystem::path& path) {
  return read_file(path, [](std::istream& in) {
    SavedResults saved{read_json(std::string(std::istreambuf_iterator<char>(in), {}))};
    check_saved_format(saved.json);
    saved.provenance = provenance_in(saved.json);
    return saved;
  });
}

/// The file of that name in the folder, or else one there that was only renamed.
inline std::optional<std::filesystem::path> review_file_in(const std::filesystem::path& folder,
                                                           const std::filesystem::path& name,
                                                           const std::optional<Provenance>& then) {
  namespace fs = std::filesystem;
  std::error_code unreadable;
  if (fs::is_regular_file(folder / name, unreadable)) return folder / name;
  if (!then || then->inputs[0].sha1.empty()) return std::nullopt;
  std::set<fs::path> others;
  for (const auto& entry : fs::directory_iterator(folder / ".", unreadable)) {
    if (entry.path().extension() == ".toml") others.insert(folder / entry.path().filename());
  }
  for (const fs::path& path : others) {
    if (sha1_of_file(path) == then->inputs[0].sha1) return path;
  }
  return std::nullopt;
}

/// Whether the review's other inputs lie in a folder as they did in its review file's.
inline bool holds_inputs(const std::filesystem::path& folder, const Provenance& then) {
  return std::any_of(then.inputs.begin(), then.inputs.end(), [&](const InputChecksum& input) {
    const std::filesystem::path name = input.name;
    std::error_code absent;
    return name.is_relative() && !input.name.starts_with("..") &&
           std::filesystem::is_regular_file(folder / name, absent);
  });
}

/// The one beside the results. One above them or in the current folder serves only if no other
/// can be meant: a checksum cannot choose, as a copy would hide an edit.
inline std::filesystem::path review_file_of(const std::filesystem::path& results,
                                            const std::optional<Provenance>& then) {
  namespace fs = std::filesystem;
  if (then && then->inputs.empty()) {
    fail<InputError>(Code::cannot_open, results.string(),
                     " was made from a book in memory, and names no review file. Give one too.");
  }
  const fs::path name = then ? fs::path(then->inputs[0].name).filename()
                             : results.filename().replace_extension(".toml");
  const fs::path folder = results.parent_path();
  if (const auto beside = review_file_in(folder, name, then)) return *beside;
  std::error_code absent;
  std::vector<fs::path> found{(folder / ".." / name).lexically_normal(), name};
  std::erase_if(found, [&](const fs::path& path) { return !fs::is_regular_file(path, absent); });
  if (found.empty()) {
    fail<InputError>(Code::cannot_open, results.string(),
                     then ? " was made from " : " does not name its review file, and there is no ",
                     name.string(), then ? ", which is not" : "",
                     " beside it, in the folder above or in this one. Give the review file too.");
  }
  const bool is_only_one = fs::equivalent(found.front(), found.back(), absent);
  if (!is_only_one || (then && holds_inputs(folder, *then))) {
    fail<InputError>(Code::cannot_open, "there is no ", name.string(), " beside ", results.string(),
                     ", and ", found[0].string(),
                     " may be another review's. Give the review file too.");
  }
  return found[0];
}

/// With the options that were given beside the file.
inline Json results_again(const std::filesystem::path& path, const std::optional<Provenance>& then,
                          const ReviewCheckOptions& options) {
  ReviewFile file = read_review_file(path, options.reading);
  if (then) {
    file.plan.seed = then->seed.value_or(file.plan.seed);
    file.plan.replay = then->replay;
    file.plan.accepted = then->accepted;
  }
  return to_json(review(file, options.execution));
}

/// The recorded files as they are now, for a review that no longer runs.
inline std::vector<InputCheck> files_now(const std::filesystem::path& review_file,
                                         const Provenance& then) {
  std::vector<InputCheck> checks;
  for (const InputChecksum& was : then.inputs) {
    const auto path =
        was.role == review_file_role ? review_file : review_file.parent_path() / was.name;
    const std::string sum = sha1_of_file(path);
    std::error_code absent;
    const bool is_there = std::filesystem::exists(path, absent);
    checks.push_back({was.role, was.name,
                      is_there ? state_of_sums(was.sha1, sum) : InputState::missing, was.sha1,
                      sum});
  }
  return checks;
}

/// Empty if no input has changed, so that the refusal has another cause.
inline std::optional<ReviewCheck> refused_check(const std::filesystem::path& review_file,
                                                const Provenance& then, const Error& error) {
  ReviewCheck check{.review_file = review_file.string(),
                    .then = then,
                    .inputs = files_now(review_file, then),
                    .ran = false};
  if (std::none_of(check.inputs.begin(), check.inputs.end(), input_differs)) return std::nullopt;
  const auto is_missing = [](const InputCheck& one) { return one.state == InputState::missing; };
  const bool any_missing = std::any_of(check.inputs.begin(), check.inputs.end(), is_missing);
  check.remarks.add(Code::review_not_run_again, "No figure was compared: ", error.refusal(),
                    any_missing ? " If the review file was moved, move its inputs with it." : "");
  return check;
}

}  // namespace detail::review_file

ReviewCheck check_review(const std::filesystem::path& results, const ReviewCheckOptions& options) {
  using namespace detail::review_file;
  detail::require_tolerance(options.tolerance);
  const SavedResults saved = read_results(results);
  const auto path =
      options.review_file.empty() ? review_file_of(results, saved.provenance) : options.review_file;
  std::ignore = detail::open_file(path);  // A wrong name is no change in the inputs.
  try {
    const Json again = results_again(path, saved.provenance, options);
    ReviewCheck check = compare_results(saved.json, again, options.tolerance);
    check.review_file = path.string();
    return check;
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    const auto check =
        saved.provenance ? refused_check(path, *saved.provenance, error) : std::nullopt;
    if (!check) throw;
    return *check;
  }
}

}  // namespace runoff
