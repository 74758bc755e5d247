#include <mutex>
#include <runoff/analysis/claim_movements.hpp>

#include "../view.hpp"

namespace workbench {
namespace {

/// Keeps the claims of the line that was last asked for. Only other requests for claims wait while
/// they are read.
class LastClaims {
 public:
  Claims of(const Draft& draft, const ReviewFile& file, const std::string& line) {
    const std::vector<InputChecksum>& inputs = file.plan.provenance.inputs;
    const Identity wanted{
        line, {inputs.begin() + 1, inputs.end()}, file.book.at(line).experience.paid()};
    const std::scoped_lock lock(mutex_);
    if (claims_ && identity_ == wanted) return *claims_;
    claims_.reset();
    const LineSource& source = file.sources.at(line);
    const Claims read = read_segment_claims(source.data, source.segment);
    if (const auto changed = draft.changed_inputs(); !changed.empty()) {
      throw InputError(
          Remark(Code::changed_on_disk, message_of(changed[0],
                                                   " has changed since the triangles were made "
                                                   "from it. Reload to see its claims.")));
    }
    identity_ = wanted;
    return claims_.emplace(read);
  }

 private:
  struct Identity {
    std::string line;
    std::vector<InputChecksum> files;  ///< Other than the review's own.
    Triangle<Cumulative> paid;         ///< It shows any change in how they are read.

    bool operator==(const Identity&) const = default;
  };

  std::mutex mutex_;
  std::optional<Identity> identity_;
  std::optional<Claims> claims_;
};

Measure amount_named(const std::string& name) {
  for (const Measure measure : all_measures) {
    if (name_of(measure) == name) return measure;
  }
  throw OptionError(Remark(Code::unknown_name, message_of("there is no measure '", name, "'.")));
}

}  // namespace

/// `{table, note}`: the claims that moved the cell at `origin` and `lag`, or without those the
/// line's largest. With `capped` the amounts are those that the line's methods see.
Json claims_view(Draft& draft, const Query& query) {
  const auto state = draft.state();
  const QuickLine& line = state->quick->at(query.at("line"));
  const DataSource& source = state->file->sources.at(line.name).data;
  if (!is_listing(source)) {
    throw OptionError(
        Remark(Code::not_applicable, message_of("This line's data are not a listing of claims.")));
  }
  static LastClaims last;
  const Claims claims = last.of(draft, *state->file, line.name);
  Json json;
  json["note"] = "";
  if (query.get("origin").empty()) {
    json["table"] = table_json(largest_claim_table(claims));
    return json;
  }

  CellMovementOptions options{query.at("origin"), query.at("lag"),
                              amount_named(query.at("measure"))};
  const bool is_capped = line.parts && !query.get("capped").empty();
  if (source.read.layer != Layer{}) options.layer = source.read.layer;
  if (is_capped && !options.layer) options.layer = capped_layer(line);
  if (options.layer) json["note"] = "Only the part of each claim that is in this triangle.";
  const Experience& triangles = is_capped ? line.parts->capped : line.experience;
  json["table"] = table_json(to_table(cell_movement(claims, triangles, options)));
  return json;
}

}  // namespace workbench
