#pragma once

#include <runoff/analysis/detail/review/common.ipp>
#include <runoff/analysis/detail/review/common_periods.ipp>
#include <runoff/analysis/detail/review/steps/methods.ipp>
#include <runoff/analysis/what_if.hpp>
#include <utility>

/// Today's methods and weights at earlier dates, against the same today.
namespace runoff::detail {

/// Revisions, by a number that orders them and then by method.
class RevisionSums {
 public:
  void add(Index order, const Revisions& more) {
    std::vector<Revisions>& rows = groups_[order];
    const auto same = [&](const Revisions& one) { return one.method == more.method; };
    const auto row = std::find_if(rows.begin(), rows.end(), same);
    if (row == rows.end()) return rows.push_back(more);
    row->estimates += more.estimates;
    for (const auto figure : {&Revisions::reserve, &Revisions::revision, &Revisions::revision_size,
                              &Revisions::miss, &Revisions::miss_size})
      (*row).*figure += more.*figure;
  }

  [[nodiscard]] std::vector<Revisions> rows() const {
    std::vector<Revisions> all;
    for (const auto& [order, group] : groups_) {
      for (const bool of_method : {true, false}) {
        for (const Revisions& row : group) {
          if (row.method.has_value() == of_method) all.push_back(row);
        }
      }
    }
    return all;
  }

 private:
  std::map<Index, std::vector<Revisions>> groups_;
};

/// When an estimate was made.
struct ReplayPlace {
  Index dates_ago = 0;
  std::string date = {};
  Index year_of_age = 1;
};

class ReplaySums {
 public:
  void add(Revisions one, const ReplayPlace& place) {
    methods_.add(0, one);
    one.when = std::to_string(place.year_of_age);
    by_age_.add(place.year_of_age, one);
    one.when = place.date;
    by_date_.add(place.dates_ago, one);
  }

  [[nodiscard]] LineReplay named(const std::string& name) const {
    return {name, methods_.rows(), by_age_.rows(), by_date_.rows()};
  }

 private:
  RevisionSums methods_;
  RevisionSums by_age_;
  RevisionSums by_date_;
};

using MethodWeights = std::map<std::string, double>;

/// By origin, from the newest. One that is set by hand takes those of the nearest older origin, or
/// failing that of the nearest newer. Empty if all are set by hand.
inline std::vector<MethodWeights> weights_from_newest(const LineChoices& line, const Axes& axes) {
  std::vector<MethodWeights> all;
  for (const std::string& label : axes.labels().origins) {
    const MethodWeights& own = line.selections.at(label).weights;
    if (!own.empty() || !all.empty()) all.push_back(own.empty() ? all.back() : own);
  }
  std::reverse(all.begin(), all.end());
  if (!all.empty()) all.resize(axes.origins(), MethodWeights(all.back()));
  return all;
}

/// The share of a method's ultimate that comes from the lag `first` on, whether past or future.
inline double share_from_lag(const MethodResult& method, const Experience& experience, Index origin,
                             Index first) {
  const Forecast<>& forecast = method.fit.value().forecast();
  const double latest = forecast.latest(origin).value();
  const double ultimate = latest + forecast.mean(forecast.origin_weights(origin));
  double before = latest;
  if (forecast.first_lag(origin) > first)
    before = fitted_data(method.parts, experience).triangle(method.measure).at(origin, first - 1);
  for (Index j = forecast.first_lag(origin); j < std::min(first, forecast.lags()); ++j)
    before += forecast(origin, j);
  return ultimate == 0 ? 0 : 1 - (before / ultimate);
}

/// A line's data at one date, with the methods that could be fitted to them.
struct ReplayedFits {
  Experience experience;
  std::vector<MethodResult> methods = {};
};

/// One origin, at an earlier date and today.
class ReplayedOrigin {
 public:
  ReplayedOrigin(const ReplayedFits& then, const ReplayedFits& today, Index origin)
      : then_(&then),
        today_(&today),
        origin_(origin),
        row_(today.experience.axes().origin_index(then.experience.axes().origin_label(origin))) {}

