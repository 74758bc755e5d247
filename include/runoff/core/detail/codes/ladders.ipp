// Remarks of the methods that project by factors, patterns and priors.
// clang-format off
