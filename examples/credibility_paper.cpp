// The credibility paper's simulation study, at its sizes. An argument divides the replicates by
// that much.
#include <array>
#include <iostream>
#include <runoff/io/progress.hpp>
#include <runoff/io/table.hpp>
#include <runoff/validation/predictor_study.hpp>
#include <string>
#include <vector>

using namespace runoff;

namespace {

constexpr const char* assumptions =
    R"(The paper prints the factors of its six segments (Table 1) but not their triangles. Assumed here:
  - 21 origins, with first cells of mean 2000, 1500, 1000, 700, 400 and 200, each varying by 30%;
  - a variance function b F^2 at each step, with b set so that half of the variance of Table 1's
    factors is noise. The prior keeps all of that variance, as in the paper;
  - priors that start and end one standard deviation beyond Table 1's least and greatest factor.
Its results are plots, so there are no printed figures to set beside these.
Each figure is a root mean squared error over the mean reserve; +- is the largest Monte Carlo error.
)";

StudyModel paper_model() {
  const Matrix<> table_1{{2.27, 1.23, 0.98, 1.02, 1.01, 0.98, 0.96, 1.00, 0.99, 1.00},
                         {2.13, 1.09, 1.03, 1.00, 0.99, 1.00, 1.01, 0.99, 1.00, 0.99},
                         {2.18, 1.13, 1.03, 1.04, 1.00, 1.00, 0.99, 1.00, 1.00, 1.00},
                         {2.10, 1.07, 1.05, 1.01, 1.00, 1.01, 0.99, 0.99, 1.00, 1.00},
                         {1.93, 1.11, 1.01, 0.99, 1.00, 0.99, 0.99, 0.99, 1.00, 1.00},
                         {2.99, 1.19, 1.14, 1.00, 1.00, 0.97, 0.99, 1.00, 1.00, 1.00}};
  Eigen::ArrayXd amounts{{2000, 1500, 1000, 700, 400, 200}};
  StudyModel model{.origins = 21};
  for (const double mean : amounts) model.first_column.push_back({mean, 0.09 * mean * mean});
  for (Index j = 0; j < table_1.cols(); ++j) {
    const std::vector<double> factors(table_1.col(j).begin(), table_1.col(j).end());
    const double noise_per_unit =
        amounts.inverse().mean() / static_cast<double>(model.origins - 1 - j);
    model.steps.push_back(
        calibrate_step(factors, std::pow(Sample(factors).deviation(), 2) / 2 / noise_per_unit));
    amounts *= table_1.col(j).array();
  }
  return model;
}

struct Rows {
  std::vector<std::string> labels;
  std::vector<std::array<MonteCarloEstimate, 4>> figures;

  template <class Pick>
  void add(const std::string& label, const StudyResult& result, const Pick& pick) {
    if (!pick(result.classical)) return;
    labels.push_back(label);
    figures.push_back(
        {*pick(result.classical), *pick(result.blp), *pick(result.blup), *pick(result.eblup)});
  }

  void print(const std::string& title) const {
    Table table(title, labels);
    const std::array names{"classical", "BLP", "BLUP", "EBLUP"};
    for (std::size_t p = 0; p < 4; ++p)
      table.add(
          names.at(p), [&](std::size_t k) { return figures[k].at(p).value; }, NumberStyle::factor);
    const auto largest = [&](std::size_t k) {
      return std::max(
          {figures[k][0].error, figures[k][1].error, figures[k][2].error, figures[k][3].error});
    };
    std::cout << '\n' << table.add("+-", largest, NumberStyle::factor);
  }
};

}  // namespace

int main(int count, char** arguments) try {
  const int divisor = count > 1 ? std::max(1, std::stoi(arguments[1])) : 1;
  const StudyModel model = paper_model();
  const auto run = [&](const StudyPrior& prior, int replicates) {
    return study_predictors(model, {.prior = prior,
                                    .replicates = replicates / divisor,
                                    .progress = progress_bar(std::cerr, "simulating")});
  };
  std::cout << assumptions;

  for (const auto law : {StudyPrior::Law::shifted_gamma, StudyPrior::Law::beta}) {
    const StudyResult result = run({law}, 50'000);
    Rows rows;
    rows.add("portfolio", result, [](const auto& errors) { return errors.portfolio; });
    for (std::size_t k = 0; k < 6; ++k)
      rows.add("segment " + std::to_string(k + 1), result,
               [&](const auto& errors) { return errors.segments[k]; });
    for (std::size_t i = 0; i < 21; ++i)
      rows.add("origin " + std::to_string(i + 1), result,
               [&](const auto& errors) { return errors.origins[i]; });
    rows.print(law == StudyPrior::Law::beta ? "beta prior" : "gamma prior");
  }

  Rows mixtures;
  for (int tenths = 0; tenths <= 10; ++tenths) {
    mixtures.add(std::to_string(10 * tenths) + "% beta",
                 run({StudyPrior::Law::beta, 1 - (tenths / 10.0)}, 10'000),
                 [](const auto& errors) { return errors.segments[5]; });
  }
  mixtures.print("segment 6, beta or uniform");
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
