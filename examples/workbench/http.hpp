#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "exchange.hpp"

namespace workbench {

/// Each is called on many threads at once, and must not throw.
struct Handlers {
  /// A refusal, before any body is read. It must refuse a body that is too large to hold.
  std::function<std::optional<Response>(const Request&)> screen = {};
  std::function<Response(const Request&)> answer = {};
};

/// An HTTP server on 127.0.0.1, whose port no other socket can share.
class Listener {
 public:
  /// Takes this port, or for 0 a free one. Throws a std::system_error if it cannot.
  explicit Listener(int port);
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener();

  [[nodiscard]] int port() const;

  /// Answers requests on other threads from now on.
  void start(Handlers handlers);

  /// Waits for the requests that have begun.
  void stop();

  /// Whether the system has made it stop.
  [[nodiscard]] bool has_failed() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace workbench
