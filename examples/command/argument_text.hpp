#pragma once

#include <CLI/Error.hpp>
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <sstream>
#include <string>
#include <vector>

/// Numbers and lists in arguments, where CLI11 would read them otherwise than they were meant.
namespace command {

/// Without leading zeros, which would make it octal. Nothing at all would be zero, and is refused.
inline std::string decimal_text(std::string number) {
  if (number.empty()) throw CLI::ValidationError("needs a number, but is empty");
  const std::size_t start = std::min(number.find_first_not_of(" +-"), number.size());
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  while (number[start] == '0' && is_digit(number[start + 1])) number.erase(start, 1);
  return number;
}

/// At least one. A comma at the end adds none.
inline std::vector<std::string> between_commas(const std::string& argument) {
  std::vector<std::string> pieces;
  std::istringstream in(argument);
  for (std::string piece; std::getline(in, piece, ',');) pieces.push_back(piece);
  if (pieces.empty()) pieces.emplace_back();
  return pieces;
}

/// A gap is refused, as it would move the later numbers up.
inline std::vector<double> numbers_in(const std::vector<std::string>& arguments,
                                      const std::string& flag) {
  std::vector<double> numbers;
  for (const std::string& argument : arguments) {
    for (const std::string& piece : between_commas(argument)) {
      char* end = nullptr;
      numbers.push_back(std::strtod(piece.c_str(), &end));
      if (piece.empty() || *end != '\0' || !std::isfinite(numbers.back()))
        throw CLI::ValidationError(flag, "needs a finite number, not '" + piece + "'");
    }
  }
  return numbers;
}

/// Items of the form NAME=TEXT. An argument is split at its commas only if every piece is one.
inline std::vector<std::string> pairs_in(const std::vector<std::string>& arguments) {
  const auto is_pair = [](const std::string& piece) {
    return piece.find('=') != std::string::npos;
  };
  std::vector<std::string> pairs;
  for (const std::string& argument : arguments) {
    std::vector<std::string> pieces = between_commas(argument);
    std::erase(pieces, "");
    if (pieces.empty() || !std::all_of(pieces.begin(), pieces.end(), is_pair)) pieces = {argument};
    pairs.insert(pairs.end(), pieces.begin(), pieces.end());
  }
  return pairs;
}

}  // namespace command
