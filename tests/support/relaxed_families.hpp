// Families of random routes and rooms for the relaxed curve. The tests run a few of each;
// epaths-stress runs the full counts.
#pragma once

#include <span>
#include <string>

#include "support/rooms.hpp"

namespace testing {

struct RoomOutcome {
    /// Empty if the fit passed its checks, or was refused where a refusal may be right.
    std::string fault;
    /// Then, its reason in a word or two.
    std::string refusal;
};

struct RoomFamily {
    const char* name;
    int full_count;
    RoomOutcome (*run)(Random& random);
};

std::span<const RoomFamily> room_families();

/// The kind of an error from fit_relaxed, in a word or two.
std::string refusal_reason(const engine_paths::Error& error);

}  // namespace testing
