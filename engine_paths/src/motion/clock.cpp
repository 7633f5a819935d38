#include "motion/clock.hpp"

#include <algorithm>
#include <cmath>

#include "engine_paths/assert.hpp"

namespace engine_paths::detail {

PassTime Clock::pass_time(double time) const {
    // Compared in the caller's time, so that end_time() is the end in spite of rounding.
    if (time >= start_time && time < end_time()) return {std::min(time - start_time, duration)};
    if (time == end_time()) return {duration};
    if (playback == Playback::once) return {time > start_time ? duration : 0.0, 0.0};

    double since = std::fmod(time - start_time, period());
    if (std::isnan(since)) return {};
    if (since < 0.0) since += period();
    return since <= duration ? PassTime{since} : PassTime{period() - since, -1.0};
}

Arrivals::Arrivals(const Clock& clock, std::span<const double> times) : clock_(clock) {
    ENGINE_PATHS_ASSERT(std::is_sorted(times.begin(), times.end()), "arrival times never decrease");
    ENGINE_PATHS_ASSERT(clock.duration > 0.0, "a pass takes time");
    cycle_.reserve(times.size());
    for (std::size_t i = 0; i < times.size(); ++i) cycle_.push_back({i, times[i]});
    if (clock.playback != Playback::ping_pong) return;
    for (std::size_t i = times.size(); i-- > 0;) {
        const bool turns_here = times[i] <= 0.0 || times[i] >= clock.duration;
        if (!turns_here) cycle_.push_back({i, clock.period() - times[i]});
    }
}

double Arrivals::time_of(long long lap, const WaypointEvent& event) const {
    return clock_.start_time + (static_cast<double>(lap) * clock_.period() + event.time);
}

long long Arrivals::first_after(double time) const {
    const auto reached_in = [&](long long lap) {
        const auto is_reached = [&](const WaypointEvent& e) { return time_of(lap, e) <= time; };
        return std::partition_point(cycle_.begin(), cycle_.end(), is_reached) - cycle_.begin();
    };
    if (clock_.playback == Playback::once) return reached_in(0);

    const auto per_lap = static_cast<long long>(cycle_.size());
    const double most_laps = 1e18 / static_cast<double>(per_lap);
    const double laps = std::floor((time - clock_.start_time) / clock_.period());
    const auto lap = static_cast<long long>(std::clamp(laps, -most_laps, most_laps));
    // Rounding may put the time in the lap to either side.
    return (lap - 1) * per_lap + reached_in(lap - 1) + reached_in(lap) + reached_in(lap + 1);
}

std::size_t Arrivals::between(double from, double to, std::span<WaypointEvent> events) const {
    if (!(from < to) || cycle_.empty()) return 0;
    const long long first = first_after(from);
    const auto count = static_cast<std::size_t>(std::max(first_after(to) - first, 0LL));
    const auto per_lap = static_cast<long long>(cycle_.size());
    for (std::size_t i = 0; i < std::min(count, events.size()); ++i) {
        const long long number = first + static_cast<long long>(i);
        const long long index = (number % per_lap + per_lap) % per_lap;
        const WaypointEvent& event = cycle_[static_cast<std::size_t>(index)];
        events[i] = {event.waypoint, time_of((number - index) / per_lap, event)};
    }
    return count;
}

}  // namespace engine_paths::detail
