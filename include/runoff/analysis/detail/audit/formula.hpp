#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <runoff/core/detail/format.hpp>
#include <string>
#include <utility>
#include <vector>

/// Spreadsheet formulas that are worked out as they are put together, so that words and results
/// cannot part. All the functions are in Excel 2007, and none needs to be entered as an array.
namespace runoff::detail::audit {

/// How tightly an expression holds together.
enum class Binding : std::uint8_t { comparison, sum, product, whole };

struct Formula {
  std::string words;
  double value;
  Binding binding = Binding::whole;

  Formula(std::string expression, double result, Binding tightness = Binding::whole)
      : words(std::move(expression)), value(result), binding(tightness) {}

  // NOLINTNEXTLINE(*-explicit-*): a number in a formula is written as one.
  Formula(double constant)
      : Formula(exact(constant), constant, constant < 0 ? Binding::comparison : Binding::whole) {
    std::replace(words.begin(), words.end(), 'e', 'E');
  }
};

/// A range, or a function of each of its cells. A blank cell is empty.
struct Array {
  std::string words = {};
  std::vector<std::optional<double>> values = {};
};

inline Formula infix(const Formula& left, const char* sign, const Formula& right, Binding binding,
                     double value) {
  const std::string first = left.binding < binding ? "(" + left.words + ")" : left.words;
  const std::string second = right.binding <= binding ? "(" + right.words + ")" : right.words;
  return {first + sign + second, value, binding};
}

/// A constant zero is left out, so that a sum can start from it.
inline Formula operator+(const Formula& a, const Formula& b) {
  if (a.words == "0") return b;
  return b.words == "0" ? a : infix(a, "+", b, Binding::sum, a.value + b.value);
}

inline Formula operator-(const Formula& a, const Formula& b) {
  return b.words == "0" ? a : infix(a, "-", b, Binding::sum, a.value - b.value);
}

/// A constant one is left out.
inline Formula operator*(const Formula& a, const Formula& b) {
  if (a.words == "1") return b;
  return b.words == "1" ? a : infix(a, "*", b, Binding::product, a.value * b.value);
}

inline Formula operator/(const Formula& a, const Formula& b) {
  return b.words == "1" ? a : infix(a, "/", b, Binding::product, a.value / b.value);
}

inline Formula is_zero(const Formula& a) {
  return infix(a, "=", 0, Binding::comparison, a.value == 0 ? 1 : 0);
}

inline Formula call(const char* function, const std::vector<Formula>& arguments, double value) {
  std::string list;
  for (const Formula& argument : arguments) list += (list.empty() ? "" : ",") + argument.words;
  return {function + ("(" + list + ")"), value};
}

inline Formula when(const Formula& test, const Formula& then, const Formula& otherwise) {
  return call("IF", {test, then, otherwise}, test.value != 0 ? then.value : otherwise.value);
}

inline Formula ratio_or(const Formula& above, const Formula& below, const Formula& otherwise) {
  return when(is_zero(below), otherwise, above / below);
}

inline Formula size(const Formula& a) { return call("ABS", {a}, std::abs(a.value)); }
inline Formula whole_part(const Formula& a) { return call("INT", {a}, std::floor(a.value)); }
inline Formula exponential(const Formula& a) { return call("EXP", {a}, std::exp(a.value)); }

inline Formula rounded(const Formula& a, int decimals) {
  const double scale = std::pow(10.0, decimals);
  return call("ROUND", {a, static_cast<double>(decimals)},
              0.0 + (std::round(a.value * scale) / scale));
}

/// Zero where there is none.
inline Formula logarithm(const Formula& a) {
  const Formula is_positive = infix(a, ">", 0, Binding::comparison, a.value > 0 ? 1 : 0);
  return when(is_positive, call("LN", {a}, std::log(a.value)), 0);
}

inline Formula power(const Formula& base, const Formula& exponent) {
  return call("POWER", {base, exponent}, std::pow(base.value, exponent.value));
}

inline Formula larger(const Formula& a, const Formula& b) {
  return call("MAX", {a, b}, std::max(a.value, b.value));
}

inline Formula smaller(const Formula& a, const Formula& b) {
  return call("MIN", {a, b}, std::min(a.value, b.value));
}

/// `position` counts from 1.
inline Formula item(const Array& range, const Formula& position) {
  const auto& found = range.values.at(static_cast<std::size_t>(position.value) - 1);
  return call("INDEX", {{range.words, 0}, position}, found.value_or(0));
}

inline Formula sum(const Array& range) {
  double total = 0;
  for (const auto& value : range.values) total += value.value_or(0);
  return range.values.empty() ? Formula(0) : call("SUM", {{range.words, 0}}, total);
}

/// The arrays have one shape.
inline Formula sum_of_products(const std::vector<Array>& arrays) {
  std::vector<double> products(arrays.at(0).values.size(), 1);
  std::vector<Formula> arguments;
  for (const Array& array : arrays) {
    arguments.emplace_back(array.words, 0);
    for (std::size_t k = 0; k < products.size(); ++k) products[k] *= array.values.at(k).value_or(0);
  }
  double total = 0;
  for (const double product : products) total += product;
  return products.empty() ? Formula(0) : call("SUMPRODUCT", arguments, total);
}

// These give arrays for `sum_of_products`.

template <std::invocable<std::optional<double>> Change>
Array each(Array array, const std::string& before, const std::string& after, const Change& change) {
  array.words = before + array.words + after;
  for (auto& value : array.values) value = change(value);
  return array;
}

inline Array sizes(const Array& range) {
  return each(range, "ABS(", ")", [](auto x) { return std::abs(x.value_or(0)); });
}

inline Array where_known(const Array& range) {
  return each(range, "--ISNUMBER(", ")", [](auto x) { return x ? 1.0 : 0.0; });
}

inline Array where_zero(const Array& range) {
  return each(range, "--(", "=0)", [](auto x) { return x.value_or(0) == 0 ? 1.0 : 0.0; });
}

inline Array where_not_zero(const Array& range) {
  return each(range, "--(", "<>0)", [](auto x) { return x.value_or(0) != 0 ? 1.0 : 0.0; });
}

/// `base` to the power of each cell's distance from `centre`. Both are single cells.
inline Array decayed(const Formula& base, const Array& range, const Formula& centre) {
  return each(range, base.words + "^ABS(", "-" + centre.words + ")",
              [&](auto x) { return std::pow(base.value, std::abs(x.value_or(0) - centre.value)); });
}

}  // namespace runoff::detail::audit
