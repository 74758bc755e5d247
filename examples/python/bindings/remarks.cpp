// Remarks as Python's values, and in pickles.
#include <algorithm>
#include <cctype>

#include "bindings.hpp"

namespace bindings {

namespace {

nb::dict parts_of(const RemarkPlace& place) {
  nb::dict parts;
  for (const auto& [key, label] : {std::pair{"segment", &place.segment},
                                   {"method", &place.method},
                                   {"origin", &place.origin},
                                   {"lag", &place.lag},
                                   {"column", &place.column}}) {
    if (!label->empty()) parts[key] = printable(*label);
  }
  if (place.line) parts["line"] = *place.line;
  return parts;
}

Remark restored(const StoredRemark& stored) {
  const auto& [code, text, where, options] = stored;
  const auto& [segment, method, origin, lag, column, line] = where;
  Remark remark(find_code(code).value_or(Code::custom_warning),
                {.text = text, .where = {segment, method, origin, lag, column, line}});
  for (const auto& [name, value, start, length] : options)
    remark.options.push_back({name, value, start, length});
  return remark;
}

}  // namespace

std::string as_keyword(const OptionMention& option) {
  if (option.name == "full-square") return "`detect_filled_future=False`";
  if (option.name == "closed-status") return "`closed_statuses`";
  if (option.name == "memory") return "`memory_budget`";
  if (option.name == "cumulative") return "`cumulative=True`";
  if (option.name == "incremental") return "`cumulative=False`";
  std::string keyword = option.name;
  std::ranges::replace(keyword, '-', '_');
  if (option.value.empty()) return "`" + keyword + "`";
  const bool is_number = option.value.find_first_not_of("0123456789.") == std::string::npos;
  const std::string quote = is_number ? "" : "'";
  return "`" + keyword + "=" + quote + option.value + quote + "`";
}

nb::object in_python(Remark remark) {
  remark.respell(as_keyword);
  nb::list options;
  for (const OptionMention& option : remark.options)
    options.append(nb::make_tuple(option.name, printable(option.value)));
  return nb::module_::import_("runoff.remarks")
      .attr("Remark")(name_of(remark.code), name_of(remark.level), printable(remark.text),
                      parts_of(remark.where), nb::tuple(options));
}

StoredRemarks stored(const Remarks& remarks) {
  StoredRemarks all;
  for (const Remark& remark : remarks) {
    const auto& [segment, method, origin, lag, column, line] = remark.where;
    std::vector<StoredOption> options;
    for (const auto& [name, value, start, length] : remark.options)
      options.emplace_back(name, value, start, length);
    all.emplace_back(StoredRemark(std::string(name_of(remark.code)), remark.text,
                                  {segment, method, origin, lag, column, line}, options));
  }
  return all;
}

Remarks restored(const StoredRemarks& all) {
  Remarks remarks;
  for (const auto& one : all) {
    const auto* note = std::get_if<std::string>(&one);
    remarks.add(note != nullptr ? Remarks{*note}[0] : restored(std::get<StoredRemark>(one)));
  }
  return remarks;
}

}  // namespace bindings
