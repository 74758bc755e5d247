#pragma once

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <optional>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/detail/parallel_for.hpp>
#include <system_error>
#include <thread>
#include <vector>

namespace runoff::detail {

inline int thread_count(const std::optional<int>& threads) {
  if (!threads) return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
  if (*threads < 1 || *threads > 1024) {
    fail<OptionError>(Code::out_of_range, "the number of threads must be from 1 to 1024, not ",
                      *threads, ".");
  }
  return *threads;
}

/// Keeps the failure of the earliest task, so that the error is the same on any number of threads.
class FirstFailure {
 public:
  void record(std::int64_t task) {
    const std::scoped_lock lock(mutex_);
    if (!error_ || task < task_) {
      error_ = std::current_exception();
      task_ = task;
    }
    failed_ = true;
  }
  [[nodiscard]] bool failed() const { return failed_; }
  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
  }

 private:
  std::mutex mutex_;
  std::exception_ptr error_;
  std::int64_t task_ = 0;
  std::atomic<bool> failed_ = false;
};

RUNOFF_INLINE void parallel_for(std::int64_t count, const Execution& execution,
                                const std::function<Worker()>& make_worker) {
  const std::int64_t threads = std::min<std::int64_t>(thread_count(execution.threads), count);
  const std::int64_t chunk = std::clamp<std::int64_t>(count / (64 * (threads + 1)), 1, 64);
  std::atomic<std::int64_t> next = 0;
  FirstFailure failure;

  const auto work = [&] {
    std::int64_t task = 0;
    try {
      const Worker worker = make_worker();
      while (!failure.failed() && (task = next.fetch_add(chunk)) < count) {
        report(execution.progress, static_cast<double>(task) / static_cast<double>(count));
        for (const auto end = std::min(count, task + chunk); task < end; ++task) worker(task);
      }
    } catch (...) {
      failure.record(task);
    }
  };

  std::vector<std::thread> helpers;
  helpers.reserve(std::max<std::int64_t>(threads, 0));
  try {
    for (std::int64_t k = 1; k < threads; ++k) {
      helpers.emplace_back([&] {
        is_helper_thread() = true;
        work();
      });
    }
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): those running do it all.
  }
  work();
  for (auto& helper : helpers) helper.join();
  failure.rethrow();
  report(execution.progress, 1);
}

}  // namespace runoff::detail
