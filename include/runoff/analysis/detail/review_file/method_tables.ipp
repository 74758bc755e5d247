#pragma once

#include <map>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/analysis/detail/review_file/file_data.ipp>
#include <runoff/analysis/review_plan.hpp>
#include <runoff/estimators/pattern_curve.hpp>
#include <runoff/io/numbers.hpp>
#include <utility>

/// The tables of methods, whose keys are the catalogue's options.
namespace runoff::detail::review_file {

/// The labels that one line has, or for a default, that any line has.
class KnownLabels {
 public:
  KnownLabels(const Book& book, const std::string& line) {
    if (!line.empty()) {
      add(book.at(line).experience.axes());
      return;
    }
    for (const BookSegment& segment : book) add(segment.experience.axes());
  }

  [[nodiscard]] const Words& origins() const { return origins_; }

  /// Refuses any other label in an item of a form such as "ORIGIN:LAG", "LAG=FACTOR" or "PERIOD".
  void check(const Entry& entry, const std::string& item, std::string_view form) const {
    const std::size_t mark = form.find_first_of(":=");
    const std::size_t end = mark == std::string::npos ? item.size() : item.rfind(form[mark]);
    if (end == std::string::npos) return;  // The check of its form says more.
    if (form.starts_with("ORIGIN")) require(entry, "origin", item.substr(0, end), origins_);
    if (form.starts_with("LAG")) require_lag(entry, item.substr(0, end));
    if (form.ends_with(":LAG")) require_lag(entry, item.substr(end + 1));
    if (form == "PERIOD") require(entry, "diagonal", item, diagonals_);
  }

 private:
  void add(const Axes& axes) {
    data_end_ = axes.valuation();
    for (const auto& origin : axes.labels().origins) add(origins_, origin);
    for (const auto& lag : axes.labels().lags) add(lags_, lag);
    for (Index back = 0; back < axes.diagonals(); ++back)
      add(diagonals_, axes.calendar_label(-back));
  }

  static void add(Words& labels, const std::string& label) {
    if (!is_among(labels, label)) labels.push_back(label);
  }

  static void require(const Entry& entry, std::string_view what, const std::string& label,
                      const Words& known) {
    if (!is_among(known, label)) entry.refuse(Code::unknown_name, no_such(what, label, known));
  }

  /// An age between two lags may have been a lag at another date.
  void require_lag(const Entry& entry, const std::string& label) const {
    const std::vector<int> ages = ages_in(lags_);
    const double age = plain_number(label).value_or(0);
    const auto after = std::lower_bound(ages.begin(), ages.end(), age);
    const bool is_between = after != ages.begin() && after != ages.end() && *after != age;
    if (!data_end_ || !is_between) return require(entry, "lag", label, lags_);
    const auto nearest = *after - age < age - *(after - 1) ? after : after - 1;
    entry.refuse(Code::unknown_name, "there is no lag ", in_quotes(label), ". The nearest is ",
                 in_quotes(lags_[nearest - ages.begin()]),
                 ". Lags count back from the end of the data, ", to_string(*data_end_),
                 ", so they move with 'data-to' or 'valuation'. Write the nearest, or take "
                 "lag-grain = \"month\", whose lags never move.");
  }

