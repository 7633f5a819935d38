// The boundary that no exception crosses.
#pragma once

#include <exception>
#include <new>

#include "engine_paths/result.hpp"

namespace engine_paths::io::detail {

/// Runs `work`, which returns a Result, and turns what it throws into that Result's Error.
template <class Work>
auto guarded(const Work& work) -> decltype(work()) {
    try {
        return work();
    } catch (const std::bad_alloc&) {
        return Error{ErrorCode::too_large, std::nullopt, "out of memory; use fewer points"};
    } catch (const std::exception& failure) {
        return Error{ErrorCode::bad_format, std::nullopt, failure.what()};
    }
}

}  // namespace engine_paths::io::detail
