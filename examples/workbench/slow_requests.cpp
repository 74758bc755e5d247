#include "slow_requests.hpp"

#include <chrono>
#include <runoff/core/error.hpp>

namespace workbench {
namespace {

constexpr std::size_t most_waiting = 4;
constexpr std::chrono::milliseconds long_wait{100};

bool ends_within(const std::shared_future<Response>& work, std::chrono::milliseconds time) {
  return work.wait_for(time) == std::future_status::ready;
}

bool has_ended(const std::shared_future<Response>& work) { return ends_within(work, {}); }

}  // namespace

Response SlowRequests::wait_for(std::function<Response()> work) {
  const std::shared_future<Response> result = std::async(std::launch::async, std::move(work));
  std::unique_lock lock(mutex_);
  const std::uint64_t turn = ++turns_;
  running_.remove_if(has_ended);
  running_.push_back(result);
  lock.unlock();

  while (!ends_within(result, long_wait)) {
    if (is_displaced(turn)) throw runoff::Cancelled();
  }
  lock.lock();
  waiting_long_.erase(turn);
  lock.unlock();
  return result.get();
}

bool SlowRequests::is_displaced(std::uint64_t turn) {
  const std::scoped_lock lock(mutex_);
  waiting_long_.insert(turn);
  if (waiting_long_.size() <= most_waiting || *waiting_long_.begin() != turn) return false;
  waiting_long_.erase(turn);
  return true;
}

bool SlowRequests::is_idle() {
  const std::scoped_lock lock(mutex_);
  running_.remove_if(has_ended);
  return running_.empty();
}

}  // namespace workbench
