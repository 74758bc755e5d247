#pragma once

// What nearly every example includes, to be precompiled. No method is here, so that editing one
// rebuilds only the examples that use it.
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <functional>
#include <map>
#include <numeric>
#include <random>
#include <runoff/core/attempt.hpp>
#include <runoff/core/detail/eigen.hpp>
#include <runoff/core/portfolio.hpp>
#include <runoff/core/summary.hpp>
#include <runoff/numerics/samplers.hpp>
#include <set>
#include <sstream>
#include <variant>
