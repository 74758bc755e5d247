#pragma once

#include <atomic>
#include <mutex>
#include <runoff/analysis/detail/review_file/draft_change.ipp>
#include <runoff/analysis/detail/review_file/draft_reader.ipp>
#include <runoff/analysis/detail/review_file/slow_work.ipp>
#include <runoff/analysis/review_draft.hpp>
#include <runoff/io/file_set.hpp>
#include <utility>

/// A change works on a copy of the draft's moment, and puts it in place only once it is complete.
namespace runoff {
namespace detail::review_file {

/// A change, with the texts on either side of it.
struct DraftStep {
  DraftChange change;
  std::string before;
  std::string after;
};

/// All that a draft is between two changes.
struct DraftMoment {
  DraftState state = {};
  std::string saved_sha1 = {};
  std::vector<std::shared_ptr<const DraftStep>> steps = {};  ///< Those that were undone are last.
  std::size_t done = 0;
  KeptFiles kept = {};
  int fits = 0;

  void add_step(DraftChange change, std::string before) {
    steps.resize(done++);
    steps.push_back(std::make_shared<const DraftStep>(
        DraftStep{std::move(change), std::move(before), state.text}));
  }
};

class OpenReview {
 public:
  using Moment = std::shared_ptr<const DraftMoment>;
  using File = std::shared_ptr<const ReviewFile>;

  OpenReview(std::filesystem::path review_file, ReviewFileOptions options,
             std::optional<int> threads)
      : reader_{std::move(review_file), std::move(options), threads} {
    DraftMoment first;
    take_from_disk(first);
    moment_ = std::make_shared<const DraftMoment>(std::move(first));
  }

  [[nodiscard]] const std::filesystem::path& path() const { return reader_.path; }

  [[nodiscard]] Moment now() const {
    const std::lock_guard brief(moment_mutex_);
    return moment_;
  }

  /// `make(next)` changes a copy of the present moment, and says whether it did.
  template <std::predicate<DraftMoment&> Make>
  void change(const Make& make) {
    const std::lock_guard turn(change_mutex_);
    DraftMoment next = *now();
    if (!make(next)) return;
    DraftState& state = next.state;
    ++state.revision;
    state.can_undo = next.done > 0;
    state.can_redo = next.done < next.steps.size();
    state.history.clear();
    for (std::size_t k = 0; k < next.done; ++k) state.history.push_back(next.steps[k]->change);
    Moment other = std::make_shared<const DraftMoment>(std::move(next));
    const std::lock_guard brief(moment_mutex_);
    moment_.swap(other);
  }

  void take_text(DraftMoment& next, const std::string& contents) {
    const bool is_saved = contents == next.state.saved_text;
    take(next, {contents, is_saved ? next.saved_sha1 : sha1_of_text(contents)});
  }

  /// Only this text may name files that no other has.
  void take_from_disk(DraftMoment& next) {
    if (!next.kept.changed().empty()) next.kept.forget();
    next.kept.is_confined = false;
    const DiskText disk = blaming_the_file([&] { return disk_text(path()); });
    take(next, disk);
    mark_saved(next, disk.sha1);
  }

  [[nodiscard]] bool differs_on_disk(const DraftMoment& moment) const {
    return sha1_of_file(path()) != moment.saved_sha1;
  }

  /// A file that has gone is written again, as that loses nothing.
  void write(DraftMoment& next) const {
    FileSet files;
    files.add(path(), next.state.text);
    // Checked last, so that little time is left for a change to slip in.
    if (!is_gone() && differs_on_disk(next)) {
      fail<InputError>(Code::changed_on_disk, path().string(),
                       " has changed on disk, so nothing was saved. Reload to take its text. An "
                       "undo then gives back yours.");
    }
    files.commit();
    mark_saved(next, sha1_of_text(next.state.text));
  }

  std::shared_ptr<const BookReview> whole(const File& file) {
    const Execution execution = while_present(file);
    return wholes_.get(file, execution.progress,
                       [&] { return review(whole_store_, *file, execution); });
  }

  [[nodiscard]] auto known_whole(const File& file) const { return wholes_.known(file); }

  std::shared_ptr<const Replay> replay(const File& file, int dates) {
    const Execution execution = while_present(file);
    const auto run = [&] { return replay_review(file->book, file->plan, dates, execution); };
    return replays_.get({file, dates}, execution.progress, [&] { return blaming(*file, run); });
  }

  void cancel() { ++cancellations_; }

 private:
  void take(DraftMoment& next, const DiskText& contents) {
    Reading reading = reader_.read(contents, next.kept);
    next.state.text = contents.text;
    next.state.file = reading.file;
    next.state.quick = reading.quick;
    next.kept = std::move(reading.kept);
    next.fits = reading.fits;
  }

  static void mark_saved(DraftMoment& next, const std::string& sha1) {
    next.state.saved_text = next.state.text;
    next.state.saved = next.state.quick;
    next.saved_sha1 = sha1;
  }

  [[nodiscard]] bool is_gone() const {
    std::error_code absent;
    return std::filesystem::symlink_status(path(), absent).type() ==
           std::filesystem::file_type::not_found;
  }

