#include <runoff/analysis/review_output.hpp>

#include "../view.hpp"

namespace workbench {

/// The whole review, as --results writes it.
Json results_view(Draft& draft, const Query& /*query*/) { return to_json(*draft.whole()); }

}  // namespace workbench
