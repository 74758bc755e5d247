#pragma once

#include <runoff/analysis/option_list.hpp>
#include <runoff/analysis/shared_options.hpp>
#include <runoff/estimators/consensus_options.hpp>

namespace runoff {

/// From the checked values of the catalogue's entry "consensus". `calibrate` takes them too.
inline ConsensusOptions consensus_from(const OptionValues& values) {
  return options_from<ConsensusOptions>(values);
}

}  // namespace runoff
