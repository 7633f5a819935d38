#include "support/checks.hpp"
#include "support/real_data.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

Waypoints clamped(Waypoints waypoints, double start_degrees, double end_degrees) {
    waypoints.front().direction = heading(start_degrees);
    waypoints.back().direction = heading(end_degrees);
    return waypoints;
}

Path check_elastica(const Waypoints& waypoints, bool closed = false) {
    const Path path = require(fit_elastica(waypoints, {.closed = closed})).path;
    CHECK_AUDIT(audit_waypoints(path, waypoints));
    CHECK_AUDIT(audit_smooth(path));
    return path;
}

}  // namespace

TEST_CASE("the elastica gives the reference values, in any plane") {
    struct Example {
        Waypoints waypoints;
        bool closed;
        double energy, length;
    };
    const Example examples[] = {
        {clamped(points({{0, 0}, {1, 1}}), 0, 0), false, 4.8543535677, 1.5093672540},
        {clamped(points({{0, 0}, {1, 1.35}, {2, 0}}), 0, 0), false, 11.1727977814, 3.6923009034},
        {points({{0, 0}, {1, 1.9}, {2, 2.7}, {3, 2.6}, {4, 1.6}, {5, 0.8}, {6, 1.2}}), false,
         2.5262826399, 8.3417114087},
        {points({{1, 0}, {0, 1}, {-1, 0}, {0, -1}}), true, 6.2676482736, 6.3149796356},
        {clamped(points({{0, 0}, {2, 0}}), 90, -90), false, 2.8710800442, 4.3768792305},
    };
    Random random(2);
    for (const Example& example : examples) {
        for (const glm::dquat& turn : {glm::dquat(1, 0, 0, 0), random.rotation()}) {
            const Path path = check_elastica(moved(example.waypoints, turn), example.closed);
            CHECK_RELATIVE(path.energy(), example.energy, 1e-9);
            CHECK_RELATIVE(path.length(), example.length, 1e-9);
        }
    }
}

TEST_CASE("where no elastica exists the error names the leg") {
    const Result<Fit> fit = fit_elastica(points({{1, 0}, {2, 0}, {0, 2}, {0, 1}}));
    REQUIRE_FALSE(fit);
    CHECK(fit.error().code == ErrorCode::no_solution);
    CHECK(contains(fit.error().message, "waypoint 2: the leg from waypoint 1 "));
    CHECK(contains(fit.error().message, "no elastica exists"));

    CHECK_FALSE(fit_elastica(clamped(points({{0, 0}, {2, 0}}), 90.01, -90.01)));
    CHECK_FALSE(fit_elastica(clamped(points({{0, 0}, {2, 0}}), 180, 180)));
}

TEST_CASE("an elastica exists for all end directions within a right angle of the chord") {
    for (const double start : {-90.0, -89.99, -50.0, 0.0, 1e-9, 30.0, 89.0, 90.0}) {
        for (const double end : {-90.0, -70.0, -1e-9, 0.0, 45.0, 89.99, 90.0}) {
            CAPTURE(start);
            CAPTURE(end);
            const Path path = check_elastica(clamped(points({{0, 0}, {3, 0}}), start, end));
            CHECK_NEAR(path.sample(0).tangent, heading(start), 1e-10);
            CHECK_NEAR(path.sample(path.length()).tangent, heading(end), 1e-10);
        }
    }
}

TEST_CASE("an elastica may start more than a right angle from its chord") {
    const Path path = check_elastica(clamped(points({{0, 0}, {3, 0}}), 110, 60));
    CHECK_NEAR(path.sample(0).tangent, heading(110), 1e-10);
}

TEST_CASE("an elastica has free ends, and less energy than the cubic spline") {
    Random random(8);
    for (int trial = 0; trial < 20; ++trial) {
        const Waypoints walk = random_walk(random, {.max_turn = 60 * degree});
        const Path path = check_elastica(walk);
        CHECK_LE(glm::length(path.sample(0).curvature), 1e-9);
        CHECK_LE(glm::length(path.sample(path.length()).curvature), 1e-9);
        CHECK_LT(path.energy(), require(fit_smooth(walk)).path.energy());
    }
}

TEST_CASE("the elastica refuses data that leaves its plane") {
    Waypoints twisted = points({{0, 0, 0}, {10, 0, 3}, {12, 7, 0}, {4, 10, 6}});
    Waypoints climbing = points({{0, 0}, {1, 0}, {2, 1}});
    climbing[0].direction = {1, 0, 1};
    for (const Waypoints& waypoints : {twisted, climbing}) {
        const Result<Fit> fit = fit_elastica(waypoints);
        REQUIRE_FALSE(fit);
        CHECK(contains(fit.error().message, "in one plane"));
    }
}

TEST_CASE("the elastica fits a real circuit" * NEEDS_REAL_DATA) {
    if (const auto circuit = real_circuit("Norisring")) check_elastica(*circuit, true);
}
