// The diagnostics, the writers, the catalogue of methods and the review.
#include <runoff/analysis/detail/audit/book.ipp>
#include <runoff/analysis/detail/development/method.ipp>
#include <runoff/analysis/detail/inspection/sources.ipp>
#include <runoff/analysis/detail/review/sources.ipp>
#include <runoff/analysis/detail/selection/sheet.ipp>
#include <runoff/analysis/detail/sources.ipp>
#include <runoff/io/detail/sources.ipp>
#include <runoff/validation/detail/sources.ipp>
