#include <numbers>

#include "support/checks.hpp"

namespace {

Values values_of(std::initializer_list<double> list) {
  return Eigen::Map<const Values>(list.begin(), std::ssize(list));
}

DenseDesign line_design(const Values& x) {
  Matrix<> matrix = Matrix<>::Ones(x.size(), 2);
  matrix.col(1) = x;
  return DenseDesign(matrix);
}

}  // namespace

TEST_CASE("columns in large units are scaled inside the solver", "[regression]") {
  auto design = line_design(values_of({1000, 2000, 3000}));
  const auto fit = regress(design, {values_of({2, 4, 8})}, Poisson{});
  CHECK(fit.estimates[0] == within(0, 1e-10));
  CHECK(fit.estimates[1] == close_to(std::numbers::ln2 / 1000, 1e-10));
  CHECK(fit.convergence.converged);
}

TEST_CASE("exposure as an offset and as a weight differ", "[regression]") {
  DenseDesign design(Matrix<>::Ones(3, 1));
  const Values losses = values_of({0, 300, 100});
  const Values exposure = values_of({1, 0.25, 1});
  CHECK(std::exp(regress(design, {.response = losses, .offsets = exposure.log()}, Tweedie{1.5})
                     .estimates[0]) == close_to(280, 1e-9));
  CHECK(std::exp(regress(design, {losses / exposure, exposure}, Tweedie{1.5}).estimates[0]) ==
        close_to(400 / 2.25, 1e-9));
}

TEST_CASE("each family and link agrees with R", "[regression]") {
  // R 4.2 glm, run to convergence, on these weights: slope, its error, dispersion and deviance.
  // It never settles under the Poisson identity link, so that row solves the score equations with
  // uniroot.
  struct Case {
    Family family;
    Link link;
    std::array<double, 4> expected;
  };
  const std::vector<Case> cases{
      {Poisson{}, Link::log(), {0.433112799, 0.0480386423, 1, 7.56051967}},
      {OverdispersedPoisson{}, Link::identity(), {3.01823761, 0.850782465, 5.25232457, 28.9605052}},
      {Gamma{}, Link::inverse(), {-0.0354566445, 0.0069636287, 0.254949367, 1.63725769}},
      {Gamma{}, Link::identity(), {2.38371836, 0.776708042, 0.511918777, 2.79129314}},
      {Gamma{}, Link::log(), {0.398050616, 0.0603877462, 0.184765114, 1.08823733}},
      {Tweedie{1.5}, Link::power(0.5), {0.555881002, 0.109620995, 0.884552578, 4.9307839}},
      {Tweedie{3}, Link::log(), {0.366721586, 0.0790061981, 0.0383750948, 0.253899424}},
      {Normal{}, Link::identity(), {4.50657895, 1.13651197, 65.4440789, 392.664474}},
  };
  auto design = line_design(Values::LinSpaced(8, 1, 8));
  for (const auto& one : cases) {
    INFO(one.family.name() << ", " << one.link.name());
    const auto fit = regress(
        design, {values_of({3, 2, 7, 6, 14, 11, 25, 41}), values_of({1, 2, 1, 3, 1, 2, 1, 1})},
        one.family, one.link);
    const std::array found{fit.estimates[1], given(fit.se(1)), given(fit.dispersion),
                           given(fit.deviance())};
    for (std::size_t k = 0; k < 4; ++k) CHECK(found.at(k) == close_to(one.expected.at(k), 1e-6));
  }
}

TEST_CASE("the two-way and coded designs equal their dummy matrix", "[regression]") {
  Stream stream(5);
  std::vector<TwoWayDesign::Levels> levels;
  Matrix<> dummies = Matrix<>::Zero(40, 4 + 6 - 1);
  Observations data{Values(40), Values(40)};
  for (int k = 0; k < 40; ++k) {
    const auto [a, b] = levels.emplace_back(TwoWayDesign::Levels{k % 4, k / 3 % 6});
    dummies(k, 0) = dummies(k, a) = 1;
    if (b > 0) dummies(k, 3 + b) = 1;
    data.response[k] = draw_gamma(stream, 2 + a + b);
    data.weights[k] = 1 + draw_uniform(stream);
  }
  TwoWayDesign sparse(levels, 4, 6);
  DenseDesign dense(dummies);
  const auto a = regress(sparse, data, Tweedie{1.4});
  const auto b = regress(dense, data, Tweedie{1.4});
  CHECK(a.estimates.isApprox(b.estimates, 1e-10));
  CHECK(a.unscaled_covariance.isApprox(b.unscaled_covariance, 1e-10));
  CodedDesign coded(40, 9);
  coded.add_factor([&](Index k) { return levels[k].first; });
  coded.add_factor([&](Index k) { return levels[k].second > 1 ? 3 + levels[k].second : 0; });
  coded.add_numeric([](Index /*row*/) { return 4; }, dummies.col(4));
  CHECK(regress(coded, data, Tweedie{1.4})
            .unscaled_covariance.isApprox(b.unscaled_covariance, 1e-10));
  CHECK((sparse.spreads() * a.information).sum() == close_to(9));  // The trace of the hat matrix.
}

