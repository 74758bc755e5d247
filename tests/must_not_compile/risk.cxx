#include <runoff/risk/simulate_portfolio.hpp>
#include <runoff/validation/review.hpp>

using namespace runoff;

struct Plain {
  const Forecast<>& forecast() const;
};

struct DrawNotConst : Plain {
  void draw(Stream&, DrawnFuture&);
};

struct DrawWithoutDefault : Plain {
  void draw(Stream&, DrawnFuture&, bool process) const;
};

/// The sampler would be passed over for the draw.
struct SamplerNotConst : Plain {
  void draw(Stream&, DrawnFuture&) const;
  Sampler sampler(const SimulationOptions&);
};

struct SamplerOfAnotherType : Plain {
  int sampler(const SimulationOptions&) const;
};

struct Ladder : Plain {
  Variance<> variance(const Weights<>&) const;
  const Projection<>& projection() const;
  double factor_se(Index) const;
};

struct SigmaNotConst : Ladder {
  double sigma(Index);
};

struct RatiosNotConst : Ladder {
  double sigma(Index) const;
  const LinkRatios<>& link_ratios();
};

struct ResidualsNotConst : Plain {
  Residuals standardised_residuals();
};

template <class F>
struct Giving {
  F fit(const Triangle<Cumulative>&) const { return {}; }
};

void mistakes(Review& review, const PortfolioFit<DrawWithoutDefault>& all) {
  // error: a fit's draw(stream, future) must be const
  review.add("own", Giving<DrawNotConst>{});
  // error: any third parameter needs a default
  simulate(all);
  // error: a fit's sampler(options) must be const
  simulate(SamplerNotConst{});
  // error: and return a Sampler
  simulate(elapsed_part(SamplerOfAnotherType{}));
  // error: a fit's sigma(step) and factor_se(step) must be const
  risk_margin(SigmaNotConst{});
  // error: a fit's link_ratios() must be const
  one_year_view(RatiosNotConst{});
  // error: a fit's standardised_residuals() must be const
  review.add("own", Giving<ResidualsNotConst>{});
}
