#pragma once

#include <runoff/analysis/detail/review_file/read.ipp>
#include <runoff/analysis/detail/review_file/toml_edit.ipp>
#include <runoff/core/detail/origin_ranges.hpp>

/// The judgement that has gone stale by the next review.
namespace runoff::detail::review_file {

/// A review file's text, and what it gives.
struct RunFile {
  std::string contents;
  ReviewFile file;
  BookReview result;
};

inline Message under_line(const std::string& line) {
  if (line.empty()) return {"For all lines, "};
  return message_of("In ", in_quotes(line), ", ", RemarkPlace{.segment = line});
}

/// `today` is the origin in this review, and `checked` in the one on the latest data.
inline void add_stale_origin(Remarks& stale, const std::string& line, const Selection& selection,
                             const SavedReview::Origin& today, const SavedReview::Origin& checked) {
  const auto subject = [&](const char* what) {
    return message_of(under_line(line), "the ", what, " of origin ", at_origins({today.label}));
  };
  const double incurred = checked.paid + checked.case_reserves.value_or(0);
  const bool is_paid = checked.paid > checked.ultimate;
  const bool is_overtaken = is_paid || incurred > checked.ultimate;
  if (is_overtaken && (selection.ultimate || selection.loss_ratio)) {
    stale.add(Code::overtaken_judgement, subject("ultimate"), " is set at ", checked.ultimate,
              ", but ", roughly(is_paid ? checked.paid : incurred), " is ",
              is_paid ? "paid." : "incurred.");
  }
  if (selection.ultimate && today.elapsed < 1) {
    stale.add(Code::dated_judgement, subject("ultimate"), " was set when ",
              roughly(100 * today.elapsed), "% of it had passed. Add the new exposure.");
  }
  if (selection.ibnr.value_or(0) != 0) {
    stale.add(Code::dated_judgement, subject("IBNR"),
              " was set for an earlier date. Take off what has been reported since.");
  }
  if (selection.pattern.size() > 1) {
    stale.add(Code::dated_judgement, subject("pattern"),
              " counts from an earlier date. Take off the time that has passed.");
  }
}

inline void add_stale_origins(Remarks& stale, const LineChoices& line, const SavedReview& today,
                              const SavedReview& checked) {
  const SavedReview::Line* now = find_named(today.lines, line.name);
  const SavedReview::Line* later = find_named(checked.lines, line.name);
  if (now == nullptr || later == nullptr) return;
  for (const SavedReview::Origin& origin : later->origins) {
    const auto is_same = [&](const SavedReview::Origin& one) { return one.label == origin.label; };
    const auto before = std::find_if(now->origins.begin(), now->origins.end(), is_same);
    add_stale_origin(stale, line.name, line.selections.at(origin.label),
                     before == now->origins.end() ? origin : *before, origin);
  }
}

inline void add_stale_events(Remarks& stale, const LineChoices& line) {
  for (const auto& [name, event] : line.events) {
    if (event.ibnr.value_or(0) == 0 && event.pattern.size() < 2) continue;
    stale.add(Code::dated_judgement, under_line(line.name), "event ", in_quotes(name),
              " was judged at an earlier date. Take what has been reported since off its IBNR, and "
              "the time that has passed off its pattern.");
  }
}

inline void add_idle_acceptances(Remarks& stale, const RunFile& run) {
  const auto add = [&](const std::string& line, const std::vector<Acceptance>& accepted,
                       const Remarks& raised) {
    for (const Acceptance& one : accepted) {
      if (raised.has(one.code)) continue;
      stale.add(Code::idle_judgement, under_line(line), name_of(one.code),
                " is accepted, but nothing raises it.");
    }
  };
  add("", run.file.plan.accepted, all_remarks(run.result));
  for (const LineReview& line : run.result.lines) {
    const auto own = run.file.plan.lines.find(line.name);
    if (own == run.file.plan.lines.end()) continue;
    Remarks raised = line.selected.remarks;
    if (run.result.lines.size() == 1) raised.merge(run.result.remarks);
    add(line.name, own->second.accepted, raised);
  }
}

/// One item of a method's option such as `exclude-ratio`.
struct WrittenExclusion {
  std::string line;  ///< Empty for a default.
  std::string method;
  std::string words;
  KeyPath path;  ///< What to remove, to be rid of it.
};

inline std::vector<WrittenExclusion> exclusions_in(const std::string& contents) {
  const TomlSpans spans(contents);
  std::vector<WrittenExclusion> found;
  for (const ValueSpan& value : spans.values()) {
    const KeyPath& path = value.path;
    const bool is_own = find_choice({"lines"}, path[0]).has_value();
    const std::size_t option = is_own ? 4 : 3;
    if (!is_own && !find_choice({"defaults"}, path[0])) continue;
    if (path.size() <= option || !folded(path[option]).starts_with("exclude")) continue;
    const std::string item = spans.words(value.span);
    const bool is_plain = item.find_first_of("[{") != 0 && item != "false";
    if (!is_plain || !find_choice({"methods"}, path[option - 2]) || path.back() == "reason")
      continue;
    // An item with a reason is a table, which goes whole.
    const KeyPath whole = path.back() == "value" ? first_keys(path, path.size() - 1) : path;
    found.push_back({is_own ? path[1] : "", path[option - 1], path[option] + " = " + item, whole});
  }
  return found;
}

/// The methods' choices as they would be without an exclusion. Other lines' own are not read.
inline ReviewPlan plan_without(const WrittenExclusion& exclusion, const RunFile& run,
                               const std::filesystem::path& path,
                               const ReviewFileOptions& options) {
  toml::table document = toml::parse(without_toml_key(run.contents, exclusion.path));
  if (auto* lines = document["lines"].as_table(); lines != nullptr && !exclusion.line.empty()) {
    for (const auto& other : run.file.plan.lines) {
      if (other.first != exclusion.line) lines->erase(other.first);
    }
  }
  const Section file = top_section(Entry(document, "", path.string()));
  Folder folder(path);
  const auto parts = read_data_tables(file, {}, folder, options.memory_budget);
  ReviewPlan plan{.seed = run.file.plan.seed};
  const Catalogue& catalogue = options.catalogue ? *options.catalogue : standard_catalogue();
  const Book& book = run.file.book;
  read_lines(file, names_in(book), MethodReader(catalogue, book, parts, folder, plan), plan);
  return plan;
}

/// The figures of one of a line's methods, as a plan has it. Empty if it cannot be fitted.
inline std::optional<Summary<>> method_summary(const std::string& method, const Book& book,
                                               const LineChoices& line, const ReviewPlan& plan) {
  const auto own = plan.lines.find(line.name);
  const MethodChoice* choice = nullptr;
  if (own != plan.lines.end()) choice = find_named(own->second.methods, method);
  if (choice == nullptr) choice = find_named(plan.defaults.methods, method);
  if (choice == nullptr) return std::nullopt;
  LineChoices alone = line;
  alone.methods = {*choice};
  alone.own_methods.clear();
  return fit_methods(book, alone)[0].summary;
}

/// Whether no origin's reserve, and not the error, differs by a millionth of the whole.
inline bool are_alike(const Summary<>& with, const Summary<>& without) {
  double gap = std::abs(with.total.se.value_or(0) - without.total.se.value_or(0));
  for (std::size_t i = 0; i < with.origins.size(); ++i)
    gap = std::max(gap, std::abs(with.origins[i].reserve - without.origins.at(i).reserve));
  return gap <= 1e-6 * std::abs(with.total.reserve);
}

inline bool is_idle(const WrittenExclusion& exclusion, const ReviewData& data,
                    const ReviewPlan& plan, const ReviewPlan& changed) {
  return std::all_of(data.lines.begin(), data.lines.end(), [&](const LineChoices& line) {
    if (!exclusion.line.empty() && exclusion.line != line.name) return true;
    const auto with = method_summary(exclusion.method, data.book, line, plan);
    const auto without = method_summary(exclusion.method, data.book, line, changed);
    return with && without ? are_alike(*with, *without) : with.has_value() == without.has_value();
  });
}

inline void add_idle_exclusions(Remarks& stale, const RunFile& run, const ReviewData& data,
                                const std::filesystem::path& path,
                                const ReviewFileOptions& options) {
  for (const WrittenExclusion& exclusion : exclusions_in(run.contents)) {
    const auto idle = attempt("", [&] {
      return is_idle(exclusion, data, run.file.plan, plan_without(exclusion, run, path, options));
    });
    if (!idle.result.value_or(false)) continue;
    stale.add(Code::idle_judgement, under_line(exclusion.line), exclusion.words,
              " changes nothing in method ", in_quotes(exclusion.method), ".");
  }
}

inline void add_holds(Remarks& stale, const ReviewData& data) {
  Words held;
  for (const LineChoices& line : data.lines) {
    if (line.hold != Hold::none) held.push_back(line.name);
  }
  if (held.empty()) return;
  stale.add(Code::hold_at_year_end, "The next review is at a year end, but ", mention("hold"),
            " is still set for ", listed(held, ", ", 50), ". Remove it for a full review.");
}

/// Treaties that name the latest origin of `today`, and will not reach the one after it.
inline void add_lapsing_treaties(Remarks& stale, const SavedReview& today, const RunFile& checked) {
  const auto lapses = [&](const Treaty& treaty, const BookSegment& line) {
    const SavedReview::Line* now = find_named(today.lines, line.name);
    if (now == nullptr || (!treaty.lines.empty() && !is_among(treaty.lines, line.name)))
      return false;
    const Words& labels = line.experience.axes().labels().origins;
    const Index latest = position_of_origin(labels, now->origins.back().label);
    Index last_covered = -1;
    for (const std::string& origins : treaty.origins) {
      if (origins.ends_with("..")) return false;
      const auto ends = attempt("", [&] { return ends_of_range(labels, origins); }).result;
      if (ends) last_covered = std::max(last_covered, ends->second);
    }
    return last_covered == latest;
  };
  const Book& book = checked.file.book;
  for (const Treaty& treaty : checked.file.plan.treaties) {
    if (treaty.type == TreatyType::adverse_development) continue;
    if (std::none_of(book.begin(), book.end(),
                     [&](const auto& one) { return lapses(treaty, one); }))
      continue;
    stale.add(Code::lapsing_treaty, "Treaty ", in_quotes(treaty.name), " is for ",
              joined(treaty.origins), ", and covers no new origin. If it is renewed, extend its ",
              mention("origins"), " or add the new terms.");
  }
}

/// `checked` is this review, or the next one if the data allow.
inline Remarks stale_judgement(const SavedReview& today, const RunFile& checked, bool at_year_end,
                               const std::filesystem::path& path,
                               const ReviewFileOptions& options) {
  const ReviewData data = review_data(checked.file.book, checked.file.plan);
  Remarks stale;
  for (const LineChoices& line : data.lines)
    add_stale_origins(stale, line, today, checked.result.saved);
  for (const LineChoices& line : data.lines) add_stale_events(stale, line);
  add_idle_exclusions(stale, checked, data, path, options);
  add_idle_acceptances(stale, checked);
  add_lapsing_treaties(stale, today, checked);
  if (at_year_end) add_holds(stale, data);
  return stale;
}

}  // namespace runoff::detail::review_file
