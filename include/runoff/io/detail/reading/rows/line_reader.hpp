#pragma once

#include <istream>
#include <optional>
#include <runoff/core/limits.hpp>
#include <runoff/core/remarks.hpp>
#include <runoff/io/detail/reading/rows/code_pages.hpp>
#include <runoff/io/detail/reading/rows/row.hpp>

namespace runoff::detail {

/// Turns a stream of bytes into lines of UTF-8, holding no more than a chunk and a line.
class LineReader {
 public:
  /// `code_page` is that of any text that is not Unicode. Empty: 1252, with a note.
  LineReader(std::istream& in, std::optional<int> code_page) : in_(&in), guessing_(!code_page) {
    const auto* found =
        std::find_if(code_pages.begin(), code_pages.end(),
                     [&](const CodePage& page) { return page.number == code_page.value_or(1252); });
    if (found == code_pages.end()) {
      fail<OptionError>(Code::out_of_range,
                        "the code page must be 1250, 1251, 1252, 1253, 1254 or 1257, not ",
                        code_page.value_or(0), ".");
    }
    upper_half_ = found->upper_half;
    read_chunk();
    recognise();
    decode();
    while (buffer_.find_first_of("\r\n") >= buffer_.size() - 1 &&
           buffer_.size() <= limits::line_bytes && refill()) {
    }
    if (buffer_.find('\n') == std::string::npos && buffer_.find('\r') != std::string::npos)
      terminator_ = '\r';
  }

  /// The next line, without its ending. Valid until the next call.
  std::optional<std::string_view> next() {
    std::size_t end = buffer_.find(terminator_, start_);
    while (end == std::string::npos && buffer_.size() - start_ <= limits::line_bytes && refill()) {
      end = buffer_.find(terminator_, start_);
    }
    if (start_ >= buffer_.size()) return std::nullopt;
    const std::string_view line = std::string_view(buffer_).substr(start_, end - start_);
    start_ += line.size() + 1;
    ++number_;
    if (line.size() > limits::line_bytes)
      fail<LimitError>(Code::over_limit, Place{number_}.name(),
                       " is longer than 1 MiB. Is this a CSV file?");
    return plain_ ? line : checked(line);
  }

  /// Of the line last returned, from 1.
  [[nodiscard]] std::size_t number() const { return number_; }
  [[nodiscard]] const Remarks& remarks() const { return remarks_; }

 private:
  static constexpr std::size_t chunk = std::size_t{1} << 16U;

  bool read_chunk() {
    const std::size_t kept = raw_.size();
    raw_.resize(kept + chunk);
    in_->read(raw_.data() + kept, chunk);
    if (in_->bad())
      fail<InputError>(Code::cannot_open, "the file could not be read after line ", number_, ".");
    raw_.resize(kept + static_cast<std::size_t>(in_->gcount()));
    return raw_.size() > kept;
  }

  bool refill() {
    if (!read_chunk()) {
      if (raw_.size() > 1 || high_surrogate_ != 0)
        fail<InputError>(Code::malformed_file, "the file ends in the middle of a character.");
      return false;
    }
    buffer_.erase(0, start_);
    start_ = 0;
    decode();
    return true;
  }

  void recognise() {
    using namespace std::string_view_literals;
    if (raw_.starts_with("PK\x03\x04") || raw_.starts_with("\xD0\xCF\x11\xE0")) {
      fail<InputError>(
          Code::malformed_file,
          "this is a workbook or an archive. The command reads an .xlsx file by its name, and a "
          "program through runoff::Sheet. Otherwise save the sheet as CSV.");
    }
    if (raw_.starts_with("\x1F\x8B"))
      fail<InputError>(Code::malformed_file, "this file is compressed. Unpack it first.");
    const auto marked = [&](std::string_view mark, std::size_t width, bool big_endian) {
      if (!raw_.starts_with(mark)) return false;
      raw_.erase(0, mark.size());
      width_ = width;
      big_endian_ = big_endian;
      return true;
    };
    if (marked("\xFF\xFE\0\0"sv, 4, false) || marked("\0\0\xFE\xFF"sv, 4, true) ||
        marked("\xFF\xFE", 2, false) || marked("\xFE\xFF", 2, true) ||
        marked("\xEF\xBB\xBF", 1, false)) {
      return;
    }
    // Without a mark, UTF-16 shows in the zero half of each digit and delimiter.
    std::array<std::size_t, 2> zeros{};
    const std::size_t seen = std::min<std::size_t>(raw_.size(), 1024);
    for (std::size_t k = 0; k < seen; ++k) zeros[k % 2] += raw_[k] == 0 ? 1U : 0U;
    if (4 * std::max(zeros[0], zeros[1]) > seen && 16 * std::min(zeros[0], zeros[1]) < seen) {
      width_ = 2;
      big_endian_ = zeros[0] > zeros[1];
    }
  }

  void decode() {
    if (width_ == 1) {
      buffer_ += raw_;
      raw_.clear();
    }
    std::size_t at = 0;
    for (; at + width_ <= raw_.size(); at += width_) {
      char32_t unit = 0;
      for (std::size_t k = 0; k < width_; ++k)
        unit |= byte(raw_[at + (big_endian_ ? width_ - 1 - k : k)]) << (8 * k);
      add_unit(unit);
    }
    raw_.erase(0, at);
    // Bit 7 is set in a byte that is not ASCII, and in a NUL less 1. Without a branch, this
    // vectorises.
    unsigned char bits = 0;
    for (const char c : buffer_) bits |= static_cast<unsigned char>(byte(c) | (byte(c) - 1));
    plain_ = bits < 0x80;
  }

  void add_unit(char32_t unit) {
    const bool low = unit >= 0xDC00 && unit < 0xE000;
    if (low != (high_surrogate_ != 0) || unit > 0x10FFFF)
      fail<InputError>(Code::malformed_file, "the file is not valid UTF-", 8 * width_, ".");
    if (unit >= 0xD800 && unit < 0xDC00) {
      high_surrogate_ = unit;
      return;
    }
    append_utf8(buffer_,
                low ? 0x10000 + ((high_surrogate_ - 0xD800) << 10U) + (unit - 0xDC00) : unit);
    high_surrogate_ = 0;
  }

  std::string_view narrowed(std::string_view line) {
    if (line.find("\xEF\xBC") == std::string_view::npos) return line;
    converted_ = with_plain_digits(line);
    return converted_;
  }

  std::string_view checked(std::string_view line) {
    if (line.find('\0') != std::string_view::npos)
      fail<InputError>(Code::malformed_file, Place{number_}.name(),
                       " holds binary data. Save the table as CSV.");
    if (is_utf8(line)) return narrowed(line);
    if (guessing_ && remarks_.empty()) {
      remarks_.add(Code::assumed_code_page, "Line ", number_, Place{number_}.where(),
                   " is not UTF-8, and was read as code page 1252. If labels look wrong, give ",
                   mention("code-page"), ".");
    }
    converted_.clear();
    for (const char c : line)
      append_utf8(converted_, byte(c) < 0x80 ? byte(c) : upper_half_[byte(c) - 0x80]);
    return converted_;
  }

  std::istream* in_;
  bool guessing_;
  std::u16string_view upper_half_;
  std::size_t width_ = 1;
  bool big_endian_ = false;
  char32_t high_surrogate_ = 0;
  char terminator_ = '\n';
  bool plain_ = true;  ///< Whether the buffer is all ASCII.
  std::string raw_;
  std::string buffer_;
  std::string converted_;
  std::size_t start_ = 0;
  std::size_t number_ = 0;
  Remarks remarks_;
};

}  // namespace runoff::detail
