#pragma once

/// Marks a definition in an .ipp file. Header-only, each header includes its .ipp and the
/// definitions are inline. With RUNOFF_COMPILED, only <runoff/src.hpp> includes them.
#ifdef RUNOFF_COMPILED
#define RUNOFF_INLINE
#else
#define RUNOFF_INLINE inline
#endif
