// Claims from frames and files.
#include "bindings.hpp"

namespace bindings {

namespace {

/// Sets an option from one of these words, which stand in the order of its values.
template <class Class, class Value>
void word_option(nb::class_<Class>& options, const char* name, std::optional<Value> Class::* member,
                 const Words& words, const std::vector<Value>& values) {
  options.def_prop_rw(
      name,
      [=](const Class& own) {
        return own.*member
                   ? std::optional(words[std::find(values.begin(), values.end(), own.*member) -
                                         values.begin()])
                   : std::nullopt;
      },
      [=](Class& own, std::string_view word) {
        own.*member = values.at(choice_of(name, word, words));
      });
}

void bind_options(nb::module_& module) {
  using O = ReadOptions;
  nb::class_<O> options(module, "ReadOptions");
  options.def(nb::init<>());
  for (const auto& [name, member] : {std::pair{"origin", &O::origin},
                                     {"lag", &O::lag},
                                     {"value", &O::value},
                                     {"segment", &O::segment},
                                     {"premium", &O::premium},
                                     {"incurred", &O::incurred},
                                     {"case", &O::case_reserves},
                                     {"reported", &O::reported},
                                     {"closed", &O::closed},
                                     {"claim", &O::claim},
                                     {"status", &O::status},
                                     {"report_date", &O::report_date},
                                     {"group", &O::group}})
    options.def_rw(name, member);
  options.def_rw("closed_statuses", &O::closed_statuses)
      .def_rw("sum_over", &O::sum_over)
      .def_rw("lag_months", &O::lag_months)
      .def_rw("fiscal_start", &O::fiscal_start)
      .def_rw("cut_back", &O::cut_back)
      .def_rw("days_a_year", &O::days_a_year)
      .def_rw("detect_filled_future", &O::detect_filled_future)
      .def_rw("memory_budget", &O::memory_budget)
      .def("keep", [](O& own, const std::string& column,
                      const std::string& words) { own.where.push_back({column, words}); })
      .def("value_at",
           [](O& own, std::string_view label) {
             const auto period = parse_period(label, DateOrder::day_first, own.fiscal_start);
             if (!period)
               throw OptionError(
                   "a valuation is a year, a quarter, a month or a date, such as 2025-12-31.");
             own.valuation = period->start + (period->months - 1);
             if (period->day != days_in(period->start)) own.valuation_day = period->day;
           })
      .def_prop_ro("dialect", [](O& own) -> Dialect& { return own.dialect; });
  const std::vector grains{Grain::year, Grain::half_year, Grain::quarter, Grain::month};
  word_option(options, "grain", &O::grain, {"year", "half-year", "quarter", "month"}, grains);
  word_option(options, "lag_grain", &O::lag_grain, {"year", "half-year", "quarter", "month"},
              grains);
  word_option(options, "blank", &O::blank, {"zero", "unknown"}, {Blank::zero, Blank::missing});
  word_option(options, "dash", &O::dash, {"zero", "unknown"}, {Dash::zero, Dash::missing});
  word_option(options, "totals", &O::totals, {"skip", "keep"}, {Totals::skip, Totals::keep});
  word_option(options, "origins", &O::origins, {"down", "across"},
              {Origins::down, Origins::across});
  word_option(options, "case_column", &O::case_column, {"balances", "movements"},
              {CaseColumn::balances, CaseColumn::movements});
  word_option(options, "labels", &O::labels, {"both", "lags", "origins", "none"},
              {WideLabels::both, WideLabels::lags, WideLabels::origins, WideLabels::none});
  Words measures;
  for (const Measure one : all_measures) measures.emplace_back(name_of(one));
  word_option(options, "measure", &O::measure, measures,
              {all_measures.begin(), all_measures.end()});
}

}  // namespace

void bind_reading(nb::module_& module) {
  nb::class_<Dialect> dialect(module, "Dialect");
  dialect.def_rw("delimiter", &Dialect::delimiter)
      .def_rw("code_page", &Dialect::code_page)
      .def_rw("range", &Dialect::range);
  word_option(dialect, "decimal", &Dialect::decimal, {"point", "comma"},
              {DecimalMark::point, DecimalMark::comma});
  word_option(dialect, "date_order", &Dialect::date_order, {"day-first", "month-first"},
              {DateOrder::day_first, DateOrder::month_first});
  bind_options(module);

  nb::class_<Frame>(module, "Frame")
      .def(nb::init<>())
      .def(
          "add",
          [](Frame& frame, std::string name, const Frame::Array& values,
             std::optional<Words> labels) {
            frame.arrays.push_back(values);
            frame.columns.push_back(
                {std::move(name), {values.data(), values.size()}, std::move(labels)});
          },
          nb::arg("name"), nb::arg("values"), nb::arg("labels") = nb::none());

  module.def(
      "read_frame",
      [](const Frame& frame, bool cumulative, const ReadOptions& options) {
        ColumnTable in(frame.columns, watch);
        return cumulative ? read_book<Cumulative>(in, options)
                          : read_book<Incremental>(in, options);
      },
      Released());
  module.def(
      "read_file",
      [](const std::string& name, bool cumulative, const ReadOptions& options) {
        const std::filesystem::path path(std::u8string(name.begin(), name.end()));
        return cumulative ? read_book<Cumulative>(path, options)
                          : read_book<Incremental>(path, options);
      },
      Released());
}

}  // namespace bindings
