#pragma once

#include <memory>
#include <runoff/core/remarks.hpp>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// Base of everything that runoff throws. The message names the cause and, if there is one, a
/// remedy.
class Error : public std::runtime_error {
 public:
  explicit Error(Remark refusal);
  /// Plain words get the code `custom_refusal`.
  explicit Error(const std::string& words);
  explicit Error(const char* words) : Error(std::string(words)) {}

  /// The message as data, with its place and the options that would mend it.
  [[nodiscard]] const Remark& refusal() const { return *refusal_; }
  [[nodiscard]] Code code() const { return refusal_->code; }

  /// What had been decided before the failure, such as the column that was read. It may be the
  /// cause.
  [[nodiscard]] Remarks remarks() const;
  void set_remarks(Remarks remarks);
  /// The same as plain text.
  [[nodiscard]] Notes notes() const { return remarks().notes(); }
  void set_notes(const Notes& notes) { set_remarks(detail::matched_to(notes, remarks())); }

 private:
  // These are shared, as copying an exception must not throw.
  std::shared_ptr<const Remark> refusal_;
  std::shared_ptr<const Remarks> remarks_;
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
  Cancelled() : Error(Remark(Code::cancelled, {"the run was cancelled."})) {}
};

namespace detail {

template <std::derived_from<Error> Kind>
[[noreturn, gnu::cold, gnu::noinline]] void fail_with(Code code,
                                                      std::initializer_list<MessagePart> parts) {
  throw Kind(Remark(code, joined_message(parts)));
}

/// The parts are those of `message_of`.
template <std::derived_from<Error> Kind, class... Parts>
[[noreturn]] void fail(Code code, const Parts&... parts) {
  fail_with<Kind>(code, {MessagePart(parts)...});
}

}  // namespace detail
}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/core/detail/error.ipp>
#endif
