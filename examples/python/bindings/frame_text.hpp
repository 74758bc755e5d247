#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <istream>
#include <streambuf>

#include "bindings.hpp"

namespace bindings {

/// The columns of a data frame. Each has numbers, or with labels the position of each row's label.
/// NaN is an empty cell.
struct Frame {
  struct Column {
    std::string name;
    nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu> values;
    std::optional<Words> labels;
  };

  std::vector<Column> columns;
};

/// A frame as CSV, a few rows at a time, so that it meets the same reader and checks as a file.
class FrameText : private std::streambuf, public std::istream {
 public:
  static inline const Dialect dialect{.delimiter = ',', .decimal = DecimalMark::point};

  explicit FrameText(const Frame& frame) : std::istream(this), frame_(&frame) {
    for (const auto& column : frame.columns) {
      if (column.values.size() != frame.columns[0].values.size())
        throw InputError("the columns differ in length.");
      rows_ = column.values.size();
      text_.append(quoted(column.name)).append(",");
      Words& own = labels_.emplace_back();
      for (const auto& label : column.labels.value_or(Words{})) own.push_back(quoted(label));
    }
    if (!text_.empty()) text_.back() = '\n';
    setg(text_.data(), text_.data(), text_.data() + text_.size());
    exceptions(std::ios::badbit);  // Passes on a Ctrl-C.
  }

 private:
  using Traits = std::char_traits<char>;

  /// The reader takes a leading apostrophe as the mark of text, so one that belongs is doubled.
  static std::string quoted(const std::string& words) {
    if (words.find_first_of("\",\n\r'=") == std::string::npos) return words;
    std::string cell = words.starts_with('\'') ? "\"'" : "\"";
    for (const char c : words) cell.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);
    return cell + '"';
  }

  void append(std::size_t column, double value) {
    if (std::isnan(value)) return;
    if (frame_->columns[column].labels) {
      if (value >= 0 && value < static_cast<double>(labels_[column].size()))
        text_ += labels_[column][static_cast<std::size_t>(value)];
      return;
    }
    std::array<char, 32> digits{};
    char* const first = digits.data();
    const bool whole = std::abs(value) < 1e15 && value == std::trunc(value);
    text_.append(
        first,
        whole ? std::to_chars(first, first + digits.size(), static_cast<std::int64_t>(value)).ptr
              : std::to_chars(first, first + digits.size(), value).ptr);
  }

  Traits::int_type underflow() override {
    watch(rows_ == 0 ? 1 : static_cast<double>(next_) / static_cast<double>(rows_));
    for (text_.clear(); next_ < rows_ && text_.size() < 60'000; ++next_) {
      for (std::size_t k = 0; k < labels_.size(); ++k) {
        append(k, frame_->columns[k].values(next_));
        text_ += k + 1 < labels_.size() ? ',' : '\n';
      }
    }
    setg(text_.data(), text_.data(), text_.data() + text_.size());
    return text_.empty() ? Traits::eof() : Traits::to_int_type(text_[0]);
  }

  const Frame* frame_;
  std::vector<Words> labels_;
  std::string text_;
  std::size_t rows_ = 0;
  std::size_t next_ = 0;
};

}  // namespace bindings
