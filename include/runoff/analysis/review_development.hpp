#pragma once

#include <optional>
#include <runoff/analysis/quick_review.hpp>
#include <runoff/estimators/development.hpp>
#include <string>
#include <string_view>
#include <vector>

/// All that an actuary looks at to select one method's development factors. Step j goes from lag j
/// to lag j + 1.
///
///     const MethodDevelopment paid = development_of(quick.at("motor"), "paid", plan);
namespace runoff {

/// Why a link ratio does not count.
struct RatioExclusion {
  std::string option = {};  ///< Such as "exclude-origin" or "drop-high".
  std::string item = {};    ///< The one of that option's list, such as "2019". Empty for a rule.
};

/// Two neighbouring amounts of one origin.
struct StudiedRatio {
  Index origin = 0;
  Index step = 0;
  double from = 0;
  double to = 0;
  std::optional<double> ratio = std::nullopt;  ///< Empty if it starts from zero.
  /// Its distance from the step's average, as in `plot_link_ratios`: 1 is two deviations above.
  double heat = 0;
  /// Empty if it counts. Otherwise all that name it, or else the first rule that drops it.
  std::vector<RatioExclusion> left_out = {};
};

/// A way to average a step's link ratios, after the exclusions and thresholds.
struct AverageRule {
  Averaging averaging = Averaging::volume;
  std::optional<int> latest_ratios = std::nullopt;  ///< Empty: all of them.
  int drop_high = 0;
  int drop_low = 0;

  friend bool operator==(const AverageRule&, const AverageRule&) = default;
};

/// "volume, latest 3", or "simple, less high and low".
std::string name_of(const AverageRule& rule);

/// What follows "LAG:" in the items of `at-step` that give one step this rule, where the others
/// have `general`.
std::vector<std::string> at_step_choices(const AverageRule& rule, const AverageRule& general);

struct CandidateAverage {
  AverageRule rule = {};
  std::vector<std::optional<double>> factors = {};  ///< By step. Empty where it has no value.
};

/// One of the curves, through the factors that the options give before any curve replaces them.
struct CandidateTail {
  TailCurve curve = TailCurve::exponential;
  std::optional<double> tail = std::nullopt;  ///< Empty if it is refused.
  /// The share of the variance of log(f - 1) that it explains, over the steps that it is fitted to
  /// whose factors are above 1.00001. It may be negative. Empty with fewer than three of them.
  std::optional<double> r_squared = std::nullopt;
  /// By step, and for half as many again after the last lag. Empty before the first that it is
  /// fitted to.
  std::vector<std::optional<double>> factors = {};
  Remarks remarks = {};  ///< Its refusal, or the warning that choosing it would give.
};

/// What some options make of a triangle, beside what others would.
struct FactorStudy {
  std::vector<StudiedRatio> ratios = {};  ///< By origin, then by step.
  AverageRule general = {};
  std::vector<AverageRule> rules = {};          ///< That of each step.
  std::vector<CandidateAverage> averages = {};  ///< The usual ones, then any other in `rules`.
  /// The factors that the curves go through, by step. These two are empty if chain ladder has
  /// no factors under these options.
  std::vector<std::optional<double>> curve_points = {};
  std::vector<CandidateTail> tails = {};
};

/// Throws an OptionError for an exclusion or a rule that is refused. Any pattern is passed over.
FactorStudy study_factors(const Triangle<Cumulative>& triangle,
                          const DevelopmentOptions& options = {});

/// Factors by step, of which the last is the tail, with what they multiply to.
struct FactorRow {
  std::vector<std::optional<double>> factors = {};
  std::vector<std::optional<double>> to_ultimate = {};  ///< From the lag that the step starts at.
  std::vector<std::optional<double>> developed = {};    ///< One over that.
};

/// The pattern that the last review saved for a method, at today's lags. A step is empty if no
/// origin had still to take it then, or if it ends after that review's last lag.
struct LastFactors {
  FactorRow row = {};
  std::vector<std::optional<double>> changes = {};  ///< Today's factors less these.
  bool is_interpolated = false;  ///< Whether its ages were others, and a PatternCurve joins them.
  int tail_from_months = 0;      ///< The age from which its tail ran.
};

/// What sets a method's factors.
enum class FactorBasis {
  link_ratios,  ///< Their averages, under the options of chain ladder.
  pattern,      ///< One that is given.
  pooled,       ///< The link ratios of all the lines together.
  model         ///< It has no factors to select.
};

struct MethodDevelopment {
  /// As the method sees it: capped if large claims are reserved apart, and perhaps restated.
  Triangle<Cumulative> triangle;
  bool is_restated = false;  ///< For inflation, or after Berquist and Sherman.
  FactorBasis basis = FactorBasis::model;
  DevelopmentOptions options = {};  ///< Those that the method has, without any pattern.
  FactorStudy study = {};
  /// Unless the basis is the link ratios, these are what the forecast implies for all origins
  /// together, at the steps that any has still to take.
  FactorRow selected = {};
  /// Under `Hold::factors`, those that are used in place of `selected`.
  std::optional<FactorRow> held = std::nullopt;
  /// Its changes are to `held`, if there is that. Refused if the factors leave out the future
  /// inflation that the method adds, as a saved pattern includes it.
  Attempt<LastFactors> last = {};
  Index first_step_ahead = 0;  ///< No origin has still to take an earlier one.
  /// The method's mean weight, in which each origin counts by the size of its reserve.
  double weight = 0;
};

/// `plan` is the one that gave the line. A method that has no recipe is taken as a model. Throws an
/// OptionError if the line has no method of this name.
MethodDevelopment development_of(const QuickLine& line, std::string_view method,
                                 const ReviewPlan& plan);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/development/method.ipp>
#endif