  /// Of each method that has both fits, then of the selection. `weights` are from the newest.
  [[nodiscard]] std::vector<Revisions> revisions(const std::vector<MethodWeights>& weights) const {
    double selected_then = 0;
    for (const auto& [name, weight] : weights.at(then_->experience.axes().origins() - 1 - origin_))
      selected_then += weight * estimate_then(name);
    double selected_today = 0;
    for (const auto& [name, weight] : weights.at(weights.size() - 1 - row_))
      selected_today += weight * estimate_today(name);
    const double paid = latest(then_->experience.paid(), origin_).value_or(0);
    // What rounding alone leaves is no reserve to take shares of.
    const double unpaid = std::abs(selected_then - paid);
    const double reserve = unpaid > 1e-9 * std::abs(paid) ? unpaid : 0;

    const auto revised = [&](std::optional<std::string> method, double from, double to) {
      const double miss = selected_today - from;
      return Revisions{.method = std::move(method),
                       .estimates = 1,
                       .reserve = reserve,
                       .revision = to - from,
                       .revision_size = std::abs(to - from),
                       .miss = miss,
                       .miss_size = std::abs(miss)};
    };
    std::vector<Revisions> all;
    for (const MethodResult& one : then_->methods) {
      if (find_named(today_->methods, one.name) == nullptr) continue;
      all.push_back(revised(one.name, estimate_then(one.name), estimate_today(one.name)));
    }
    all.push_back(revised(std::nullopt, selected_then, selected_today));
    return all;
  }

 private:
  static const MethodResult& fitted(const ReplayedFits& fits, const std::string& name) {
    const MethodResult* method = find_named(fits.methods, name);
    if (method != nullptr) return *method;
    fail<FitError>(Code::no_result, "method ", at_method(name), " has weight but no fit.");
  }

  [[nodiscard]] double estimate_today(const std::string& name) const {
    return fitted(*today_, name).summary.value().origins[row_].ultimate.value();
  }

  /// Like for like with today's. The exposure that has passed since is added at the cost that the
  /// method expected, and all development after the last lag of that time is today's.
  [[nodiscard]] double estimate_then(const std::string& name) const {
    const MethodResult& method = fitted(*then_, name);
    const Axes& axes = then_->experience.axes();
    const Reserve<>& own = method.summary.value().origins[origin_];
    double ultimate = own.ultimate.value();
    if (const double passed = axes.elapsed(origin_); passed < 1) {
      const double since = today_->experience.axes().elapsed(row_) - passed;
      ultimate += own.unexpired.value_or(0) * since / (1 - passed);
    }
    const double late_then = share_from_lag(method, then_->experience, origin_, axes.lags());
    const double late_today =
        share_from_lag(fitted(*today_, name), today_->experience, row_, axes.lags());
    return (ultimate * (1 - late_then)) + (estimate_today(name) * late_today);
  }

  const ReplayedFits* then_;
  const ReplayedFits* today_;
  Index origin_;
  Index row_;  ///< Today's.
};

inline Index year_of_age(const Axes& axes, Index origin) {
  const Index months = months_at_lag(axes, axes.age(origin) - 1);
  return std::max<Index>(1, (months + 11) / 12);
}

/// One line's replay, a date at a time.
class ReplayedLine {
 public:
  ReplayedLine(const Book& book, const LineChoices& line, const JointFits& joint,
               const CommonPeriods& periods, const Execution& execution)
      : line_(line),
        step_(periods.lags_of(book.at(line.name).experience.axes())),
        execution_{execution.threads},
        today_{book.at(line.name).experience},
        weights_(weights_from_newest(line, today_.experience.axes())) {
    for (auto& event : line_.events) event.second.ibnr = 0;  // It has hindsight.
    today_ = fits_of(book, joint, "today");
  }

  /// With fewer than two lags, nothing is forecast.
  [[nodiscard]] bool goes_back(Index dates) const {
    return today_.experience.axes().diagonals() > (dates * step_) + 1;
  }

  void add_date(const Book& book, const JointFits& joint, Index dates, ReplaySums& total) {
    const std::string date = today_.experience.axes().calendar_label(-dates * step_);
    if (weights_.empty()) return leave_out(date, {"every origin is set by hand."});
    const ReplayedFits then = fits_of(book, joint, date);
    const Axes& axes = then.experience.axes();
    for (Index i = 0; i < axes.origins(); ++i) {
      if (axes.age(i) >= axes.lags()) continue;  // None of its future is compared.
      const auto all =
          attempt("", [&] { return ReplayedOrigin(then, today_, i).revisions(weights_); });
      if (!all.result) leave_out(date, all.reason());
      for (const Revisions& one : all.result.value_or(std::vector<Revisions>{})) {
        for (ReplaySums* sums : {&sums_, &total})
          sums->add(one, {dates, date, year_of_age(axes, i)});
      }
    }
  }

  [[nodiscard]] LineReplay result() const { return sums_.named(line_.name); }
  /// The dates that lack some estimate, and the reason for the first.
  [[nodiscard]] const std::vector<std::string>& gaps() const { return gaps_; }
  [[nodiscard]] const Message& first_reason() const { return first_reason_; }

