#include "../view.hpp"

namespace workbench {

/// The bridge of a line's `method`, or of its first that has one. `methods` are all that have.
Json bridge_view(Draft& draft, const Query& query) {
  const auto state = draft.state();
  const QuickLine& line = state->quick->at(query.at("line"));
  Json json;
  json["capped"] = line.parts != nullptr;
  json["table"] = Json();
  json["methods"] = Json::array();
  for (const MethodResult& method : line.methods) {
    for (const auto& [name, table] : method.fit ? method.fit->details() : NamedTables{}) {
      if (name != "bridge") continue;
      json["methods"].push_back(method.name);
      if (!json["table"].is_null() && method.name != query.get("method")) continue;
      json["method"] = method.name;
      json["table"] = table_json(table);
    }
  }
  return json;
}

}  // namespace workbench
