#pragma once

#include <charconv>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/draw_files.hpp>
#include <runoff/io/remarks.hpp>

namespace runoff {
namespace detail {

inline void require_little_endian() {
  if constexpr (std::endian::native != std::endian::little)
    fail<Error>(Code::not_applicable, "draws are stored on little-endian processors only.");
}

inline std::vector<std::string> words_in(const Json& list) {
  std::vector<std::string> all;
  for (const Json& item : list.list()) all.push_back(item.words());
  return all;
}

inline std::int64_t count_in(const Json& json, std::string_view key) {
  const double value = json.at(key).number();
  if (!(value >= 0 && value <= 0x1p53))
    fail<InputError>(Code::malformed_file, in_quotes(key), " cannot be ", value, ".");
  return static_cast<std::int64_t>(value);
}

/// Draws may have been stored without it.
inline double se_in(const Json& json) {
  const Json* se = json.find("se");
  return se != nullptr ? se->number() : 0;
}

/// With where the text spells each option, so that it can be spelled another way later.
inline void store_remarks(Json& json, const Remarks& remarks) {
  json["notes"] = remarks.notes();
  json["remarks"] = to_json(remarks);
  for (std::size_t k = 0; k < remarks.size(); ++k) {
    for (std::size_t m = 0; m < remarks[k].options.size(); ++m) {
      Json& option = json["remarks"].at(k)["options"].at(m);
      option["start"] = remarks[k].options[m].start;
      option["length"] = remarks[k].options[m].length;
    }
  }
}

inline Message stored_message(const Json& json) {
  Message message{.text = json.at("text").words(), .where = place_in(json.at("where"))};
  std::size_t end = 0;
  for (const Json& item : json.at("options").list()) {
    const auto start = static_cast<std::size_t>(count_in(item, "start"));
    const auto length = static_cast<std::size_t>(count_in(item, "length"));
    if (start < end || start + length > message.text.size())
      fail<InputError>(Code::malformed_file, "the description of the draws is damaged.");
    message.options.push_back({item.at("name").words(), item.at("value").words(), start, length});
    end = start + length;
  }
  return message;
}

inline Remarks stored_remarks(const Json& json) {
  Remarks coded;
  if (const Json* stored = json.find("remarks")) {
    for (const Json& item : stored->list()) {
      if (const auto code = find_code(item.at("code").words()))
        coded.add(Remark(*code, stored_message(item)));
    }
  }
  return matched_to(words_in(json.at("notes")), coded);
}

inline void store_subject(Json& json, const Subject& subject) {
  json["method"] = subject.method;
  json["origins"] = subject.origins;
  json["latest"] = subject.latest;
  json["periods"] = subject.periods;
  json["expected"] = subject.expected;
  store_remarks(json, subject.remarks);
  json["degenerate_when"] = subject.degenerate_when;
  json["by_segment"] = subject.by_segment;
  json["se"] = subject.se;
  json["scale"] = subject.scale;
  json["left_out"] = subject.left_out;
  json["case_reserves"] = subject.case_reserves;
  json["adds_case_reserves"] = subject.adds_case_reserves;
  json["conventions"] = Json::array();
  for (const auto& [name, value] : subject.conventions) {
    Json& item = json["conventions"].push_back({});
    item["name"] = name;
    item["value"] = value;
  }
  json["segments"] = Json::array();
  for (const SegmentSubject& segment : subject.segments) {
    Json& item = json["segments"].push_back({});
    item["expected"] = segment.expected;
    item["se"] = segment.se;
    item["scale"] = segment.scale;
    store_remarks(item, segment.remarks);
  }
}

inline Subject stored_subject(const Json& json) {
  Subject subject;
  subject.method = json.at("method").words();
  subject.origins = words_in(json.at("origins"));
  for (const Json& one : json.at("latest").list())
    subject.latest.push_back(one.is_null() ? std::nullopt : std::optional(one.number()));
  subject.periods = words_in(json.at("periods"));
  subject.expected = json.at("expected").number();
  subject.remarks = stored_remarks(json);
  subject.degenerate_when = json.at("degenerate_when").words();
  subject.by_segment = json.at("by_segment").flag();
  subject.se = se_in(json);
  subject.scale = json.at("scale").number();
  subject.left_out = words_in(json.at("left_out"));
  for (const Json& one : json.at("case_reserves").list())
    subject.case_reserves.push_back(one.number());
  subject.adds_case_reserves = json.at("adds_case_reserves").flag();
  for (const Json& one : json.at("conventions").list())
    subject.conventions.push_back({one.at("name").words(), one.at("value").words()});
  for (const Json& one : json.at("segments").list()) {
    SegmentSubject& segment = subject.segments.emplace_back();
    segment.expected = one.at("expected").number();
    segment.se = se_in(one);
    segment.scale = one.at("scale").number();
    segment.remarks = stored_remarks(one);
  }
  return subject;
}

/// All but the values.
inline DrawTable stored_table(const Json& json) {
  if (json.at("format").number() != 1)
    fail<InputError>(Code::malformed_file, "these draws were written by a later runoff.");
  DrawTable table{.subject = stored_subject(json),
                  .values = {},
                  .first_replicate = count_in(json, "first_replicate"),
                  .degenerate = count_in(json, "degenerate")};
  const Subject& subject = table.subject;
  const std::string& seed = json.at("seed").words();
  const bool has_seed =
      std::from_chars(seed.data(), seed.data() + seed.size(), table.seed).ec == std::errc();
  const std::size_t segments = subject.by_segment ? subject.origins.size() : 0;
  const bool sizes_agree =
      subject.latest.size() == subject.origins.size() && subject.segments.size() == segments;
  if (!has_seed || !sizes_agree || count_in(json, "replicates") == 0)
    fail<InputError>(Code::malformed_file, "the description of the draws is damaged.");
  if (json.at("kept_origins").flag()) table.origins = std::ssize(subject.origins);
  if (json.at("kept_periods").flag()) table.periods = std::ssize(subject.periods);
  return table;
}

inline std::shared_ptr<const Matrix<>> stored_values(std::istream& in, Index rows, Index columns) {
  auto values = std::make_shared<Matrix<>>(rows, columns);
  in.read(reinterpret_cast<char*>(values->data()), values->size() * Index{sizeof(double)});
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (!in || !std::all_of(values->data(), values->data() + values->size(), is_finite))
    fail<InputError>(Code::malformed_file, "the draws are cut short or damaged.");
  return values;
}

}  // namespace detail

RUNOFF_INLINE void write_draws(std::ostream& out, const Draws& draws) {
  detail::require_little_endian();
  const detail::DrawTable& table = detail::table_of(draws);
  Json json;
  json["format"] = 1;
  json["replicates"] = draws.replicates();
  json["seed"] = std::to_string(table.seed);
  json["first_replicate"] = table.first_replicate;
  json["degenerate"] = table.degenerate;
  json["kept_origins"] = table.origins > 0;
  json["kept_periods"] = table.periods > 0;
  detail::store_subject(json, table.subject);
  out << json << '\0';
  out.write(reinterpret_cast<const char*>(table.values->data()),
            table.values->size() * Index{sizeof(double)});
}

RUNOFF_INLINE Draws read_draws(std::istream& in, std::size_t memory_budget) {
  detail::require_little_endian();
  std::string header;
  std::getline(in, header, '\0');
  const Json json = read_json(header);
  detail::DrawTable table = detail::stored_table(json);
  const Index rows = detail::count_in(json, "replicates");
  const Index columns = 1 + table.origins + table.periods;
  const double bytes = static_cast<double>(rows) * static_cast<double>(columns) * sizeof(double);
  detail::check_memory(bytes, memory_budget, "these draws", "read a shorter run");
  table.values = detail::stored_values(in, rows, columns);
  return Draws(std::move(table));
}

}  // namespace runoff
