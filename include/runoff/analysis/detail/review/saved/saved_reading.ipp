#pragma once

#include <iterator>
#include <limits>
#include <runoff/analysis/detail/review/common.ipp>
#include <runoff/analysis/detail/review/saved/recipes.ipp>
#include <runoff/analysis/detail/review/saved/saved_accounts.ipp>
#include <runoff/analysis/detail/review/saved/saved_data.ipp>
#include <runoff/analysis/detail/review/saved/saved_format.ipp>
#include <runoff/analysis/detail/review/saved/saved_values.ipp>
#include <runoff/analysis/review_output.hpp>
#include <runoff/io/detail/reading/files.hpp>
#include <runoff/io/periods.hpp>
#include <set>
#include <sstream>

/// A review's JSON, read back as far as the next review needs it.
namespace runoff {
namespace detail {

inline std::optional<Month> month_at(const Json& json, std::string_view key) {
  const Json* member = member_of(json, key);
  const auto period = member == nullptr ? std::nullopt : parse_period(member->words());
  return period ? std::optional(period->start) : std::nullopt;
}

inline int months_in(const Json& value, int least) {
  const double months = value.number();
  if (months >= least && months < 1e6 && months == std::floor(months))
    return static_cast<int>(months);
  refuse_saved(value, months, " is not a number of months.");
}

inline std::vector<int> read_rising_ages(const Json& json) {
  std::vector<int> ages;
  for (const Json& age : json.at("age_months").list())
    ages.push_back(months_in(age, ages.empty() ? 1 : ages.back() + 1));
  return ages;
}

inline std::vector<SavedReview::Cell> read_saved_cells(const Json& json) {
  std::vector<SavedReview::Cell> cells;
  for (const int age : read_rising_ages(json)) cells.push_back({age});
  for (const auto& [measure, figure] : saved_measures) {
    const auto& amounts = list_at(json, name_of(measure), cells.size());
    for (std::size_t j = 0; j < amounts.size(); ++j) {
      if (!amounts[j].is_null()) cells[j].*figure = amounts[j].number();
    }
  }
  return cells;
}

inline std::vector<double> figures_in(const Json& json, std::string_view key) {
  std::vector<double> figures;
  for (const Json& item : list_at(json, key))
    figures.push_back(item.is_null() ? std::numeric_limits<double>::quiet_NaN() : item.number());
  return figures;
}

/// They must be such as a Keyed can take.
template <HasKeys Keyed>
KeyWords read_saved_keys(const Json& json, std::string_view name) {
  KeyWords keys;
  const Json* given = member_of(json, name);
  if (given == nullptr) return keys;
  for (const std::string& key : given->keys()) keys[key] = given->at(key).words();
  const auto keyed = attempt("", [&] { return with_keys(Keyed{}, keys); });
  if (!keyed.result) refuse_saved(*given, keyed.reason());
  return keys;
}

inline Pattern read_saved_pattern(const Json& json) {
  Pattern pattern{.developed = figures_in(json, "developed"),
                  .lags = words_in(json, "lags"),
                  .written = figures_in(json, "written")};
  const Json* headed = member_of(json, "headed");
  for (std::size_t k = 0; headed != nullptr && k < pattern_forms.size(); ++k) {
    if (headed->words() == pattern_forms.at(k)) pattern.headed = static_cast<PatternIs>(k);
  }
  return pattern;
}

inline OptionValue read_saved_option(const Json& options, const std::string& name) {
  const Json& json = options.at(name);
  if (json.kind() == Json::Kind::flag) return json.flag();
  if (json.kind() == Json::Kind::list) return words_in(options, name);
  if (json.kind() != Json::Kind::object) return json.words();
  if (json.find("values") == nullptr) return read_saved_pattern(json);
  return OriginValues{.values = figures_in(json, "values"),
                      .origins = words_in(json, "origins"),
                      .segments = words_in(json, "segments")};
}

inline MethodRecipe read_saved_recipe(const Json& json) {
  MethodRecipe recipe{json.at("method").words()};
  const Json& options = json.at("options");
  for (const std::string& name : options.keys())
    recipe.options[name] = read_saved_option(options, name);
  const auto seed =
      attempt("", [&] { return whole_from<std::uint64_t>("seed", json.at("seed").words()); });
  if (!seed.result) refuse_saved(json, seed.reason());
  recipe.seed = *seed.result;
  return recipe;
}

inline SavedReview::Origin read_saved_origin(const Json& row) {
  SavedReview::Origin origin{.label = row.at("origin").words(),
                             .age_months = months_in(row.at("age_months"), -limits::periods),
                             .elapsed = row.at("elapsed").number(),
                             .paid = row.at("latest").number(),
                             .ultimate = row.at("ultimate").number(),
                             .case_reserves = number_at(row, "case"),
                             .premium = number_at(row, "premium"),
                             .exposed = number_at(row, "exposed"),
                             .start = month_at(row, "start")};
  origin.unexpired = number_at(row, "unexpired");
  for (const Json& payment : row.at("payments").list()) origin.payments.push_back(payment.number());
  for (const Json& payment : list_at(row, "expense_payments"))
    origin.expense_payments.push_back(payment.number());
  if (const Json* weights = member_of(row, "weights")) {
    for (const std::string& method : weights->keys())
      origin.weights[method] = weights->at(method).number();
    std::erase_if(origin.weights, [](const auto& one) { return one.second == 0; });
  }
  origin.given_premium = number_at(row, "given_premium");
  origin.keys = read_saved_keys<Selection>(row, "keys");
  for (const char* name : {"excess", "events"}) {
    const Json* parts = member_of(row, "parts");
    const Json* part = parts == nullptr ? nullptr : member_of(*parts, name);
    if (part == nullptr) continue;
    origin.paid_apart += part->at("latest").number();
    origin.case_apart += number_at(*part, "case").value_or(0);
    origin.ultimate_apart += part->at("ultimate").number();
  }
  if (const Json* cells = member_of(row, "cells")) origin.cells = read_saved_cells(*cells);
  if (const Json* parts = member_of(row, "currencies")) {
    for (const std::string& name : parts->keys())
      origin.currencies[name] = {read_saved_cells(parts->at(name)),
                                 number_at(parts->at(name), "premium")};
  }
  return origin;
}

/// The shares by age, from steps such as "12-24" and a tail. Empty if the steps have no ages.
inline std::map<int, double> read_saved_ladder(const std::vector<Json>& steps) {
  std::map<int, double> totals;
  std::pair ages(0, 0);
  for (const Json& step : steps) {
    std::istringstream label(step.at("step").words());
    char dash = 0;
    if (label.str() == "tail") {
      ages = {ages.second, (2 * ages.second) - ages.first};
    } else if (!(label >> ages.first >> dash >> ages.second) ||
               ages.second > 12 * limits::periods) {
      return {};
    }
    const double factor = number_at(step, "factor").value_or(0);
    if (!(factor > 0) || ages.first < 1 || ages.second <= ages.first) return {};
    totals[ages.second] = totals.try_emplace(ages.first, 1).first->second * factor;
  }
  for (auto& one : totals) one.second /= totals.at(ages.second);
  return totals;
}

/// Empty if it was not fitted.
inline std::optional<SavedReview::Method> read_saved_method(const Json& json,
                                                            const std::vector<Json>& origins) {
  const bool on_paid = json.at("measure").words() == "paid";
  SavedReview::Method method{json.at("name").words(), on_paid ? Measure::paid : Measure::incurred};
  for (const Json& origin : origins) {
    const auto ultimate = number_at(origin.at("ultimates"), method.name);
    if (!ultimate) return std::nullopt;
    method.ultimates.push_back(*ultimate);
  }
  for (const Json& prior : list_at(json, "priors", origins.size()))
    method.priors.push_back(prior.number());
  if (const Json* recipe = member_of(json, "recipe")) method.recipe = read_saved_recipe(*recipe);
  if (const Json* pattern = member_of(json, "pattern")) {
    for (const Json& share : pattern->at("developed").list())
      method.developed.push_back(share.number());
    list_at(*pattern, "age_months", method.developed.size());
    method.ages_months = read_rising_ages(*pattern);
  } else if (const Json* model = member_of(json, "method")) {
    if (model->words() == "mack" || model->words() == "chain-ladder")
      method.ladder = read_saved_ladder(list_at(json, "factors"));
  }
  return method;
}

inline Exposure read_saved_exposure(const Json& segment) {
  const Exposure given = with_keys(Exposure{}, read_saved_keys<Exposure>(segment, "exposure"));
  const auto checked = attempt("", [&] {
    given.check();
    return given;
  });
  if (!checked.result) refuse_saved(segment.at("exposure"), checked.reason());
  return given;
}

/// Older results give no origin's start or length, which follow from the valuation and the labels.
inline void date_saved_line(SavedReview::Line& line, Month valuation) {
  if (line.origin_months || line.origins.empty()) return;
  for (SavedReview::Origin& origin : line.origins)
    origin.start = valuation - (origin.age_months - 1);
  if (const auto period = parse_period(line.origins[0].label)) line.origin_months = period->months;
  const int gap =
      line.origins.size() > 1 ? line.origins[0].age_months - line.origins[1].age_months : 0;
  if (gap > 0 && (!line.origin_months || line.origin_months == 1)) line.origin_months = gap;
}

/// Takes an origin back to the end of the data.
inline void read_saved_close(SavedReview::Origin& origin, const Json& close) {
  origin.paid = close.at("latest").number();
  origin.ultimate = close.at("ultimate").number();
  origin.premium = number_at(close, "premium");
  origin.unexpired = number_at(close, "unexpired");
  origin.projected_paid = close.at("projected_paid").number();
  origin.projected_exposure = close.at("projected_exposure").number();
  origin.payments.clear();
  for (const Json& payment : close.at("payments").list())
    origin.payments.push_back(payment.number());
}

inline bool figures_agree(const SavedReview::Origin& origin, double reserve) {
  const double gap =
      origin.ultimate + origin.projected_exposure - origin.paid - origin.projected_paid - reserve;
  const double size = std::abs(origin.ultimate) + std::abs(origin.paid) + std::abs(reserve);
  return origin.elapsed > 0 && origin.elapsed <= 1 && std::abs(gap) <= 1e-9 * size;
}

inline AllocatedIbnr read_saved_unit(const Json& row) {
  AllocatedIbnr part{row.at("origin").words(), row.at("unit").words(),
                     to_cents(row.at("ibnr").number())};
  if (const auto ceded = number_at(row, "ceded_ibnr")) part.ceded_ibnr = to_cents(*ceded);
  return part;
}

inline SavedReview::Line read_saved_line(const Json& segment) {
  SavedReview::Line line{segment.at("segment").words(), months_in(segment.at("lag_months"), 1)};
  std::set<std::string> seen;
  for (const Json& row : segment.at("origins").list()) {
    SavedReview::Origin& origin = line.origins.emplace_back(read_saved_origin(row));
    if (const Json* close = member_of(row, "early_close")) read_saved_close(origin, *close);
    const bool is_new = seen.insert(origin.label).second;
    if (is_new && figures_agree(origin, row.at("reserve").number())) continue;
    const RemarkPlace place{.segment = line.name, .origin = origin.label, .line = row.line()};
    fail<InputError>(Code::malformed_file, place, "line ", row.line(), ": the figures of origin ",
                     in_quotes(origin.label), " do not agree. Was the file edited?");
  }
  if (const Json* months = member_of(segment, "origin_months"))
    line.origin_months = months_in(*months, 1);
  if (member_of(segment, "exposure") != nullptr) line.exposure = read_saved_exposure(segment);
  line.keys = read_saved_keys<LineChoices>(segment, "keys");
  line.lags = words_in(segment, "lags");
  for (const Json& row : list_at(segment, "allocation"))
    line.allocated_ibnr.push_back(read_saved_unit(row));
  for (const Json& method : list_at(segment, "methods")) {
    if (auto saved = read_saved_method(method, segment.at("origins").list()))
      line.methods.push_back(std::move(*saved));
  }
  return line;
}

inline Treaty read_saved_treaty(const Json& json) {
  OptionValues terms;
  for (const std::string& name : json.at("terms").keys())
    terms[name] = read_saved_option(json.at("terms"), name);
  const auto read = [&] { return options_from<Treaty>(check_given(specs_of<Treaty>(), terms)); };
  auto treaty = attempt("", read);
  if (!treaty.result) refuse_saved(json, treaty.reason());
  treaty.result->name = json.at("treaty").words();
  return *treaty.result;
}

/// Empty if that review ceded nothing.
inline std::optional<SavedCessions> read_saved_cessions(const Json& json) {
  if (member_of(json, "treaties") == nullptr) return std::nullopt;
  SavedCessions saved;
  for (const Json& treaty : list_at(json, "treaties"))
    saved.treaties.push_back(read_saved_treaty(treaty));
  for (const Json& segment : json.at("segments").list()) {
    SavedCessions::Line& line = saved.lines[segment.at("segment").words()];
    line.is_stated = segment.at("ceded_is_stated").flag();
    for (const Json& row : segment.at("origins").list()) {
      const Json& ceded = row.at("ceded");
      line.origins[row.at("origin").words()] = {
          ceded.at("latest").number(), ceded.at("reserve").number(), row.at("latest").number(),
          number_at(ceded, "selected_ratio"), number_at(ceded, "case")};
    }
  }
  return saved;
}

inline ExchangeRates read_saved_rates(const Json& json) {
  ExchangeRates rates{json.at("reporting").words()};
  for (const std::string& name : json.at("rates").keys())
    rates.rates[name] = json.at("rates").at(name).number();
  const auto checked = attempt("", [&] {
    rates.check();
    return rates;
  });
  if (!checked.result) refuse_saved(json, checked.reason());
  return rates;
}

}  // namespace detail

RUNOFF_INLINE SavedReview read_saved_review(std::istream& in) {
  using namespace detail;
  const Json json = read_json(std::string(std::istreambuf_iterator<char>(in), {}));
  check_saved_format(json);
  SavedReview saved{month_at(json, "valuation")};
  if (const auto data_to = month_at(json, "data_to"))
    saved.projected_to = std::exchange(saved.valuation, data_to);
  std::set<std::string> seen;
  for (const Json& segment : json.at("segments").list()) {
    const std::string& name = saved.lines.emplace_back(read_saved_line(segment)).name;
    if (seen.insert(name).second) continue;
    fail<InputError>(Code::duplicate, RemarkPlace{.segment = name, .line = segment.line()}, "line ",
                     segment.line(), ": ", in_quotes(name), " appears twice.");
  }
  for (SavedReview::Line& line : saved.lines) {
    if (saved.valuation) date_saved_line(line, *saved.valuation);
  }
  if (const Json* version = member_of(json, "version")) saved.version = version->words();
  if (const Json* total = member_of(json, "total")) saved.left_out = words_in(*total, "left_out");
  saved.cessions = read_saved_cessions(json);
  saved.accounts = ifrs17::read_carried(json);
  if (const Json* rates = member_of(json, "currency")) saved.currency = read_saved_rates(*rates);
  return saved;
}

RUNOFF_INLINE SavedReview read_saved_review(const std::filesystem::path& path) {
  return detail::read_file(path, [](std::istream& in) { return read_saved_review(in); });
}

}  // namespace runoff
