// Results in rows and columns.
#include <array>
#include <limits>

#include "bindings.hpp"

namespace bindings {

namespace {

/// Words as a list, and numbers as an array with NaN where a figure is absent.
nb::object cells_of(const Table::Column& column) {
  if (!column.style) return nb::cast(column.words);
  std::vector<double> numbers;
  numbers.reserve(column.numbers.size());
  for (const auto& number : column.numbers)
    numbers.push_back(number.value_or(std::numeric_limits<double>::quiet_NaN()));
  return array_of(std::move(numbers)).cast();
}

using Line = Reserve<>;
/// A line's label, its reserve, and its `optional_figures`.
using PlainLine = std::tuple<std::string, double, std::vector<std::optional<double>>>;

/// Pickles rely on this order, so a new one goes last.
constexpr std::array optional_figures{
    &Line::latest,        &Line::ultimate, &Line::se,   &Line::process_se, &Line::parameter_se,
    &Line::case_reserves, &Line::ibnr,     &Line::rbns, &Line::ibnyr,      &Line::unexpired};

PlainLine plain_line(const Line& line) {
  std::vector<std::optional<double>> figures;
  figures.reserve(optional_figures.size());
  for (const auto member : optional_figures) figures.push_back(line.*member);
  return {line.label, line.reserve, figures};
}

void restore_line(Line& self, const PlainLine& plain) {
  const auto& [label, amount, figures] = plain;
  Line line{.label = label, .reserve = amount};
  for (std::size_t k = 0; k < figures.size(); ++k) line.*optional_figures.at(k) = figures[k];
  new (&self) Line(std::move(line));
}

}  // namespace

void bind_tables(nb::module_& module) {
  nb::class_<Table>(module, "Table")
      .def("columns",
           [](const Table& table) {
             std::vector<std::pair<std::string, nb::object>> columns;
             for (const auto& column : table.columns())
               columns.emplace_back(column.key, cells_of(column));
             return columns;
           })
      .def("html", [](const Table& table) { return to_html(table); })
      .def("text", [](const Table& table) { return (std::ostringstream() << table).str(); });

  nb::class_<Line>(module, "Reserve",
                   "One line of results. A figure that the method or the data cannot give is None.")
      .def_ro("latest", &Line::latest)
      .def_ro("ultimate", &Line::ultimate)
      .def_ro("reserve", &Line::reserve)
      .def_ro("se", &Line::se)
      .def_ro("process_se", &Line::process_se)
      .def_ro("parameter_se", &Line::parameter_se)
      .def_ro("case", &Line::case_reserves)
      .def_ro("ibnr", &Line::ibnr)
      .def("__getstate__", plain_line)
      .def("__setstate__", restore_line)
      .def("__repr__",
           [](const Line& line) { return (std::ostringstream() << to_table(line)).str(); });

  module.def("unknown_name", unknown_name);
  module.def("choice_of", choice_of);
  module.def("write_bytes", [](const std::string& name, const nb::bytes& contents) {
    write_file(path_of(name), std::string_view(contents.c_str(), contents.size()));
  });
  module.def(
      "write_file",
      [](const std::string& name, std::string_view contents) {
        write_file(path_of(name), contents);
      },
      Released());
}

}  // namespace bindings
