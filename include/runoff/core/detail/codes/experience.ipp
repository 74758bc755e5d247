// Remarks of the methods that use incurred amounts or counts, and of adjustments.
// clang-format off
