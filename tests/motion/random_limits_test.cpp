// Random paths under random mixes of limits, checked by finite differences of position alone.
// ENGINE_PATHS_MIXES sets how many; the manual's figures are for 2000.
#include <cstdlib>
#include <random>

#include "motion_checks.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

struct LimitMix {
    Waypoints waypoints;
    bool closed;
    Fastest law;
};

LimitMix random_mix(std::uint64_t seed) {
    std::mt19937_64 bits(seed);
    const auto within = [&](double low, double high) {
        return low + (high - low) * static_cast<double>(bits() >> 11U) * 0x1p-53;
    };
    const auto chance = [&](double share) { return within(0.0, 1.0) < share; };
    LimitMix mix{.closed = chance(0.3)};
    const double hills = chance(0.6) ? 0.5 : 0.0;
    glm::dvec3 place(0.0);
    double heading = 0.0;
    for (int i = static_cast<int>(within(3.0, 10.0)); i > 0; --i) {
        Waypoint point{.position = place, .corner = chance(0.08)};
        if (chance(0.3)) point.speed_limit = within(1.0, 15.0);
        if (chance(0.08)) point.hold = within(0.1, 3.0);
        point.at_rest = chance(0.04);
        mix.waypoints.push_back(point);
        heading += within(-1.8, 1.8);
        place += std::exp(within(1.0, 4.5)) *
                 glm::dvec3(std::cos(heading), std::sin(heading), hills * within(-1.0, 1.0));
    }
    Fastest& law = mix.law;
    law.max_speed = within(5.0, 40.0);
    if (chance(0.5)) law.max_total_accel = within(1.0, 12.0);
    if (chance(0.6) || std::isinf(law.max_total_accel)) law.max_accel = within(0.5, 8.0);
    if (chance(0.4)) law.max_brake = within(0.5, 12.0);
    if (chance(0.5)) law.max_lateral_accel = within(1.0, 12.0);
    if (chance(0.5)) law.max_jerk = std::exp(within(-1.0, 4.0));
    if (chance(0.4)) law.max_climb_rate = within(0.5, 5.0);
    if (chance(0.4)) law.max_descent_rate = within(0.5, 5.0);
    law.flying = chance(0.4);
    if (!mix.closed && chance(0.4)) law.start_speed = within(0.0, 6.0);
    if (!mix.closed && chance(0.4)) law.end_speed = within(0.0, 6.0);
    return mix;
}

/// Lowers each end speed that is refused to the most that the error names.
Result<Motion> with_possible_ends(const Fit& fit, LimitMix& mix) {
    for (int refusals = 0;; ++refusals) {
        auto motion = make_motion(fit, mix.waypoints, {.timing = mix.law});
        const std::string& message = motion.error().message;
        if (motion || refusals == 4 || !contains(message, "at most ")) return motion;
        (contains(message, "start_speed") ? mix.law.start_speed : mix.law.end_speed) =
            std::stod(message.substr(message.find("at most ") + 8));
    }
}

/// The largest share of any limit that is used, and that limit's name.
std::pair<double, std::string> most_used(const Motion& motion, const LimitMix& mix) {
    const Fastest& law = mix.law;
    const std::span<const double> stations = motion.path().stations();
    std::pair<double, std::string> most;
    const auto note = [&most](const char* name, double share) {
        if (!(share <= most.first) && !std::isnan(most.first)) most = {share, name};
    };
    constexpr int steps = 1500;
    constexpr double h = 1e-3;
    for (int i = 0; i < steps; ++i) {
        const double t = 3.0 * h + (motion.duration() - 6.0 * h) * (i + 0.5) / steps;
        const MotionState a = motion.at_time(t - h);
        const MotionState b = motion.at_time(t);
        const MotionState c = motion.at_time(t + h);
        const glm::dvec3 velocity = (c.position - a.position) / (2.0 * h);
        const glm::dvec3 accel = (c.position - 2.0 * b.position + a.position) / (h * h);
        const double along = (c.distance - 2.0 * b.distance + a.distance) / (h * h);
        note("speed", glm::length(velocity) / law.max_speed);
        note("climb", velocity.z / law.max_climb_rate);
        note("descent", -velocity.z / law.max_descent_rate);
        note("accel", along / law.max_accel);
        note("brake", -along / law.max_brake.value_or(law.max_accel));
        note("total", glm::length(accel) / law.max_total_accel);
        note("jerk", std::abs(c.speed - 2.0 * b.speed + a.speed) / (h * h) / law.max_jerk);
        if (std::min(a.speed, c.speed) > 0.05) {
            note("lateral", glm::length(glm::cross(accel, b.tangent)) / law.max_lateral_accel);
        }
        const auto leg = std::upper_bound(stations.begin(), stations.end(), b.distance) - 1;
        if (const auto& limit = mix.waypoints[leg - stations.begin()].speed_limit) {
            note("zone", b.speed / *limit);
        }
    }
    return most;
}

}  // namespace

TEST_CASE("no mix of limits is exceeded by over 0.1% on random paths") {
    const char* const asked = std::getenv("ENGINE_PATHS_MIXES");
    const int count = asked != nullptr ? std::stoi(asked) : 150;
    double worst = 0.0;
    for (int seed = 0; seed < count; ++seed) {
        CAPTURE(seed);
        LimitMix mix = random_mix(seed);
        const Fit fit =
            require(seed % 3 == 0   ? fit_taut(mix.waypoints, {.closed = mix.closed})
                    : seed % 3 == 1 ? fit_rounded(mix.waypoints, {.closed = mix.closed})
                                    : fit_clothoid(mix.waypoints, {.closed = mix.closed}));
        const Motion motion = require(with_possible_ends(fit, mix));
        const auto [share, name] = most_used(motion, mix);
        const std::string limit = name;
        CHECK_MESSAGE(share <= 1.001, limit);
        worst = worse(worst, share);
        if (const auto speed = mix.law.start_speed)
            CHECK_NEAR(motion.at_time(0.0).speed, *speed, 2e-4 * *speed + 1e-9);
        if (const auto speed = mix.law.end_speed) {
            CHECK_NEAR(motion.at_time(motion.end_time()).speed, *speed, 2e-4 * *speed + 1e-9);
        }
        for (std::size_t i = 0; i < mix.waypoints.size(); ++i) {
            const double hold = mix.waypoints[i].hold;
            const double arrival = motion.time_at(fit.path.stations()[i]);
            if (hold > 0.0) CHECK_EQ(motion.at_time(arrival + 0.99 * hold).speed, 0.0);
        }
    }
    if (asked != nullptr) MESSAGE("the most used of any limit: ", worst);
}
