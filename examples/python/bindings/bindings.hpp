#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <memory>
#include <runoff/runoff.hpp>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "remarks.hpp"

/// runoff._core: the library's own values and calls. The package around it makes them Pythonic.
namespace bindings {

namespace nb = nanobind;
using namespace runoff;

using Words = std::vector<std::string>;
/// Lets other Python threads run during a call.
using Released = nb::call_guard<nb::gil_scoped_release>;

void bind_tables(nb::module_& module);
void bind_reading(nb::module_& module);
void bind_claims(nb::module_& module);
void bind_excess(nb::module_& module);
void bind_data(nb::module_& module);
void bind_risk(nb::module_& module);
void bind_methods(nb::module_& module);
void bind_rating(nb::module_& module);
void bind_severity(nb::module_& module);
void bind_books(nb::module_& module);
void bind_review_results(nb::module_& module);
void bind_review(nb::module_& module);

/// A review, with what its ledger and its S.19.01 need of the plan.
struct Reviewed : BookReview {
  Reviewed(BookReview result, const ReviewPlan& plan)
      : BookReview(std::move(result)), last(plan.last), fiscal_start(plan.fiscal_start) {}

  std::optional<SavedReview> last;
  int fiscal_start;
};

/// Options by name, as Python gives them.
using GivenValues =
    std::map<std::string, std::variant<bool, double, std::string, std::vector<double>, Words,
                                       OriginValues, Pattern, Book>>;

OptionValues values_of(const GivenValues& given);

template <Described Options>
Options checked_options(const GivenValues& given) {
  static const std::vector<OptionSpec> specs = specs_of<Options>();
  return options_from<Options>(check_given(specs, values_of(given)));
}

/// In a pickle, a remark is its code, text, place and options. Format 1 has the plain note.
using StoredOption = std::tuple<std::string, std::string, std::size_t, std::size_t>;
using StoredPlace = std::tuple<std::string, std::string, std::string, std::string, std::string,
                               std::optional<Index>>;
using StoredRemark = std::tuple<std::string, std::string, StoredPlace, std::vector<StoredOption>>;
using StoredRemarks = std::vector<std::variant<std::string, StoredRemark>>;

StoredRemarks stored(const Remarks& remarks);
Remarks restored(const StoredRemarks& all);

inline std::filesystem::path path_of(const std::string& name) {
  return std::u8string(name.begin(), name.end());
}

/// A runoff::Progress for work that has released the interpreter. It stops on Ctrl-C.
bool watch(double fraction);

/// The columns of a data frame, and the arrays that they view.
struct Frame {
  using Array = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

  std::vector<DataColumn> columns;
  std::vector<Array> arrays;
};

/// A NumPy array that owns these values.
inline nb::ndarray<nb::numpy, double> array_of(std::vector<double> values) {
  auto held = std::make_unique<std::vector<double>>(std::move(values));
  const nb::capsule owner(
      held.get(), [](void* kept) noexcept { delete static_cast<std::vector<double>*>(kept); });
  std::vector<double>& kept = *held.release();
  return {kept.data(), {kept.size()}, owner};
}

inline std::string text_of(const Json& json) {
  std::ostringstream out;
  out << json;
  return out.str();
}

inline std::vector<std::pair<std::string, Table>> pairs_of(const NamedTables& tables) {
  std::vector<std::pair<std::string, Table>> pairs;
  for (const auto& [name, table] : tables) pairs.emplace_back(name, table);
  return pairs;
}

/// The position of a word among the choices.
inline std::size_t choice_of(std::string_view what, std::string_view word, const Words& choices) {
  if (const auto found = find_choice(choices, word)) return *found;
  throw OptionError(Remark(Code::unknown_name, {unknown_name(what, word, choices)}));
}

/// The value whose `name_of` is this word.
template <class Value, std::size_t Count>
Value named(std::string_view what, std::string_view word, const std::array<Value, Count>& values) {
  Words names;
  for (const Value value : values) names.emplace_back(name_of(value));
  return values.at(choice_of(what, word, names));
}

inline Measure measure_named(std::string_view word) { return named("measure", word, all_measures); }

}  // namespace bindings
