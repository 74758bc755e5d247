// Tariffs from tables of policies.
#include "bindings.hpp"

namespace bindings {

namespace {

Policies policies_in(const Frame& frame, const PolicyColumns& columns) {
  ColumnTable in(frame.columns, watch);
  return read_policies(in, columns);
}

Family family_named(std::string_view name, std::optional<double> power) {
  const std::array<Family, 5> families{Tweedie{power}, Gamma{}, Poisson{}, OverdispersedPoisson{},
                                       NegativeBinomial{}};
  const std::size_t chosen =
      choice_of("family", name, {"tweedie", "gamma", "poisson", "odp", "negative-binomial"});
  if (power && chosen != 0)
    throw OptionError(Remark(Code::not_applicable, {"a power is for the tweedie family only."}));
  return families.at(chosen);
}

template <class AnyTariff>
nb::class_<AnyTariff> bind_tariff(nb::module_& module, const char* name) {
  return nb::class_<AnyTariff>(module, name)
      .def("remarks", [](const AnyTariff& tariff) -> Remarks { return tariff.remarks(); })
      .def("json", [](const AnyTariff& tariff) { return text_of(to_json(tariff, as_keyword)); })
      .def("coefficients", [](const AnyTariff& tariff) { return to_table(tariff.coefficients()); })
      .def("premiums", [](const AnyTariff& tariff, const Frame& frame) {
        const nb::gil_scoped_release released;
        Premiums premiums = tariff.premiums(policies_in(frame, tariff.columns()));
        const nb::gil_scoped_acquire lock;
        return std::pair(array_of(std::move(premiums.amounts)), premiums.remarks);
      });
}

}  // namespace

void bind_rating(nb::module_& module) {
  nb::class_<Term>(module, "Term")
      .def_static("factor", &Term::factor, nb::arg(), nb::arg().none())
      .def_static("numeric", &Term::numeric)
      .def_static("banded", &Term::banded, nb::arg(), nb::arg(), nb::arg().none())
      .def("times", [](const Term& first, const Term& second) { return first * second; });

  bind_tariff<Tariff>(module, "Tariff")
      .def("relativities", [](const Tariff& tariff) { return to_table(tariff.relativities()); })
      .def("cluster_effects",
           [](const Tariff& tariff) { return to_table(tariff.cluster_effects()); });
  bind_tariff<FrequencySeverityTariff>(module, "TwoTariffs")
      .def_ro("frequency", &FrequencySeverityTariff::frequency)
      .def_ro("severity", &FrequencySeverityTariff::severity);

  using O = RatingOptions;
  nb::class_<O>(module, "Rating")
      .def(
          "__init__",
          [](O* self, std::string response, std::vector<Term> terms, std::string_view family,
             std::optional<double> power, std::string_view exposure_as, bool balance) {
            new (self) O{.response = std::move(response),
                         .terms = std::move(terms),
                         .exposure_as = static_cast<ExposureAs>(
                             choice_of("use of an exposure", exposure_as, {"offset", "weight"})),
                         .family = family_named(family, power),
                         .progress = watch,
                         .balance = balance ? Balance::total : Balance::none};
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg())
      .def_rw("exposure", &O::exposure)
      .def_rw("cluster", &O::cluster)
      .def(
          "fit",
          [](const O& options, const Frame& frame) {
            const Rating model(options);
            return model.fit(policies_in(frame, model.columns()));
          },
          Released())
      .def(
          "fit_with_cost",
          [](const O& options, const Frame& frame, const std::string& cost) {
            const FrequencySeverity model({.frequency = options, .cost = cost});
            return model.fit(policies_in(frame, model.columns()));
          },
          Released());
}

}  // namespace bindings
