#include "gate.hpp"

#include <charconv>
#include <string_view>

#include "responses.hpp"

namespace workbench {
namespace {

using runoff::Code;
using runoff::message_of;

/// Its time does not depend on how much of `secret` was guessed.
bool starts_with_secret(std::string_view text, std::string_view secret) {
  if (text.size() < secret.size()) return false;
  volatile int differences = 0;
  for (std::size_t k = 0; k < secret.size(); ++k) differences = differences | (text[k] ^ secret[k]);
  return differences == 0;
}

/// Empty unless the header is there exactly once.
std::string only_header(const Request& request, const std::string& name) {
  return request.headers.count(name) == 1 ? request.headers.find(name)->second : std::string();
}

std::optional<Response> screen_head(const Request& request) {
  if (request.method != "GET" && request.method != "HEAD" && request.method != "POST")
    return refused(405, {Code::not_applicable, {"the workbench takes only GET and POST."}});
  if (request.path.size() > longest_path)
    return refused(414, {Code::over_limit, {"the address is too long."}});
  std::size_t size = 0;
  for (const auto& [name, value] : request.headers) size += name.size() + value.size();
  if (size > longest_headers)
    return refused(431, {Code::over_limit, {"the request's headers are too long."}});
  return std::nullopt;
}

/// A body that is chunked or compressed has no size until it has been read, so it is not read.
std::optional<Response> screen_body(const Request& request) {
  if (request.headers.contains("content-encoding"))
    return refused(415, {Code::not_applicable, {"a request cannot be compressed."}});
  const bool is_post = request.method == "POST";
  const bool is_chunked = request.headers.contains("transfer-encoding");
  if (!is_post && !is_chunked && !request.headers.contains("content-length")) return std::nullopt;

  const std::string digits = only_header(request, "content-length");
  if (is_chunked || digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos)
    return refused(411, {Code::not_applicable, {"a request must give its length first."}});
  std::size_t length = 0;
  const auto read = std::from_chars(digits.data(), digits.data() + digits.size(), length);
  if (read.ec != std::errc() || length > longest_body) {
    return refused(413, {Code::over_limit,
                         message_of("a request may hold at most ", longest_body >> 20, " MiB.")});
  }
  if (length > 0 && !only_header(request, "content-type").starts_with("application/json"))
    return refused(415, {Code::not_applicable, {"a request must be of type application/json."}});
  return std::nullopt;
}

}  // namespace

// A browser leaves out the usual port.
Gate::Gate(int port, const std::string& key)
    : host_(port == 80 ? "127.0.0.1" : "127.0.0.1:" + std::to_string(port)), prefix_("/" + key) {}

bool Gate::is_ours(const Request& request) const {
  if (only_header(request, "host") != host_) return false;
  if (request.headers.contains("origin") && only_header(request, "origin") != origin())
    return false;
  if (!starts_with_secret(request.path, prefix_)) return false;
  return request.path.size() == prefix_.size() || request.path[prefix_.size()] == '/';
}

std::optional<Response> Gate::screen(const Request& request) const {
  if (!is_ours(request)) {
    return refused(403, {Code::not_applicable,
                         {"open the whole address that runoff printed when it started."}});
  }
  // Without its last slash, the page's relative addresses would lose the key.
  if (request.path.size() == prefix_.size())
    return Response{.status = 307, .headers = {{"Location", address()}}};
  if (auto refusal = screen_head(request)) return refusal;
  return screen_body(request);
}

}  // namespace workbench
