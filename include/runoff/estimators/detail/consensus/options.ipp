#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/consensus_options.hpp>

namespace runoff::detail {

inline const ConsensusConstant& constant_named(std::string_view name) {
  std::vector<std::string> names;
  for (const ConsensusConstant& constant : consensus_constants) {
    if (folded(constant.name) == folded(name)) return constant;
    names.emplace_back(constant.name);
  }
  fail<OptionError>(Code::unknown_name, "there is no constant ", in_quotes(name), ". They are ",
                    listed(names, ", ", names.size()), ".");
}

RUNOFF_INLINE void set_constants(ConsensusConstants& constants,
                                 const std::vector<SelectedFactor>& given) {
  for (const auto& [name, value] : given) constants.*constant_named(name).value = value;
}

}  // namespace runoff::detail
