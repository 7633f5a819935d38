#include "motion_checks.hpp"

#include <glm/gtc/quaternion.hpp>

#include "motion/breaks.hpp"

namespace testing {

using namespace engine_paths;

Path fitted(const Waypoints& waypoints, bool closed) {
    return require(fit_clothoid(waypoints, {.closed = closed})).path;
}

Motion moving(const Waypoints& waypoints, const MotionOptions& options, bool closed) {
    return require(make_motion(fitted(waypoints, closed), waypoints, options));
}

Waypoints straight(double length) {
    return points({{0, 0}, {length, 0}});
}

Waypoints circle(double radius) {
    return points({{radius, 0}, {0, radius}, {-radius, 0}, {0, -radius}});
}

Waypoints with_times(Waypoints waypoints, std::initializer_list<double> times) {
    auto waypoint = waypoints.begin();
    for (const double time : times) (waypoint++)->time = time;
    return waypoints;
}

std::string refusal(const Waypoints& waypoints, const MotionOptions& options) {
    Waypoints positions;
    for (const Waypoint& waypoint : waypoints) positions.push_back({waypoint.position});
    const Result<Motion> motion = make_motion(fitted(positions), waypoints, options);
    return motion ? "accepted" : motion.error().message;
}

glm::dvec3 forward_of(const glm::dquat& orientation) {
    return orientation * glm::dvec3(0, 0, -1);
}

glm::dvec3 right_of(const glm::dquat& orientation) {
    return orientation * glm::dvec3(1, 0, 0);
}

glm::dvec3 up_of(const glm::dquat& orientation) {
    return orientation * glm::dvec3(0, 1, 0);
}

double roll_of(const glm::dquat& orientation) {
    return std::atan2(-right_of(orientation).z, up_of(orientation).z);
}

double turn_between(const glm::dquat& a, const glm::dquat& b) {
    const glm::dquat turn = glm::conjugate(a) * b;
    return 2.0 * std::atan2(std::hypot(turn.x, turn.y, turn.z), std::abs(turn.w));
}

double largest_turn_step(const Motion& motion, int steps) {
    double largest = 0.0;
    glm::dquat last = motion.at_time(motion.start_time()).orientation;
    for (int i = 1; i <= steps; ++i) {
        const double time = motion.start_time() + motion.duration() * i / steps;
        const glm::dquat next = motion.at_time(time).orientation;
        largest = worse(largest, turn_between(last, next));
        last = next;
    }
    return largest;
}

std::string audit_continuous(const Motion& motion) {
    const std::vector<double> times = detail::motion_breaks(motion).times;
    const auto along = [](const MotionState& at) { return glm::dot(at.acceleration, at.tangent); };
    const auto fault = [](const char* what, double time) {
        return std::string(what) + " at " + std::to_string(time) + " s";
    };
    const double rounding = 1e-13 * motion.path().length();
    double top_speed = 0.0;
    double top_accel = motion.path().length() / (motion.duration() * motion.duration());
    for (std::size_t i = 1; i < times.size(); ++i) {
        // Boole's rule is exact for the polynomials between breaks.
        const double span = times[i] - times[i - 1];
        const double weights[] = {7.0 / 90, 32.0 / 90, 12.0 / 90, 32.0 / 90, 7.0 / 90};
        const MotionState first = motion.at_time(times[i - 1]);
        MotionState last = first;
        double moved = 0.0;
        double gained = 0.0;
        for (int k = 0; k <= 4; ++k) {
            const MotionState at = motion.at_time(k < 4 ? times[i - 1] + span * k / 4 : times[i]);
            if (!(at.distance >= last.distance)) return fault("runs backwards", at.time);
            moved += weights[k] * span * at.speed;
            gained += weights[k] * span * along(at);
            top_speed = worse(top_speed, at.speed);
            top_accel = worse(top_accel, std::abs(along(at)));
            last = at;
        }
        if (!(gap(moved, last.distance - first.distance) <= 1e-7 * moved + 1e4 * rounding)) {
            return fault("speed is not the rate of distance", last.time);
        }
        if (!(gap(gained, last.speed - first.speed) <= 1e-6 * top_speed)) {
            return fault("acceleration is not the rate of speed", last.time);
        }
        const MotionState before = motion.at_time(std::nextafter(times[i], times[i - 1]));
        if (!(gap(along(before), along(last)) <= 1e-4 * top_accel)) {
            return fault("acceleration jumps", last.time);
        }
    }
    return {};
}

LimitUse limit_use(const Motion& motion, const Fastest& limits, int steps) {
    const double step = motion.duration() / steps;
    const double brake = limits.max_brake.value_or(limits.max_accel);
    LimitUse use;
    MotionState last = motion.at_time(motion.start_time());
    for (int i = 1; i <= steps; ++i) {
        const MotionState at =
            motion.at_time(i < steps ? motion.start_time() + i * step : motion.end_time());
        const double accel = glm::dot(at.acceleration, at.tangent);
        const double mean_accel = (at.speed - last.speed) / step;
        const double jerk = (accel - glm::dot(last.acceleration, last.tangent)) / step;
        double share = 0.0;
        for (const double part :
             {at.speed / limits.max_speed, (at.distance - last.distance) / step / limits.max_speed,
              accel / limits.max_accel, mean_accel / limits.max_accel, -accel / brake,
              -mean_accel / brake, std::abs(jerk) / limits.max_jerk,
              at.speed * at.speed * glm::length(at.curvature) / limits.max_lateral_accel}) {
            share = worse(share, part);
        }
        use.most = worse(use.most, share);
        if (share > 0.995) use.touching += 1.0 / steps;
        last = at;
    }
    return use;
}

}  // namespace testing
