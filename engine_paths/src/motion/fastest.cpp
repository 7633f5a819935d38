// The fastest motion. Without a jerk limit, speed² is at each distance the least of the cap, of
// full acceleration from behind and of full braking to what lies ahead; all three are linear.
#include <algorithm>
#include <cmath>

#include "motion/friction_circle.hpp"
#include "motion/jerk_limit.hpp"
#include "motion/speed_caps.hpp"
#include "motion/time_laws.hpp"
#include "numerics/roots.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail {
namespace {

/// A start or end speed is met if it is missed by less than this share: the caps' own tolerance.
constexpr double end_speed_tolerance = 2e-4;

std::optional<Error> set_end_speeds(Limits& limits, const Fastest& law, const Path& path,
                                    const Orders& orders) {
    limits.start_speed = orders.start_speed ? orders.start_speed : law.start_speed;
    limits.end_speed = law.end_speed;
    for (const auto& [name, speed] :
         {std::pair("start_speed", &limits.start_speed), {"end_speed", &limits.end_speed}}) {
        if (*speed && path.closed()) {
            return make_error(ErrorCode::invalid_option,
                              std::string("a closed path has no ends; leave out ") + name);
        }
        if (*speed && !(**speed >= 0.0 && **speed <= 1e30)) {
            return make_error(ErrorCode::invalid_option,
                              std::string(name) + " is " + number_text(**speed) +
                                  "; give a finite speed of 0 or more, or leave it out");
        }
        if (!*speed && !law.flying) *speed = 0.0;
    }
    if (orders.stops.empty() || orders.stops.back().distance < path.length()) return std::nullopt;
    if (limits.end_speed > 0.0) {
        return waypoint_error(ErrorCode::no_solution, orders.stops.back().waypoint,
                              "the motion rests here, so end_speed can be at most 0");
    }
    limits.end_speed = 0.0;
    if (path.closed()) limits.start_speed = 0.0;
    return std::nullopt;
}

Result<Limits> checked_limits(const Fastest& law, double length) {
    Limits limits{.speed = law.max_speed,
                  .accel = law.max_accel,
                  .brake = law.max_brake.value_or(law.max_accel),
                  .lateral = law.max_lateral_accel,
                  .jerk = law.max_jerk,
                  .climb_rate = law.max_climb_rate,
                  .descent_rate = law.max_descent_rate,
                  .total = law.max_total_accel};
    for (const auto& [name, value] : {std::pair("max_speed", &limits.speed),
                                      {"max_accel", &limits.accel},
                                      {"max_brake", &limits.brake},
                                      {"max_lateral_accel", &limits.lateral},
                                      {"max_jerk", &limits.jerk},
                                      {"max_climb_rate", &limits.climb_rate},
                                      {"max_descent_rate", &limits.descent_rate},
                                      {"max_total_accel", &limits.total}}) {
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
    limits.accel = std::min({limits.accel, limits.total, within_reach});
    limits.brake = std::min({limits.brake, limits.total, within_reach});
    limits.lateral = std::min(limits.lateral, lateral_share(limits) * limits.total);
    return limits;
}

/// A distance and the speed² there.
struct Point {
    double distance;
    double speed2;
};

/// Appends a phase of constant acceleration, unless it takes no time.
void add_ramp(std::vector<Phase>& phases, const SpeedCap& cap, const Point& from, const Point& to,
              double accel) {
    const Progress start{from.distance, std::sqrt(from.speed2), accel};
    const Progress end{to.distance, std::sqrt(to.speed2), accel};
    // Whichever of the changes in speed and in distance is better resolved gives the time.
    const double change = end.speed - start.speed;
    const double sum = end.speed + start.speed;
    const double duration = std::abs(change) > 1e-3 * sum
                                ? change / accel
                                : 2.0 * (end.distance - start.distance) / sum;
    if (!(duration > 0.0) || std::isinf(accel)) return;
    // With no limit on acceleration, a stop leaves no other trace.
    const bool follows_stop = cap.starts_at_rest && from.distance == cap.from;
    if (!phases.empty() && !follows_stop && phases.back().to.accel == accel &&
        phases.back().to.speed == start.speed && phases.back().grip == cap.grip) {
        phases.back().to = end;
        phases.back().duration += duration;
    } else {
        phases.push_back({start, end, duration, 0.0, cap.grip});
    }
}

/// Crosses one cap, entering and leaving with the given speed².
void add_phases(std::vector<Phase>& phases, const SpeedCap& cap, double entry, double exit) {
    const Grip& grip = cap.grip;
    const double width = cap.to - cap.from;
    const Point start{cap.from, entry};
    const Point end{cap.to, exit};
    const double up = 2.0 * grip.accel;
    const double down = 2.0 * grip.brake;
    // The first two tests keep rounding from adding an instant of the opposite extreme.
    if (exit >= entry + up * width) return add_ramp(phases, cap, start, end, grip.accel);
    if (entry >= exit + down * width) return add_ramp(phases, cap, start, end, -grip.brake);

    const double slope = (cap.at_to - cap.at_from) / width;
    if (cap.at_from < unlimited && slope < up && -slope < down) {
        const double to_reach = (cap.at_from - entry) / (up - slope);
        const double to_leave = (cap.at_to - exit) / (down + slope);
        if (to_reach + to_leave < width) {
            const Point reach{cap.from + to_reach, cap.at_from + slope * to_reach};
            const Point leave{cap.to - to_leave, cap.at_to - slope * to_leave};
            add_ramp(phases, cap, start, reach, grip.accel);
            add_ramp(phases, cap, reach, leave, 0.5 * slope);
            add_ramp(phases, cap, leave, end, -grip.brake);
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
    add_ramp(phases, cap, start, peak, grip.accel);
    add_ramp(phases, cap, peak, end, -grip.brake);
}

Error unbounded_speed(const Path& path, const Limits& limits, const Orders& orders,
                      double distance) {
    const std::span<const double> stations = path.stations();
    const auto after = std::upper_bound(stations.begin(), stations.end(), distance);
    if (!orders.speed_limits.edges.empty() && after != stations.begin()) {
        return waypoint_error(ErrorCode::invalid_input, after - stations.begin() - 1,
                              "nothing limits the speed on the leg from here; give it a speed "
                              "limit, or give max_speed");
    }
    return make_error(ErrorCode::invalid_option,
                      !limits.start_speed || !limits.end_speed
                          ? "nothing limits the speed of this flying pass; give max_speed"
                          : "nothing limits the speed where the path is straight; give max_speed "
                            "or max_accel");
}

struct Profile {
    std::vector<Phase> phases;
    double start_speed = 0.0;
    double end_speed = 0.0;
};

/// Takes the end speeds as limits, so it may come out slower there.
Result<Profile> fastest_profile(const Path& path, const Limits& limits, const Orders& orders,
                                const dvec3& up) {
    Result<std::vector<SpeedCap>> caps = speed_caps(path, limits, orders, up);
    if (caps && limits.total < unlimited) caps = share_grip(path, *caps, limits);
    if (!caps) return caps.error();
    const std::vector<double> speeds2 = reachable_speeds2(*caps, limits, path.closed());
    const bool instant = limits.accel == unlimited && limits.brake == unlimited;
    Profile profile{{}, std::sqrt(speeds2.front()), std::sqrt(speeds2.back())};
    std::vector<Phase>& phases = profile.phases;
    for (std::size_t i = 0; i < caps->size(); ++i) {
        const SpeedCap& cap = (*caps)[i];
        if (cap.at_from == unlimited && (instant || speeds2[i] + speeds2[i + 1] == unlimited)) {
            return unbounded_speed(path, limits, orders, cap.from);
        }
        add_phases(phases, cap, speeds2[i], speeds2[i + 1]);
    }
    if (limits.jerk == unlimited || phases.empty()) return profile;
    phases = limit_jerk(std::move(phases), limits, path.closed());
    if (phases.empty()) return profile;
    profile.start_speed = phases.front().from.speed;
    profile.end_speed = phases.back().to.speed;
    return profile;
}

/// Refuses a start or end speed that the profile fell short of, and names the most that would do.
std::optional<Error> check_end_speed(const Path& path, Limits limits, const Orders& orders,
                                     const dvec3& up, const Profile& profile, bool at_start) {
    std::optional<double>& wanted = at_start ? limits.start_speed : limits.end_speed;
    const auto reached = at_start ? &Profile::start_speed : &Profile::end_speed;
    const double asked = wanted.value_or(0.0);
    if (asked == 0.0 || profile.*reached >= (1.0 - end_speed_tolerance) * asked) {
        return std::nullopt;
    }
    // Under a jerk limit, asking for less changes the profile, so the most has to be sought.
    const auto is_met = [&](double speed) {
        wanted = speed;
        const Result<Profile> trial = fastest_profile(path, limits, orders, up);
        return trial && (*trial).*reached >= (1.0 - 0.5 * end_speed_tolerance) * speed;
    };
    double most = std::max(profile.*reached, 0.0);
    if (limits.jerk < unlimited && most > 0.0) {
        constexpr int halvings = 14;
        Bracket bracket{is_met(most) ? most : 0.0, std::min(asked, 2.0 * most)};
        for (int i = 0; i < halvings; ++i) {
            const double middle = 0.5 * (bracket.low + bracket.high);
            (is_met(middle) ? bracket.low : bracket.high) = middle;
        }
        most = bracket.low;
    }
    return make_error(ErrorCode::no_solution,
                      std::string(at_start ? "start_speed is " : "end_speed is ") +
                          number_text(asked) + ", but on this path the limits allow at most " +
                          number_text(most) + "; lower it, or raise the limits");
}

}  // namespace

Result<Timing> make_timing(const Path& path, const Fastest& law, const Orders& orders,
                           const dvec3& up) {
    Result<Limits> limits = checked_limits(law, path.length());
    if (!limits) return limits.error();
    if (auto error = set_end_speeds(*limits, law, path, orders)) return *error;
    const Result<Profile> profile = fastest_profile(path, *limits, orders, up);
    if (!profile) return profile.error();
    for (const bool at_start : {true, false}) {
        if (auto error = check_end_speed(path, *limits, orders, up, *profile, at_start)) {
            return *error;
        }
    }

    Timing timing{.start_time = law.start_time};
    Schedule& schedule = timing.schedule;
    auto stop = orders.stops.begin();
    for (const Phase& phase : profile->phases) {
        const double time = phase.duration;
        const double end = &phase == &profile->phases.back()
                               ? path.length()
                               : std::min(phase.to.distance, path.length());
        const double middle = 0.5 * (phase.from.distance + end);
        for (; stop != orders.stops.end() && stop->distance < middle; ++stop) {
            schedule.stand(stop->hold, stop->distance);
        }
        schedule.add(schedule.duration() + time, end, time,
                     {phase.from.speed * time, 0.5 * phase.from.accel * time * time,
                      phase.jerk * time * time * time / 6.0});
    }
    for (; stop != orders.stops.end(); ++stop) schedule.stand(stop->hold, stop->distance);
    return timing;
}

}  // namespace engine_paths::detail
