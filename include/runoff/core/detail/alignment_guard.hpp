#pragma once

#include <runoff/core/detail/eigen.hpp>

// Eigen aligns and frees its storage according to the widest vectors that a file is compiled for.
// Files that disagree share inline functions all the same, and crash. This turns that into an error
// at link time: each alignment defines the same symbol in a section of its own, and the linker
// merges equal sections only. docs/installing.md has the remedies.
#define RUNOFF_ALIGNMENT \
  EIGEN_MAKESTRING(EIGEN_DEFAULT_ALIGN_BYTES) "_" EIGEN_MAKESTRING(EIGEN_MAX_STATIC_ALIGN_BYTES)
#define RUNOFF_GUARD "runoff_needs_one_alignment_so_give_every_file_the_same_march"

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
