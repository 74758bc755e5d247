// The yardstick for compile time.
#include <Eigen/Core>

int main() { return 0; }
