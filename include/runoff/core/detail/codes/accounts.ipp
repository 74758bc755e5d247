// Currencies, roll-forwards, allocation and statutory tables.
// clang-format off
// clang-format on
