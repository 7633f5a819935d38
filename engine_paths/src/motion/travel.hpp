// Where a Motion is at each time, without regard to how it faces.
#pragma once

#include "engine_paths/path.hpp"
#include "motion/clock.hpp"
#include "motion/schedule.hpp"

namespace engine_paths::detail {

struct Travel {
    Path path;
    Schedule schedule;
    Clock clock;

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
