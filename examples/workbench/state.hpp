#pragma once

#include <runoff/analysis/review_draft.hpp>
#include <vector>

/// A draft's state as the page reads it, and edits as the page sends them.
namespace workbench {

/// It waits for no review.
runoff::Json state_json(const runoff::ReviewDraft& draft);

/// From a list of objects with a ReviewEdit's members. Throws a runoff::Error for anything else.
std::vector<runoff::ReviewEdit> edits_in(const runoff::Json& list);

}  // namespace workbench
