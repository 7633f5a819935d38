// Speed zones, end speeds, climb rates, the friction circle and holds, against closed forms.
#include <array>

#include "engine_paths/vehicle.hpp"
#include "motion_checks.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

Waypoints slow_zone() {
    return {{.position = {0, 0, 0}, .speed_limit = 10.0},
            {.position = {100, 0, 0}, .speed_limit = 2.0},
            {.position = {120, 0, 0}, .speed_limit = 10.0},
            {.position = {220, 0, 0}}};
}

/// The number that follows "at most" in a refusal.
double most_allowed(const std::string& message) {
    REQUIRE_MESSAGE(contains(message, "at most "), message);
    return std::stod(message.substr(message.find("at most ") + 8));
}

}  // namespace

TEST_CASE("speed zones match their closed form") {
    // Each fast leg: 5 s up to 10, 4 s down to 2, and the other 51 m at 10.
    const Motion motion = moving(slow_zone(), {.timing = Fastest{.max_accel = 2.0}});
    CHECK_NEAR(motion.duration(), 2.0 * (5.0 + 4.0 + 5.1) + 10.0, 1e-9);
    for (const double s : {100.0, 110.0, 120.0}) CHECK_NEAR(motion.at_distance(s).speed, 2.0, 1e-9);
    CHECK(require(check_vehicle(motion, {})).empty());
}

TEST_CASE("speed limits alone ask for the fastest motion, and need one on every leg") {
    Waypoints waypoints = slow_zone();
    const Fit fit = require(fit_taut(waypoints));
    CHECK_NEAR(require(make_motion(fit, waypoints)).duration(), 30.0, 1e-9);
    waypoints[1].speed_limit.reset();
    CHECK_EQ(make_motion(fit, waypoints).error().waypoint, 1);
    for (const double bad : {0.0, -1.0, std::nan("")}) {
        waypoints[2].speed_limit = bad;
        CHECK_EQ(make_motion(fit, waypoints).error().waypoint, 2);
    }
}

TEST_CASE("start and end speeds match their closed form") {
    // 3 to 10 takes 3.5 s and 22.75 m; 10 to 6 takes 2 s and 16 m.
    const Fastest law{.max_speed = 10.0, .max_accel = 2.0, .start_speed = 3.0, .end_speed = 6.0};
    const Motion motion = moving(straight(100.0), {.timing = law});
    CHECK_NEAR(motion.duration(), 5.5 + 6.125, 1e-9);
    CHECK_NEAR(motion.at_time(0.0).speed, 3.0, 1e-12);
    CHECK_NEAR(motion.at_time(motion.end_time()).speed, 6.0, 1e-12);
}

TEST_CASE("an impossible start or end speed is refused, naming the most that would do") {
    for (const double jerk : {1e31, 1.0}) {
        for (const auto end : {&Fastest::start_speed, &Fastest::end_speed}) {
            Fastest law{.max_accel = 2.0, .max_jerk = jerk};
            law.*end = 30.0;
            const double most = most_allowed(refusal(straight(25.0), {.timing = law}));
            if (jerk > 1.0) CHECK_NEAR(most, 10.0, 1e-9);
            law.*end = most;
            CHECK_EQ(refusal(straight(25.0), {.timing = law}), "accepted");
            law.*end = 1.01 * most;
            CHECK_NE(refusal(straight(25.0), {.timing = law}), "accepted");
        }
    }
    const Fastest lap{.max_speed = 5.0, .start_speed = 1.0};
    CHECK_FALSE(make_motion(fitted(circle(10.0), true), {}, {.timing = lap}));
}

TEST_CASE("climb and descent rates hold on slopes") {
    const Waypoints roof{{.position = {0, 0, 0}, .straight = true},
                         {.position = {40, 0, 30}, .corner = true, .straight = true},
                         {.position = {80, 0, 0}}};
    const Fastest law{.max_speed = 20.0, .max_climb_rate = 3.0, .max_descent_rate = 2.0};
    CHECK_NEAR(moving(roof, {.timing = law}).duration(), 10.0 + 15.0, 1e-9);
}

TEST_CASE("a friction circle matches the closed form for pulling away on a circle") {
    // With u = v², du/ds = 2 sqrt(A² - u² / r²), so u = A r sin(2 s / r).
    const Path ring = fitted(circle(50.0), true);
    const Motion motion =
        require(make_motion(ring, {}, {.timing = Fastest{.max_total_accel = 8.0}}));
    for (const double s : {5.0, 20.0, 35.0}) {
        const double speed = std::sqrt(400.0 * std::sin(s / 25.0));
        CHECK_RELATIVE(motion.at_distance(s).speed, speed, 1e-3);
        CHECK_RELATIVE(motion.at_distance(ring.length() - s).speed, speed, 1e-3);
    }
    CHECK_RELATIVE(motion.at_distance(150.0).speed, 20.0, 1e-3);
    CHECK(require(check_vehicle(motion, {.max_total_accel = 8.0})).empty());
}

