#pragma once

#include <runoff/analysis/shared_options.hpp>
#include <runoff/estimators/consensus_options.hpp>

namespace runoff {

/// From the checked values of the catalogue's entry "consensus". `calibrate` takes them too.
inline ConsensusOptions consensus_from(const OptionValues& values) {
  ConsensusOptions options{
      .premiums = option_value<OriginValues>(values, "premiums").value_or(OriginValues{}),
      .market = option_value<std::shared_ptr<const Book>>(values, "market").value_or(nullptr),
      .peers = values.contains("no-market") ? Peers::none : Peers::group,
      .exclude = exclusions_from(values),
      .tail = option_value<double>(values, "tail"),
      .still_open =
          option_value<std::string>(values, "tail") ? StillOpen::paid : StillOpen::reported};
  std::vector<std::string> names;
  names.reserve(consensus_constants.size());
  for (const auto& constant : consensus_constants) names.emplace_back(constant.name);
  for (const auto& [name, value] : option_value<std::vector<SelectedFactor>>(values, "constants")
                                       .value_or(std::vector<SelectedFactor>{})) {
    const auto at = find_choice(names, name);
    if (!at)
      detail::fail<OptionError>("there is no constant ", detail::in_quotes(name), ". They are ",
                                detail::listed(names, ", ", names.size()), ".");
    options.constants.*consensus_constants.at(*at).value = value;
  }
  return options;
}

}  // namespace runoff