  /// Stops the work once the draft has another text, or is cancelled.
  [[nodiscard]] Execution while_present(const File& file) const {
    const int before = cancellations_;
    return {reader_.threads, [this, file, before](double /*done*/) {
              return cancellations_ == before && now()->state.file == file;
            }};
  }

  DraftReader reader_;       ///< Only the change that has its turn reads with it.
  ReviewStore whole_store_;  ///< Only the whole review that has its turn uses it.
  std::mutex change_mutex_;
  mutable std::mutex moment_mutex_;
  Moment moment_;
  std::atomic<int> cancellations_ = 0;
  SlowWork<File, BookReview> wholes_;
  SlowWork<std::pair<File, int>, Replay> replays_;
};

}  // namespace detail::review_file

ReviewDraft::ReviewDraft(const std::filesystem::path& path, const ReviewFileOptions& options,
                         const Execution& execution)
    : open_(std::make_unique<detail::review_file::OpenReview>(path, options, execution.threads)) {}

ReviewDraft::ReviewDraft(ReviewDraft&&) noexcept = default;
ReviewDraft& ReviewDraft::operator=(ReviewDraft&&) noexcept = default;
ReviewDraft::~ReviewDraft() = default;

const std::filesystem::path& ReviewDraft::path() const { return open_->path(); }

std::shared_ptr<const DraftState> ReviewDraft::state() const {
  const auto moment = open_->now();
  return {moment, &moment->state};
}

void ReviewDraft::apply(const std::vector<ReviewEdit>& edits) {
  using namespace detail::review_file;
  open_->change([&](DraftMoment& next) {
    const std::string before = next.state.text;
    const std::string after = edited_review(before, edits, *next.state.file);
    if (after == before) return false;
    const DraftState old = next.state;
    open_->take_text(next, after);
    next.add_step(change_of(edits, old, next.state), before);
    return true;
  });
}

void ReviewDraft::give_reason(const std::string& reason) {
  using namespace detail::review_file;
  open_->change([&](DraftMoment& next) {
    if (next.done == 0 || next.steps[next.done - 1]->change.edits.empty())
      detail::fail<OptionError>(Code::not_applicable, "there is no edit to give a reason for.");
    DraftStep last = *next.steps[--next.done];
    last.change.reason = reason;
    for (ReviewEdit& edit : last.change.edits) edit.reason = reason;
    const std::string after = edited_review(last.before, last.change.edits, *next.state.file);
    if (after != next.state.text) open_->take_text(next, after);
    next.add_step(std::move(last.change), last.before);
    return true;
  });
}

void ReviewDraft::undo() {
  open_->change([&](detail::review_file::DraftMoment& next) {
    if (next.done == 0)
      detail::fail<OptionError>(Code::not_applicable, "there is nothing to undo.");
    open_->take_text(next, next.steps[--next.done]->before);
    return true;
  });
}

void ReviewDraft::redo() {
  open_->change([&](detail::review_file::DraftMoment& next) {
    if (next.done == next.steps.size())
      detail::fail<OptionError>(Code::not_applicable, "there is nothing to redo.");
    open_->take_text(next, next.steps[next.done++]->after);
    return true;
  });
}

void ReviewDraft::save() {
  using namespace detail::review_file;
  const auto checked = state();
  if (checked->is_saved() && !changed_on_disk()) return;
  const auto run = detail::attempt("", [&] { return whole(*checked); });
  if (!run.result) {
    detail::fail<InputError>(run.reason().code,
                             "nothing was saved, as the review would be refused: ", run.reason());
  }
  open_->change([&](DraftMoment& next) {
    if (next.state.file != checked->file) throw Cancelled();
    next.kept.require_unchanged("so nothing was saved");
    open_->write(next);
    return true;
  });
}

void ReviewDraft::reload() {
  open_->change([&](detail::review_file::DraftMoment& next) {
    const std::string before = next.state.text;
    const double reserve = next.state.quick->total.reserve;
    open_->take_from_disk(next);
    const double effect = next.state.quick->total.reserve - reserve;
    if (next.state.text != before) next.add_step({"reloaded the file", effect}, before);
    return true;
  });
}

bool ReviewDraft::changed_on_disk() const { return open_->differs_on_disk(*open_->now()); }

std::vector<std::string> ReviewDraft::changed_inputs() const {
  return open_->now()->kept.changed();
}

std::shared_ptr<const BookReview> ReviewDraft::whole() const { return whole(*state()); }

std::shared_ptr<const BookReview> ReviewDraft::whole(const DraftState& state) const {
  return open_->whole(state.file);
}

std::shared_ptr<const BookReview> ReviewDraft::whole_if_ready(const DraftState& state) const {
  return open_->known_whole(state.file).value;
}

std::optional<Remark> ReviewDraft::refusal(const DraftState& state) const {
  return open_->known_whole(state.file).refusal;
}

std::shared_ptr<const Replay> ReviewDraft::replay(const DraftState& state, int dates) const {
  return open_->replay(state.file, dates);
}

void ReviewDraft::cancel() { open_->cancel(); }

ReviewDraft::Work ReviewDraft::work() const {
  const auto moment = open_->now();
  return {moment->kept.readings, moment->fits};
}

}  // namespace runoff
