// The smallest use of Mack's model, whose compile time is measured.
#include <runoff/estimators/mack.hpp>

int main() {
  const runoff::Triangle<runoff::Cumulative> paid{
      {1000, 1500, 1650, 1700}, {1100, 1760, 1900}, {1200, 1740}, {1300}};
  const auto fit = runoff::Mack{}.fit(paid);
  return fit.variance(fit.forecast().total_weights()) ? 0 : 1;
}
