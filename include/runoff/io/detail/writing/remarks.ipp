#pragma once

#include <algorithm>
#include <array>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/remarks.hpp>
#include <utility>

namespace runoff {
namespace detail {

/// The labels of a place, under their keys in JSON.
inline constexpr std::array<std::pair<std::string_view, std::string RemarkPlace::*>, 5> place_parts{
    {{"segment", &RemarkPlace::segment},
     {"method", &RemarkPlace::method},
     {"origin", &RemarkPlace::origin},
     {"lag", &RemarkPlace::lag},
     {"column", &RemarkPlace::column}}};

inline Json place_json(const RemarkPlace& place) {
  Json json = Json::object();
  for (const auto& [key, part] : place_parts) {
    if (!(place.*part).empty()) json[key] = place.*part;
  }
  if (place.line) json["line"] = *place.line;
  return json;
}

RUNOFF_INLINE RemarkPlace place_in(const Json& json) {
  RemarkPlace place;
  for (const auto& [key, part] : place_parts) {
    if (const Json* label = json.find(key)) place.*part = label->words();
  }
  if (const Json* line = json.find("line"))
    place.line = static_cast<Index>(std::clamp(line->number(), 0.0, 0x1p53));
  return place;
}

/// The notes, then the warnings, each followed by `ending(warning)`.
template <std::invocable<const Remark&> Ending>
void write_remark_lines(std::ostream& out, const Remarks& remarks, const Ending& ending) {
  for (const Remark& remark : remarks) {
    if (remark.level != RemarkLevel::warning) out << "note: " << printable(remark.text) << '\n';
  }
  if (remarks.has_warning()) out << '\n';
  for (const Remark& warning : remarks.warnings())
    out << "warning: " << printable(warning.text) << ending(warning) << '\n';
}

}  // namespace detail

RUNOFF_INLINE Json to_json(const Remark& remark) {
  Json json;
  json["code"] = name_of(remark.code);
  json["level"] = name_of(remark.level);
  json["where"] = detail::place_json(remark.where);
  json["text"] = remark.text;
  json["options"] = Json::array();
  for (const OptionMention& option : remark.options) {
    Json& item = json["options"].push_back({});
    item["name"] = option.name;
    item["value"] = option.value;
  }
  return json;
}

RUNOFF_INLINE Json to_json(const Remarks& remarks) {
  Json all = Json::array();
  for (const Remark& remark : remarks) all.push_back(to_json(remark));
  return all;
}

RUNOFF_INLINE void set_remarks(Json& json, const Remarks& remarks) {
  for (const char* key : {"notes", "warnings", "remarks"}) json[key] = Json::array();
  add_remarks(json, remarks);
}

RUNOFF_INLINE void add_remarks(Json& json, const Remarks& remarks) {
  for (std::size_t k = 0; k < remarks.size(); ++k) {
    const std::string& note = remarks.notes()[k];
    json["notes"].push_back(note);
    if (remarks[k].level == RemarkLevel::warning) json["warnings"].push_back(note);
    json["remarks"].push_back(to_json(remarks[k]));
  }
}

RUNOFF_INLINE void set_notes(Json& json, const Notes& notes) { set_remarks(json, notes); }

RUNOFF_INLINE void set_refusal(Json& json, Remark refusal, const Spelling& spelling) {
  refusal.respell(spelling);
  json["error"] = refusal.text;
  json["refusal"] = to_json(refusal);
}

RUNOFF_INLINE void write_remarks(std::ostream& out, const Remarks& remarks,
                                 const std::vector<Acceptance>& accepted) {
  detail::write_remark_lines(out, remarks, [&](const Remark& warning) {
    const bool passes = unaccepted({warning}, accepted).empty();
    return detail::text(" [", name_of(warning.code), passes ? ", accepted]" : "]");
  });
}

RUNOFF_INLINE void write_notes(std::ostream& out, const Notes& notes) {
  detail::write_remark_lines(out, notes, [](const Remark& /*warning*/) { return ""; });
}

RUNOFF_INLINE Table code_table() {
  const std::vector<CodeEntry> codes(all_codes().begin(), all_codes().end());
  return TableOf("code", codes, &CodeEntry::name)
      .column("level", [](const CodeEntry& one) { return std::string(name_of(one.level)); })
      .column("meaning", [](const CodeEntry& one) { return std::string(one.meaning); });
}

}  // namespace runoff
