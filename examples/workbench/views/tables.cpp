#include <runoff/analysis/review_output.hpp>

#include "../view.hpp"

namespace workbench {

/// `{revision, tables}`: the whole review's tables for the book, or with `line` for that line.
Json tables_view(Draft& draft, const Query& query) {
  const auto state = draft.state();
  const auto review = draft.whole(*state);
  const std::string line = query.get("line");
  Json json;
  json["revision"] = state->revision;
  json["tables"] =
      tables_json(line.empty() ? tables_of(*review) : tables_of(line_named(*review, line)));
  return json;
}

}  // namespace workbench
