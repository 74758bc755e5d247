// The work that Eigen and Boost do, and the core. It is seldom rebuilt, as it includes no method.
#include <runoff/core/detail/sources.ipp>
#include <runoff/numerics/detail/sources.ipp>
