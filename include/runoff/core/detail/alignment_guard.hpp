#pragma once

#include <runoff/core/detail/eigen.hpp>

// Eigen aligns and frees its storage according to the widest vectors that a file is compiled for.
// Files that disagree share inline functions all the same, and crash. This turns that into an error
// at link time: each alignment defines the same symbol in a section of its own, and the linker
// merges equal sections only. The remedy is one -march, or EIGEN_MAX_ALIGN_BYTES=64, in every file.
#define RUNOFF_ALIGNMENT \
  EIGEN_MAKESTRING(EIGEN_DEFAULT_ALIGN_BYTES) "_" EIGEN_MAKESTRING(EIGEN_MAX_STATIC_ALIGN_BYTES)
#define RUNOFF_GUARD "runoff_needs_one_alignment_so_use_one_march_or_EIGEN_MAX_ALIGN_BYTES_64"

#if defined(__ELF__) && defined(__GNUC__)
// clang-format off
__asm__(".ifndef runoff_alignment_" RUNOFF_ALIGNMENT "\n"
        ".pushsection .rodata.runoff_alignment_" RUNOFF_ALIGNMENT ",\"aG\",%progbits,"
            "runoff_alignment_" RUNOFF_ALIGNMENT ",comdat\n"
        ".globl " RUNOFF_GUARD "\n"
        ".hidden " RUNOFF_GUARD "\n"
        "runoff_alignment_" RUNOFF_ALIGNMENT ":\n"
        RUNOFF_GUARD ":\n"
        ".byte 0\n"
        ".popsection\n"
        ".endif");
// clang-format on
#elif defined(_MSC_VER)
#pragma detect_mismatch(RUNOFF_GUARD, RUNOFF_ALIGNMENT)
#endif

#undef RUNOFF_GUARD
#undef RUNOFF_ALIGNMENT
