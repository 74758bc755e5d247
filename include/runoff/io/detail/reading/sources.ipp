#pragma once

// The definitions of this folder, for compiled mode.
#include <runoff/io/detail/reading/claims/read_claim_book.ipp>
#include <runoff/io/detail/reading/currency_column.ipp>
#include <runoff/io/detail/reading/curves/read_curve.ipp>
#include <runoff/io/detail/reading/read.ipp>
#include <runoff/io/detail/reading/read_losses.ipp>
#include <runoff/io/detail/reading/read_policies.ipp>
#include <runoff/io/detail/reading/read_values.ipp>
#include <runoff/io/detail/reading/rows/column_table.ipp>
