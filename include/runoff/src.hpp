#pragma once

// Compiled mode without CMake. Include this first in one source file of your program, and define
// RUNOFF_COMPILED for all the others. They then see declarations only, and compile sooner.

#if defined(RUNOFF_INLINE) && !defined(RUNOFF_COMPILED)
#error "include <runoff/src.hpp> before any other header of runoff, or define RUNOFF_COMPILED"
#endif
#ifndef RUNOFF_COMPILED
#define RUNOFF_COMPILED
#endif

#include <runoff/accounts/detail/sources.ipp>
#include <runoff/analysis/detail/audit/book.ipp>
#include <runoff/analysis/detail/development/method.ipp>
#include <runoff/analysis/detail/review/sources.ipp>
#include <runoff/analysis/detail/sources.ipp>
#include <runoff/core/detail/sources.ipp>
#include <runoff/estimators/detail/sources.ipp>
#include <runoff/io/detail/reading/sources.ipp>
#include <runoff/io/detail/sources.ipp>
#include <runoff/numerics/detail/sources.ipp>
#include <runoff/rating/detail/sources.ipp>
#include <runoff/regression/detail/sources.ipp>
#include <runoff/reinsurance/detail/sources.ipp>
#include <runoff/risk/detail/sources.ipp>
#include <runoff/validation/detail/sources.ipp>
