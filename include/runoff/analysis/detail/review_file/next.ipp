#pragma once

#include <runoff/analysis/detail/review_file/check.ipp>
#include <runoff/analysis/detail/review_file/stale.ipp>
#include <runoff/io/periods.hpp>

/// Writes the next review's file from this one's.
namespace runoff {
namespace detail::review_file {

/// As a file spells it, or else as it is given.
inline KeyPath spelled_path(const std::string& contents, KeyPath path) {
  const TomlSpans spans(contents);
  const auto is_same = [](const std::string& key, const std::string& written) {
    return find_choice({key}, written).has_value();
  };
  for (const ValueSpan& value : spans.values()) {
    if (std::equal(path.begin(), path.end(), value.path.begin(), value.path.end(), is_same))
      return value.path;
  }
  return path;
}

/// The end of a month, in the style of an earlier date: a date, a month, a quarter or a year.
inline std::string date_like(std::string earlier, Month month, int fiscal_start) {
  const std::string quote = earlier.find_first_of("\"'") == 0 ? earlier.substr(0, 1) : "";
  std::erase_if(earlier, [](char c) { return c == '"' || c == '\''; });
  const auto period = parse_period(earlier);
  if (period && !period->day && fiscal_start == 1 && month.month() % period->months == 0)
    return quote + period_label(month - (period->months - 1), period->months) + quote;
  return text(quote, to_string(month), "-", days_in(month), quote);
}

inline std::string with_date(const std::string& contents, const std::string& key, Month month,
                             int fiscal_start) {
  const KeyPath path = spelled_path(contents, {key});
  const TomlSpans spans(contents);
  const ValueSpan* earlier = spans.find(path);
  const std::string style = earlier != nullptr ? spans.words(earlier->span) : "";
  return with_toml_key(contents, path, date_like(style, month, fiscal_start));
}

/// A path as the file `target` must write it.
inline std::string seen_from(const std::filesystem::path& target,
                             const std::filesystem::path& file) {
  const auto folder = std::filesystem::absolute(target).parent_path();
  return toml_text(
      std::filesystem::proximate(std::filesystem::absolute(file), folder).generic_string());
}

/// For a file in another folder, whose relative paths must still lead to the same inputs.
inline std::string with_moved_paths(std::string contents, const std::filesystem::path& from,
                                    const std::filesystem::path& target, const Words& inputs) {
  if (seen_from(target, from) == seen_from(from, from)) return contents;
  const TomlSpans spans(contents);
  for (const ValueSpan& value : spans.values()) {
    if (!value.words || std::filesystem::path(*value.words).is_absolute()) continue;
    const std::filesystem::path input = from.parent_path() / *value.words;
    if (is_among(inputs, input.string()) && value.path.back() != "reason")
      contents = with_toml_key(contents, value.path, seen_from(target, input));
  }
  return contents;
}

/// Whether the files of data already go on to the end of this month.
inline bool data_reach(Month month, DataSource source) {
  source.read.cut_back = 0;
  const auto last_month = [&] { return paid_book(source)[0].experience.axes().valuation(); };
  // In longer lags, transactions seem to run to the end of one.
  const auto given = std::exchange(source.read.lag_grain, Grain::month);
  auto last = attempt("", last_month).result;
  source.read.lag_grain = given;
  if (!last) last = attempt("", last_month).result;
  return last && *last >= month;
}

/// Whether two reviews have the same lines, with the same ultimate in each origin.
inline bool same_ultimates(const SavedReview& a, const SavedReview& b) {
  const auto same_origin = [](const SavedReview::Origin& x, const SavedReview::Origin& y) {
    return std::abs(x.ultimate - y.ultimate) <= 1e-9 * (1 + std::abs(x.ultimate));
  };
  const auto same_line = [&](const SavedReview::Line& x, const SavedReview::Line& y) {
    return x.name == y.name && std::equal(x.origins.begin(), x.origins.end(), y.origins.begin(),
                                          y.origins.end(), same_origin);
  };
  return std::equal(a.lines.begin(), a.lines.end(), b.lines.begin(), b.lines.end(), same_line);
}

/// False if the results do not record their review file.
inline bool edited_since(const std::filesystem::path& results, const std::filesystem::path& file) {
  const auto then = read_results(results).provenance;
  if (!then || then->inputs.empty() || then->inputs[0].role != review_file_role) return false;
  return state_of_sums(then->inputs[0].sha1, sha1_of_file(file)) == InputState::changed;
}

class NextFile {
 public:
  NextFile(const std::filesystem::path& path, NextReviewOptions options)
      : path_(path), options_(std::move(options)), today_(run_today()), sources_(read_sources()) {
    if (options_.target.empty()) options_.target = path;
    if (options_.results.empty())
      options_.results = std::filesystem::path(path).replace_extension(".json");
  }

