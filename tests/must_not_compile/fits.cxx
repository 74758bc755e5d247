#include <runoff/core/concepts.hpp>
#include <runoff/core/distribution.hpp>

using namespace runoff;

struct Plain {
  const Forecast<>& forecast() const;
};

struct NotConst : Plain {
  std::string method();
  Conventions conventions();
  NamedTables details();
  Remarks remarks();
  Notes notes();
  Variance<double> variance(const Weights<double>&);
  double unreported(const Weights<double>&);
  AnyDistribution distribution(const Weights<double>&);
};

struct CellNotConst : Plain {
  double cell_variance(Index, Index);
};

struct BareVariance : Plain {
  double variance(const Weights<double>&) const;
};

void mistakes(const NotConst& fit, const CellNotConst& by_cell, const BareVariance& bare,
              const Weights<double>& sum) {
  // error: method() must be const
  method_of(fit);
  // error: conventions() must be const
  conventions_of(fit);
  // error: details() must be const
  details_of(fit);
  // error: remarks() must be const
  // error: notes() must be const
  remarks_of(fit);
  // error: variance(sum) must be const
  variance_of(fit, sum);
  // error: unreported(sum) must be const
  unreported_of(fit, sum);
  // error: distribution(sum) must be const
  distribution_of(fit, sum);
  // error: cell_variance(origin, lag) must be const
  cell_variance_of(by_cell, 0, 0);
  // error: variance(sum) must be const and return a Variance
  variance_of(bare, sum);
}