  std::optional<Month> data_end_;
  Words origins_;
  Words lags_;
  Words diagonals_;
};

/// Any option may be written as { value = ..., reason = "..." }.
inline std::pair<Entry, std::string> with_reason(const Entry& entry) {
  if (!entry.is_table()) return {entry, ""};
  const Words keys{"value", "reason"};
  const std::vector<Entry> parts = entry.members();
  const auto is_key = [&](const Entry& part) { return is_among(keys, part.key()); };
  if (std::none_of(parts.begin(), parts.end(), is_key)) return {entry, ""};
  const Section both(entry, keys);
  const auto value = both.find("value");
  if (!value) entry.refuse(Code::missing_option, "'", entry.key(), "' has a reason but no value.");
  return {value->under(entry.key()), both.reason()};
}

/// An option of a method. Each item of a list, or member of a table, may have a reason too.
struct WrittenOption {
  Entry value;  ///< Without any reason.
  /// For the record: the choices that share the option's reason, and then each other with its own.
  std::vector<std::pair<std::string, std::string>> reasons;
};

inline WrittenOption read_written(const Entry& entry) {
  const auto [value, reason] = with_reason(entry);
  if (!value.is_table() && !value.is_list()) return {value, {{value.shown(), reason}}};
  std::vector<Entry> all;
  std::vector<Entry> plain;
  std::vector<std::pair<std::string, std::string>> reasons;
  for (const Entry& part : value.is_table() ? value.members() : value.list()) {
    const auto [item, own] = with_reason(part);
    all.push_back(item);
    if (part.is_table()) {
      reasons.emplace_back(value.made_of({item}).shown(), own);
    } else {
      plain.push_back(item);
    }
  }
  if (!plain.empty() || !reason.empty() || all.empty())
    reasons.emplace(reasons.begin(), value.made_of(plain.empty() ? all : plain).shown(), reason);
  return {value.made_of(all), reasons};
}

/// Beside `loss-ratio`, a table of `loss-ratios` needs only the origins that differ.
inline void fill_loss_ratios(OptionValues& options, const Words& origins) {
  auto some = option_value<OriginValues>(options, "loss-ratios");
  const auto rest = parse_number(option_value<std::string>(options, "loss-ratio").value_or(""));
  if (!some || !rest || some->origins.empty() || !some->segments.empty()) return;
  for (const std::string& origin : origins) {
    if (is_among(some->origins, origin)) continue;
    some->origins.push_back(origin);
    some->values.push_back(*rest);
  }
  options["loss-ratios"] = *some;
  options.erase("loss-ratio");
}

class MethodReader {
 public:
  /// It takes the plan's seed, and adds to its judgements.
  MethodReader(const Catalogue& catalogue, const Book& book, std::vector<DataPart> parts,
               Folder& folder, ReviewPlan& plan)
      : catalogue_(&catalogue),
        book_(&book),
        parts_(std::move(parts)),
        folder_(&folder),
        plan_(&plan) {}

  /// `line` is empty for a default. A line's table changes the default of its name, if there is
  /// one.
  MethodChoice read(const Entry& table, const std::string& line) {
    source_ = source_of_line(parts_, line);
    Given given = starting_point(table);
    const MethodEntry& method = *given.method;
    const Section section = section_for(table, method);
    if (const auto measure = section.find("measure")) {
      const bool paid = measure->one_of({"paid", "incurred"}) == "paid";
      given.measure = paid ? Measure::paid : Measure::incurred;
    }

    const std::string subject = "method " + table.key();
    if (line.empty() || section.find("method") || section.find("measure") || section.find("reason"))
      record({line, subject, text(method.name, " on ", name_of(given.measure)), section.reason()});

    const KnownLabels labels(*book_, line);
    for (const Entry& entry : section.members()) {
      const OptionSpec* option = find_option(method.options, entry.key());
      if (option == nullptr) continue;
      const auto [value, reasons] = read_written(entry);
      given.options.erase(entry.key());
      if (!value.is_false()) given.options[entry.key()] = value_of(value, *option, labels);
      given.identities[entry.key()] = identity_of(value, *option);
      for (const auto& [choice, reason] : reasons)
        record({line, subject, entry.key() + " = " + choice, reason});
    }
    if (line.empty()) defaults_[table.key()] = given;
    fill_loss_ratios(given.options, labels.origins());
    const AnyEstimator estimator =
        estimator_for(table, given).with_identity(identity_of(given, labels));
    return {table.key(), estimator,     given.measure,
            "",          table.place(), recipe_for(given, labels.origins())};
  }

 private:
  struct Given {
    const MethodEntry* method = nullptr;
    Measure measure = Measure::paid;
    OptionValues options = {};
    std::map<std::string, std::string> identities = {};  ///< Of each option.
  };

  /// A file is known by its size and time, and by how it is read.
  [[nodiscard]] std::string identity_of(const Entry& value, const OptionSpec& option) const {
    std::string words = value.in_full();
    if (!is_read_from_file(option.kind) || !value.is_text()) return words;
    const std::string name =
        value.words().starts_with('#') ? source_.file : folder_->inputs().back();
    for (const std::string& path : {name, name.substr(0, name.rfind('#'))}) {
      const FileStamp stamp = folder_->kept().stamp_when_added(path);
      words += text(path, ";", stamp.size, ";", stamp.time.time_since_epoch().count(), ";");
    }
    return words + source_.keys;
  }

  /// All that the estimator is made from.
  [[nodiscard]] std::string identity_of(const Given& given, const KnownLabels& labels) const {
    std::string words = text(given.method->name, ";", plan_->seed, ";");
    for (const auto& [key, value] : given.identities) words += text(key, "=", value);
    if (given.identities.contains("loss-ratios")) words += joined(labels.origins());
    return words;
  }

