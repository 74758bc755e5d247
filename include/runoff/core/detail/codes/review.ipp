// Remarks of a quarter-end review.
// clang-format off
