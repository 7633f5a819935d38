// Families of random inputs for the fitters, with the independent checks that each must pass.
// The tests run a few of each; epaths-stress runs the full counts.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "engine_paths/fit.hpp"
#include "support/shapes.hpp"

namespace testing {

struct WalkOutcome {
    /// Empty if the fit passed.
    std::string fault;
    bool has_added_knots = false;
    double energy = 0.0;
    double length = 0.0;
};

struct WalkFamily {
    const char* name;
    int full_count;
    WalkOutcome (*run)(Random& random);
};

std::span<const WalkFamily> walk_families();

/// Times the waypoints, for unit speed, so that each leg is from `least` to `most` chords long.
/// A closed walk gets a closing waypoint.
Waypoints with_times(Waypoints waypoints, Random& random, double least, double most,
                     bool closed = false);

/// Times a lap so that each leg is `slack` longer than its clothoid, at unit speed.
Waypoints timed_lap(Waypoints waypoints, double slack);

/// Every check that applies to a fit of these waypoints, their controls included.
std::string audit_fit(const engine_paths::Fit& fit, const Waypoints& waypoints);

}  // namespace testing
