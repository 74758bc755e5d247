// The fits and simulations whose speed matters most.
#include <runoff/accounts/detail/sources.ipp>
#include <runoff/estimators/detail/sources.ipp>
#include <runoff/rating/detail/sources.ipp>
#include <runoff/regression/detail/sources.ipp>
#include <runoff/reinsurance/detail/sources.ipp>
#include <runoff/risk/detail/sources.ipp>
