#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace runoff::detail {

/// A word or a number in a message.
class Piece {
 public:
  explicit Piece(std::string_view words) : words_(words) {}
  template <std::integral Whole>
  explicit Piece(Whole number)
      : kind_(std::is_signed_v<Whole> ? Kind::whole : Kind::natural),
        whole_(static_cast<std::uint64_t>(number)) {}
  template <std::floating_point Real>
  explicit Piece(Real number)
      : kind_(sizeof(Real) < sizeof(double) ? Kind::single : Kind::real),
        real_(static_cast<double>(number)) {}

  [[nodiscard]] std::size_t usual_size() const { return kind_ == Kind::words ? words_.size() : 4; }

  void append_to(std::string& out) const {
    if (kind_ == Kind::words) {
      out += words_;
      return;
    }
    std::array<char, 32> digits{};
    char* const first = digits.data();
    char* const last = first + digits.size();
    if (kind_ == Kind::whole) {
      out.append(first, std::to_chars(first, last, static_cast<std::int64_t>(whole_)).ptr);
    } else if (kind_ == Kind::natural) {
      out.append(first, std::to_chars(first, last, whole_).ptr);
    } else {
      const int precision = kind_ == Kind::single ? 7 : 10;
      out.append(first,
                 std::to_chars(first, last, real_, std::chars_format::general, precision).ptr);
    }
  }

 private:
  enum class Kind { words, whole, natural, single, real };

  Kind kind_ = Kind::words;
  std::string_view words_;
  std::uint64_t whole_ = 0;
  double real_ = 0;
};

/// Out of line, because hundreds of messages would each compile a copy.
[[gnu::noinline]] inline std::string concatenated(std::initializer_list<Piece> pieces) {
  std::size_t size = 0;
  for (const Piece& piece : pieces) size += piece.usual_size();
  std::string out;
  out.reserve(size);
  for (const Piece& piece : pieces) piece.append_to(out);
  return out;
}

/// Joins words and numbers into a message, whatever the locale.
template <class... Parts>
std::string text(const Parts&... parts) {
  return concatenated({Piece(parts)...});
}

/// "1 cell", "3 cells".
inline std::string counted(std::ptrdiff_t count, std::string_view noun) {
  return text(count, " ", noun, count == 1 ? "" : "s");
}

/// A number to three significant digits, or to a whole number if it has more, for a message.
[[gnu::noinline]] inline double roughly(double value) {
  if (value == 0 || !std::isfinite(value)) return value;
  const double unit = std::pow(10.0, std::floor(std::log10(std::abs(value))) - 2);
  return unit >= 1 && unit < 1e8 ? std::round(value) : std::round(value / unit) * unit;
}

/// The first `most` items, and how many more there are, counting any `unnamed` ones.
[[gnu::noinline]] inline std::string listed(const std::vector<std::string>& items,
                                            std::string_view between = ", ", std::size_t most = 8,
                                            std::size_t unnamed = 0) {
  std::string out;
  if (items.size() > 1) out.reserve(128);
  for (std::size_t k = 0; k < items.size() && k < most; ++k) {
    if (k > 0) out += between;
    out += items[k];
  }
  const std::size_t count = items.size() + unnamed;
  if (count > most) out += text(" and ", count - most, " more");
  return out;
}

/// The user's text in quotes, cut between characters if it is long.
[[gnu::cold]] inline std::string in_quotes(std::string_view words) {
  std::size_t end = 60;
  if (words.size() <= end) return text("'", words, "'");
  while (end > 0 && (static_cast<unsigned char>(words[end]) & 0xC0U) == 0x80U) --end;
  return text("'", words.substr(0, end), "...'");
}

}  // namespace runoff::detail
