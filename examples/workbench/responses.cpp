#include "responses.hpp"

#include <runoff/analysis/options.hpp>
#include <runoff/io/remarks.hpp>
#include <sstream>

#include "page_files.hpp"

namespace workbench {
namespace {

const char* media_type_of(std::string_view name) {
  if (name.ends_with(".html")) return "text/html; charset=utf-8";
  if (name.ends_with(".js")) return "text/javascript; charset=utf-8";
  if (name.ends_with(".css")) return "text/css; charset=utf-8";
  if (name.ends_with(".svg")) return "image/svg+xml";
  return "text/plain; charset=utf-8";
}

}  // namespace

Response json_response(const runoff::Json& json) {
  std::ostringstream text;
  text << json << '\n';
  return {.body = std::move(text).str()};
}

Response refused(int status, runoff::Remark why) {
  why.respell(runoff::as_key);
  runoff::Json json;
  json["error"] = runoff::to_json(why);
  Response response = json_response(json);
  response.status = status;
  return response;
}

Response not_found() {
  return refused(404, {runoff::Code::unknown_name, {"the workbench has no such address."}});
}

Response page_file(const std::string& name) {
  const std::string wanted = name.empty() ? "index.html" : name;
  for (const PageFile& file : page_files()) {
    if (file.name == wanted)
      return {.type = media_type_of(wanted), .body = std::string(file.contents)};
  }
  return not_found();
}

}  // namespace workbench
