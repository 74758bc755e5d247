#pragma once

#include <runoff/core/detail/plain_number.hpp>
#include <runoff/io/detail/drawing/page.hpp>
#include <runoff/io/diagnostic_tables.hpp>
#include <runoff/io/experience_tables.hpp>
#include <runoff/io/heat_maps.hpp>
#include <runoff/io/plots.hpp>

namespace runoff::detail {

/// The sections that the report on one triangle and the review of a book have in common.
class Sections : public Page {
 public:
  /// `size` is that of the reserve, which sets the decimals of amounts in sentences.
  Sections(const std::string& title, double size, const Spelling& spelling = {})
      : Page(title, spelling), decimals_(std::abs(size) >= 1e4 ? 0 : 2) {}

  [[nodiscard]] std::string amount(double value) const { return grouped(value, decimals_); }

  void add_map(const HeatMap& map) {
    for (const auto& block : map.blocks()) picture(block.str());
  }

  void add_link_ratios(const std::string& heading, const LinkRatios<double>& ratios) {
    section(heading,
            "Each is an amount to date over the one before. Blue is above the step's average and "
            "orange below, so a stripe along a diagonal is a calendar effect. Struck ratios are "
            "left out.");
    add_map(link_ratio_map(ratios));
  }

  void add_factors(const std::string& heading, const Table& factors) {
    section(heading, "The usual averages of the link ratios, and then the factors that were used.");
    table(factors);
  }

  void add_residuals(const std::string& method, const Residuals& residuals) {
    section("Residuals", text("Of ", method,
                              ". They are standardised, so about 19 in 20 should lie within 2. "
                              "The line joins their means, and should stay near zero."));
    add(R"(<div class="pair">)");
    for (const auto against :
         {ResidualAxis::origin, ResidualAxis::lag, ResidualAxis::calendar, ResidualAxis::fitted})
      add(plot_residuals(residuals, against));
    add(plot_normal_quantiles(residuals) + "</div>\n");
  }

  void add_tests(const LinkRatios<double>& ratios) {
    section("Tests of chain ladder",
            "Mack's rank tests. A small p value speaks against the method's assumptions; a test "
            "without figures had too few link ratios.");
    table(rank_test_table(ratios));
  }

  void add_histogram(const Sample& sample) { add(histogram(sample, 440)); }

  /// Without the remarks that have been `shown` already.
  void add_notes(const std::string& heading, const Conventions& conventions, const Remarks& remarks,
                 const Remarks& shown) {
    std::vector<std::string> parts;
    for (const auto& [name, value] : conventions)
      parts.push_back(text(name, ": ", shortened(value)));
    element(R"(p class="note")",
            parts.empty() ? heading : text(heading, " (", listed(parts, "; ", parts.size()), ")"));
    list(remarks.other_than(shown));
  }

 private:
  /// An estimate at the start of a convention has ten digits, which no reader of a page wants.
  static std::string shortened(const std::string& value) {
    const std::size_t end = std::min(value.find_first_not_of("0123456789."), value.size());
    const bool long_decimal = end >= 10 && value.find('.') < end;
    const bool has_exponent = value.compare(end, 1, "e") == 0;
    if (!long_decimal || has_exponent) return value;
    const double figure = plain_number(std::string_view(value).substr(0, end)).value_or(0);
    if (figure <= 0) return value;
    const double unit = std::pow(10.0, std::floor(std::log10(figure)) - 4);
    return text(std::round(figure / unit) * unit, value.substr(end));
  }

  int decimals_;
};

}  // namespace runoff::detail
