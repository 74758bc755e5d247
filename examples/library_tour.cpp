// The calls that docs/library.md describes.
#include <cmath>
#include <iostream>
#include <runoff/runoff.hpp>

using namespace runoff;

namespace {

void triangles() {
  const Triangle<Incremental> listed{{30, 22, 27}, {unknown, 33}, {37}};
  const auto dated = from_rows<Cumulative>({{5, 8}, {6}}, dated_labels({2023, 1}, 2, 2));
  const auto from_long = from_records<Cumulative>({{2023, 12, 5}, {2023, 24, 8}, {2024, 12, 6}});
  const auto from_eigen = from_matrix<Cumulative>(to_matrix(dated, NAN));
  std::cout << listed << incremental(dated) << from_long << from_eigen;
}

void columns() {
  const std::vector<double> origins{2023, 2023, 2024};
  const std::vector<double> lags{12, 24, 12};
  const std::vector<double> amounts{5, 8, 6};
  ColumnTable table({{"origin", origins}, {"lag", lags}, {"paid", amounts}});
  std::cout << read_triangle<Cumulative>(table);
}

void fits(const Triangle<Cumulative>& paid) {
  const auto fit = project(Mack{{.last_sigma = LastSigma::log_linear}}, paid);
  std::cout << summary(fit) << cash_flow(fit);

  const auto& forecast = fit.forecast();
  const auto next_two_years = forecast.weights(
      [&](Index origin, Index lag) { return forecast.period(origin, lag) <= 2 ? 1 : 0; });
  const auto due = evaluate(fit, next_two_years);
  if (due.se) std::cout << due.reserve << " +- " << *due.se << '\n';
}

void remarks(const Triangle<Cumulative>& paid) {
  for (const Remark& remark : summary(project(Mack{}, paid)).remarks) {
    if (remark.code == Code::thin_denominator) std::cout << "thin at " << remark.where.lag << '\n';
  }
}

void portfolios(const std::string& file) {
  const auto lines = read_portfolio<Cumulative>(file, {.value = "paid", .segment = "line"});
  std::cout << summary(project(Credibility{{.within = WithinVariance::own}}, lines));
  std::cout << to_table(backtest(Mack{}, lines));
}

void trends(const Triangle<Incremental>& paid) {
  const Glm straight{Gamma{}, {.structure = {.origin = Trend{}, .lag = Trend{}}}};
  const BreakSearch search = find_breaks(straight, paid);
  const auto broken = project(straight.with(search.structure), paid);
  std::cout << to_table(search) << nested_test(project(straight, paid), broken).p_value() << '\n';

  const std::string picture = plot_residuals(standardised_residuals(broken), ResidualAxis::lag);
  const std::string page = to_html(review(paid, {.simulation = {.replicates = 1000}}), "Motor");
  std::cout << picture.size() << " and " << page.size() << " bytes\n";
}

void tweedie() {
  const TweedieDistribution law(300, 50, 1.5);  // mean, dispersion, power
  std::cout << cdf(law, 0) << ' ' << logpdf(law, 900) << ' ' << quantile(complement(law, 0.005))
            << ' ' << law.compound().claims << '\n';
}

void risk(const Triangle<Cumulative>& paid) {
  const auto fit = project(Mack{}, paid);
  const Discount curve{.rates = {0.03, 0.032, 0.035}};
  const Sample present_value = simulate(fit, {.replicates = 20'000, .discount = curve}).total();
  std::cout << summary(discounted(fit, curve)) << to_table(one_year_view(fit))
            << "IFRS 17 at 75%: " << risk_adjustment(present_value, 0.75) << '\n'
            << "Solvency II: " << risk_margin(fit, {.discount = curve}).margin << '\n';
}

}  // namespace

int main() try {
  const auto paid = read_triangle<Cumulative>(RUNOFF_DATA "/paid.csv");
  triangles();
  columns();
  fits(paid);
  remarks(paid);
  risk(paid);
  portfolios(RUNOFF_DATA "/lines.csv");
  tweedie();
  trends(read_triangle<Incremental>(RUNOFF_DATA "/lognormal_incremental.csv"));
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
