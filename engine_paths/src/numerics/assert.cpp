#include "engine_paths/assert.hpp"

#include <cstdio>
#include <cstdlib>

#include "engine_paths/result.hpp"

namespace engine_paths::detail {

void assertion_failed(const char* condition, const char* message, const char* file, int line) {
    std::fprintf(stderr, "engine_paths: %s:%d: %s (%s)\n", file, line, message, condition);
    std::abort();
}

void failed_result_was_used(const Error& error, GlmOrder, GlmPadding) {
    const std::string message = "a failed Result was used: " + error.message;
    // An engine's own macro hears of it first. That may be compiled out, or return.
    ENGINE_PATHS_ASSERT(false, message.c_str());
    std::fprintf(stderr, "engine_paths: %s\n", message.c_str());
    std::abort();
}

bool library_must_be_built_like_its_caller(GlmOrder, GlmPadding) {
    return true;
}

}  // namespace engine_paths::detail
