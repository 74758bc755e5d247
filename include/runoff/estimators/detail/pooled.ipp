#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/pooled.hpp>

namespace runoff {

RUNOFF_INLINE Pattern pooled_pattern(const Book& book, const DevelopmentOptions& development) {
  const auto fit = project(ChainLadder{development}, book.sum());
  if (fit.projection().differs_by_origin())
    detail::fail<OptionError>(
        Code::not_applicable,
        "a pooled pattern serves every origin, so it takes no factor for one.");
  Remarks remarks;
  remarks.add(Code::pooled_pattern, "The pattern is that of ",
              detail::counted(book.size(), "segment"), " together.");
  remarks.merge(fit.remarks().warnings(), {"In the pooled pattern: "});
  Pattern pattern = pattern_of(fit);
  set_remarks(pattern, std::move(remarks));
  return pattern;
}

}  // namespace runoff
