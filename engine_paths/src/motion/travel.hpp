// Where a Motion is at each time, without regard to how it faces.
#pragma once

#include "engine_paths/path.hpp"
#include "motion/clock.hpp"
#include "motion/orders.hpp"
#include "motion/schedule.hpp"

namespace engine_paths::detail {

struct Travel {
    Path path;
    Schedule schedule;
    Clock clock;
    Steps<bool> reverse;

    /// 1, or -1 in reverse, for a distance in [0, length]. As in Path::sample, a loop's end is its
    /// start.
    double gear_at(double distance) const {
        if (reverse.edges.empty()) return reverse.values[0] ? -1.0 : 1.0;
        return reverse.at(path.closed() && distance >= path.length() ? 0.0 : distance) ? -1.0 : 1.0;
    }
    /// The tangent, turned round in reverse gear.
    glm::dvec3 nose_at(double distance) const {
        return gear_at(distance) * path.sample(distance).tangent;
    }

    glm::dvec3 position_at(double time) const {
        return path.sample(schedule.at(clock.pass_time(time).time).distance).position;
    }

    /// The times within the pass, increasing, at which a piece of the path or of the schedule
    /// starts; then the duration. Everything is smooth between them.
    std::vector<double> smooth_intervals() const;
};

/// Sorts, and removes repeats.
void make_increasing(std::vector<double>& values);

}  // namespace engine_paths::detail
