#include <runoff/core/dense.hpp>

int main() { return 0; }
