// The fastest motion. Without a jerk limit, speed² is at each distance the least of the cap, of
// full acceleration from behind and of full braking to what lies ahead; all three are linear.
#include <algorithm>
#include <cmath>

#include "motion/jerk_limit.hpp"
#include "motion/speed_caps.hpp"
#include "motion/time_laws.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail {
namespace {

Result<Limits> checked_limits(const Fastest& law, double length) {
    Limits limits{law.max_speed,         law.max_accel, law.max_brake.value_or(law.max_accel),
                  law.max_lateral_accel, law.max_jerk,  law.flying};
    for (const auto& [name, value] : {std::pair("max_speed", &limits.speed),
                                      {"max_accel", &limits.accel},
                                      {"max_brake", &limits.brake},
                                      {"max_lateral_accel", &limits.lateral},
                                      {"max_jerk", &limits.jerk}}) {
        if (!(*value >= 1e-30)) {
            return make_error(ErrorCode::invalid_option,
                              std::string(name) + " is " + number_text(*value) +
                                  "; give a limit above 0 (at least 1e-30), or leave it out");
        }
        if (*value > 1e30) *value = unlimited;
    }
    // Under a jerk limit there is neither the room nor the speed to build up more than this.
    const double within_reach = std::min(std::cbrt(6.0 * limits.jerk * limits.jerk * length),
                                         std::sqrt(2.0 * limits.jerk * limits.speed));
    limits.accel = std::min(limits.accel, within_reach);
    limits.brake = std::min(limits.brake, within_reach);
    return limits;
}

/// A distance and the speed² there.
struct Point {
    double distance;
    double speed2;
};

/// Appends a phase of constant acceleration, unless it takes no time.
void add_ramp(std::vector<Phase>& phases, const Point& from, const Point& to, double accel) {
    const Progress start{from.distance, std::sqrt(from.speed2), accel};
    const Progress end{to.distance, std::sqrt(to.speed2), accel};
    // Whichever of the changes in speed and in distance is better resolved gives the time.
    const double change = end.speed - start.speed;
    const double sum = end.speed + start.speed;
    const double duration = std::abs(change) > 1e-3 * sum
                                ? change / accel
                                : 2.0 * (end.distance - start.distance) / sum;
    if (!(duration > 0.0) || std::isinf(accel)) return;
    if (!phases.empty() && phases.back().to.accel == accel &&
        phases.back().to.speed == start.speed) {
        phases.back().to = end;
        phases.back().duration += duration;
    } else {
        phases.push_back({start, end, duration, 0.0});
    }
}

/// Crosses one cap, entering and leaving with the given speed².
void add_phases(std::vector<Phase>& phases, const SpeedCap& cap, double entry, double exit,
                const Limits& limits) {
    const double width = cap.to - cap.from;
    const Point start{cap.from, entry};
    const Point end{cap.to, exit};
    const double up = 2.0 * limits.accel;
    const double down = 2.0 * limits.brake;
    // The first two tests keep rounding from adding an instant of the opposite extreme.
    if (exit >= entry + up * width) return add_ramp(phases, start, end, limits.accel);
    if (entry >= exit + down * width) return add_ramp(phases, start, end, -limits.brake);

    const double slope = (cap.at_to - cap.at_from) / width;
    if (cap.at_from < unlimited && slope < up && -slope < down) {
        const double to_reach = (cap.at_from - entry) / (up - slope);
        const double to_leave = (cap.at_to - exit) / (down + slope);
        if (to_reach + to_leave < width) {
            const Point reach{cap.from + to_reach, cap.at_from + slope * to_reach};
            const Point leave{cap.to - to_leave, cap.at_to - slope * to_leave};
            add_ramp(phases, start, reach, limits.accel);
            add_ramp(phases, reach, leave, 0.5 * slope);
            add_ramp(phases, leave, end, -limits.brake);
            return;
        }
    }
    // Acceleration meets braking below the cap. The gentler of the two places the peak best.
    Point peak{};
    if (up <= down) {
        const double run =
            std::clamp((width + (exit - entry) / down) / (1.0 + up / down), 0.0, width);
        peak = {std::min(cap.from + run, cap.to), entry + up * run};
    } else {
        const double run =
            std::clamp((width + (entry - exit) / up) / (1.0 + down / up), 0.0, width);
        peak = {std::max(cap.to - run, cap.from), exit + down * run};
    }
    add_ramp(phases, start, peak, limits.accel);
    add_ramp(phases, peak, end, -limits.brake);
}

Error unbounded_speed(const Limits& limits) {
    return make_error(ErrorCode::invalid_option,
                      limits.flying
                          ? "nothing limits the speed of this flying pass; give max_speed"
                          : "nothing limits the speed where the path is straight; give max_speed "
                            "or max_accel");
}

Result<std::vector<Phase>> phases_without_jerk_limit(const Path& path, const Limits& limits) {
    const Result<std::vector<SpeedCap>> caps = speed_caps(path, limits);
    if (!caps) return caps.error();
    const std::vector<double> speeds2 = reachable_speeds2(*caps, limits, path.closed());
    const bool instant = limits.accel == unlimited && limits.brake == unlimited;
    std::vector<Phase> phases;
    for (std::size_t i = 0; i < caps->size(); ++i) {
        const SpeedCap& cap = (*caps)[i];
        if (speeds2[i] + speeds2[i + 1] == unlimited || (instant && cap.at_from == unlimited)) {
            return unbounded_speed(limits);
        }
        add_phases(phases, cap, speeds2[i], speeds2[i + 1], limits);
    }
    return phases;
}

}  // namespace

Result<Timing> make_timing(const Path& path, const Fastest& law) {
    const Result<Limits> limits = checked_limits(law, path.length());
    if (!limits) return limits.error();
    Result<std::vector<Phase>> phases = phases_without_jerk_limit(path, *limits);
    if (!phases) return phases.error();
    if (limits->jerk < unlimited && !phases->empty()) {
        *phases = limit_jerk(std::move(*phases), *limits, path.closed());
    }

    Timing timing{.start_time = law.start_time};
    for (const Phase& phase : *phases) {
        const double time = phase.duration;
        const double end =
            &phase == &phases->back() ? path.length() : std::min(phase.to.distance, path.length());
        timing.schedule.add(timing.schedule.duration() + time, end, time,
                            {phase.from.speed * time, 0.5 * phase.from.accel * time * time,
                             phase.jerk * time * time * time / 6.0});
    }
    return timing;
}

}  // namespace engine_paths::detail
