// Remarks on files of data.
// clang-format off
