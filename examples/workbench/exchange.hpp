#pragma once

#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

/// Requests and responses as plain values, so that only http.cpp knows the HTTP library.
namespace workbench {

using Parameters = std::map<std::string, std::string, std::less<>>;

struct Request {
  std::string method = {};
  std::string path = {};  ///< Decoded, and without the query.
  Parameters parameters = {};
  std::multimap<std::string, std::string> headers = {};  ///< Their names are in lower case.
  std::string body = {};
};

/// What a browser may do with a response.
enum class Policy {
  application,  ///< Use the workbench's own scripts, styles and addresses, and nothing inline.
  document      ///< Use the styles that it holds, and no script.
};

struct Response {
  int status = 200;
  std::string type = "application/json";
  std::string body = {};
  Policy policy = Policy::application;
  std::vector<std::pair<std::string, std::string>> headers = {};
};

}  // namespace workbench
