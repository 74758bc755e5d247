#pragma once

#include <filesystem>
#include <istream>
#include <runoff/core/measure.hpp>
#include <runoff/io/detail/reading/files.hpp>
#include <runoff/io/numbers.hpp>
#include <runoff/io/periods.hpp>
#include <runoff/rating/policies.hpp>

namespace runoff {

/// Reads these columns of a file, however it was saved. A model's or a tariff's `columns()` lists
/// them.
Policies read_policies(std::istream& in, const PolicyColumns& columns, const Dialect& dialect = {});

Policies read_policies(const std::filesystem::path& path, const PolicyColumns& columns,
                       const Dialect& dialect = {});

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/reading/read_policies.ipp>
#endif
