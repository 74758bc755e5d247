#pragma once

#include <cstdint>
#include <functional>
#include <future>
#include <list>
#include <mutex>
#include <set>

#include "exchange.hpp"

namespace workbench {

/// Requests that may have to wait for a whole review. A browser opens only six connections, so if
/// these could hold them all, a click would have to wait too.
class SlowRequests {
 public:
  /// What `work` returns or throws, from a thread of its own. Throws runoff::Cancelled if four
  /// later requests have come to wait long as well. The work then goes on, and its result is
  /// dropped.
  Response wait_for(std::function<Response()> work);

  /// Whether all work has ended, even any that is no longer waited for.
  [[nodiscard]] bool is_idle();

 private:
  [[nodiscard]] bool is_displaced(std::uint64_t turn);

  std::mutex mutex_;
  std::uint64_t turns_ = 0;
  std::set<std::uint64_t> waiting_long_;
  std::list<std::shared_future<Response>> running_;
};

}  // namespace workbench