TEST_CASE("a large two-way table gives the coded design's fit", "[regression]") {
  // Conjugate gradients solve the triangle. On a narrow band they give up, for the factorisation.
  const bool band = GENERATE(false, true);
  const int size = band ? 60 : 49;
  std::vector<TwoWayDesign::Levels> levels;
  for (int a = 0; a < size; ++a) {
    for (int b = 0; b < size; ++b) {
      if (band ? std::abs(a - b) <= 1 : a + b < size) levels.push_back({a, b});
    }
  }
  Stream stream(6);
  const Observations data{Values::NullaryExpr(std::ssize(levels), [&](Index k) {
    return draw_gamma(stream, 5) * std::exp(-0.3 * levels[k].second);
  })};
  TwoWayDesign table(levels, size, size);
  CodedDesign coded(table.rows(), table.columns());
  coded.add_factor([&](Index k) { return levels[k].first; });
  coded.add_factor([&](Index k) { return levels[k].second > 0 ? size + levels[k].second - 1 : 0; });
  const auto a = regress(table, data, Tweedie{1.4});
  const auto b = regress(coded, data, Tweedie{1.4});
  CHECK(a.estimates.isApprox(b.estimates, 1e-9));
  CHECK(a.unscaled_covariance.isApprox(b.unscaled_covariance, 1e-8));
  CHECK((table.spreads() * a.information).sum() == close_to((2 * size) - 1, 1e-8));
}

TEST_CASE("factors that share a code give the dummy matrix's fit", "[regression]") {
  constexpr Index rows = 3001;  // Enough for the first two factors to share, and not the others.
  Stream stream(5);
  const auto pick = [&](Index from, Index count) {
    std::vector<Index> columns(rows);
    for (Index& column : columns) {
      const auto level = static_cast<Index>(stream() % (count + 1));
      column = level == 0 ? 0 : from + level - 1;
    }
    return columns;
  };
  const std::array terms{pick(1, 2), pick(3, 2), pick(5, 3), pick(8, 4), pick(12, 4), pick(16, 4)};
  const Values slopes = Values::NullaryExpr(rows, [&] { return draw_normal(stream); });
  CodedDesign coded(rows, 20);
  Matrix<> dummies = Matrix<>::Zero(rows, 20);
  for (std::size_t t = 0; t < terms.size(); ++t) {
    coded.add_numeric([&](Index k) { return terms[t][k]; }, t == 1 ? slopes : Values());
    for (Index k = 0; k < rows; ++k) dummies(k, terms[t][k]) = t == 1 ? slopes[k] : 1;
  }
  dummies.col(0).setOnes();
  DenseDesign dense(dummies);
  const Observations data{Values::NullaryExpr(rows, [&] { return draw_gamma(stream, 2); })};
  const auto a = regress(coded, data, Tweedie{1.4});
  const auto b = regress(dense, data, Tweedie{1.4});
  CHECK(a.estimates.isApprox(b.estimates, 1e-10));
  CHECK(a.unscaled_covariance.isApprox(b.unscaled_covariance, 1e-10));
}

TEST_CASE("steps are halved from a poor start, and a fit with no optimum is refused",
          "[regression]") {
  auto design = line_design(values_of({0, 1, 2, 3}));
  const Observations data{values_of({1, 3, 6, 20})};
  const auto far = regress(design, data, Gamma{}, Link::log(), {}, {}, Vector<>::Constant(2, 4));
  CHECK(far.convergence.halvings > 0);
  CHECK(far.estimates.isApprox(regress(design, data, Gamma{}).estimates, 1e-9));
  CHECK_REFUSED(FitError, regress(design, {values_of({0, 0, 0, 5})}, Poisson{}),
                "did not converge");
  CHECK_REFUSED(InputError, regress(design, {values_of({1, 0, 1, 5})}, Gamma{}), "row 2");
}

TEST_CASE("a narrow two-way table of any width gives the dummy matrix's fit", "[regression]") {
  Stream stream(2);
  for (const int width : {2, 4, 5, 9, 32, 33}) {
    std::vector<TwoWayDesign::Levels> levels;
    for (int k = 0; k < 5 * width; ++k) {
      if (k < 2 * width || k % width == 0 || stream() % 3 > 0)
        levels.push_back({k / width, k % width});
    }
    const Index rows = std::ssize(levels);
    Matrix<> dummies = Matrix<>::Zero(rows, 5 + width - 1);
    Observations data{Values(rows)};
    for (Index k = 0; k < rows; ++k) {
      const auto [a, b] = levels[k];
      dummies(k, 0) = dummies(k, a) = 1;
      if (b > 0) dummies(k, 4 + b) = 1;
      data.response[k] = std::exp(-0.3 * b) * draw_gamma(stream, 5);
    }
    TwoWayDesign two_way(levels, 5, width);
    DenseDesign dense(dummies);
    const auto found = regress(two_way, data, Tweedie{1.4});
    const auto expected = regress(dense, data, Tweedie{1.4});
    INFO(width);
    CHECK((found.estimates - expected.estimates).norm() < 1e-8);
    CHECK(found.unscaled_covariance.isApprox(expected.unscaled_covariance, 1e-8));
  }
  TwoWayDesign apart({{0, 0}, {0, 1}, {0, 0}, {1, 2}, {1, 2}}, 2, 3);
  CHECK_REFUSED(FitError, regress(apart, {values_of({1, 2, 3, 4, 5})}, Gamma{}), "not independent");
}

TEST_CASE("a quadratic form is the same whatever the pattern of zeros", "[regression]") {
  Stream stream(3);
  const Matrix<> half = Matrix<>::NullaryExpr(29, 29, [&] { return draw_normal(stream); });
  const Matrix<> symmetric = half + half.transpose();
  for (const unsigned zeros : {0U, 2U, 5U, 9U}) {
    std::vector<double> x(29);
    for (double& value : x) value = stream() % 10 < zeros ? 0 : draw_normal(stream);
    const Eigen::Map<const Vector<>> column(x.data(), 29);
    CHECK(detail::quadratic_form(symmetric, x) == within(column.dot(symmetric * column), 1e-11));
  }
}
