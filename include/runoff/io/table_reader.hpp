#pragma once

#include <optional>
#include <runoff/core/error.hpp>
#include <runoff/core/limits.hpp>
#include <runoff/core/notes.hpp>
#include <string>

/// The options that every reader of delimited text takes.
namespace runoff {

enum class DecimalMark { point, comma };
enum class DateOrder { day_first, month_first };

/// How a file is written. What is left empty is worked out from the file, or refused if it cannot
/// be.
struct Dialect {
  std::optional<char> delimiter = std::nullopt;
  std::optional<DecimalMark> decimal = std::nullopt;
  std::optional<DateOrder> date_order = std::nullopt;
  std::optional<int> code_page = std::nullopt;  ///< For text that is not Unicode, such as 1250.
  /// The part to read, as a spreadsheet names it: "B3:L13", or "B3:L" down to the end.
  std::optional<std::string> range = std::nullopt;
};

}  // namespace runoff
