#pragma once

#include <algorithm>
#include <charconv>
#include <runoff/analysis/detail/review/check/result_walk.ipp>

/// The provenance in saved results, and its inputs against those of another run.
namespace runoff::detail {

/// A number, or its digits if a double could not hold it.
inline std::uint64_t saved_whole(const Json& json, std::uint64_t most) {
  const std::string digits = json.kind() == Json::Kind::words
                                 ? json.words()
                                 : digits_of(json.number(), std::chars_format::fixed);
  std::uint64_t whole = 0;
  const char* const last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(digits.data(), last, whole);
  if (error == std::errc() && end == last && whole <= most) return whole;
  fail<InputError>(Code::malformed_file, RemarkPlace{.line = json.line()}, "line ", json.line(),
                   ": a whole number from 0 to ", most, " was expected.");
}

/// From what `provenance_json` wrote. Empty if the results have none.
inline std::optional<Provenance> provenance_in(const Json& results) {
  const Json* json = results.find("provenance");
  if (json == nullptr) return std::nullopt;
  Provenance found{.version = json->at("version").words(),
                   .data_sha1 = words_or_empty(*json, "data_sha1"),
                   .replay = static_cast<int>(saved_whole(json->at("replay"), 1'000'000'000))};
  if (!json->at("seed").is_null()) found.seed = saved_whole(json->at("seed"), UINT64_MAX);
  for (const Json& input : json->at("inputs").list()) {
    found.inputs.push_back(
        {input.at("role").words(), words_or_empty(input, "name"), words_or_empty(input, "sha1")});
  }
  for (const Json& one : json->at("accepted").list()) {
    if (const auto code = find_code(one.at("code").words()))
      found.accepted.push_back({*code, one.at("reason").words()});
  }
  return found;
}

inline InputState state_of_sums(const std::string& then, const std::string& now) {
  if (then.empty() || now.empty()) return InputState::unchecked;
  return then == now ? InputState::same : InputState::changed;
}

/// Files are matched by name, except that a review file may have been renamed.
inline std::vector<InputCheck> compare_files(const std::vector<InputChecksum>& then,
                                             std::vector<InputChecksum> now) {
  std::vector<InputCheck> checks;
  for (const InputChecksum& was : then) {
    const auto is = std::find_if(now.begin(), now.end(), [&](const InputChecksum& one) {
      return was.role == review_file_role ? one.role == was.role : one.name == was.name;
    });
    if (is == now.end()) {
      checks.push_back({was.role, was.name, InputState::dropped, was.sha1});
      continue;
    }
    checks.push_back({was.role, is->name, state_of_sums(was.sha1, is->sha1), was.sha1, is->sha1});
    now.erase(is);
  }
  for (const InputChecksum& is : now)
    checks.push_back({is.role, is.name, InputState::added, "", is.sha1});
  return checks;
}

/// The triangles come last. Files count only if both runs name some.
inline std::vector<InputCheck> compare_inputs(const std::optional<Provenance>& then,
                                              const Provenance& now, bool figures_differ) {
  std::vector<InputCheck> checks;
  if (then && !then->inputs.empty() && !now.inputs.empty()) {
    checks = compare_files(then->inputs, now.inputs);
    const auto is_same = [](const InputCheck& one) { return one.state == InputState::same; };
    // Another machine may round the same files' triangles otherwise in the last digit.
    const bool is_settled = !figures_differ && std::all_of(checks.begin(), checks.end(), is_same);
    if (is_settled && then->data_sha1 != now.data_sha1) return checks;
  } else {
    for (const InputChecksum& is : now.inputs)
      checks.push_back({is.role, is.name, InputState::unchecked, "", is.sha1});
  }
  const std::string was = then ? then->data_sha1 : "";
  checks.push_back({"triangles", "as used", state_of_sums(was, now.data_sha1), was, now.data_sha1});
  return checks;
}

inline bool input_differs(const InputCheck& input) {
  return input.state != InputState::same && input.state != InputState::unchecked;
}

inline bool version_differs(const ReviewCheck& check) {
  return check.then && check.then->version != check.now.version;
}

}  // namespace runoff::detail
