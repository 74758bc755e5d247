#pragma once

#include <string>
#include <string_view>
#include <variant>

namespace runoff {

/// What an options struct describes itself to, so that the command, the review file, Python and the
/// help all know each option from one statement beside its member:
///
///     struct MackOptions {
///       LastSigma last_sigma = LastSigma::mack;
///       DevelopmentOptions development = {};
///
///       void describe(Describer auto& list) {
///         list.choice("last-sigma", last_sigma,
///                     {{"mack", LastSigma::mack}, {"log-linear", LastSigma::log_linear}},
///                     "For steps with one link ratio");
///         list.part(development);
///       }
///     };
///
/// OptionList is the describer, and has the whole vocabulary.
template <class List>
concept Describer = requires(List& list, bool& member, std::string_view words) {
  list.heading(words);
  list.option(words, member, words);
};

/// The work in which an option has an effect.
enum class OptionScope {
  always,
  segments,        ///< Only with several segments.
  simulation,      ///< Only in a simulation.
  beyond_last_lag  ///< Only on the forecast beyond the triangle's last lag.
};

/// The value of an option such as a tail, which is a factor or the name of a curve.
using NumberOrWord = std::variant<double, std::string>;

}  // namespace runoff
