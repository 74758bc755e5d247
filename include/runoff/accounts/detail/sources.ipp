#pragma once

// The definitions of this folder, for compiled mode.

#include <runoff/accounts/detail/cents.ipp>
#include <runoff/accounts/detail/claims_development.ipp>
#include <runoff/accounts/detail/currencies.ipp>
#include <runoff/accounts/detail/ibnr_shares.ipp>
#include <runoff/accounts/detail/ledger.ipp>
#include <runoff/accounts/detail/roll_forward.ipp>
#include <runoff/accounts/detail/solvency_triangles.ipp>
