// Draws, and what is measured from them.
#include "bindings.hpp"

namespace bindings {

namespace {

using View = nb::ndarray<nb::numpy, const double, nb::ndim<1>>;

/// The array holds a share of the sample's storage, so it may outlive everything else.
View view_of(const Sample& sample) {
  auto held = std::make_unique<Sample>(sample);
  const nb::capsule owner(held.get(),
                          [](void* kept) noexcept { delete static_cast<Sample*>(kept); });
  const auto values = held.release()->values();
  return {values.data(), {values.size()}, owner};
}

void bind_settings(nb::module_& module) {
  nb::class_<Discount>(module, "Discount")
      .def(nb::init<std::vector<double>, double>())
      .def_rw("spread", &Discount::spread);
  nb::class_<Dependence>(module, "Dependence")
      .def(nb::init<std::optional<double>, Words, std::vector<std::vector<double>>,
                    std::optional<double>>(),
           nb::arg().none(), nb::arg(), nb::arg(), nb::arg().none());

  using M = RiskMarginOptions;
  nb::class_<M>(module, "MarginOptions")
      .def_static("rule",
                  [](std::string_view rule, const Discount& discount) {
                    return margin_rule(named("rule", rule, all_margin_rules), discount);
                  })
      .def_rw("discount", &M::discount)
      .def_rw("cost_of_capital", &M::cost_of_capital)
      .def_rw("confidence", &M::confidence)
      .def_rw("capital", &M::capital)
      .def_prop_rw(
          "capital_basis", [](const M& self) { return name_of(self.capital_basis); },
          [](M& self, std::string_view word) {
            self.capital_basis = named("capital basis", word, all_capital_bases);
          })
      .def_rw("taper", &M::taper)
      .def_rw("least_weight", &M::least_weight);

  using S = SimulationOptions;
  module.def("simulation_options", [] { return specs_of<S>(); });
  nb::class_<S>(module, "SimulationOptions")
      .def("__init__",
           [](S* self, const GivenValues& given, bool origins, bool cash_flows) {
             S options = checked_options<S>(given);
             options.keep = {origins, cash_flows};
             options.progress = watch;
             new (self) S(std::move(options));
           })
      .def_rw("replicates", &S::replicates)
      .def_rw("discount", &S::discount)
      .def_rw("memory_budget", &S::memory_budget);
}

}  // namespace

void bind_risk(nb::module_& module) {
  bind_settings(module);
  nb::class_<Draws>(module, "Draws")
      .def("total", [](const Draws& draws) { return view_of(draws.total()); })
      .def("origins",
           [](const Draws& draws) {
             std::vector<std::pair<std::string, View>> all;
             for (Index i = 0; i < draws.origins(); ++i)
               all.emplace_back(draws.origin_labels()[i], view_of(draws.origin(i)));
             return all;
           })
      .def("periods",
           [](const Draws& draws) {
             std::vector<std::pair<std::string, View>> all;
             for (Index k = 0; k < draws.periods(); ++k)
               all.emplace_back(draws.period_labels()[k], view_of(draws.period(k + 1)));
             return all;
           })
      .def("first_replicate", &Draws::first_replicate)
      .def("remarks", &Draws::remarks, Released())
      .def(
          "summary",
          [](const Draws& draws, const std::vector<double>& levels) {
            return to_table(quantile_summary(draws, levels));
          },
          Released())
      .def(
          "risk",
          [](const Draws& draws, const std::vector<double>& levels) {
            return risk_table(draws.total(), levels);
          },
          Released())
      .def("exceedance",
           [](const Draws& draws, double amount) { return draws.total().exceedance(amount); })
      .def(
          "cash_flow", [](const Draws& draws) { return to_table(cash_flow(draws)); }, Released())
      .def(
          "plot", [](const Draws& draws) { return plot_distribution(draws.total()); }, Released())
      .def(
          "followed_by",
          [](const Draws& first, const Draws& second) { return join(first, second); }, Released())
      .def(
          "aggregate",
          [](const Draws& draws, const Dependence& dependence) {
            return aggregate(draws, dependence, {.progress = watch});
          },
          Released())
      .def(
          "allocate",
          [](const Draws& draws, double level) {
            return to_table(allocate_capital(lines_of(draws), level));
          },
          Released())
      .def("to_bytes",
           [](const Draws& draws) {
             std::ostringstream out;
             write_draws(out, draws);
             return nb::bytes(out.view().data(), out.view().size());
           })
      .def_static("from_bytes", [](const nb::bytes& bytes) {
        std::istringstream in(std::string(bytes.c_str(), bytes.size()));
        return read_draws(in, bytes.size());
      });
}

}  // namespace bindings
