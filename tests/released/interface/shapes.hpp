// Checks that need only to compile. They instantiate next to nothing.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <type_traits>

#include "expect.hpp"

namespace released {

/// Stand for a constant and a variable, where nothing is evaluated.
template <class T>
const T& a();
template <class T>
T& ref();

/// Whether enumerators still compare in this order.
template <class... Enumerators>
constexpr bool in_order(Enumerators... enumerators) {
  const std::array all{enumerators...};
  for (std::size_t k = 1; k < all.size(); ++k) {
    if (all[k - 1] >= all[k]) return false;
  }
  return true;
}

struct FieldPlace {
  std::size_t offset;
  std::size_t size;
  std::size_t alignment;
};

/// Whether no other field comes before or between these, as a positional list needs.
constexpr bool come_first(std::initializer_list<FieldPlace> fields) {
  std::size_t end = 0;
  for (const FieldPlace& field : fields) {
    if (field.offset < end || field.offset >= end + field.alignment) return false;
    end = field.offset + field.size;
  }
  return true;
}

}  // namespace released

// NOLINTBEGIN(bugprone-macro-parentheses, bugprone-sizeof-container)

/// GIVES(call, type): the call compiles and gives that type, by value or by reference.
#define GIVES(call, ...) \
  static_assert(std::same_as<std::remove_cvref_t<decltype(call)>, __VA_ARGS__>)

/// FIELDS(Struct, (name, type)...): it begins with these fields, and takes them by name and by
/// position. More may follow.
#define FIELDS(T, ...)                                                             \
  static_assert(EACH_FIELD(FIELD_TYPE, T, __VA_ARGS__) true);                      \
  static_assert(come_first({EACH_FIELD(FIELD_PLACE, T, __VA_ARGS__)}));            \
  static_assert(std::same_as<decltype(T{EACH_FIELD(FIELD_NAMED, T, __VA_ARGS__)}), \
                             decltype(T{EACH_FIELD(FIELD_VALUE, T, __VA_ARGS__)})>)

#define FIELD_TYPE(T, name, ...) std::same_as<decltype(T::name), __VA_ARGS__>&&
#define FIELD_PLACE(T, name, ...) {offsetof(T, name), sizeof(__VA_ARGS__), alignof(__VA_ARGS__)},
#define FIELD_NAMED(T, name, ...) .name = a<__VA_ARGS__>(),
#define FIELD_VALUE(T, name, ...) a<__VA_ARGS__>(),

// Each rescan takes one more field, for up to 64.
#define EACH_FIELD(...) RESCAN_16(RESCAN_16(RESCAN_16(RESCAN_16(NEXT_FIELD(__VA_ARGS__)))))
#define NEXT_FIELD(act, T, field, ...) \
  ON_FIELD(act, T, FIELD_PARTS field) __VA_OPT__(NEXT_FIELD_LATER NO_ARGUMENTS(act, T, __VA_ARGS__))
#define NEXT_FIELD_LATER() NEXT_FIELD
#define NO_ARGUMENTS ()
#define ON_FIELD(act, ...) act(__VA_ARGS__)
#define FIELD_PARTS(...) __VA_ARGS__
#define RESCAN_16(...) RESCAN_4(RESCAN_4(RESCAN_4(RESCAN_4(__VA_ARGS__))))
#define RESCAN_4(...) RESCAN_1(RESCAN_1(RESCAN_1(RESCAN_1(__VA_ARGS__))))
#define RESCAN_1(...) __VA_ARGS__

// NOLINTEND(bugprone-macro-parentheses, bugprone-sizeof-container)
