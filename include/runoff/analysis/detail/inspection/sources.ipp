#pragma once

// The definitions of this folder, for compiled mode.
#include <runoff/analysis/detail/inspection/claim_movements.ipp>
#include <runoff/analysis/detail/inspection/findings.ipp>
#include <runoff/analysis/detail/inspection/practice_ratios.ipp>
