// The one macro through which the library reports a broken invariant. See docs/integration.md.
#pragma once

// An engine that has its own assertions defines ENGINE_PATHS_ASSERT in a header, and names that
// header with the CMake option ENGINE_PATHS_ASSERT_HEADER.
#ifdef ENGINE_PATHS_ASSERT_HEADER
#include ENGINE_PATHS_ASSERT_HEADER
#endif

namespace engine_paths::detail {

/// Writes one line to stderr and aborts: the only printing that the library does.
[[noreturn]] void assertion_failed(const char* condition, const char* message, const char* file,
                                   int line);

}  // namespace engine_paths::detail

/// `condition` has no side effects; `message` is a C string that says what should hold. Bad data
/// never fails one: it gets an Error. With NDEBUG, neither is evaluated.
#ifndef ENGINE_PATHS_ASSERT
#ifdef NDEBUG
#define ENGINE_PATHS_ASSERT(condition, message) static_cast<void>(sizeof(!(condition)))
#else
#define ENGINE_PATHS_ASSERT(condition, message) \
    ((condition)                                \
         ? static_cast<void>(0)                 \
         : ::engine_paths::detail::assertion_failed(#condition, message, __FILE__, __LINE__))
#endif
#endif