 private:
  ReplayedFits fits_of(const Book& book, const JointFits& joint, const std::string& date) {
    const BookSegment& segment = book.at(line_.name);
    ReplayedFits fits{segment.experience};
    for (const MethodChoice& choice : line_.methods) {
      const auto one = attempt("", [&] {
        return fit_method(choice, book, line_, joint, joint.parts(book, line_), execution_);
      });
      if (one.result && one.result->summary) {
        fits.methods.push_back(*one.result);
      } else if (find_named(today_.methods, choice.name) != nullptr) {
        const Remark reason = one.result ? refusal_of(*one.result) : one.reason();
        leave_out(date, message_of("method ", in_quotes(choice.name), ": ", reason));
      }
    }
    return fits;
  }

  void leave_out(const std::string& date, const Message& reason) {
    if (gaps_.empty()) first_reason_ = reason;
    if (!is_among(gaps_, date)) gaps_.push_back(date);
  }

  LineChoices line_;
  Index step_;  ///< Its diagonals from one date to the next.
  Execution execution_;
  ReplayedFits today_;
  std::vector<MethodWeights> weights_;
  ReplaySums sums_;
  std::vector<std::string> gaps_;
  Message first_reason_;
};

/// Each segment keeps today's labels as its wider data, so an option that names a later cell is
/// passed over.
inline Book book_before(const Book& today, Index dates, const CommonPeriods& periods) {
  std::vector<BookSegment> segments;
  for (const auto& [name, experience] : today) {
    const Index diagonals = dates * periods.lags_of(experience.axes());
    if (experience.axes().diagonals() > diagonals)
      segments.push_back({name, earlier_part(experience, diagonals)});
  }
  return today.is_aligned() ? Book(std::move(segments)) : Book::side_by_side(std::move(segments));
}

inline Remarks remarks_on_replay(const ReviewData& data, const std::vector<ReplayedLine>& lines) {
  std::vector<std::string> by_hand;
  std::vector<std::string> with_gaps;
  Message first_gap;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    const LineChoices& line = data.lines[k];
    const auto is_set = [](const auto& one) { return one.second.by_hand(); };
    if (!line.events.empty() || std::any_of(line.selections.begin(), line.selections.end(), is_set))
      by_hand.push_back(line.name);
    if (lines[k].gaps().empty()) continue;
    if (with_gaps.empty()) {
      first_gap = message_of("In ", in_quotes(line.name), " that is at ", listed(lines[k].gaps()),
                             ": ", lines[k].first_reason());
    }
    with_gaps.push_back(line.name);
  }
  Remarks remarks;
  if (!by_hand.empty()) {
    remarks.add(Code::replay_without_hand, "The replay leaves out what is set by hand in ",
                listed(by_hand),
                ", as it has hindsight. Those origins take their neighbours' weights.");
  }
  if (!with_gaps.empty()) {
    remarks.add(Code::replay_gaps, "The replay lacks some estimates for ", listed(with_gaps), ". ",
                first_gap);
  }
  return remarks;
}

/// Its dates are those at which every line has a diagonal. Only one is held at a time.
inline Replay replay_of(const ReviewData& data, Index dates, const Execution& execution) {
  std::vector<Axes> all;
  for (const LineChoices& line : data.lines)
    all.push_back(data.book.at(line.name).experience.axes());
  const CommonPeriods periods(all);
  std::vector<ReplayedLine> lines;
  const JointFits joint_today;
  for (const LineChoices& line : data.lines)
    lines.emplace_back(data.book, line, joint_today, periods, execution);

  ReplaySums total;
  Index done = 0;
  const auto goes_further = [&](const ReplayedLine& line) { return line.goes_back(done + 1); };
  for (; done < dates && std::any_of(lines.begin(), lines.end(), goes_further); ++done) {
    const Book book = book_before(data.book, done + 1, periods);
    const JointFits joint;
    for (ReplayedLine& line : lines) {
      report(execution.progress, 0);
      if (goes_further(line)) line.add_date(book, joint, done + 1, total);
    }
  }
  Replay replay{.total = total.named("total"), .remarks = remarks_on_replay(data, lines)};
  for (const ReplayedLine& line : lines) replay.lines.push_back(line.result());
  if (done < dates) {
    replay.remarks.add(Code::replay_cut_short, "The data allow a replay at ",
                       counted(done, "earlier date"), ", not ", dates, ".");
  }
  return replay;
}

}  // namespace runoff::detail
