#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/analysis/data_source.hpp>
#include <runoff/analysis/review_check.hpp>
#include <string>
#include <vector>

/// A review's data and judgement as one file of TOML, whose keys are in docs/review-file.md. A
/// program that calls these links `runoff::reviews`, which reads workbooks if runoff was built with
/// them.
///
///     const BookReview quarter = review(read_review_file("review.toml"));
namespace runoff {

/// The version of the review file that is read and written.
inline constexpr int review_file_format = 1;

struct ReviewFileOptions {
  /// The methods that the file may name. Empty: the standard ones.
  std::optional<Catalogue> catalogue = std::nullopt;
  std::size_t memory_budget = limits::memory;
};

/// Where a line's claims were read from.
struct LineSource {
  DataSource data = {};
  std::string segment = {};  ///< What those files call the line.
};

struct ReviewFile {
  Book book;
  ReviewPlan plan;
  std::vector<std::string> inputs = {};  ///< Every file that was read, the review file first.
  Remarks remarks = {};                  ///< What was decided in reading the claims.
  std::map<std::string, LineSource> sources = {};  ///< By line.
};

/// Reads a review file, and the data that it names. A mistake in the file is an InputError that
/// gives its line, and writes any option as a key.
ReviewFile read_review_file(const std::filesystem::path& path,
                            const ReviewFileOptions& options = {});

/// `review(file.book, file.plan)`. A choice that is refused is an InputError, as it is in a file.
BookReview review(const ReviewFile& file, const Execution& execution = {});

/// The same with a store, for a file that is read again after each edit.
BookReview review(ReviewStore& store, const ReviewFile& file, const Execution& execution = {});

struct StartingReviewOptions {
  /// Those of a DataSource, by name. Columns and the basis are guessed unless they are given.
  OptionValues reading = {};
  /// Where the text will be saved, for paths to be relative to. Empty: they are written in full.
  std::filesystem::path target = {};
  std::size_t memory_budget = limits::memory;
};

struct StartingReview {
  std::string text = {};
  Remarks remarks = {};
};

/// A review file to start from, which runs as it stands. Nothing is saved.
///
///     starting_review("claims.csv", {.reading = {{"segment", "line"}}}).text
StartingReview starting_review(const std::string& claims_file,
                               const StartingReviewOptions& options = {});

struct NextReviewOptions {
  /// Where the text will be saved, which must be no file yet. Empty: beside this review's file.
  std::filesystem::path target = {};
  /// Where this review's results are. Empty: beside its file, under that name with ".json".
  std::filesystem::path results = {};
  bool saves_results = false;  ///< Whether the caller will save them there, if they are absent.
  ReviewFileOptions reading = {};
  Execution execution = {};
};

struct NextReview {
  std::string text;
  Remarks remarks;     ///< A warning for each judgement that has gone stale.
  BookReview current;  ///< The review that it follows.
};

/// Runs a review file, and gives the one for the next review. It differs only in `valuation`,
/// `data-to`, `last-review`, and paths if it is for another folder. Nothing is saved.
NextReview next_review(const std::filesystem::path& path, const NextReviewOptions& options = {});

struct ReviewCheckOptions {
  /// Empty: it is looked for beside the results, in the folder above, and in the current one.
  std::filesystem::path review_file = {};
  double tolerance = usual_check_tolerance;  ///< As in `compare_results`.
  ReviewFileOptions reading = {};
  Execution execution = {};
};

/// Runs the review that made some results again, with the seed, replay and acceptances that they
/// record, and compares the two. Nothing is saved. Throws if the review file cannot be found, or if
/// it is refused though no input is seen to have changed.
ReviewCheck check_review(const std::filesystem::path& results,
                         const ReviewCheckOptions& options = {});

}  // namespace runoff
