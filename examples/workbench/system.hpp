#pragma once

#include <filesystem>
#include <string>

/// What differs between Windows and other systems.
namespace workbench {

/// 128 bits from the system's source of secrets, as 32 hexadecimal digits.
std::string random_key();

/// A way in which the program was asked to stop.
enum class Stop { none, interrupt, terminate, hang_up };

/// From now on, such a request is only noted, and a closed connection does not end the program.
void catch_stops();

/// Ctrl-C ends the program again.
void release_stops();

/// The latest since this was last called.
Stop take_stop();

/// The user's browser, on its way to an address. Anyone can read a program's arguments, so it is
/// given the name of a private file that leads there.
class BrowserLaunch {
 public:
  /// Starts the program that BROWSER names, or else the system's opener, without a shell.
  explicit BrowserLaunch(const std::string& address);
  BrowserLaunch(const BrowserLaunch&) = delete;
  BrowserLaunch& operator=(const BrowserLaunch&) = delete;
  /// Removes the file, and leaves the browser open.
  ~BrowserLaunch();

  /// Whether it is known by now that no browser was opened.
  bool has_failed();

 private:
  std::filesystem::path folder_;
  int process_ = 0;  ///< Until it is seen to end.
  bool has_failed_ = false;
};

}  // namespace workbench
