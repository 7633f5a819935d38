#include "engine_paths/vehicle.hpp"

#include <algorithm>

#include "motion_checks.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

std::vector<Violation> check(const Motion& motion, const VehicleLimits& limits) {
    return require(check_vehicle(motion, limits));
}

}  // namespace

TEST_CASE("stretches of speed, acceleration and braking have their closed forms") {
    const Motion motion = moving(straight(100), {Fastest{.max_accel = 2, .start_time = 5}});
    const auto found = check(motion, {.max_speed = 10, .max_accel = 1.5});
    REQUIRE_EQ(found.size(), 3);
    CHECK(found[0].limit == Limit::accel);
    CHECK_NEAR(found[0].start_distance, 0.0, 1e-9);
    CHECK_NEAR(found[0].end_distance, 50.0, 1e-9);
    CHECK(found[1].limit == Limit::speed);
    CHECK_NEAR(found[1].start_distance, 25.0, 1e-5);
    CHECK_NEAR(found[1].start_time, 10.0, 1e-5);
    CHECK_NEAR(found[1].end_distance, 75.0, 1e-5);
    CHECK_NEAR(found[1].worst, std::sqrt(200.0), 1e-5);
    CHECK_NEAR(found[1].worst_distance, 50.0, 1e-4);
    CHECK(found[2].limit == Limit::brake);
    CHECK_NEAR(found[2].worst, 2.0, 1e-12);
}

TEST_CASE("turn radius, lateral acceleration and bank on a circle, and climb on a slope") {
    const Motion lap = moving(circle(50), {ConstantSpeed{20}}, true);
    CHECK(check(lap, {50, 20, 0, 0, 8, 0, 0.7}).empty());
    const auto found = check(lap, {.min_turn_radius = 60, .max_lateral_accel = 7, .max_bank = 0.5});
    REQUIRE_EQ(found.size(), 3);
    CHECK_NEAR(found[0].worst, 50.0, 1e-8);
    CHECK_NEAR(found[1].worst, 8.0, 1e-8);
    CHECK_NEAR(found[2].worst, std::atan(8 / 9.80665), 1e-8);
    CHECK_EQ(found[2].end_distance, lap.path().length());

    const auto dive = check(moving(points({{0, 0, 0}, {4, 0, -4}})), {.max_climb = 0.5});
    REQUIRE_EQ(dive.size(), 1);
    CHECK_NEAR(dive[0].worst, pi / 4, 1e-12);
}

TEST_CASE("the stretches are those that dense sampling finds") {
    Random random(9);
    for (int trial = 0; trial < 6; ++trial) {
        Waypoints walk = random_walk(random, {10, 90 * degree, 3, 10, true});
        for (int i = 0; i < 10; ++i) walk[i].time = 2 * i + random.uniform(0, 1);
        const Motion motion = moving(walk, {ArrivalTimes{}});
        const auto found = check(motion, {5, 3.5, 1, 1, 2, 0.6});
        for (double time = motion.start_time() + 0.001; time < motion.end_time(); time += 0.02) {
            const MotionState at = motion.at_time(time);
            const double accel = glm::dot(at.acceleration, at.tangent);
            const double curvature = glm::length(at.curvature);
            const double shares[] = {5 * curvature,
                                     at.speed / 3.5,
                                     accel,
                                     -accel,
                                     at.speed * at.speed * curvature / 2,
                                     std::abs(std::asin(at.tangent.z)) / 0.6};
            for (int limit = 0; limit < 6; ++limit) {
                const bool marked =
                    std::any_of(found.begin(), found.end(), [&](const Violation& v) {
                        return v.limit == Limit(limit) && v.start_time <= time &&
                               time <= v.end_time;
                    });
                CHECK((marked ? shares[limit] >= 1.0 : shares[limit] <= 1.0011));
            }
        }
    }
}

TEST_CASE("the fastest motion passes its own limits") {
    for (const double jerk : {HUGE_VAL, 20.0}) {
        const Motion lap = moving(test_circuit(100), {Fastest{70, 8, 20, 15, jerk}}, true);
        CHECK(check(lap, {0, 70, 8, 20, 15}).empty());
        CHECK_FALSE(check(lap, {0, 70, 8, 20, 14.9}).empty());
    }
}

TEST_CASE("a corner breaks the turn radius, and the acceleration limits unless taken gently") {
    Waypoints waypoints = points({{0, 0}, {4, 0}, {4, 4}});
    waypoints[1].corner = true;
    const VehicleLimits limits{.min_turn_radius = 1, .max_accel = 5, .max_lateral_accel = 5};
    const auto at_speed = check(moving(waypoints), limits);
    REQUIRE_EQ(at_speed.size(), 2);
    CHECK_EQ(at_speed[0].worst, 0.0);
    CHECK_NEAR(at_speed[0].start_distance, 4.0, 1e-9);
    CHECK_NEAR(at_speed[0].end_distance, 4.0, 1e-9);
    CHECK(at_speed[1].limit == Limit::lateral_accel);
    CHECK_EQ(check(moving(waypoints, {Fastest{.max_accel = 5}}), limits).size(), 1);
}

TEST_CASE("bad vehicle limits are refused") {
    const Motion motion = moving(straight(1));
    CHECK(check(motion, {}).empty());
    CHECK(contains(check_vehicle(motion, {.min_turn_radius = -1}).error().message,
                   "min_turn_radius"));
    CHECK(contains(check_vehicle(motion, {.max_bank = std::nan("")}).error().message, "max_bank"));
}
