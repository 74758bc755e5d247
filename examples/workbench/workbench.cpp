// The workbench's life in the terminal: starting, and stopping without losing work.
#include "workbench.hpp"

#include <atomic>
#include <chrono>
#include <iostream>
#include <optional>
#include <runoff/io/file_set.hpp>
#include <runoff/io/text.hpp>
#include <thread>

#include "api.hpp"
#include "gate.hpp"
#include "system.hpp"

namespace workbench {

using namespace runoff;

namespace {

void show_unsaved(const ReviewDraft& draft, const DraftState& state) {
  std::cerr << "\nThese changes to " << printable(draft.path().string()) << " are not saved:\n";
  std::string table;
  for (const ChangedLine& line : changed_lines(state.saved_text, state.text)) {
    if (line.table != table && line.table != line.text)
      std::cerr << "  " << printable(line.table) << '\n';
    table = line.table;
    std::cerr << (line.is_added ? "+ " : "- ") << printable(line.text) << '\n';
  }
}

/// Beside the review file, so that its paths hold, and with its permissions.
void keep_unsaved(const ReviewDraft& draft, const DraftState& state) {
  const auto copy =
      unused_name(std::filesystem::path(draft.path()).replace_extension(".unsaved.toml"));
  std::error_code gone;
  std::filesystem::copy_file(draft.path(), copy, gone);
  std::filesystem::permissions(copy, std::filesystem::perms::owner_write,
                               std::filesystem::perm_options::add, gone);
  FileSet files;
  files.add(copy, state.text);
  files.commit();
  std::cerr << "The review with those changes is in " << printable(copy.string()) << ".\n";
}

/// What the main thread does while the page is served.
class Watch {
 public:
  explicit Watch(const ReviewDraft& draft) : draft_(draft) {}

  void open_browser(const std::string& address) { browser_.emplace(address); }

  /// Any thread may call it.
  void note_visit() { is_visited_ = true; }

  void wait_for_stop(const Listener& listener) {
    while (!listener.has_failed() && !agrees_to(take_stop())) {
      tend_browser();
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    browser_.reset();
    if (listener.has_failed()) std::cerr << "The system has stopped the page's server.\n";
  }

  /// Whether the user has seen what is unsaved in this state, and has let it go.
  [[nodiscard]] bool is_given_up(const DraftState& state) const {
    return is_confirmed_ && shown_ == state.revision;
  }

 private:
  /// Ctrl-C must be pressed again if it would lose changes.
  bool agrees_to(Stop stop) {
    if (stop != Stop::interrupt) return stop != Stop::none;
    const auto state = draft_.state();
    is_confirmed_ = shown_ == state->revision;
    if (state->is_saved() || is_confirmed_) return true;
    show_unsaved(draft_, *state);
    std::cerr << "Save them on the page, or press Ctrl-C again to stop without them.\n";
    shown_ = state->revision;
    return false;
  }

  /// The file that holds the key is kept no longer than it is needed.
  void tend_browser() {
    if (!browser_) return;
    const bool has_failed = browser_->has_failed();
    if (has_failed) std::cerr << "No browser could be started. Open that address in one.\n";
    if (has_failed || is_visited_) browser_.reset();
  }

  const ReviewDraft& draft_;
  std::optional<BrowserLaunch> browser_;
  std::atomic<bool> is_visited_ = false;
  std::optional<std::int64_t> shown_;  ///< The revision whose unsaved changes were shown.
  bool is_confirmed_ = false;
};

/// While it lasts, the listener's threads use the others.
class Service {
 public:
  Service(Listener& listener, const Gate& gate, Api& api, Watch& watch)
      : listener_(listener), api_(api) {
    const auto screen = [&gate](const Request& request) { return gate.screen(request); };
    const auto answer = [&gate, &api, &watch](const Request& request) {
      watch.note_visit();
      return api.answer(gate.route_of(request), request);
    };
    listener.start({screen, answer});
  }
  Service(const Service&) = delete;
  Service& operator=(const Service&) = delete;
  ~Service() {
    api_.close();
    listener_.stop();
  }

 private:
  Listener& listener_;
  Api& api_;
};

}  // namespace

int serve(Listener& listener, ReviewDraft& draft, const ServingOptions& options) {
  const Gate gate(listener.port(), random_key());
  Api api(draft, options.downloads);
  Watch watch(draft);
  catch_stops();
  guard_files_against_signals();
  std::cout << gate.address() << '\n' << std::flush;
  std::cerr << "Editing " << printable(draft.path().string())
            << ". Keep that address to yourself, as it holds the key. Ctrl-C stops.\n";
  if (options.opens_browser) watch.open_browser(gate.address());
  const Service service(listener, gate, api, watch);
  watch.wait_for_stop(listener);
  api.close();

  const auto state = draft.state();
  if (!state->is_saved() && !watch.is_given_up(*state)) {
    show_unsaved(draft, *state);
    keep_unsaved(draft, *state);
  }
  // Nothing can be lost now, and a connection that stays open need not be waited for.
  release_stops();
  return state->is_saved() ? 0 : 1;
}

}  // namespace workbench
