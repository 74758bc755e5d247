#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <runoff/core/describer.hpp>
#include <runoff/core/exclusions.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/estimators/pattern.hpp>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

/// Options that are named at run time: on a command line, in a file or from another language.
namespace runoff {

class Book;

/// Each has the type that its value is held in, once checked.
enum class OptionKind {
  flag,           ///< `bool`
  whole,          ///< `int`
  number,         ///< `double`, or a `std::string` that is one of the choices
  word,           ///< `std::string`, and one of the choices if there are any
  numbers,        ///< `std::vector<double>`
  words,          ///< `std::vector<std::string>`
  cells,          ///< `std::vector<CellLabel>`; as words, "2019:36"
  factors,        ///< `std::vector<SelectedFactor>`; as words, "36=1.05"
  origin_values,  ///< `OriginValues`
  pattern,        ///< `Pattern`
  book,           ///< `std::shared_ptr<const Book>`
  link_ratios     ///< `OriginValues`, with labels such as "2019:12-24". NaN is a blank.
};

/// Whether it holds any number of items, each of which can be written as a word.
constexpr bool is_list(OptionKind kind) {
  return kind == OptionKind::numbers || kind == OptionKind::words || kind == OptionKind::cells ||
         kind == OptionKind::factors;
}

using OptionValue =
    std::variant<bool, int, double, std::string, std::vector<double>, std::vector<std::string>,
                 std::vector<CellLabel>, std::vector<SelectedFactor>, OriginValues, Pattern,
                 std::shared_ptr<const Book>>;

/// By name: `{{"tail", 1.05}, {"averaging", "simple"}}`.
using OptionValues = std::map<std::string, OptionValue, std::less<>>;

/// The value of an option, if it is there and held as a T.
template <class T>
  requires std::constructible_from<OptionValue, std::in_place_type_t<T>>
std::optional<T> option_value(const OptionValues& values, std::string_view name) {
  const auto found = values.find(name);
  const T* value = found == values.end() ? nullptr : std::get_if<T>(&found->second);
  return value != nullptr ? std::optional<T>(*value) : std::nullopt;
}

/// Another option, with any value or with one of its choices.
struct OtherOption {
  std::string name = {};
  std::optional<std::string> choice = std::nullopt;
};

/// What a fit will be used for. An option whose scope is not among these is refused.
struct Purpose {
  bool segments = true;
  bool simulation = true;
  bool beyond_last_lag = true;  ///< False in a backtest.
};

struct OptionSpec {
  std::string name = {};  ///< The command's flag without its dashes.
  OptionKind kind = OptionKind::flag;
  std::string form = {};  ///< What stands for the value in help, beside any choices: "N", "LAG".
  std::vector<std::string> choices = {};
  std::string help = {};
  std::optional<OptionValue> default_value = std::nullopt;
  std::string group = {};  ///< The heading of a set of options. Empty: the model's own.
  bool required = false;
  std::vector<OtherOption> needs = {};     ///< All of these must be given with it,
  std::vector<OtherOption> excludes = {};  ///< and none of these.
  OptionScope scope = OptionScope::always;
};

/// How a value is written: "N", "mack|log-linear", "P|estimate". Empty for a flag.
std::string form_of(const OptionSpec& option);

/// An option's help, with what it needs and its default.
std::string help_of(const OptionSpec& option, const Spelling& spelling = {});

/// The Spelling of a review file: `'tail'`, `last-lag = 36`, `dash = "zero"`.
std::string as_key(const OptionMention& option);

/// The option of exactly this name, or null.
const OptionSpec* find_option(const std::vector<OptionSpec>& options, std::string_view name);

/// The position of a word among some choices, whatever its letter case and punctuation.
std::optional<std::size_t> find_choice(const std::vector<std::string>& choices,
                                       std::string_view word);

/// The code of a warning, for an Acceptance. Throws an OptionError for any other name.
Code warning_code(std::string_view name);

/// The values in the types of their kinds, with each default that does not conflict with them.
///
/// A value may be given as text, a whole number for a number, or one item for a list. A false flag
/// or an empty list counts as not given. Throws an OptionError for an option that is unknown,
/// malformed, missing, out of scope, or at odds with another. Ranges are left to the estimator.
OptionValues check_options(const std::vector<OptionSpec>& options, const OptionValues& given,
                           const Purpose& purpose = {});

/// The same for only those that are given: no default is added, and none is required.
OptionValues check_given(const std::vector<OptionSpec>& options, const OptionValues& given,
                         const Purpose& purpose = {});

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/options.ipp>
#endif
