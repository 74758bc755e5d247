#include "api.hpp"

#include <algorithm>
#include <cctype>
#include <chrono>
#include <thread>

#include "responses.hpp"
#include "state.hpp"
#include "view.hpp"

namespace workbench {
namespace {

/// Anything but a letter or a digit is written as %XX, as in RFC 8187.
std::string header_text(const std::string& text) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string encoded;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_plain = (byte < 0x80 && std::isalnum(byte) != 0) || c == '.' || c == '-';
    encoded += is_plain ? std::string{c} : std::string{'%', digits[byte / 16], digits[byte % 16]};
  }
  return encoded;
}

/// A page is shown, and any other file is saved.
Response file_response(const std::string& name, std::string contents) {
  const bool is_page = name.ends_with(".html");
  const std::string use = is_page ? "inline" : "attachment";
  return {.type = is_page ? "text/html; charset=utf-8" : "application/octet-stream",
          .body = std::move(contents),
          .policy = Policy::document,
          .headers = {{"Content-Disposition", use + "; filename*=UTF-8''" + header_text(name)}}};
}

/// The page has not seen the draft's latest revision.
struct StalePage : Error {
  StalePage()
      : Error(Remark(Code::mismatched_data, {"the review has changed since this page was drawn, "
                                             "perhaps in another tab. Look, and try again."})) {}
};

void require_revision(const Json& body, const DraftState& state) {
  if (body.at("revision").number() != static_cast<double>(state.revision)) throw StalePage();
}

/// For the exception that is being handled.
Response failure() {
  try {
    throw;
  } catch (const StalePage& error) {
    return refused(409, error.refusal());
  } catch (const Error& error) {
    return refused(error.code() == Code::cancelled ? 409 : 400, error.refusal());
  } catch (const std::bad_alloc&) {
    return refused(500, {Code::over_budget, {"out of memory."}});
  } catch (const std::exception& error) {
    return refused(500, {Code::custom_refusal, message_of(error.what())});
  }
}

}  // namespace

Response Api::answer(const std::string& route, const Request& request) {
  ++under_way_;
  Response response;
  try {
    if (is_closed_) throw Cancelled();
    response =
        request.method == "POST" ? post(route, read_json(request.body)) : get(route, request);
  } catch (const std::exception&) {
    response = failure();
  }
  --under_way_;
  return response;
}

void Api::close() {
  is_closed_ = true;
  while (under_way_ > 0 || !slow_.is_idle()) {
    draft_.cancel();
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
}

Response Api::get(const std::string& route, const Request& request) {
  const std::string name = route.substr(route.rfind('/') + 1);
  if (route == "api/state") return json_response(state_json(draft_));
  if (route == "api/view/" + name) {
    return slow_.wait_for([this, name, query = Query(request.parameters)] {
      return json_response(view_named(name, draft_, query));
    });
  }
  if (route == "api/output/" + name) return slow_.wait_for([this, name] { return download(name); });
  return page_file(route);
}

Response Api::post(const std::string& route, const Json& body) {
  if (route == "api/edit") return change(body, [&] { draft_.apply(edits_in(body.at("edits"))); });
  if (route == "api/reason")
    return change(body, [&] { draft_.give_reason(body.at("reason").words()); });
  if (route == "api/undo") return change(body, [&] { draft_.undo(); });
  if (route == "api/redo") return change(body, [&] { draft_.redo(); });
  if (route == "api/reload") return change(body, [&] { draft_.reload(); });
  if (route == "api/save") return save(body);
  return not_found();
}

Response Api::download(const std::string& name) {
  const auto found = std::find_if(downloads_.begin(), downloads_.end(),
                                  [&](const Download& one) { return one.name == name; });
  if (found == downloads_.end()) return not_found();
  const auto state = draft_.state();
  return file_response(draft_.path().stem().string() + found->ending,
                       found->make(*state->file, *draft_.whole(*state)));
}

Response Api::change(const Json& body, const std::function<void()>& action) {
  const std::scoped_lock lock(changing_);
  require_revision(body, *draft_.state());
  action();
  return json_response(state_json(draft_));
}

/// Saving needs the whole review, which is waited for first so that no change is held up.
Response Api::save(const Json& body) {
  const auto state = draft_.state();
  require_revision(body, *state);
  try {
    (void)draft_.whole(*state);
  } catch (const Cancelled&) {
    return refused(409, {Code::cancelled, {"nothing was saved, as the review changed meanwhile."}});
  }
  return change(body, [&] { draft_.save(); });
}

}  // namespace workbench
