#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/io/provenance.hpp>

/// What made some results, as a table and as JSON.
namespace runoff {

RUNOFF_INLINE Table provenance_table(const Provenance& provenance) {
  std::vector<InputChecksum> rows{{"version", "runoff " + provenance.version}};
  if (provenance.seed) rows.push_back({"seed", std::to_string(*provenance.seed)});
  if (provenance.replay > 0) rows.push_back({"replay", std::to_string(provenance.replay)});
  for (InputChecksum input : provenance.inputs) {
    if (input.sha1.empty()) input.sha1 = "none: it can be read only once";
    rows.push_back(std::move(input));
  }
  if (!provenance.data_sha1.empty()) rows.push_back({"triangles", "as used", provenance.data_sha1});
  return TableOf("item", rows, &InputChecksum::role)
      .column("value", &InputChecksum::name)
      .column("sha1", &InputChecksum::sha1);
}

RUNOFF_INLINE Json provenance_json(const Provenance& provenance) {
  const auto or_null = [](const std::string& words) {
    return words.empty() ? Json() : Json(words);
  };
  Json json;
  json["version"] = provenance.version;
  // Most readers of JSON would round a number over 2^53.
  const std::uint64_t seed = provenance.seed.value_or(0);
  json["seed"] = seed >> 53U == 0 ? Json(provenance.seed) : Json(std::to_string(seed));
  json["inputs"] = Json::array();
  for (const InputChecksum& input : provenance.inputs) {
    Json& one = json["inputs"].push_back(Json::object());
    one["role"] = input.role;
    one["name"] = input.name;
    one["sha1"] = or_null(input.sha1);
  }
  json["data_sha1"] = or_null(provenance.data_sha1);
  json["replay"] = provenance.replay;
  json["accepted"] = Json::array();
  for (const Acceptance& acceptance : provenance.accepted) {
    Json& one = json["accepted"].push_back(Json::object());
    one["code"] = name_of(acceptance.code);
    one["reason"] = acceptance.reason;
  }
  return json;
}

}  // namespace runoff
