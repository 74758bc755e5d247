#pragma once

#include <runoff/io/numbers.hpp>
#include <string>
#include <utility>
#include <vector>

#include "option_group.hpp"
#include "settings.hpp"

namespace command {

using Words = std::vector<std::string>;

inline Words operator+(Words a, const Words& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

inline Words glm_methods() { return {"poisson", "odp", "gamma", "tweedie"}; }
inline Words regression_methods() { return glm_methods() + Words{"log-normal"}; }
inline Words prior_methods() { return {"bf", "benktander", "cape-cod"}; }
inline Words ladder_methods() { return Words{"mack", "chain-ladder"} + prior_methods(); }
inline Words triangle_methods() {
  return ladder_methods() + regression_methods() +
         Words{"credibility", "multivariate", "settlement-rate"};
}

inline CLI::Option* add_power(const Group& group, MethodSettings& method) {
  return group.parsed("--power", "P|estimate", "Of the Tweedie variance",
                      [&](const std::string& given) {
                        method.tweedie = runoff::Tweedie{runoff::parse_number(given)};
                        return method.tweedie->power || given == "estimate";
                      });
}

/// The options of random effects, which all need the one that turns them on.
inline void add_random_effects(const Group& group, runoff::RandomEffects& effects,
                               CLI::Option* needed) {
  using runoff::DispersionFrom;
  using runoff::EffectLaw;
  group
      .choice<EffectLaw>("--random-law", effects.law,
                         {{"normal", EffectLaw::normal}, {"gamma", EffectLaw::gamma}},
                         "Default: normal")
      ->needs(needed);
  group.value("--random-variance", effects.variance, "X", "Default: estimated")->needs(needed);
  group.value("--dispersion", effects.dispersion, "X", "Of the response. Default: estimated")
      ->needs(needed);
  group
      .choice<DispersionFrom>("--dispersion-from", effects.dispersion_from,
                              {{"deviance", DispersionFrom::deviance},
                               {"pearson", DispersionFrom::pearson},
                               {"moments", DispersionFrom::moments}},
                              "Default: deviance, unless many responses are zero")
      ->needs(needed);
}

/// Declares the options of the methods, and refuses any that the chosen method would ignore.
class MethodOptions {
 public:
  void add(CLI::App& app, MethodSettings& method, const Words& methods, const std::string& usual) {
    app.preparse_callback([&method, usual](std::size_t /*count*/) { method.name = usual; });
    const Group group(app, "Method");
    group.word("--method", method.name, methods, "Default: " + usual);
    add_models(app, method);
    add_judgement(app, method);
    add_structure(app, method);
    if (std::find(methods.begin(), methods.end(), "bf") != methods.end()) add_priors(app, method);
    if (std::find(methods.begin(), methods.end(), "credibility") != methods.end())
      add_credibility(app, method);
  }

  void add_models(CLI::App& app, MethodSettings& method) {
    using runoff::Correction;
    using runoff::LastSigma;
    const Group group(app, "Method");
    only({"mack", "multivariate"},
         group.choice<LastSigma>("--last-sigma", method.mack.last_sigma,
                                 {{"mack", LastSigma::mack}, {"log-linear", LastSigma::log_linear}},
                                 "For steps with one link ratio. Default: mack"));
    only({"tweedie"}, add_power(group, method));
    only(glm_methods(), group.parsed("--link", "log|inverse|identity|EXPONENT",
                                     "Of a GLM. Default: log", [&](const std::string& given) {
                                       auto exponent = runoff::parse_number(given);
                                       if (given == "log") exponent = 0;
                                       if (given == "inverse") exponent = -1;
                                       if (given == "identity") exponent = 1;
                                       method.glm.link = runoff::Link::power(exponent.value_or(0));
                                       return exponent.has_value();
                                     }));
    only({"log-normal"}, group.choice<Correction>("--correction", method.log_normal.correction,
                                                  {{"finney", Correction::finney},
                                                   {"plug-in", Correction::plug_in},
                                                   {"none", Correction::none}},
                                                  "Of log-normal forecasts. Default: finney"));
  }

  /// Restricts an option to some methods.
  void only(Words methods, const CLI::Option* option) {
    limited_.emplace_back(option, std::move(methods));
  }

  /// `chosen` has one method, or two for a collective model.
  void check(const Words& chosen, const MethodSettings& method) const {
    for (const auto& [option, methods] : limited_) {
      if (option->count() == 0 || std::find_first_of(chosen.begin(), chosen.end(), methods.begin(),
                                                     methods.end()) != chosen.end())
        continue;
      throw CLI::ValidationError(option->get_name(),
                                 "applies only to " + runoff::detail::listed(methods, ", ", 20));
    }
    const auto judgement = [](const auto& limit) {
      return limit.first->count() > 0 && limit.first->get_group() == "Judgement";
    };
    const auto unused = std::find_if(limited_.begin(), limited_.end(), judgement);
    if (method.pattern_file && unused != limited_.end())
      throw CLI::ValidationError(unused->first->get_name(), "has no effect on a given --pattern");
    if (method.column && !method.priors_file && !method.premiums_file && !method.exposure_file)
      throw CLI::ValidationError("--column", "needs --priors, --premiums or --exposures");
    if (!method.tweedie && std::find(chosen.begin(), chosen.end(), "tweedie") != chosen.end()) {
      throw CLI::ValidationError("the tweedie method needs --power");
    }
  }

 private:
  static auto cells_into(std::vector<runoff::CellLabel>& cells) {
    return [&cells](const std::string& given) {
      const auto colon = given.rfind(':');
      cells.push_back({given.substr(0, colon), given.substr(colon + 1)});
      return colon != std::string::npos;
    };
  }

  void add_effect(const Group& group, const std::string& axis, runoff::Effect& effect,
                  const std::string& usual) {
    using runoff::Effect;
    Group::Choices<Effect> choices{{"factor", runoff::Factor{}},
                                   {"sum-to-zero", runoff::Factor{runoff::Coding::sum_to_zero}},
                                   {"trend", runoff::Trend{}},
                                   {"none", runoff::Absent{}}};
    if (axis == "lag") choices.emplace_back("hoerl", runoff::Hoerl{});
    only(regression_methods(),
         group.choice("--" + axis + "-effect", effect, choices, "Default: " + usual));
    const auto* chosen = limited_.back().first;
    only(regression_methods(),
         group.parsed_list("--" + axis + "-breaks", "LABEL", "A trend whose slope changes at these",
                           [&effect, chosen](const std::string& label) {
                             if (!std::holds_alternative<runoff::Trend>(effect)) {
                               if (chosen->count() > 0)
                                 throw CLI::ValidationError(chosen->get_name(),
                                                            "must be a trend to have breaks");
                               effect = runoff::Trend{};
                             }
                             std::get<runoff::Trend>(effect).breaks.push_back(label);
                             return true;
                           }));
  }

  void add_structure(CLI::App& app, MethodSettings& method) {
    using runoff::FutureCalendar;
    auto& structure = method.structure;
    const Group group(app, "Structure of a GLM or log-normal regression");
    const auto add = [&](const CLI::Option* option) { only(regression_methods(), option); };
    add_effect(group, "origin", structure.origin, "factor");
    add_effect(group, "lag", structure.lag, "factor");
    add_effect(group, "calendar", structure.calendar, "none");
    add(group.parsed("--future", "level|trend|RATE",
                     "What a calendar effect does after the valuation",
                     [&](const std::string& given) {
                       const auto rate = runoff::parse_number(given);
                       structure.future = FutureCalendar{given == "trend", rate.value_or(0)};
                       return rate || given == "trend" || given == "level";
                     }));
    auto* random = group.flag("--random-origins", method.random_origins,
                              "Random effects in place of the origin's factor");
    only(glm_methods(), random);
    add_random_effects(group, method.random, random);
    add(group.flag("--find-breaks", method.find_breaks, "Search the trends for more breaks"));
    add(group.value("--exposures", method.exposure_file, "FILE",
                    "An exposure for each origin, as an offset"));
    add(group.value("--last-lag", structure.last_lag, "LAG",
                    "Leave out later lags, and forecast them as zero"));
    add(group.value("--tail-lags", structure.tail_lags, "N",
                    "Follow the lag's trend this far beyond the triangle"));
  }

  void add_credibility(CLI::App& app, MethodSettings& method) {
    using runoff::WithinVariance;
    const Group group(app, "Credibility (a list has one value for each step)");
    only({"credibility"},
         group.choice<WithinVariance>(
             "--within", method.within,
             {{"pooled", WithinVariance::pooled}, {"own", WithinVariance::own}},
             "One within-variance for all segments, or each one's. Default: pooled"));
    only({"credibility"}, group.list("--collective-factors", method.collective_factors, "F",
                                     "The collective factors. Needed for one triangle"));
    only({"credibility"},
         group.list("--between-variances", method.between_variances, "V", "If known"));
    only({"credibility"},
         group.list("--within-variances", method.within_variances, "V", "If known"));
  }

  void add_priors(CLI::App& app, MethodSettings& method) {
    const Group group(app, "Priors");
    auto* priors =
        group.value("--priors", method.priors_file, "FILE", "A prior ultimate for each origin");
    only({"bf", "benktander"}, priors);
    only(prior_methods() + Words{"settlement-rate"},
         group.value("--premiums", method.premiums_file, "FILE", "A premium for each origin")
             ->excludes(priors));
    only(triangle_methods(), group.value("--column", method.column, "COLUMN",
                                         "The column to read in such a file, if it has several"));
    only({"bf", "benktander"}, group.value("--loss-ratio", method.loss_ratio, "X",
                                           "Expected claims over premium, as a fraction"));
    auto* pattern =
        group.value("--pattern", method.pattern_file, "FILE",
                    "Lags with a 'developed' or a 'factor' column. Default: chain ladder's");
    only(prior_methods(), pattern);

    only({"settlement-rate"}, group.value("--posterior-draws", method.posterior_draws, "N",
                                          "From each of four chains. Default: 1000"));
    only({"benktander"}, group.value("--iterations", method.iterations, "N", "Default: 2"));
    only({"cape-cod"}, group.value("--decay", method.decay, "X",
                                   "The weight of a neighbouring origin. Default: 1"));
    only({"cape-cod"}, group.value("--trend", method.trend, "X",
                                   "Growth of the loss ratio from one origin to the next"));
  }

  void add_judgement(CLI::App& app, MethodSettings& method) {
    using runoff::Averaging;
    auto& development = method.mack.development;
    const Group group(app, "Judgement");
    const auto data = [&](const CLI::Option* option) { only(triangle_methods(), option); };
    const auto ladder = [&](const CLI::Option* option) { only(ladder_methods(), option); };
    data(group.parsed_list("--exclude-ratio", "ORIGIN:LAG",
                           "Leave out the link ratio that starts here",
                           cells_into(method.exclude.link_ratios)));
    data(group.parsed_list("--exclude-cell", "ORIGIN:LAG", "Leave out a cell",
                           cells_into(method.exclude.cells)));
    data(group.list("--exclude-origin", method.exclude.origins, "ORIGIN",
                    "Leave out an origin's link ratios"));
    data(group.list("--exclude-diagonal", method.exclude.diagonals, "PERIOD",
                    "Leave out a calendar period"));
    data(group.value("--latest-diagonals", method.exclude.latest_diagonals, "N",
                     "Use only the latest N diagonals"));
    ladder(group.value("--drop-high", development.drop_high, "N",
                       "Drop each step's N highest link ratios"));
    ladder(group.value("--drop-low", development.drop_low, "N",
                       "Drop each step's N lowest link ratios"));
    auto* average = group.choice<Averaging>("--averaging", development.averaging,
                                            {{"volume", Averaging::volume},
                                             {"simple", Averaging::simple},
                                             {"regression", Averaging::regression}},
                                            "Of link ratios. Default: volume");
    ladder(average);
    ladder(
        group
            .choice<Averaging>(
                "--alpha", development.averaging,
                {{"0", Averaging::simple}, {"1", Averaging::volume}, {"2", Averaging::regression}},
                "The same choice as Mack's exponent")
            ->excludes(average));
    ladder(group.parsed_list("--select", "LAG=FACTOR", "Use this factor from this lag to the next",
                             [&](const std::string& given) {
                               const auto equals = given.rfind('=');
                               const auto factor = runoff::parse_number(given.substr(equals + 1));
                               development.selected.push_back(
                                   {given.substr(0, equals), factor.value_or(1)});
                               return factor && equals != std::string::npos;
                             }));
    only(ladder_methods() + Words{"credibility"},
         group.parsed("--tail", "FACTOR|exponential|inverse-power",
                      "Development after the last lag. Default: none",
                      [&](const std::string& given) {
                        if (given == "exponential")
                          development.tail.curve = runoff::TailCurve::exponential;
                        if (given == "inverse-power")
                          development.tail.curve = runoff::TailCurve::inverse_power;
                        development.tail.factor = runoff::parse_number(given);
                        return development.tail.present();
                      }));
    only(ladder_methods() + Words{"credibility"},
         group.value("--tail-periods", development.tail.periods, "N",
                     "How far to follow a tail curve"));
    only({"mack", "chain-ladder", "credibility"},
         group.value("--tail-se", development.tail.se, "X", "Standard error of the tail factor"));
    only({"mack", "credibility"},
         group.value("--tail-sigma", development.tail.sigma, "X", "Mack's sigma for the tail"));
  }

  std::vector<std::pair<const CLI::Option*, Words>> limited_;
};

}  // namespace command