  NextReview write() {
    const std::string dated = with_next_dates();
    const auto next = run_next(dated);
    remarks_.merge(stale_judgement(today_.result.saved, next ? *next : today_, at_year_end(), path_,
                                   options_.reading));
    remark_on_results();
    remark_on_dates(next.has_value());
    std::string contents = with_moved_paths(dated, path_, options_.target, today_.file.inputs);
    contents = with_toml_key(contents, spelled_path(contents, {"last-review"}),
                             seen_from(options_.target, options_.results));
    return {contents, remarks_.spelled(as_key), today_.result};
  }

 private:
  [[nodiscard]] RunFile run_today() const {
    ReviewFile file = read_review_file(path_, options_.reading);
    BookReview result = review(file, options_.execution);
    return {decoded_file(path_), std::move(file), std::move(result)};
  }

  /// Without a valuation.
  [[nodiscard]] std::vector<DataSource> read_sources() const {
    const toml::table document = toml::parse(today_.contents);
    const Section file = top_section(Entry(document, "", path_.string()));
    Folder folder(path_);
    std::vector<DataSource> sources;
    for (const DataPart& part : read_data_tables(file, {}, folder, options_.reading.memory_budget))
      sources.push_back(part.source);
    return sources;
  }

  /// In months: the time since the last review, or else a quarter.
  [[nodiscard]] int interval() const {
    const auto& last = today_.file.plan.last;
    if (!last || !last->valuation || !today_.result.valuation) return 3;
    const int months = *today_.result.valuation - last->projected_to.value_or(*last->valuation);
    return months > 0 ? months : 3;
  }

  [[nodiscard]] std::optional<Month> moved_on(std::optional<Month> month) const {
    return month ? std::optional(*month + interval()) : std::nullopt;
  }

  [[nodiscard]] bool at_year_end() const {
    const auto valuation = moved_on(today_.result.valuation);
    return valuation && (*valuation + 1).month() == sources_[0].read.fiscal_start;
  }

  [[nodiscard]] std::string with_next_dates() const {
    const auto valuation = moved_on(today_.result.valuation);
    if (!valuation) return today_.contents;
    const int fiscal_start = sources_[0].read.fiscal_start;
    // The valuation that is written already allows for it.
    std::string contents = today_.contents;
    contents = without_toml_key(contents, spelled_path(contents, {"data", "cut-back"}));
    const TomlSpans spans(contents);
    for (const ValueSpan& value : spans.values()) {
      const KeyPath& path = value.path;
      if (path.size() == 4 && find_choice({"lines"}, path[0]) && find_choice({"cut-back"}, path[3]))
        contents = without_toml_key(contents, path);
    }
    contents = with_date(contents, "valuation", *valuation, fiscal_start);
    if (!today_.file.plan.valuation) return contents;
    const Month data_to = moved_on(today_.result.saved.valuation).value();
    return with_date(contents, "data-to", data_to, fiscal_start);
  }

