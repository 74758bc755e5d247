// Reading and writing review files.
#include <runoff/analysis/detail/review_file/check.ipp>
#include <runoff/analysis/detail/review_file/draft.ipp>
#include <runoff/analysis/detail/review_file/edits/changed_lines.ipp>
#include <runoff/analysis/detail/review_file/edits/words.ipp>
#include <runoff/analysis/detail/review_file/keys.ipp>
#include <runoff/analysis/detail/review_file/next.ipp>
#include <runoff/analysis/detail/review_file/read.ipp>
#include <runoff/analysis/detail/review_file/start.ipp>