  void record(Judgement judgement) { plan_->judgements.push_back(std::move(judgement)); }

  /// The default of the table's name. If the table names another method, only the measure is kept.
  [[nodiscard]] Given starting_point(const Entry& table) const {
    const auto usual = defaults_.find(table.key());
    Given given = usual == defaults_.end() ? Given{} : usual->second;
    const MethodEntry& method = method_in(table, given.method);
    if (&method == given.method) return given;
    return {&method, given.measure};
  }

  /// Without the key `method`, a new table's own name is that of its method.
  [[nodiscard]] const MethodEntry& method_in(const Entry& table, const MethodEntry* usual) const {
    Words names = names_in(catalogue_->methods);
    for (const Entry& entry : table.members()) {
      if (find_choice({"method"}, entry.key()))
        return find_method(*catalogue_, entry.one_of(names));
    }
    if (usual != nullptr) return *usual;
    if (find_choice(names, table.key())) return find_method(*catalogue_, table.key());
    for (const auto& other : defaults_) names.insert(names.begin(), other.first);
    table.refuse(Code::unknown_name, no_such("method", table.key(), names),
                 " For a new one, add a key such as method = \"mack\".");
  }

  /// An option of another method is refused with the names of those that take it.
  [[nodiscard]] Section section_for(const Entry& table, const MethodEntry& method) const {
    Words keys = names_in(method.options);
    keys.insert(keys.begin(), {"method", "measure", "reason"});
    for (const Entry& entry : table.members()) {
      if (find_choice(keys, entry.key())) continue;
      if (!is_among(names_in(options_of(*catalogue_)), entry.key())) continue;
      entry.placing(
          [&] { return check_method_options(*catalogue_, {method.name}, {{entry.key(), true}}); });
    }
    return {table, keys};
  }

  [[nodiscard]] OptionValue value_of(const Entry& entry, const OptionSpec& option,
                                     const KnownLabels& labels) const {
    if (option.kind == OptionKind::origin_values && !entry.is_text())
      return by_origin(entry, option, labels);
    if (option.kind == OptionKind::link_ratios && entry.is_table())
      return by_origin(entry, option, labels);
    if (is_read_from_file(option.kind))
      return option_in_file(entry, option.kind, source_, *folder_);
    if (option.kind == OptionKind::factors && entry.is_table()) {
      const std::string key_form = option.form.substr(0, option.form.find('='));
      for (const Entry& lag : entry.members()) labels.check(lag, lag.key(), key_form);
    } else if (option.kind != OptionKind::flag && option.kind != OptionKind::numbers) {
      for (const Entry& item : entry.list()) labels.check(item, item.words(), option.form);
    }
    return plain_value(entry, option);
  }

  /// A table by origin, or a list in the order of the origins.
  static OptionValue by_origin(const Entry& entry, const OptionSpec& option,
                               const KnownLabels& labels) {
    if (!entry.is_table()) return entry.numbers();
    OriginValues values;
    for (const Entry& item : entry.members()) {
      // Others, such as an index of inflation, may be by calendar period.
      if (option.group == "Priors") labels.check(item, item.key(), "ORIGIN");
      values.origins.push_back(item.key());
      values.values.push_back(item.number());
    }
    return values;
  }

  /// A list in the order of the origins gains their labels, so that it also suits earlier data.
  [[nodiscard]] MethodRecipe recipe_for(const Given& given, const Words& origins) const {
    MethodRecipe recipe{given.method->name, given.options};
    if (given.method->results.posterior) recipe.seed = plan_->seed;
    for (const OptionSpec& option : given.method->options) {
      const auto list = option_value<std::vector<double>>(given.options, option.name);
      if (!list || option.kind != OptionKind::origin_values) continue;
      recipe.options[option.name] =
          OriginValues{*list, list->size() == origins.size() ? origins : Words{}};
    }
    return recipe;
  }

  [[nodiscard]] AnyEstimator estimator_for(const Entry& table, const Given& given) const {
    const auto make = [&] {
      const Purpose purpose{.segments = book_->size() > 1};
      const OptionValues values = check_options(given.method->options, given.options, purpose);
      return given.method->make(values, {plan_->seed});
    };
    return table.placing(make, " To remove a default's, set it to false.");
  }

  const Catalogue* catalogue_;
  const Book* book_;
  std::vector<DataPart> parts_;
  KeyedSource source_;  ///< For the files of the table in hand.
  Folder* folder_;
  ReviewPlan* plan_;
  std::map<std::string, Given> defaults_;
};

}  // namespace runoff::detail::review_file
