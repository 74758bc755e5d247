#include <runoff/analysis/claim_movements.hpp>
#include <runoff/core/reshape.hpp>
#include <runoff/io/remarks.hpp>

#include "../triangles.hpp"

namespace workbench {

/// A line's triangle of `measure`, or of paid if it has none such, on the `basis` that is named.
Json data_view(Draft& draft, const Query& query) {
  const auto state = draft.state();
  const QuickLine& line = state->quick->at(query.at("line"));
  const Experience& data = line.experience;
  Json json;
  json["measures"] = Json::array();
  Measure measure = Measure::paid;
  for (const Measure one : data.measures()) {
    json["measures"].push_back(name_of(one));
    if (name_of(one) == query.get("measure")) measure = one;
  }
  json["measure"] = name_of(measure);

  const bool is_count = measure >= Measure::reported;
  const NumberStyle style = is_count ? NumberStyle::count : NumberStyle::amount;
  json["triangle"] = query.get("basis") == "incremental"
                         ? triangle_json(on_basis<Incremental>(data.as_given(measure)), style)
                         : triangle_json(data.triangle(measure), style);

  const Measure fullest = data.has(Measure::incurred) ? Measure::incurred : Measure::paid;
  json["claims_measure"] = Json();
  if (is_listing(state->file->sources.at(line.name).data))
    json["claims_measure"] = name_of(is_count ? fullest : measure);
  json["remarks"] = to_json(data.remarks().spelled(as_key));
  return json;
}

}  // namespace workbench
