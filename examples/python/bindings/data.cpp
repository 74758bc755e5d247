// Experiences and books. A triangle is an experience with one measure.
#include <cmath>
#include <limits>

#include "bindings.hpp"

namespace bindings {

namespace {

/// Each origin's first month, counted from January of year 0, and three lengths in months.
using PlainTimeline = std::tuple<std::vector<int>, int, int, int>;
/// The labels of origins and lags, the ages, the timeline, a lag's months, the measure, whether it
/// is cumulative, the cells by origin, and the remarks.
using PlainTriangle =
    std::tuple<Words, Words, std::vector<Index>, std::optional<PlainTimeline>, std::optional<int>,
               std::string, bool, std::vector<double>, StoredRemarks>;

PlainTriangle to_plain(const Experience& experience) {
  const auto plain = [&]<class Basis>(const Triangle<Basis>& triangle) -> PlainTriangle {
    const Labels& labels = triangle.axes().labels();
    std::optional<PlainTimeline> timeline;
    if (const auto& time = labels.timeline) {
      timeline = {{}, time->origin_months, time->lag_months, time->first_age};
      for (const Month start : time->origin_starts)
        std::get<0>(*timeline).push_back(start - Month(0, 1));
    }
    std::vector<double> cells;
    for (Index i = 0; i < triangle.origins(); ++i) {
      for (Index j = 0; j < triangle.lags(); ++j)
        cells.push_back(triangle(i, j).value_or(std::numeric_limits<double>::quiet_NaN()));
    }
    return {labels.origins,
            labels.lags,
            triangle.axes().ages(),
            timeline,
            labels.lag_months,
            std::string(name_of(experience.measure())),
            std::same_as<Basis, Cumulative>,
            cells,
            stored(triangle.remarks())};
  };
  return std::visit(plain, experience.as_given(experience.measure()));
}

Experience from_plain(const PlainTriangle& plain) {
  const auto& [origins, lags, ages, timeline, lag_months, measure, totals, cells, remarks] = plain;
  Labels labels{origins, lags, std::nullopt, lag_months};
  if (timeline) {
    labels.timeline = {{}, std::get<1>(*timeline), std::get<2>(*timeline), std::get<3>(*timeline)};
    for (const int start : std::get<0>(*timeline))
      labels.timeline->origin_starts.push_back(Month(0, 1) + start);
  }
  const Axes axes = Axes(labels, ages).with_measure(measure_named(measure));
  const auto cell = [&axes, &values = cells](Index i, Index j) {
    const double value = values.at((i * axes.lags()) + j);
    return std::isnan(value) ? std::nullopt : std::optional(value);
  };
  if (totals) return Triangle<Cumulative>(axes, cell, restored(remarks));
  return Triangle<Incremental>(axes, cell, restored(remarks));
}

/// The members of an Exposure, with its choices as numbers.
using PlainExposure = std::tuple<std::optional<int>, std::optional<double>, std::optional<int>,
                                 std::optional<double>, int>;

template <class To, class From>
std::optional<To> recast(const std::optional<From>& choice) {
  if (!choice) return std::nullopt;
  return static_cast<To>(*choice);
}

PlainExposure plain_exposure(const Experience& experience) {
  const Exposure& own = experience.axes().exposure();
  return {recast<int>(own.origins_are), own.policy_term, recast<int>(own.premium_is),
          own.least_ibnr, own.earned_ahead};
}

Experience with_plain_exposure(const Experience& experience, const PlainExposure& plain) {
  const auto& [origins_are, term, premium_is, least_ibnr, ahead] = plain;
  return experience.with_exposure(
      {recast<OriginsAre>(origins_are), term, recast<PremiumIs>(premium_is), least_ibnr, ahead});
}

Experience only(const Experience& experience, Measure measure) {
  return std::visit([](const auto& triangle) { return Experience(triangle); },
                    experience.as_given(measure));
}

Triangle<Cumulative> totals_of(const Experience& experience) {
  return experience.triangle(experience.measure());
}

/// The first past cell without a value, in any measure.
std::optional<std::string> first_unknown(const Experience& experience) {
  for (const Measure measure : experience.measures()) {
    const auto find = [&](const auto& triangle) -> std::optional<std::string> {
      for (Index i = 0; i < triangle.origins(); ++i) {
        for (Index j = 0, end = std::min(triangle.lags(), triangle.axes().age(i)); j < end; ++j) {
          if (!triangle.observed(i, j)) return triangle.axes().cell_name(i, j);
        }
      }
      return std::nullopt;
    };
    if (auto found = std::visit(find, experience.as_given(measure))) return found;
  }
  return std::nullopt;
}

using NamedParts = std::vector<std::pair<std::string, Experience>>;

std::vector<BookSegment> segments_from(const NamedParts& parts) {
  std::vector<BookSegment> segments;
  for (const auto& [name, part] : parts) segments.push_back({name, part.alone()});
  return segments;
}

template <class Data>
void bind_reshaping(nb::class_<Data>& data) {
  data.def("with_measure",
           [](const Data& own, std::string_view measure) {
             return own.with_measure(measure_named(measure));
           })
      .def("cut_back", [](const Data& own, Index diagonals) { return cut_back(own, diagonals); })
      .def("reshaped",
           [](Data own, const DataSource& source) {
             const ReadOptions& options = source.read;
             if (options.valuation) own = as_at(own, *options.valuation);
             return options.grain || options.lag_grain
                        ? regrain(own, {options.grain, options.lag_grain, options.fiscal_start})
                        : own;
           })
      .def("remarks", [](const Data& own) -> Remarks { return own.remarks(); })
      .def("stored_remarks", [](const Data& own) { return stored(own.remarks()); });
}

}  // namespace

void bind_data(nb::module_& module) {
  nb::class_<OriginValues>(module, "OriginValues")
      .def("__init__",
           [](OriginValues* self, std::vector<double> values, Words origins, Words segments) {
             new (self)
                 OriginValues{std::move(values), std::move(origins), {}, std::move(segments)};
           })
      .def_ro("values", &OriginValues::values)
      .def_ro("origins", &OriginValues::origins)
      .def_ro("segments", &OriginValues::segments);
  nb::class_<Pattern>(module, "Pattern")
      .def("__init__", [](Pattern* self, std::vector<double> developed, Words lags) {
        new (self) Pattern{std::move(developed), std::move(lags)};
      });

  nb::class_<Experience> experience(module, "Experience");
  bind_reshaping(experience);
  experience.def_static("from_plain", from_plain)
      .def("to_plain", to_plain)
      .def("exposure", plain_exposure)
      .def("with_exposure", with_plain_exposure)
      .def("same_exposure",
           [](const Experience& own, const Experience& other) {
             return own.axes().exposure() == other.axes().exposure();
           })
      .def("measure", [](const Experience& own) { return name_of(own.measure()); })
      .def("measures",
           [](const Experience& own) {
             Words names;
             for (const Measure one : own.measures()) names.emplace_back(name_of(one));
             return names;
           })
      .def("premiums", &Experience::premiums)
      .def("group", &Experience::group)
      .def("with_premiums", &Experience::with_premiums)
      .def("with_group", &Experience::with_group)
      .def("only", [](const Experience& own,
                      std::string_view measure) { return only(own, measure_named(measure)); })
      .def("named",
           [](const Experience& own, std::string_view measure) {
             return std::visit(
                 [&](const auto& triangle) {
                   return Experience(triangle.with_measure(measure_named(measure)));
                 },
                 own.as_given(own.measure()));
           })
      .def("joined",
           [](const Experience& own, const Experience& more) {
             return own.with(more.measure(), more.as_given(more.measure()));
           })
      .def("on_basis",
           [](const Experience& own, bool totals) {
             return totals ? Experience(totals_of(own))
                           : Experience(on_basis<Incremental>(own.as_given(own.measure())));
           })
      .def("table",
           [](const Experience& own, bool wide) {
             return std::visit(
                 [&](const auto& triangle) {
                   return to_table(triangle,
                                   wide ? TriangleLayout::wide : TriangleLayout::long_form);
                 },
                 own.as_given(own.measure()));
           })
      .def("link_ratios", [](const Experience& own) { return link_ratio_table(totals_of(own)); })
      .def("average_factors",
           [](const Experience& own) { return average_factor_table(totals_of(own)); })
      .def("plot",
           [](const Experience& own) {
             return std::visit([](const auto& triangle) { return plot_triangle(triangle); },
                               own.as_given(own.measure()));
           })
      .def("plot_link_ratios",
           [](const Experience& own) { return plot_link_ratios(LinkRatios<>(totals_of(own))); });

  nb::class_<Book> book(module, "Book");
  bind_reshaping(book);
  book.def("__init__",
           [](Book* self, const NamedParts& parts, const StoredRemarks& remarks) {
             new (self) Book(segments_from(parts), restored(remarks));
           })
      .def_static("side_by_side",
                  [](const NamedParts& parts, const StoredRemarks& remarks) {
                    return Book::side_by_side(segments_from(parts), restored(remarks));
                  })
      .def("is_aligned", &Book::is_aligned)
      .def("names",
           [](const Book& own) {
             Words names;
             for (const auto& segment : own) names.push_back(segment.name);
             return names;
           })
      .def("segment", [](const Book& own, Index k) { return own[k].experience; })
      .def("alone", [](const Book& own) { return own[0].experience.alone(); })
      .def("sum", &Book::sum)
      .def("with_claim_free_origins",
           [](const Book& own, const OriginValues& premiums) {
             return with_claim_free_origins(own, premiums);
           })
      .def("first_unknown", [](const Book& own) -> std::optional<std::string> {
        for (const auto& [name, part] : own) {
          if (const auto cell = first_unknown(part))
            return own.size() > 1
                       ? std::string("segment '").append(name).append("', ").append(*cell)
                       : *cell;
        }
        return std::nullopt;
      });
}

}  // namespace bindings
