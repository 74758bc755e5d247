#include <runoff/estimators/collective.hpp>
#include <runoff/estimators/rescheduled.hpp>

using namespace runoff;

struct Plain {
  const Forecast<>& forecast() const;
};

struct VarianceNotConst : Plain {
  Variance<double> variance(const Weights<double>&);
};

struct ResidualsNotConst : Plain {
  Triangle<Average> standardised_residuals();
};

struct Counts {
  Forecast<> fit(const Triangle<Incremental>&) const;
};

struct WeightedNotConst {
  Forecast<> fit(const Triangle<Average>&) const;
  Forecast<> fit(const Triangle<Average>&, const Triangle<Incremental>&);
};

// error: a fit's variance(sum) must be const
static_assert(sizeof(RescheduledFit<VarianceNotConst>) > 0);

// error: a fit's variance(sum) must be const
static_assert(sizeof(CollectiveFit<VarianceNotConst, Plain>) > 0);

// error: a fit's standardised_residuals() must be const
static_assert(sizeof(RescheduledFit<ResidualsNotConst>) > 0);

void weighted(const Triangle<Incremental>& counts) {
  // error: an estimator's fit() must be const
  (void)Collective{Counts{}, WeightedNotConst{}}.fit(counts, counts);
}
