#pragma once

#include <cmath>
#include <optional>
#include <runoff/core/portfolio.hpp>
#include <runoff/core/triangle.hpp>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#define EXPECT(...) \
  released::expect(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)

namespace released {

using namespace runoff;  // NOLINT(google-build-using-namespace)

/// Counts a check, and prints it if it does not hold.
void expect(bool holds, const char* words, const char* file, int line);

/// A static object of this type adds its function to those that `main` runs.
struct Case {
  Case(const char* name, void (*body)()) noexcept;
};

/// An absent figure is never within reach.
inline bool is_within(std::optional<double> figure, double expected, double margin) {
  return figure && std::abs(*figure - expected) <= margin;
}

/// For identities. The default allows for an iteration that stops at a change of 1e-10.
inline bool agrees(std::optional<double> figure, std::optional<double> expected,
                   double relative = 1e-7) {
  return expected && is_within(figure, *expected, relative * std::abs(*expected));
}

inline bool holds(std::string_view words, std::string_view part) {
  return words.find(part) != std::string_view::npos;
}

template <class Thing>
std::string printed(const Thing& thing) {
  std::ostringstream out;
  out << thing;
  return out.str();
}

template <class Kind, class Act>
bool throws(const Act& act) {
  try {
    (void)act();
  } catch (const Kind&) {
    return true;
  }
  return false;
}

/// Wolny-Dominiak's triangle, from "Zmodyfikowana regresja logarytmiczno-normalna w szacowaniu
/// rezerwy szkodowej". Its figures here were worked out in R, to three decimals.
inline Triangle<Incremental> paper() {
  return {{1592, 2256, 1942, 1116, 415, 143, 43, 12, 3},
          {2664, 1527, 1551, 682, 218, 58, 11, 6},
          {1212, 2339, 1664, 1080, 420, 176, 51},
          {3833, 2000, 2119, 569, 262, 158},
          {1687, 2503, 1370, 859, 337},
          {1086, 3142, 1306, 835},
          {2631, 2328, 1532},
          {1655, 8391},
          {8246}};
}
inline constexpr double paper_reserve = 35554.218;

/// The README's triangle, with Mack's figures worked out independently to six decimals.
inline Triangle<Cumulative> four_years() {
  return from_rows<Cumulative>({{1000, 1500, 1650, 1700}, {1100, 1760, 1900}, {1200, 1740}, {1300}},
                               dated_labels({2021, 1}, 4, 4));
}
inline constexpr double four_years_reserve = 1179.691618;
inline constexpr double four_years_se = 135.755960;

/// Three segments of six origins, each with its own speed and a ripple in place of noise.
inline Portfolio<Incremental> three_lines() {
  std::vector<Segment<Incremental>> lines;
  for (const int k : {1, 2, 3}) {
    const auto cell = [k](Index i, Index j) {
      return (10 + std::sin(static_cast<double>(k * ((i * i) + (3 * j) + (i * j))))) * 100 *
             std::pow(0.4 + (0.05 * k), static_cast<double>(j));
    };
    lines.push_back(
        {std::to_string(k), {Axes(dated_labels({2019, 1}, 6, 6), {6, 5, 4, 3, 2, 1}), cell}});
  }
  return Portfolio<Incremental>(lines, {"made up"});
}

}  // namespace released
