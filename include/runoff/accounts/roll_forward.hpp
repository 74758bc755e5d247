#pragma once

namespace runoff {

/// From one balance to the next:
///
///     closing = opening + current_service + past_service - paid + interest + rate_change +
///     exchange
struct RollForward {
  double opening = 0;
  double current_service = 0;  ///< The cost of claims on new exposure.
  double past_service = 0;     ///< The change in the cost of the others.
  double paid = 0;             ///< For a risk adjustment, its release.
  double interest = 0;
  double rate_change = 0;
  double exchange = 0;
  double closing = 0;

  friend bool operator==(const RollForward&, const RollForward&) = default;
};

}  // namespace runoff
