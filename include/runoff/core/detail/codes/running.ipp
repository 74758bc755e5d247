// Remarks on how a job was asked for.
// clang-format off
