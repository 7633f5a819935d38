// From the caller's time to a time within the pass, by the playback mode.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine_paths/motion.hpp"

namespace engine_paths::detail {

struct PassTime {
    /// In [0, duration].
    double time = 0.0;
    /// d time / d the caller's time: 1, -1 on the way back, or 0 when standing at an end.
    double rate = 1.0;
};

struct Clock {
    double start_time = 0.0;
    double duration = 0.0;
    Playback playback = Playback::once;

    double end_time() const { return start_time + duration; }
    /// The time after which everything repeats, if it does.
    double period() const { return playback == Playback::ping_pong ? 2.0 * duration : duration; }
    PassTime pass_time(double time) const;
};

/// The times at which waypoints are reached, over all laps.
class Arrivals {
public:
    /// With no waypoints.
    Arrivals() = default;
    /// `times` are within the pass, one for each waypoint, and never decrease.
    Arrivals(const Clock& clock, std::span<const double> times);

    /// As given, for a waypoint of the pass.
    double time_in_pass(std::size_t waypoint) const { return cycle_[waypoint].time; }
    std::size_t memory_size() const { return cycle_.size() * sizeof(WaypointEvent); }

    /// As Motion::waypoints_passed.
    std::size_t between(double from, double to, std::span<WaypointEvent> events) const;

private:
    double time_of(long long lap, const WaypointEvent& event) const;
    /// Events are numbered over all laps. This is the number of the first one after `time`.
    long long first_after(double time) const;

    Clock clock_;
    /// One period's events, timed from its start.
    std::vector<WaypointEvent> cycle_;
};

}  // namespace engine_paths::detail
