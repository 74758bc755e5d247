// The review of a book, and its outputs.
#include <runoff/analysis/detail/review/json.ipp>
#include <runoff/analysis/detail/review/page.ipp>
#include <runoff/analysis/detail/review/review.ipp>

namespace runoff {

template BookReview review(const Book&, const ReviewPlan&, const Execution&);
template std::vector<Index> origins_named(const Axes&, const std::string&);
template NamedTables tables_of(const BookReview&);
template NamedTables tables_of(const LineReview&);
template Notes all_notes(const BookReview&);
template Json to_json(const BookReview&);
template std::string to_html(const BookReview&);
template SavedReview read_saved_review(std::istream&);
template SavedReview read_saved_review(const std::filesystem::path&);

}  // namespace runoff
