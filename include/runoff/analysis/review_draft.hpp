#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <runoff/analysis/quick_review.hpp>
#include <runoff/analysis/review_edit.hpp>
#include <runoff/analysis/review_file.hpp>
#include <string>
#include <vector>

/// A review file that is open for editing. A program that uses it links `runoff::reviews`.
///
///     ReviewDraft draft("review.toml");
///     draft.apply({edit});
///     const double effect = draft.state()->history.back().effect;
///     draft.save();
namespace runoff {

/// What a change did to a method that a line had before it.
struct MethodEffect {
  std::string line = {};
  std::string method = {};
  double effect = 0;  ///< On its own reserve.
  bool has_weight = false;
  std::string error = {};  ///< Why it is no longer fitted, if it is not.
};

/// One step that can be undone.
struct DraftChange {
  std::string words = {};
  double effect = 0;  ///< On the total reserve.
  std::string reason = {};
  std::vector<ReviewEdit> edits = {};  ///< Empty for a reload.
  /// The reason that went with the one value that was changed. `give_reason` can keep it.
  std::string old_reason = {};
  /// Any other judgements that went with their reasons, but for one item that was dropped by name.
  std::vector<Judgement> lost = {};
  std::vector<MethodEffect> methods = {};  ///< Those that moved, or are no longer fitted.
};

/// A draft at one moment. It never changes, so any thread may read it for as long as it likes.
struct DraftState {
  std::int64_t revision = 0;  ///< Each later state of a draft has a greater one.
  std::string text = {};
  std::string saved_text = {};  ///< As the file was last read or written.
  /// What `text` means. Its provenance has the checksum of `text`, and says if that is not saved.
  std::shared_ptr<const ReviewFile> file = nullptr;
  std::shared_ptr<const QuickReview> quick = nullptr;  ///< Of `text`.
  std::shared_ptr<const QuickReview> saved = nullptr;  ///< Of `saved_text`.
  std::vector<DraftChange> history = {};  ///< From the first change to the last that is not undone.
  bool can_undo = false;
  bool can_redo = false;

  [[nodiscard]] bool is_saved() const { return text == saved_text; }
};

namespace detail::review_file {
class OpenReview;
}

/// All that the file names is read once, and only the methods that a change touches are fitted
/// again. Any thread may call any member at any time, and the draft starts no work of its own.
/// Changes take turns, and one that throws leaves the draft as it was.
class ReviewDraft {
 public:
  /// Throws as `read_review_file` and `quick_review` do. Only `execution.threads` is used.
  explicit ReviewDraft(const std::filesystem::path& path, const ReviewFileOptions& options = {},
                       const Execution& execution = {});
  ReviewDraft(ReviewDraft&&) noexcept;
  ReviewDraft& operator=(ReviewDraft&&) noexcept;
  ~ReviewDraft();

  [[nodiscard]] const std::filesystem::path& path() const;

  /// It waits for nothing.
  [[nodiscard]] std::shared_ptr<const DraftState> state() const;

  /// Makes all the edits as one change, which is no change if the text stays the same. It refuses
  /// a text that names any file or workbook that the file on disk did not.
  void apply(const std::vector<ReviewEdit>& edits);

  /// Makes the last change again with this reason, as the same step.
  void give_reason(const std::string& reason);

  /// Each throws an OptionError if there is no such step.
  void undo();
  void redo();

  /// Waits for `whole`, and writes nothing if that is refused. Throws an InputError with the code
  /// `changed_on_disk` if the file or any input has, and a WriteError as FileSet does.
  void save();

  /// Takes the file's text as a change that can be undone, and reads any changed inputs again.
  void reload();

  /// Whether the file no longer holds `saved_text`.
  [[nodiscard]] bool changed_on_disk() const;
  /// The other files whose size or time is not what it was when they were read. The figures stay
  /// those of what was read, until `reload`.
  [[nodiscard]] std::vector<std::string> changed_inputs() const;

  /// What the command gives for the present text. It is worked out on the caller's thread, once for
  /// each text, and holds up no change. Throws Cancelled if the text changes meanwhile.
  [[nodiscard]] std::shared_ptr<const BookReview> whole() const;
  /// The same for a state in hand. Throws Cancelled if that is no longer the present text.
  [[nodiscard]] std::shared_ptr<const BookReview> whole(const DraftState& state) const;
  /// The same if it is ready, and otherwise null. It does not wait.
  [[nodiscard]] std::shared_ptr<const BookReview> whole_if_ready(const DraftState& state) const;
  /// Why `whole` has refused that text, if it has. It does not wait.
  [[nodiscard]] std::optional<Remark> refusal(const DraftState& state) const;

  /// `replay_review`, which is worked out and cancelled as `whole` is. Neither waits for the other.
  [[nodiscard]] std::shared_ptr<const Replay> replay(const DraftState& state, int dates) const;

  /// Stops any `whole` or `replay` that is under way, as a change would.
  void cancel();

  /// What the last change had to do.
  struct Work {
    int readings = 0;  ///< Of files other than the review's own.
    int fits = 0;
  };
  [[nodiscard]] Work work() const;

 private:
  std::unique_ptr<detail::review_file::OpenReview> open_;
};

}  // namespace runoff
