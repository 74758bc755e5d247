#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

namespace runoff {

/// Random bits keyed by a seed and a block number, the same on every platform.
///
/// Eight xoshiro256++ generators (Blackman and Vigna 2021) run side by side, seeded by SplitMix64.
/// Meets the standard's requirements for a uniform random bit generator.
class Stream {
 public:
  using result_type = std::uint64_t;
  /// The most words that one call of `take` can return.
  static constexpr std::size_t capacity = 256;

  explicit Stream(std::uint64_t seed, std::uint64_t block = 0) {
    std::uint64_t key = mix(mix(seed + golden) ^ (block * golden));
    for (auto& words : state_) {
      for (auto& word : words) word = mix(key += golden);
    }
  }

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }

  result_type operator()() { return take(1)[0]; }

  /// `count` fresh words, valid until the next call.
  std::span<const result_type> take(std::size_t count) {
    if (next_ + count > capacity) refill();
    next_ += count;
    return {buffer_.data() + (next_ - count), count};
  }

 private:
  static constexpr std::size_t width = 8;
  static constexpr std::uint64_t golden = 0x9E3779B97F4A7C15;

  static constexpr std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EB;
    return z ^ (z >> 31U);
  }

  void refill() {
    auto [a, b, c, d] = state_;
    for (std::size_t at = 0; at < capacity; at += width) {
#pragma GCC unroll 1  // Left as a loop, it is turned into vector instructions.
      for (std::size_t k = 0; k < width; ++k) {
        buffer_[at + k] = std::rotl(a[k] + d[k], 23) + a[k];
        const std::uint64_t shifted = b[k] << 17U;
        c[k] ^= a[k];
        d[k] ^= b[k];
        b[k] ^= c[k];
        a[k] ^= d[k];
        c[k] ^= shifted;
        d[k] = std::rotl(d[k], 45);
      }
    }
    state_ = {a, b, c, d};
    next_ = 0;
  }

  std::array<std::array<std::uint64_t, width>, 4> state_{};
  std::array<std::uint64_t, capacity> buffer_{};
  std::size_t next_ = capacity;
};

}  // namespace runoff
