#pragma once

#include <memory>
#include <runoff/core/detail/text.hpp>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// Base of everything that runoff throws. The message names the cause and, if there is one, a
/// remedy.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;

  /// What had been decided before the failure, such as the column that was read. It may be the
  /// cause.
  [[nodiscard]] std::vector<std::string> notes() const {
    return notes_ ? *notes_ : std::vector<std::string>{};
  }
  void set_notes(std::vector<std::string> notes) {
    notes_ = std::make_shared<const std::vector<std::string>>(std::move(notes));
  }

 private:
  /// Shared, as copying an exception must not throw.
  std::shared_ptr<const std::vector<std::string>> notes_;
};

/// The data are malformed or contradict each other.
class InputError : public Error {
 public:
  using Error::Error;
};

/// The data are sound, but this method cannot be fitted to them.
class FitError : public Error {
 public:
  using Error::Error;
};

/// An option or argument is out of range, or does not apply.
class OptionError : public Error {
 public:
  using Error::Error;
};

/// The work would pass one of the limits on size.
class LimitError : public Error {
 public:
  using Error::Error;
};

/// A progress callback returned false.
class Cancelled : public Error {
 public:
  Cancelled() : Error("the run was cancelled.") {}
};

namespace detail {

template <std::derived_from<Error> Kind>
[[noreturn, gnu::cold, gnu::noinline]] void fail_with(std::initializer_list<Piece> pieces) {
  throw Kind(concatenated(pieces));
}

template <std::derived_from<Error> Kind, class... Parts>
[[noreturn]] void fail(const Parts&... parts) {
  fail_with<Kind>({Piece(parts)...});
}

}  // namespace detail
}  // namespace runoff
