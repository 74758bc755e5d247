#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "exchange.hpp"

namespace workbench {

/// In bytes.
inline constexpr std::size_t longest_body = 1 << 20;
inline constexpr std::size_t longest_headers = 64 << 10;
inline constexpr std::size_t longest_path = 256;

/// Who may ask: a request that has the key, and that no other site has made a browser send.
class Gate {
 public:
  Gate(int port, const std::string& key);

  /// "http://127.0.0.1:PORT/KEY/"
  [[nodiscard]] std::string address() const { return origin() + prefix_ + "/"; }

  /// Empty if the request may pass. It looks at no body, and no refusal gives the key away.
  [[nodiscard]] std::optional<Response> screen(const Request& request) const;

  /// What follows the address, in a request that has passed.
  [[nodiscard]] std::string route_of(const Request& request) const {
    return request.path.substr(prefix_.size() + 1);
  }

 private:
  [[nodiscard]] std::string origin() const { return "http://" + host_; }
  [[nodiscard]] bool is_ours(const Request& request) const;

  std::string host_;
  std::string prefix_;  ///< "/KEY"
};

}  // namespace workbench
