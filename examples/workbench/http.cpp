// The one file that includes cpp-httplib, which is slow to compile.
#include "http.hpp"

#include <httplib.h>

#include <algorithm>
#include <atomic>
#include <cctype>
#include <cerrno>
#include <system_error>
#include <thread>

namespace workbench {
namespace {

constexpr const char* loopback = "127.0.0.1";

/// A browser opens six connections at most, for all its tabs.
constexpr std::size_t answering_threads = 16;

const char* policy_text(Policy policy) {
  if (policy == Policy::document) {
    return "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; "
           "form-action 'none'; frame-ancestors 'none'";
  }
  return "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
         "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
         "require-trusted-types-for 'script'";
}

/// On every response, even one that the library makes for a request that it cannot parse.
httplib::Headers protective_headers() {
  return {{"Content-Security-Policy", policy_text(Policy::application)},
          {"X-Content-Type-Options", "nosniff"},
          {"X-Frame-Options", "DENY"},
          {"Cache-Control", "no-store"},
          {"Referrer-Policy", "no-referrer"},
          {"Cross-Origin-Resource-Policy", "same-origin"}};
}

Request request_of(const httplib::Request& from) {
  Request request{.method = from.method, .path = from.path, .body = from.body};
  request.parameters.insert(from.params.begin(), from.params.end());
  for (const auto& [given, value] : from.headers) {
    std::string name = given;
    std::transform(name.begin(), name.end(), name.begin(),
                   [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
    request.headers.emplace(std::move(name), value);
  }
  return request;
}

void respond(httplib::Response& to, Response response) {
  to.status = response.status;
  to.body = std::move(response.body);
  to.headers.erase("Content-Security-Policy");
  to.set_header("Content-Security-Policy", policy_text(response.policy));
  to.set_header("Content-Type", response.type);
  for (const auto& [name, value] : response.headers) to.set_header(name, value);
}

/// The library has no setting for either. Ranges could ask for a body thousands of times over, and
/// its compression takes seconds to save nothing on one machine. The request is not a const object.
void ask_for_plain_and_whole(const httplib::Request& request) {
  auto& changed = const_cast<httplib::Request&>(request);
  changed.ranges.clear();
  changed.headers.erase("Accept-Encoding");
}

/// In place of the library's SO_REUSEPORT, under which a second server would get some requests.
void keep_port_to_itself(socket_t socket) {
  const int yes = 1;
#ifdef _WIN32
  setsockopt(socket, SOL_SOCKET, SO_EXCLUSIVEADDRUSE, reinterpret_cast<const char*>(&yes),
             sizeof yes);
#else
  // This only lets it follow a server that has just stopped.
  setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
#endif
}

/// Version 0.11 matches a Range header by recursion before any handler can refuse it, and a long
/// one overflows the 2 MiB of stack that a thread has under `ulimit -s unlimited`.
httplib::TaskQueue* new_thread_pool() {
#ifdef __linux__
  constexpr std::size_t stack = 32 << 20;
  pthread_attr_t usual;
  pthread_attr_t deep;
  pthread_getattr_default_np(&usual);
  pthread_attr_init(&deep);
  pthread_attr_setstacksize(&deep, stack);
  pthread_setattr_default_np(&deep);
#endif
  auto* const pool = new httplib::ThreadPool(answering_threads);
#ifdef __linux__
  pthread_setattr_default_np(&usual);
  pthread_attr_destroy(&deep);
  pthread_attr_destroy(&usual);
#endif
  return pool;
}

}  // namespace

struct Listener::Parts {
  httplib::Server server;
  socket_t socket = INVALID_SOCKET;
  int port = 0;
  Handlers handlers;
  std::thread accepting;
  std::atomic<bool> has_ended = false;
};

Listener::Listener(int port) : parts_(std::make_unique<Parts>()) {
  httplib::Server& server = parts_->server;
  server.set_address_family(AF_INET);
  server.set_tcp_nodelay(true);
  server.set_socket_options([this](socket_t socket) {
    keep_port_to_itself(socket);
    parts_->socket = socket;
  });
  errno = 0;
  parts_->port = port == 0 ? server.bind_to_any_port(loopback) : port;
  const bool is_bound = port == 0 ? parts_->port > 0 : server.bind_to_port(loopback, port);
  if (!is_bound) throw std::system_error(errno != 0 ? errno : EADDRINUSE, std::generic_category());
  // The library's queue holds five connections, and a sixth would wait for a second.
  ::listen(parts_->socket, SOMAXCONN);
}

Listener::~Listener() { stop(); }

void Listener::stop() {
  if (!parts_->accepting.joinable()) return;
  // `stop` does nothing until the server runs.
  while (!parts_->server.is_running() && !parts_->has_ended) std::this_thread::yield();
  parts_->server.stop();
  parts_->accepting.join();
}

int Listener::port() const { return parts_->port; }

bool Listener::has_failed() const { return parts_->has_ended; }

void Listener::start(Handlers handlers) {
  using Outcome = httplib::Server::HandlerResponse;
  parts_->handlers = std::move(handlers);
  httplib::Server& server = parts_->server;
  server.new_task_queue = new_thread_pool;
  server.set_default_headers(protective_headers());
  // One request to a connection, so that the unread body of a refused one is never taken for more.
  server.set_keep_alive_max_count(1);

  const auto screen = [this](const httplib::Request& request, httplib::Response& response) {
    ask_for_plain_and_whole(request);
    std::optional<Response> refusal = parts_->handlers.screen(request_of(request));
    if (!refusal) return Outcome::Unhandled;
    respond(response, std::move(*refusal));
    return Outcome::Handled;
  };
  const auto answer = [this](const httplib::Request& request, httplib::Response& response) {
    respond(response, parts_->handlers.answer(request_of(request)));
  };
  server.set_pre_routing_handler(screen);
  server.Get(".*", answer);
  server.Post(".*", answer);
  parts_->accepting = std::thread([this] {
    parts_->server.listen_after_bind();
    parts_->has_ended = true;
  });
}

}  // namespace workbench
