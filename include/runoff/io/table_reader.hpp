#pragma once

#include <optional>
#include <runoff/core/describer.hpp>
#include <runoff/core/detail/option_forms.hpp>
#include <runoff/core/error.hpp>
#include <runoff/core/limits.hpp>
#include <runoff/core/notes.hpp>
#include <string>

/// The options that every reader of delimited text takes.
namespace runoff {

namespace detail {
inline constexpr std::string_view dialect_heading =
    "How the file is written (found out unless given)";
}  // namespace detail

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

  void describe(Describer auto& list) {
    list.heading(detail::dialect_heading);
    const auto set_delimiter = [this](const std::string& given) {
      const bool tab = given == "tab" || given == "\\t";
      if (!tab && given.size() != 1) detail::refuse_form("delimiter", given, "CHARACTER|tab");
      delimiter = tab ? '\t' : given[0];
    };
    list.option("delimiter", set_delimiter, "Between cells").form("CHARACTER|tab");
    list.choice("decimal", decimal, {{"point", DecimalMark::point}, {"comma", DecimalMark::comma}},
                "The decimal mark");
    list.choice("date-order", date_order,
                {{"day-first", DateOrder::day_first}, {"month-first", DateOrder::month_first}},
                "For dates such as 01/02/2024");
    list.option("code-page", code_page, "Of text that is not Unicode: 1250 to 1254, or 1257")
        .form("N");
    list.option("range", range, "The part of a sheet or a CSV file to read")
        .form("B3:L13|NAME")
        .group("Input");
  }
};

}  // namespace runoff
