#pragma once

// The definitions of this folder, for compiled mode.

#include <runoff/accounts/detail/currencies.ipp>