TEST_CASE("a hold is kept under every time law") {
    Waypoints waypoints{{.position = {0, 0, 0}, .time = 0.0, .hold = 1.0},
                        {.position = {50, 0, 0}, .hold = 3.0},
                        {.position = {100, 0, 0}, .time = 24.0, .hold = 2.0}};
    const std::pair<TimeLaw, double> laws[] = {
        {ConstantSpeed{.speed = 5.0}, 22.0},
        {ArrivalTimes{}, 20.0},
        {Fastest{.max_speed = 5.0}, 20.0},
        {Fastest{.max_speed = 5.0, .max_accel = 1.0, .flying = true}, 30.0},
        {Fastest{.max_speed = 5.0, .max_accel = 1.0, .max_jerk = 1.0}, 32.0}};
    for (const auto& [law, moving_time] : laws) {
        const Motion motion = moving(waypoints, {.timing = law});
        CHECK_NEAR(motion.duration(), moving_time + 6.0, 1e-6);
        const double arrival = motion.time_at(motion.path().stations()[1]);
        CHECK_NEAR(arrival, 1.0 + 0.5 * moving_time, 1e-6);
        for (const double t : {0.5, arrival + 0.01, arrival + 2.99, motion.end_time() - 1.99}) {
            CHECK_EQ(motion.at_time(t).speed, 0.0);
        }
        CHECK_GT(motion.at_time(arrival + 3.1).speed, 0.0);
    }
    waypoints[1].hold = 23.0;
    CHECK(contains(refusal(waypoints, {.timing = ArrivalTimes{}}), "waypoint 1: its hold"));
    waypoints[1].hold = -1.0;
    CHECK(contains(refusal(waypoints, {}), "waypoint 1: its hold"));
}

TEST_CASE("a wait given by times survives under limits, and its waypoints fire at its ends") {
    const Waypoints waypoints{{.position = {0, 0, 0}, .time = 0.0},
                              {.position = {50, 0, 0}, .time = 1.0},
                              {.position = {50, 0, 0}, .time = 5.0},
                              {.position = {100, 0, 0}, .time = 6.0}};
    const Motion motion =
        moving(waypoints, {.timing = Fastest{.max_speed = 5.0, .max_accel = 1.0}});
    std::array<WaypointEvent, 3> events;
    REQUIRE_EQ(motion.waypoints_passed(0.0, 99.0, events), 3);
    CHECK_NEAR(events[0].time, 15.0, 1e-6);
    CHECK_NEAR(events[1].time, 19.0, 1e-6);
    CHECK_NEAR(events[2].time, 34.0, 1e-6);
}

TEST_CASE("any key can ease to rest") {
    const Waypoints waypoints{{.position = {0, 0, 0}, .time = 0.0},
                              {.position = {0.3, 0.1, 0}, .at_rest = true},
                              {.position = {20, 9, 0}, .time = 5.0, .at_rest = true},
                              {.position = {30, 30, 0}, .time = 9.0}};
    for (const TimeLaw& law : {TimeLaw(ConstantSpeed{.speed = 4.0}), TimeLaw(ArrivalTimes{}),
                               TimeLaw(Fastest{.max_accel = 2.0, .max_jerk = 5.0})}) {
        const Motion motion = moving(waypoints, {.timing = law});
        CHECK_AUDIT(audit_continuous(motion));
        for (const int i : {1, 2}) {
            CHECK_NEAR(motion.at_distance(motion.path().stations()[i]).speed, 0.0, 1e-9);
        }
    }
}

TEST_CASE("the vehicle check finds rates, the friction circle, heights and speed zones") {
    const Waypoints ramp{{.position = {0, 0, -6}},
                         {.position = {40, 0, 24}, .speed_limit = 4.0},
                         {.position = {80, 0, 54}}};
    const Motion up = moving(ramp, {.timing = ConstantSpeed{.speed = 5.0}});
    const auto found = require(check_vehicle(
        up, {.max_climb_rate = 2.0, .max_descent_rate = 0.0, .floor = -3.0, .ceiling = 48.0}));
    const Violation expected[] = {{Limit::climb_rate, 0.0, 100.0, 0, 0, 3.0},
                                  {Limit::floor, 0.0, 5.0, 0, 0, -6.0},
                                  {Limit::speed_limit, 50.0, 100.0, 0, 0, 5.0},
                                  {Limit::ceiling, 90.0, 100.0, 0, 0, 54.0}};
    REQUIRE_EQ(found.size(), 4);
    for (std::size_t i = 0; i < found.size(); ++i) {
        CHECK_EQ(found[i].limit, expected[i].limit);
        CHECK_NEAR(found[i].start_distance, expected[i].start_distance, 1e-4);
        CHECK_NEAR(found[i].end_distance, expected[i].end_distance, 1e-4);
        CHECK_NEAR(found[i].worst, expected[i].worst, 1e-4);
    }
    const Motion round = moving(circle(10.0), {.timing = ConstantSpeed{.speed = 10.0}}, true);
    CHECK_NEAR(require(check_vehicle(round, {.max_total_accel = 9.0})).at(0).worst, 10.0, 1e-6);
    CHECK_FALSE(check_vehicle(up, {.floor = 2.0, .ceiling = 1.0}));
    CHECK_FALSE(check_vehicle(up, {.floor = std::nan("")}));
}
