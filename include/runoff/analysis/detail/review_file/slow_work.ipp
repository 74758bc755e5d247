#pragma once

#include <concepts>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <runoff/core/error.hpp>
#include <runoff/numerics/parallel.hpp>
#include <utility>

namespace runoff::detail::review_file {

/// Work whose latest result or refusal is remembered under its key. Callers take turns to do it,
/// and can look at the outcome without waiting.
template <std::equality_comparable Key, class Value>
class SlowWork {
 public:
  struct Outcome {
    std::shared_ptr<const Value> value = nullptr;
    std::optional<Remark> refusal = std::nullopt;
    std::exception_ptr error = nullptr;
  };

  /// Empty if there is none under this key.
  [[nodiscard]] Outcome known(const Key& key) const {
    const std::lock_guard brief(outcome_mutex_);
    return key_ == key ? outcome_ : Outcome{};
  }

  /// What `work()` gives or throws. Throws Cancelled if `is_wanted` says no before it begins.
  template <std::invocable Work>
  std::shared_ptr<const Value> get(const Key& key, const Progress& is_wanted, const Work& work) {
    if (!is_wanted(0)) throw Cancelled();
    const std::lock_guard turn(turn_mutex_);
    if (!is_wanted(0)) throw Cancelled();
    Outcome outcome = known(key);
    if (!outcome.value && !outcome.error) {
      outcome = outcome_of(work);
      const std::lock_guard brief(outcome_mutex_);
      key_ = key;
      outcome_ = outcome;
    }
    if (outcome.error) std::rethrow_exception(outcome.error);
    return outcome.value;
  }

 private:
  template <std::invocable Work>
  static Outcome outcome_of(const Work& work) try {
    return {std::make_shared<const Value>(work())};
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    return {nullptr, error.refusal(), std::current_exception()};
  }

  std::mutex turn_mutex_;
  mutable std::mutex outcome_mutex_;
  std::optional<Key> key_;
  Outcome outcome_;
};

}  // namespace runoff::detail::review_file
