#include <algorithm>
#include <array>
#include <runoff/analysis/review_development.hpp>
#include <runoff/io/remarks.hpp>

#include "../view.hpp"

namespace workbench {
namespace {

Json curve_json(const std::optional<TailCurve>& curve) {
  constexpr std::array names{"exponential", "inverse-power", "weibull", "bondy"};
  return curve ? Json(names.at(static_cast<std::size_t>(*curve))) : Json();
}

Json row_json(const FactorRow& row) {
  Json json;
  json["factors"] = row.factors;
  json["to_ultimate"] = row.to_ultimate;
  json["developed"] = row.developed;
  return json;
}

Json last_json(const LastFactors& last) {
  Json json = row_json(last.row);
  json["changes"] = last.changes;
  json["interpolated"] = last.is_interpolated;
  json["tail_from"] = last.tail_from_months;
  return json;
}

/// The options that give every step a rule. Those that it does without are null.
Json options_json(const AverageRule& rule) {
  const auto count = [](int number) { return number > 0 ? Json(number) : Json(); };
  Json json;
  json["averaging"] = rule.averaging == Averaging::volume ? Json() : Json(name_of(rule.averaging));
  json["latest-ratios"] = rule.latest_ratios;
  json["drop-high"] = count(rule.drop_high);
  json["drop-low"] = count(rule.drop_low);
  return json;
}

Json averages_json(const FactorStudy& study) {
  Json all = Json::array();
  for (const CandidateAverage& average : study.averages) {
    Json json;
    json["name"] = name_of(average.rule);
    json["factors"] = average.factors;
    json["at_step"] = at_step_choices(average.rule, study.general);
    json["options"] = options_json(average.rule);
    all.push_back(json);
  }
  return all;
}

Json curves_json(const FactorStudy& study) {
  Json all = Json::array();
  for (const CandidateTail& tail : study.tails) {
    Json json;
    json["name"] = curve_json(tail.curve);
    json["tail"] = tail.tail;
    json["r_squared"] = tail.r_squared;
    json["factors"] = tail.factors;
    json["remarks"] = to_json(tail.remarks.spelled(as_key));
    all.push_back(json);
  }
  return all;
}

Json origins_json(const Axes& axes, const MethodResult& method) {
  Json all = Json::array();
  for (Index i = 0; i < axes.origins(); ++i) {
    Json json;
    json["label"] = axes.origin_label(i);
    json["reserve"] = method.summary ? Json(method.summary->origins.at(i).reserve) : Json();
    json["weight"] = method.weights.at(i);
    all.push_back(json);
  }
  return all;
}

/// The reasons that the file gives for one method's options.
class Reasons {
 public:
  Reasons(const ReviewPlan& plan, const std::string& line, const std::string& method) {
    for (const Judgement& one : plan.judgements) {
      if (one.subject == "method " + method && (one.line.empty() || one.line == line))
        judgements_.push_back(one);
    }
  }

  /// That of an option, or of its item that starts with these words. Each item is followed by a
  /// comma. If the line gives the option, the defaults' reasons do not count.
  [[nodiscard]] std::string of(const std::string& option, const std::string& start = {}) const {
    std::optional<std::string> owner;
    for (auto one = judgements_.end(); one != judgements_.begin();) {
      --one;
      if (!one->choice.starts_with(option + " = ")) continue;
      if (owner && *owner != one->line) break;
      owner = one->line;
      const std::string items = ", " + one->choice.substr(option.size() + 3) + ",";
      if (items.find(", " + start) != std::string::npos) return one->reason;
    }
    return {};
  }

  /// A rule may be its step's own.
  [[nodiscard]] std::string of(const RatioExclusion& cause, const std::string& lag) const {
    if (!cause.item.empty()) return of(cause.option, cause.item + ",");
    const std::string choice = cause.option == "latest-ratios" ? "latest" : cause.option;
    const std::string own = of("at-step", lag + ":" + choice);
    return own.empty() ? of(cause.option) : own;
  }

  [[nodiscard]] std::string of_factor(const std::string& lag) const {
    const std::string in_table = of("select", lag + ":");
    return in_table.empty() ? of("select", lag + "=") : in_table;
  }

