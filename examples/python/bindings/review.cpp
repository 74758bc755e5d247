// The review of a book, and the report on one triangle.
#include "bindings.hpp"

namespace bindings {

namespace {

template <class Plan>
void accept(Plan& plan, std::string_view code, std::string reason) {
  plan.accepted.push_back({warning_code(code), std::move(reason)});
}

#ifdef RUNOFF_HAS_REVIEWS

Reviewed review_of_file(const std::string& name, int replay, std::optional<int> threads) {
  ReviewFile file = read_review_file(path_of(name));
  file.plan.replay = replay;
  return {review(file, {threads, watch}), file.plan};
}

ReviewCheck checked_results(const std::string& results, const std::string& name, double tolerance,
                            std::optional<int> threads) {
  return check_review(
      path_of(results),
      {.review_file = path_of(name), .tolerance = tolerance, .execution = {threads, watch}});
}

/// Saves the text if there is a `target`, and any `results` that are not there yet.
auto following_review(const std::string& name, const std::string& target,
                      const std::string& results, std::optional<int> threads) {
  NextReview next = next_review(path_of(name), {.target = path_of(target),
                                                .results = path_of(results),
                                                .saves_results = !results.empty(),
                                                .execution = {threads, watch}});
  Reviewed current(std::move(next.current), read_review_file(path_of(name)).plan);
  FileSet files;
  if (!target.empty()) files.add(path_of(target), next.text);
  if (std::error_code absent;
      !results.empty() && !std::filesystem::is_regular_file(path_of(results), absent))
    files.add(path_of(results), text_of(to_json(current)) + "\n");
  files.commit();
  return std::tuple(next.text, next.remarks.spelled(as_key), std::move(current));
}

#else

[[noreturn]] void refuse_files() {
  throw OptionError(Remark(Code::not_applicable,
                           {"this runoff was built without toml++, which review files need."}));
}

ReviewCheck checked_results(const std::string& /*results*/, const std::string& /*name*/,
                            double /*tolerance*/, std::optional<int> /*threads*/) {
  refuse_files();
}

Reviewed review_of_file(const std::string& /*name*/, int /*replay*/,
                        std::optional<int> /*threads*/) {
  refuse_files();
}

std::tuple<std::string, Remarks, Reviewed> following_review(const std::string& /*name*/,
                                                            const std::string& /*target*/,
                                                            const std::string& /*results*/,
                                                            std::optional<int> /*threads*/) {
  refuse_files();
}

#endif

Month month_end(std::string_view period) {
  ReadOptions read;
  read.value_at(period);
  if (read.valuation_day) {
    throw OptionError(Remark(Code::out_of_range,
                             message_of("a review's dates are month ends, not ", period, ".")));
  }
  return read.valuation.value();
}

/// `curve` is empty, or has a threshold, a Pareto index and the large claims' share.
void set_ceded(LinePlan& plan, std::optional<double> ratio, std::map<std::string, double> origins,
               std::optional<std::string> method, const std::vector<double>& curve,
               std::string reason) {
  CededChoice choice{.ratio = ratio,
                     .origins = std::move(origins),
                     .method = std::move(method),
                     .reason = std::move(reason)};
  if (!curve.empty()) {
    choice.curve = SeverityCurve::pareto(curve.at(0), curve.at(1));
    choice.large_share = curve.at(2);
  }
  plan.ceded = std::move(choice);
}

void set_ceded_data(LinePlan& plan, const Book& book, const std::string& line) {
  const bool is_alone = book.size() == 1 && book[0].name == "all";
  plan.ceded.value().data = (is_alone ? book[0] : book.at(line)).experience.alone();
}

void bind_line(nb::module_& module) {
  module.def("line_options", [] { return specs_of<LinePlan>(); });
  module.def("selection_options", [] { return specs_of<Selection>(); });
  module.def("large_options", large_options);
  module.def("event_options", [] { return specs_of<EventChoice>(); });
  nb::class_<LinePlan>(module, "LinePlan")
      .def_static("make", checked_options<LinePlan>)
      .def("add_method",
           [](LinePlan& plan, std::string name, const AnyEstimator& estimator,
              std::string_view measure, std::string reason) {
             plan.methods.push_back(
                 {std::move(name), estimator, measure_named(measure), std::move(reason)});
           })
      .def("set_last_recipe",
           [](LinePlan& plan, std::string method, const GivenValues& given, std::uint64_t seed) {
             plan.methods.back().recipe = {std::move(method), values_of(given), seed};
           })
      .def("select",
           [](LinePlan& plan, std::string origins, std::map<std::string, double> weights,
              const GivenValues& given, std::string reason) {
             Selection& added = plan.selections.emplace_back(checked_options<Selection>(given));
             added.origins = std::move(origins);
             added.weights = std::move(weights);
             added.reason = std::move(reason);
           })
      .def(
          "set_range",
          [](LinePlan& plan, std::optional<std::string> method,
             std::optional<std::string_view> move, std::optional<double> cv, std::string reason) {
            plan.range = {.method = std::move(method), .cv = cv, .reason = std::move(reason)};
            if (move)
              plan.range.move =
                  static_cast<RangeMove>(choice_of("move", *move, {"shift", "scale"}));
          },
          nb::arg().none(), nb::arg().none(), nb::arg().none(), nb::arg())
      .def(
          "set_large",
          [](LinePlan& plan, std::optional<double> threshold, const GivenValues& given,
             std::string reason) { plan.large = {threshold, values_of(given), std::move(reason)}; },
          nb::arg().none(), nb::arg(), nb::arg())
      .def("add_event",
           [](LinePlan& plan, const std::string& name, const GivenValues& given,
              std::string reason) {
             plan.events[name] = checked_options<EventChoice>(given);
             plan.events[name].reason = std::move(reason);
           })
      .def("set_ceded", set_ceded, nb::arg().none(), nb::arg(), nb::arg().none(), nb::arg(),
           nb::arg())
      .def("set_ceded_data", set_ceded_data)
      .def_rw("discount", &LinePlan::discount)
      .def_rw("expenses", &LinePlan::expenses)
      .def_rw("booked_margin", &LinePlan::booked_margin)
      .def("accept", accept<LinePlan>)
      .def_rw("leave_out", &LinePlan::leave_out)
      .def_rw("reason", &LinePlan::reason);
}

void add_scenario(ReviewPlan& plan, std::string name, double inflation, double rate_shift,
                  std::string reason, const ReviewPlan* changed, const Book* book) {
  plan.scenarios.push_back({.name = std::move(name),
                            .inflation = inflation,
                            .rate_shift = rate_shift,
                            .reason = std::move(reason)});
  if (changed != nullptr) plan.scenarios.back().plan = std::make_shared<ReviewPlan>(*changed);
  if (book != nullptr) plan.scenarios.back().book = std::make_shared<Book>(*book);
}

void add_treaty(ReviewPlan& plan, std::string name, const GivenValues& terms, std::string reason) {
  Treaty& added = plan.treaties.emplace_back(checked_options<Treaty>(terms));
  added.name = std::move(name);
  check_terms(added);
  added.reason = std::move(reason);
}

void add_group(ReviewPlan& plan, std::string name, Words lines, std::string reason) {
  plan.groups.push_back({std::move(name), std::move(lines), std::move(reason)});
}

void add_judgement(ReviewPlan& plan, std::string line, std::string subject, std::string choice,
                   std::string reason) {
  plan.judgements.push_back(
      {std::move(line), std::move(subject), std::move(choice), std::move(reason)});
}

void check_curve_date(ReviewPlan& plan, const Book& book, std::string heading,
                      std::string_view date) {
  const SpotCurve curve{.heading = std::move(heading), .date = month_end(date)};
  plan.remarks.merge(remarks_on_curve_date(curve, book, plan.valuation));
}

void bind_plan(nb::module_& module) {
  module.def("treaty_options", [] { return specs_of<Treaty>(); });
  module.def("attention_options", [] { return specs_of<AttentionOptions>(); });
  module.def("book_as_at",
             [](const Book& book, std::string_view date) { return as_at(book, month_end(date)); });
  nb::class_<SavedReview>(module, "SavedReview").def_static("read", [](const std::string& json) {
    std::istringstream in(json);
    return read_saved_review(in);
  });

  using P = ReviewPlan;
  nb::class_<P>(module, "ReviewPlan")
      .def_static("make",
                  [](const GivenValues& attention) {
                    static const auto methods = std::make_shared<Catalogue>(standard_catalogue());
                    return P{.spelling = as_keyword,
                             .attention = checked_options<AttentionOptions>(attention),
                             .catalogue = methods};
                  })
      .def_rw("title", &P::title)
      .def_rw("defaults", &P::defaults)
      .def_rw("lines", &P::lines)
      .def_rw("elapsed", &P::elapsed)
      .def_rw("dependence", &P::dependence)
      .def_rw("replicates", &P::replicates)
      .def_rw("seed", &P::seed)
      .def_rw("quantiles", &P::quantiles)
      .def_rw("allocation_level", &P::allocation_level)
      .def_rw("margin", &P::margin)
      .def_rw("adjustment_confidence", &P::adjustment_confidence)
      .def_rw("booked_margin", &P::booked_margin)
      .def("accept", accept<P>)
      .def_rw("last", &P::last)
      .def_rw("earlier_data", &P::earlier_data)
      .def("set_claims",
           [](P& plan, const ClaimBook& today, const std::vector<ClaimBook>& earlier) {
             plan.claims = today.claims;
             for (const ClaimBook& then : earlier) plan.earlier_claims.push_back(then.claims);
           })
      .def_rw("replay", &P::replay)
      .def("value_at", [](P& plan, std::string_view date) { plan.valuation = month_end(date); })
      .def_rw("currencies", &P::currencies)
      .def_rw("by_currency", &P::by_currency)
      .def_rw("ifrs17", &P::ifrs17)
      .def_rw("ibnr_allocation", &P::ibnr_allocation)
      .def_rw("fiscal_start", &P::fiscal_start)
      .def("add_group", add_group)
      .def("record", add_judgement)
      .def("check_curve_date", check_curve_date)
      .def("add_treaty", add_treaty)
      .def("add_scenario", add_scenario, nb::arg(), nb::arg(), nb::arg(), nb::arg(),
           nb::arg().none(), nb::arg().none());
}

}  // namespace

void bind_review(nb::module_& module) {
  bind_line(module);
  bind_plan(module);
  module.def(
      "review",
      [](const Book& book, const ReviewPlan& plan, std::optional<int> threads) {
        return Reviewed(review(book, plan, {threads, watch}), plan);
      },
      nb::arg(), nb::arg(), nb::arg().none(), Released());
  module.def("review_file", review_of_file, nb::arg(), nb::arg(), nb::arg().none(), Released());
  module.def("check_review", checked_results, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
             Released());
  module.def("next_review", following_review, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
             Released());

  module.def(
      "report",
      [](const Experience& data, const AnyEstimator& lead, const std::string& name,
         const std::string& description, const SimulationOptions& simulation,
         const RiskMarginOptions& margin, const std::string& title) {
        (void)lead.fit(data);  // The report would go on without a lead that fails.
        Review whole(data, {.simulation = simulation, .margin = margin});
        whole.add(name, lead, description).add_usual_methods();
        return std::pair(to_html(whole, title, as_keyword), whole.remarks());
      },
      Released());
}

}  // namespace bindings
