#pragma once

#include <algorithm>
#include <bit>
#include <istream>
#include <memory>
#include <ostream>
#include <runoff/io/detail/reading/json_reader.hpp>
#include <runoff/io/json.hpp>
#include <runoff/risk/draws.hpp>
#include <sstream>
#include <string>
#include <vector>

/// Draws as bytes, so that ranges of replicates can be run on several machines
/// and joined.
///
/// Format 1 is a JSON object, a zero byte, and then each column of draws as
/// little-endian doubles.
namespace runoff {

namespace detail {

inline void require_little_endian() {
  if constexpr (std::endian::native != std::endian::little)
    fail<Error>("draws are stored on little-endian processors only.");
}

inline std::vector<std::string> words_in(const JsonValue& list) {
  std::vector<std::string> all;
  for (const auto& item : list.list()) all.push_back(item.words());
  return all;
}

/// Draws may have been stored without it.
inline double se_in(const JsonValue& json) {
  const auto* se = json.find("se");
  return se != nullptr ? se->number() : 0;
}

inline Subject subject_in(const JsonValue& json) {
  Subject subject{.method = json.at("method").words(),
                  .origins = words_in(json.at("origins")),
                  .periods = words_in(json.at("periods")),
                  .expected = json.at("expected").number(),
                  .notes = words_in(json.at("notes")),
                  .degenerate_when = json.at("degenerate_when").words(),
                  .by_segment = json.at("by_segment").figure != 0,
                  .scale = json.at("scale").number(),
                  .left_out = words_in(json.at("left_out")),
                  .adds_case_reserves = json.at("adds_case_reserves").figure != 0,
                  .se = se_in(json)};
  for (const auto& one : json.at("latest").list())
    subject.latest.push_back(one.kind == JsonValue::Kind::null ? std::nullopt
                                                               : std::optional(one.number()));
  for (const auto& one : json.at("case_reserves").list())
    subject.case_reserves.push_back(one.number());
  for (const auto& one : json.at("conventions").list())
    subject.conventions.push_back({one.at("name").words(), one.at("value").words()});
  for (const auto& one : json.at("segments").list())
    subject.segments.push_back({one.at("expected").number(), one.at("scale").number(),
                                words_in(one.at("notes")), se_in(one)});
  return subject;
}

}  // namespace detail

/// The stream must be binary.
inline void write_draws(std::ostream& out, const Draws& draws) {
  detail::require_little_endian();
  const detail::DrawTable& table = detail::table_of(draws);
  const detail::Subject& subject = table.subject;
  Json json;
  for (const auto& [key, value] : std::initializer_list<std::pair<const char*, Json>>{
           {"format", 1},
           {"replicates", draws.replicates()},
           {"seed", std::to_string(table.seed)},
           {"first_replicate", table.first_replicate},
           {"degenerate", table.degenerate},
           {"kept_origins", table.origins > 0},
           {"kept_periods", table.periods > 0},
           {"method", subject.method},
           {"origins", subject.origins},
           {"latest", subject.latest},
           {"periods", subject.periods},
           {"expected", subject.expected},
           {"notes", subject.notes},
           {"degenerate_when", subject.degenerate_when},
           {"by_segment", subject.by_segment},
           {"se", subject.se},
           {"scale", subject.scale},
           {"left_out", subject.left_out},
           {"case_reserves", subject.case_reserves},
           {"adds_case_reserves", subject.adds_case_reserves},
           {"conventions", Json::array()},
           {"segments", Json::array()}})
    json[key] = value;
  for (const auto& [name, value] : subject.conventions) {
    Json& item = json["conventions"].push_back({});
    item["name"] = name;
    item["value"] = value;
  }
  for (const auto& [expected, scale, notes, se] : subject.segments) {
    Json& item = json["segments"].push_back({});
    item["expected"] = expected;
    item["se"] = se;
    item["scale"] = scale;
    item["notes"] = notes;
  }
  out << json << '\0';
  out.write(reinterpret_cast<const char*>(table.values->data()),
            table.values->size() * Index{sizeof(double)});
}

inline Draws read_draws(std::istream& in, std::size_t memory_budget = limits::memory) {
  using namespace detail;
  require_little_endian();
  std::string header;
  std::getline(in, header, '\0');
  const auto json = JsonReader::read(header);
  if (json.at("format").number() != 1)
    fail<InputError>("these draws were written by a later runoff.");
  const auto count = [&](std::string_view key) {
    const double value = json.at(key).number();
    if (!(value >= 0 && value <= 0x1p53))
      fail<InputError>(in_quotes(key), " cannot be ", value, ".");
    return static_cast<std::int64_t>(value);
  };
  DrawTable table{.subject = subject_in(json),
                  .values = {},
                  .first_replicate = count("first_replicate"),
                  .degenerate = count("degenerate")};
  const Subject& subject = table.subject;
  const std::string& seed = json.at("seed").words();
  if (std::from_chars(seed.data(), seed.data() + seed.size(), table.seed).ec != std::errc() ||
      count("replicates") == 0 || subject.latest.size() != subject.origins.size() ||
      subject.segments.size() != (subject.by_segment ? subject.origins.size() : 0))
    fail<InputError>("the description of the draws is damaged.");
  table.origins = json.at("kept_origins").figure != 0 ? std::ssize(subject.origins) : 0;
  table.periods = json.at("kept_periods").figure != 0 ? std::ssize(subject.periods) : 0;
  const Index columns = 1 + table.origins + table.periods;
  check_memory(json.at("replicates").number() * static_cast<double>(columns) * sizeof(double),
               memory_budget, "these draws", "read a shorter run");
  const auto values = std::make_shared<Matrix<>>(count("replicates"), columns);
  if (!in.read(reinterpret_cast<char*>(values->data()), values->size() * Index{sizeof(double)}) ||
      !std::all_of(values->data(), values->data() + values->size(),
                   [](double value) { return std::isfinite(value); }))
    fail<InputError>("the draws are cut short or damaged.");
  table.values = values;
  return Draws(std::move(table));
}

}  // namespace runoff
