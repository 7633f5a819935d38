// Every short sequence of new, repeated and returning waypoints, each with or without a time.
#include "engine_paths/motion.hpp"
#include "support/checks.hpp"
#include "support/walks.hpp"

using namespace engine_paths;
using namespace testing;
using glm::dvec3;

namespace {

constexpr int sequence_count = 6 * 6 * 6 * 6;

/// Each of the four base-6 digits of `code` adds a waypoint to the first.
Waypoints sequence(int code) {
    Waypoints waypoints{{.time = 0.0}};
    for (int i = 1, rest = 1; rest < sequence_count; ++i, rest *= 6) {
        const int digit = code / rest % 6;
        const dvec3 places[] = {{2.0 * i, i * i % 5, 0.0}, waypoints.back().position, dvec3(0.0)};
        Waypoint waypoint{places[digit / 2]};
        if (digit % 2 == 0) waypoint.time = 12.0 * i;
        waypoints.push_back(waypoint);
    }
    return waypoints;
}

}  // namespace

TEST_CASE("a timed fit meets every time, whatever repeats and whichever times are left out") {
    int fitted = 0;
    for (int code = 0; code < sequence_count; ++code) {
        for (const bool closed : {false, true}) {
            INFO("sequence ", code, ", closed ", closed);
            const Waypoints waypoints = sequence(code);
            const auto fit = fit_timed(waypoints, {.closed = closed, .speed = 1.0});
            if (fit) {
                CHECK_AUDIT(audit_fit(*fit, waypoints));
                ++fitted;
            } else {
                INFO(fit.error().message);
                CHECK((contains(fit.error().message, "too few distinct") ||
                       (!waypoints.back().time && contains(fit.error().message, "has no time"))));
            }
        }
    }
    CHECK_GT(fitted, sequence_count);
}

TEST_CASE("arrival times are all met, whatever repeats and whichever times are left out") {
    int moved_count = 0;
    for (int code = 0; code < sequence_count; ++code) {
        for (const bool closed : {false, true}) {
            INFO("sequence ", code, ", closed ", closed);
            const Waypoints waypoints = sequence(code);
            const auto fit = fit_clothoid(waypoints, {.closed = closed});
            if (!fit || !waypoints.back().time) continue;
            const Motion motion =
                require(make_motion(fit->path, waypoints, {.timing = ArrivalTimes{}}));
            for (const Waypoint& waypoint : waypoints) {
                if (!waypoint.time) continue;
                CHECK_NEAR(motion.at_time(*waypoint.time).position, waypoint.position, 1e-8);
            }
            ++moved_count;
        }
    }
    CHECK_GT(moved_count, sequence_count / 2);
}