 private:
  std::vector<Judgement> judgements_;
};

Json ratios_json(const MethodDevelopment& development, const Reasons& reasons) {
  const Axes& axes = development.triangle.axes();
  Json all = Json::array();
  for (const StudiedRatio& one : development.study.ratios) {
    Json json;
    json["origin"] = one.origin;
    json["step"] = one.step;
    json["diagonal"] = axes.calendar_label(axes.calendar(one.origin, one.step + 1));
    json["from"] = one.from;
    json["to"] = one.to;
    json["ratio"] = one.ratio;
    json["heat"] = one.heat;
    std::vector<Json> causes;
    for (const RatioExclusion& cause : one.left_out) {
      Json& added = causes.emplace_back();
      added["option"] = cause.option;
      added["item"] = cause.item;
      added["reason"] = reasons.of(cause, axes.lag_label(one.step));
    }
    if (!causes.empty()) json["left_out"] = causes;
    all.push_back(std::move(json));
  }
  return all;
}

/// The position among the averages of a step's own. Null for the tail.
Json average_json(const FactorStudy& study, Index step) {
  if (step == std::ssize(study.rules)) return {};
  const auto is_own = [&](const CandidateAverage& one) { return one.rule == study.rules[step]; };
  const auto found = std::find_if(study.averages.begin(), study.averages.end(), is_own);
  return found - study.averages.begin();
}

Json steps_json(const MethodDevelopment& development, const Reasons& reasons) {
  const Axes& axes = development.triangle.axes();
  const DevelopmentOptions& options = development.options;
  Json all = Json::array();
  bool is_attached = false;
  for (Index j = 0; j < axes.lags(); ++j) {
    const std::string lag = axes.lag_label(j);
    const auto is_here = [&](const SelectedFactor& one) { return one.lag == lag; };
    const auto typed = std::find_if(options.selected.begin(), options.selected.end(), is_here);
    const bool is_typed = typed != options.selected.end();
    is_attached = is_attached || options.tail.attach == lag;
    Json json;
    json["label"] = axes.step_label(j);
    json["lag"] = lag;
    json["average"] = average_json(development.study, j);
    json["typed"] = is_typed ? Json(typed->factor) : Json();
    json["on_curve"] = is_attached && options.tail.curve;
    json["reason"] = is_typed ? reasons.of_factor(lag) : reasons.of("at-step", lag + ":");
    if (j + 1 == axes.lags()) json["reason"] = options.tail.present() ? reasons.of("tail") : "";
    all.push_back(json);
  }
  return all;
}

/// The names of the options that are given.
Json given_json(const MethodRecipe& recipe) {
  Json names = Json::array();
  for (const auto& option : recipe.options) names.push_back(option.first);
  return names;
}

void add_options(Json& json, const MethodChoice& choice, const ReviewPlan& plan) {
  const MethodRecipe recipe = choice.recipe.value_or(MethodRecipe{});
  json["kind"] = recipe.method;
  json["given"] = given_json(recipe);
  json["inherited"] = Json::array();
  for (const MethodChoice& usual : plan.defaults.methods) {
    if (usual.name == choice.name && usual.recipe && usual.recipe->method == recipe.method)
      json["inherited"] = given_json(*usual.recipe);
  }
  const MethodEntry& entry = find_method(*plan.catalogue, recipe.method);
  json["takes_exclusions"] = find_option(entry.options, "exclude-ratio") != nullptr;
}

void add_method(Json& json, const QuickLine& line, const MethodResult& method) {
  constexpr std::array holds{"none", "factors", "ultimates"};
  json["line"] = line.name;
  json["method"] = method.name;
  json["measure"] = name_of(method.measure);
  json["hold"] = holds.at(static_cast<std::size_t>(line.choices.hold));
  json["capped"] = line.parts != nullptr;
  json["error"] = method.refusal ? Remarks{*method.refusal}.spelled(as_key)[0].text : method.error;
  json["remarks"] = to_json(method.summary ? method.summary->remarks.spelled(as_key) : Remarks());
  json["reserve"] = method.summary ? Json(method.summary->total.reserve) : Json();
  json["origins"] = origins_json(line.experience.axes(), method);
}

}  // namespace

/// For `line` and `method`. page/views/development/types.js describes it.
Json development_view(Draft& draft, const Query& query) {
  constexpr std::array bases{"link-ratios", "pattern", "pooled", "model"};
  const auto state = draft.state();
  const ReviewPlan& plan = state->file->plan;
  const QuickLine& line = state->quick->at(query.at("line"));
  const std::string name = query.at("method");
  const MethodDevelopment development = development_of(line, name, plan);
  const Reasons reasons(plan, line.name, name);

  Json json;
  json["revision"] = state->revision;
  for (std::size_t k = 0; k < line.methods.size(); ++k) {
    if (line.methods[k].name != name) continue;
    add_method(json, line, line.methods[k]);
    add_options(json, line.choices.methods.at(k), plan);
  }
  json["basis"] = bases.at(static_cast<std::size_t>(development.basis));
  json["restated"] = development.is_restated;
  json["weight"] = development.weight;
  json["steps"] = steps_json(development, reasons);
  json["first_step_ahead"] = development.first_step_ahead;
  json["ratios"] = ratios_json(development, reasons);
  json["averages"] = averages_json(development.study);
  json["selected"] = row_json(development.selected);
  json["held"] = development.held ? row_json(*development.held) : Json();
  json["last"] = development.last.result ? last_json(*development.last.result) : Json();
  json["no_last"] = plan.last ? development.last.error : "";
  json["curve_points"] = development.study.curve_points;
  json["curves"] = curves_json(development.study);
  json["tail"]["factor"] = development.options.tail.factor;
  json["tail"]["curve"] = curve_json(development.options.tail.curve);
  json["tail"]["attach"] = development.options.tail.attach;
  return json;
}

}  // namespace workbench