  /// Empty unless the data are there for it, and it runs.
  std::optional<RunFile> run_next(const std::string& dated) {
    const auto data_to = moved_on(today_.result.saved.valuation);
    const auto reaches = [&](const DataSource& one) { return data_reach(data_to.value(), one); };
    if (!data_to || !std::all_of(sources_.begin(), sources_.end(), reaches)) return std::nullopt;
    toml::table document = toml::parse(dated);
    document.erase(spelled_path(dated, {"last-review"})[0]);
    auto next = attempt("", [&] {
      ReviewFile file = read_document(document, path_, options_.reading);
      file.plan.last = today_.result.saved;
      BookReview result = review(file, options_.execution);
      return RunFile{dated, std::move(file), std::move(result)};
    });
    if (!next.result)
      remarks_.add(Code::next_review_not_ready,
                   "The next review does not run yet: ", next.reason());
    return std::move(next.result);
  }

  /// Data that have only grown by next quarter's leave the results as they were.
  void remark_if_stale(const SavedReview& saved) {
    const bool is_edited = edited_since(options_.results, path_);
    if (!is_edited && same_ultimates(saved, today_.result.saved)) return;
    remarks_.add(Code::next_review_not_ready, options_.results.string(), " is named as ",
                 mention("last-review"), ", but ", path_.string(),
                 is_edited ? " has been edited" : " has come to give other ultimates",
                 " since it was saved. It is left as it is. If it was booked, it is the one to "
                 "compare with, and new judgement belongs in the next file. If not, save this "
                 "review's results there again.");
  }

  void remark_on_results() {
    const auto saved = attempt("", [&] { return read_saved_review(options_.results); });
    if (saved.result && saved.result->valuation == today_.result.saved.valuation) {
      remark_if_stale(*saved.result);
    } else if (std::error_code absent; std::filesystem::exists(options_.results, absent)) {
      remarks_.add(Code::next_review_not_ready, options_.results.string(), " is named as ",
                   mention("last-review"), ", but does not hold this review's results.");
    } else if (!options_.saves_results) {
      remarks_.add(Code::next_review_not_ready, "Save this review's results as ",
                   options_.results.string(), ", which is named as ", mention("last-review"), ".");
    }
  }

  void remark_on_dates(bool on_next_data) {
    const ReviewPlan& plan = today_.file.plan;
    Words dated;
    if (plan.title.find_first_of("0123456789") != std::string::npos)
      dated.emplace_back("the title");
    const std::vector<LineReview>& lines = today_.result.lines;
    const auto is_discounted = [](const LineReview& line) { return !line.discount.rates.empty(); };
    if (std::any_of(lines.begin(), lines.end(), is_discounted))
      dated.emplace_back("the discount rates");
    if (plan.currencies && !plan.currencies->rates.empty())
      dated.emplace_back("the exchange rates");
    const auto has_margin = [](const auto& line) { return line.second.booked_margin.has_value(); };
    if (plan.booked_margin || std::any_of(plan.lines.begin(), plan.lines.end(), has_margin))
      dated.emplace_back("the booked margin");
    const auto valuation = moved_on(today_.result.valuation);
    remarks_.add(Code::next_review_dates,
                 valuation ? text("The valuation moves on to ", to_string(*valuation), ".")
                           : "The data have no dates, so no valuation is moved.",
                 " Judgement was checked on ", on_next_data ? "the next" : "this",
                 " review's data.",
                 dated.empty() ? "" : text(" Also look at ", joined(dated), "."));
  }

  std::filesystem::path path_;
  NextReviewOptions options_;
  RunFile today_;
  std::vector<DataSource> sources_;
  Remarks remarks_;
};

}  // namespace detail::review_file

NextReview next_review(const std::filesystem::path& path, const NextReviewOptions& options) {
  using namespace detail::review_file;
  if (std::error_code absent; std::filesystem::is_regular_file(options.target, absent)) {
    detail::fail<OptionError>(Code::cannot_write, options.target.string(),
                              " is there already, and may hold your judgement. Give another name.");
  }
  return NextFile(path, options).write();
}

}  // namespace runoff
