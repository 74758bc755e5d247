#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <runoff/core/detail/unicode.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace runoff::detail {

/// Where to look first for a key in a table whose size is a power of two (Fibonacci hashing).
constexpr std::uint64_t first_slot(std::uint64_t key) {
  constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15U;
  return (key * golden_ratio) >> 32U;
}

/// A number for each distinct string. It is asked for several labels on every row of a file. Most
/// are short enough to be their own key, and are then found without hashing or comparing text.
class Dictionary {
 public:
  [[nodiscard, gnu::always_inline]] std::optional<int> find(std::string_view word) const {
    const Slot& slot = slots_[place_of(word)];
    return slot.key == 0 ? std::nullopt : std::optional(slot.id);
  }

  /// The word must be new.
  void set(std::string_view word, int id) {
    if (4 * words_.size() >= slots_.size()) widen();
    slots_[place_of(word)] = {key_of(word), id, static_cast<std::uint32_t>(words_.size())};
    words_.emplace_back(word);
  }

  [[nodiscard]] std::ptrdiff_t size() const { return std::ssize(words_); }

 private:
  struct Slot {
    std::uint64_t key = 0;  ///< 0 if it is free.
    int id = 0;
    std::uint32_t word = 0;
  };

  static constexpr std::size_t longest_short = 7;

  /// A 1 and then the bytes of a short word, or the hash of a long one with the top bit set.
  static std::uint64_t key_of(std::string_view word) {
    if (word.size() > longest_short)
      return std::hash<std::string_view>{}(word) | (std::uint64_t{1} << 63U);
    std::uint64_t key = 1;
    for (const char c : word) key = (key << 8U) | byte(c);
    return key;
  }

  /// The word's slot, or the free one where it belongs.
  [[nodiscard]] std::size_t place_of(std::string_view word) const {
    const std::uint64_t key = key_of(word);
    for (std::uint64_t next = first_slot(key ^ (key >> 32U));; ++next) {
      const auto at = static_cast<std::size_t>(next & (slots_.size() - 1));
      const Slot& slot = slots_[at];
      if (slot.key == 0) return at;
      if (slot.key == key && (word.size() <= longest_short || words_[slot.word] == word)) return at;
    }
  }

  void widen() {
    std::vector<Slot> earlier(2 * slots_.size());
    earlier.swap(slots_);
    for (const Slot& slot : earlier) {
      if (slot.key != 0) slots_[place_of(words_[slot.word])] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(64);
  std::vector<std::string> words_;
};

}  // namespace runoff::detail
