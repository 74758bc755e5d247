#include <cmath>
#include <runoff/core/summary.hpp>
#include <runoff/estimators/mack.hpp>

int main() try {
  const runoff::Triangle<runoff::Cumulative> paid{{100, 150}, {200}};
  return std::abs(total(runoff::Mack{}.fit(paid)).reserve - 100) < 1e-9 ? 0 : 1;
} catch (const runoff::Error&) {
  return 1;
}
