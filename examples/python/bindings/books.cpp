// Currencies, curves, and the parts of a plan that lead to the accounts.
#include "bindings.hpp"

namespace bindings {

namespace {

SpotCurve curve_in_file(const GivenValues& given) {
  DataSource beside;
#ifdef RUNOFF_HAS_WORKBOOKS
  beside.workbooks = workbook_reader();
#endif
  return read_curve(checked_options<CurveSource>(given), beside);
}

SpotCurve curve_in_frame(const Frame& frame, const GivenValues& given) {
  ColumnTable in(frame.columns);
  return read_curve(in, checked_options<CurveSource>(given).read);
}

void bind_curves(nb::module_& module) {
  module.def("curve_options", [] { return specs_of<CurveSource>(); });
  nb::class_<SpotCurve>(module, "SpotCurve")
      .def_static("in_file", curve_in_file, Released())
      .def_static("in_frame", curve_in_frame, Released())
      .def_ro("rates", &SpotCurve::rates)
      .def_ro("heading", &SpotCurve::heading)
      .def("remarks", [](const SpotCurve& curve) { return curve.remarks; })
      .def("date", [](const SpotCurve& curve) {
        return curve.date ? std::optional(to_string(*curve.date)) : std::nullopt;
      });
}

void bind_currencies(nb::module_& module) {
  nb::class_<ExchangeRates>(module, "ExchangeRates")
      .def_static("make",
                  [](std::string reporting, std::map<std::string, double> rates) {
                    ExchangeRates made{std::move(reporting), std::move(rates)};
                    made.check();
                    return made;
                  })
      .def("convert",
           [](const ExchangeRates& rates, const BooksByCurrency& parts) {
             return in_reporting_currency(parts, rates);
           })
      .def(
          "convert_on_reading",
          [](const ExchangeRates& rates, DataSource& source, std::optional<std::string> column,
             std::optional<std::string> whole_file) {
            source.read.currency = std::move(column);
            source.read.in_currency = std::move(whole_file);
            source.read.exchange_rates = rates;
          },
          nb::arg(), nb::arg().none(), nb::arg().none());
}

void add_booked_history(Ifrs17Options& options, const std::string& line, const Experience& booked,
                        bool is_net) {
  auto& histories = is_net ? options.net_booked_history : options.booked_history;
  histories.insert_or_assign(line, booked.triangle(booked.measure()));
}

void bind_choices(nb::module_& module) {
  module.def("expense_options", [] { return specs_of<ExpenseChoice>(); });
  nb::class_<ExpenseChoice>(module, "ExpenseChoice")
      .def_static("make", checked_options<ExpenseChoice>)
      .def_rw("reason", &ExpenseChoice::reason);

  module.def("ifrs17_options", [] { return specs_of<Ifrs17Options>(); });
  nb::class_<Ifrs17Options>(module, "Ifrs17Options")
      .def_static("make", checked_options<Ifrs17Options>)
      .def("add_history", add_booked_history);

  module.def("allocation_options", [] { return specs_of<AllocationChoice>(); });
  nb::class_<AllocationChoice>(module, "AllocationChoice")
      .def_static("make", checked_options<AllocationChoice>)
      .def("add_units", [](AllocationChoice& choice, const std::string& line,
                           const Book& units) { choice.units.insert_or_assign(line, units); })
      .def_rw("premiums", &AllocationChoice::premiums)
      .def_rw("reason", &AllocationChoice::reason);
}

}  // namespace

void bind_books(nb::module_& module) {
  bind_curves(module);
  bind_currencies(module);
  bind_choices(module);
}

}  // namespace bindings
