// Each code once: RUNOFF_CODE(name, level, meaning). The enumeration, the names in JSON and the
// manual's table all come from these lists, so they have no include guards.
// clang-format off
#include <runoff/core/detail/codes/results.ipp>
#include <runoff/core/detail/codes/reading.ipp>
#include <runoff/core/detail/codes/ladders.ipp>
#include <runoff/core/detail/codes/regressions.ipp>
#include <runoff/core/detail/codes/experience.ipp>
#include <runoff/core/detail/codes/risk.ipp>
#include <runoff/core/detail/codes/reinsurance.ipp>
#include <runoff/core/detail/codes/treaties.ipp>
#include <runoff/core/detail/codes/reports.ipp>
#include <runoff/core/detail/codes/review.ipp>
#include <runoff/core/detail/codes/routine.ipp>
#include <runoff/core/detail/codes/what_if.ipp>
#include <runoff/core/detail/codes/excess.ipp>
#include <runoff/core/detail/codes/net.ipp>
#include <runoff/core/detail/codes/curves.ipp>
#include <runoff/core/detail/codes/accounts.ipp>
#include <runoff/core/detail/codes/running.ipp>
#include <runoff/core/detail/codes/writing.ipp>
#include <runoff/core/detail/codes/python.ipp>
#include <runoff/core/detail/codes/refusals.ipp>
// clang-format on
