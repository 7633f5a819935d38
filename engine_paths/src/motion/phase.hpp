// The fastest motion is a chain of phases, each with constant jerk.
#pragma once

#include <optional>
#include <vector>

#include "motion/schedule.hpp"
#include "numerics/vector.hpp"

namespace engine_paths::detail {

/// The limits of Fastest, checked. Any may be `unlimited`.
struct Limits {
    double speed;
    double accel;
    double brake;
    double lateral;
    double jerk;
    double climb_rate;
    double descent_rate;
    double total;
    /// Unset: as fast as the limits allow, and on a closed path the same at both ends.
    std::optional<double> start_speed;
    std::optional<double> end_speed;
};

/// The most acceleration and braking allowed on a stretch. Under a friction circle it varies.
struct Grip {
    double accel;
    double brake;

    bool operator==(const Grip&) const = default;
};

/// Both ends are kept, so that rounding never moves a stop.
struct Phase {
    Progress from;
    Progress to;
    double duration;
    double jerk;
    /// Holds throughout, at the phase's speed or any lower one.
    Grip grip;
};

inline Progress after(const Progress& from, double jerk, double time) {
    return {from.distance + time * (from.speed + time * (0.5 * from.accel + time * jerk / 6.0)),
            from.speed + time * (from.accel + 0.5 * time * jerk), from.accel + time * jerk};
}

/// A state within a phase, and the time since the phase began.
struct Moment {
    double time;
    Progress state;
};

inline Moment start_of(const Phase& phase) {
    return {0.0, phase.from};
}

inline Moment end_of(const Phase& phase) {
    return {phase.duration, phase.to};
}

inline Moment moment_of(const Phase& phase, double time) {
    return {time, after(phase.from, phase.jerk, time)};
}

inline Phase part_of(const Phase& phase, const Moment& from, const Moment& to) {
    return {from.state, to.state, to.time - from.time, phase.jerk, phase.grip};
}

}  // namespace engine_paths::detail
