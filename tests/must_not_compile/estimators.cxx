#include <runoff/estimators/project.hpp>

using namespace runoff;

struct NotConst {
  Forecast<> fit(const Triangle<Cumulative>&);
};

struct NotConstOnExperience {
  Forecast<> fit(const Experience&);
};

/// The form with premiums would be passed over.
struct HalfConst {
  Forecast<> fit(const Triangle<Cumulative>&) const;
  Forecast<> fit(const Triangle<Cumulative>&, const OriginValues&);
};

struct NoForecast {
  double fit(const Triangle<Cumulative>&) const;
};

struct OfAmounts {
  Forecast<> fit(const Triangle<Cumulative>&) const;
};

void mistakes(const Triangle<Cumulative>& paid, const Triangle<Average>& severities,
              const Experience& experience) {
  // error: an estimator's fit() must be const
  project(NotConst{}, paid);
  // error: an estimator's fit() must be const
  project(NotConstOnExperience{}, experience);
  // error: an estimator's fit() must be const
  project(HalfConst{}, paid);
  // error: has no fit() that takes these data
  project(NoForecast{}, experience);
  // error: has no fit() that takes these data
  project(OfAmounts{}, severities);
}
