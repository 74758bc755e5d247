#pragma once

#include <atomic>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "slow_requests.hpp"
#include "workbench.hpp"

namespace workbench {

/// All that lies under the workbench's address, for requests that have passed its Gate.
class Api {
 public:
  Api(runoff::ReviewDraft& draft, std::vector<Download> downloads)
      : draft_(draft), downloads_(std::move(downloads)) {}

  /// Any thread may call it. A failure is a response too.
  Response answer(const std::string& route, const Request& request);

  /// Refuses all later requests, and cancels or waits for those that have begun.
  void close();

 private:
  Response get(const std::string& route, const Request& request);
  Response post(const std::string& route, const runoff::Json& body);
  Response download(const std::string& name);
  /// Does `action`, unless the draft is no longer at the revision that the page has seen.
  Response change(const runoff::Json& body, const std::function<void()>& action);
  Response save(const runoff::Json& body);

  runoff::ReviewDraft& draft_;
  std::vector<Download> downloads_;
  std::mutex changing_;
  std::atomic<bool> is_closed_ = false;
  std::atomic<int> under_way_ = 0;
  SlowRequests slow_;
};

}  // namespace workbench
