// Including the header is enough to record this unit's alignment.
#include <runoff/core/dense.hpp>
