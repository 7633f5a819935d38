// Channels, roll and keyed orientations.
#include <algorithm>
#include <glm/gtc/quaternion.hpp>

#include "motion_checks.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

const double no_key = std::nan("");
const MotionOptions with_width{.channels = {"width"}};

Waypoints with_values(Waypoints waypoints, std::initializer_list<double> values) {
    auto waypoint = waypoints.begin();
    for (const double value : values) (waypoint++)->channels = {value};
    return waypoints;
}

/// How much the first channel's slope changes at a distance.
double kink_at(const Motion& motion, double distance) {
    const auto at = [&](double offset) { return motion.channel_at_distance(0, distance + offset); };
    return std::abs(at(1e-6) - 2 * at(0) + at(-1e-6)) / 1e-6;
}

}  // namespace

TEST_CASE("widths 4, 8, 4 stay in place when a knot is inserted or the path is reversed") {
    Waypoints road = with_values(points({{0, 0}, {10, 0}, {14, 0}}), {4, 8, 4});
    const Motion plain = moving(road, with_width);
    road.insert(road.begin() + 1, {{3, 0, 0}});
    const Motion inserted = moving(road, with_width);
    std::reverse(road.begin(), road.end());
    const Motion reversed = moving(road, with_width);
    CHECK_NEAR(plain.channel_at_distance(0, 0), 4.0, 1e-12);
    CHECK_NEAR(plain.channel_at_distance(0, 10), 8.0, 1e-12);
    CHECK_NEAR(plain.channel_at_distance(0, 14), 4.0, 1e-12);
    for (double s = 0; s <= 14; s += 0.125) {
        const double width = plain.channel_at_distance(0, s);
        CHECK_NEAR(width, 6.0, 2.0);
        CHECK_NEAR(inserted.channel_at_distance(0, s), width, 1e-12);
        CHECK_NEAR(reversed.channel_at_distance(0, 14 - s), width, 1e-12);
        CHECK_NEAR(plain.channel_at_time(0, s), width, 1e-12);
    }
}

TEST_CASE("channels are smooth, periodic, and between their keys") {
    Random random(2);
    for (int trial = 0; trial < 10; ++trial) {
        Waypoints lap = random_walk(random, {.max_turn = 60 * degree});
        for (Waypoint& waypoint : lap) waypoint.channels = {random.log_uniform(0.01, 10)};
        if (trial % 2 == 0) lap.push_back(lap.front());
        const Motion motion = moving(lap, with_width, true);
        const auto stations = motion.path().stations();
        for (std::size_t i = 0; i < 12; ++i) {
            const double end = i < 11 ? stations[i + 1] : motion.path().length();
            const double first = lap[i].channels[0];
            const double last = lap[(i + 1) % 12].channels[0];
            CHECK_EQ(motion.channel_at_distance(0, stations[i]), first);
            CHECK_LE(kink_at(motion, stations[i]), 1e-4);
            for (double part = 0.05; part < 1; part += 0.1) {
                CHECK_NEAR(motion.channel_at_distance(0, std::lerp(stations[i], end, part)),
                           (first + last) / 2, gap(first, last) / 2);
            }
        }
    }
}

TEST_CASE("beyond its keys a channel holds, and one with none reads 0") {
    const Waypoints line = points({{0, 0}, {1, 0}, {3, 0}, {4, 0}});
    const Motion motion = moving(with_values(line, {no_key, 2, 6}), {.channels = {"a", "b"}});
    CHECK_EQ(motion.channel_names()[1], "b");
    CHECK_EQ(motion.channel_at_distance(0, 0.5), 2.0);
    CHECK_EQ(motion.channel_at_distance(0, 9), 6.0);
    CHECK_LE(kink_at(motion, 1), 1e-4);
    CHECK_EQ(motion.channel_at_distance(1, 2), 0.0);
    CHECK_EQ(motion.channel_at_time(2, 2), 0.0);
    const Motion lap = moving(with_values(circle(1), {no_key, 3}), with_width, true);
    for (const double s : {0.0, 1.0, 5.0}) CHECK_EQ(lap.channel_at_distance(0, s), 3.0);
}

TEST_CASE("a camera can zoom and pan while it waits") {
    Waypoints rail = with_times(points({{0, 0}, {5, 0}, {5, 0}, {9, 0}}), {0, 3, 5, 8});
    rail = with_values(rail, {60, 60, 20, 20});
    const auto yawed = [](double angle) { return glm::angleAxis(angle, glm::dvec3(0, 0, 1)); };
    rail[1].orientation = yawed(0);
    rail[2].orientation = yawed(1);
    const Motion motion = moving(rail, {.timing = ArrivalTimes{}, .channels = {"fov"}});
    CHECK_NEAR(motion.channel_at_time(0, 3), 60.0, 1e-12);
    CHECK_NEAR(motion.channel_at_time(0, 4), 40.0, 1e-12);
    CHECK_NEAR(motion.channel_at_time(0, 5), 20.0, 1e-12);
    CHECK_NEAR(turn_between(motion.at_time(4).orientation, yawed(0.5)), 0.0, 1e-12);
    CHECK_LE(largest_turn_step(motion, 800), 0.01);
}

TEST_CASE("keyed orientations are met, with no jump in angular velocity") {
    Random random(6);
    Waypoints lap = circle(4);
    for (Waypoint& waypoint : lap) waypoint.orientation = random.rotation() * random.uniform(-2, 2);
    Waypoints pan = points({{0, 0}, {1, 0}, {3, 0}, {4, 0}});
    for (int i = 0; i < 4; ++i)
        pan[i].orientation = glm::dquat(glm::dvec3(0.6 * i, 0.2 * i * i, 0.5 * i));
    for (const bool closed : {true, false}) {
        const Waypoints& keys = closed ? lap : pan;
        const Motion motion = moving(keys, {}, closed);
        for (std::size_t i = closed ? 0 : 1; i < (closed ? 4 : 3); ++i) {
            const auto at = [&](double offset) {
                return motion.at_distance(motion.path().stations()[i] + offset).orientation;
            };
            CHECK_NEAR(turn_between(at(0), glm::normalize(*keys[i].orientation)), 0.0, 1e-12);
            const glm::dquat carried_on = at(0) * glm::conjugate(at(-1e-5)) * at(0);
            CHECK_NEAR(turn_between(carried_on, at(1e-5)), 0.0, 1e-8);
        }
    }
}

TEST_CASE("two keyed orientations turn at an even rate, with roll on top") {
    Waypoints rail = straight(10);
    const glm::dquat first = moving(rail).frame(0);
    rail[0].orientation = first;
    rail[1].orientation = -(glm::angleAxis(2.0, glm::dvec3(0, 0, 1)) * first);
    rail[0].roll = 0.3;
    const glm::dquat at = moving(rail).at_distance(2.5).orientation;
    CHECK_NEAR(forward_of(at), heading(0.5 / degree), 1e-12);
    CHECK_NEAR(roll_of(at), 0.3, 1e-12);
}

TEST_CASE("a barrel roll carries on across the seam") {
    Waypoints lap = circle(1);
    for (int i = 0; i < 4; ++i) lap[i].roll = i * pi / 2;
    CHECK_NEAR(roll_of(moving(lap, {}, true).frame(-0.3)), -0.3, 1e-9);
}

TEST_CASE("bad keys are refused, naming the waypoint") {
    Waypoints rail = with_values(straight(1), {1, HUGE_VAL});
    CHECK(contains(refusal(rail, with_width), "waypoint 1: its value for \"width\""));
    CHECK(contains(refusal(straight(1), {.channels = {"a", "b", "a"}}), "named \"a\""));
    rail[1].orientation = glm::dquat(0, 0, 0, 0);
    CHECK(contains(refusal(rail, {}), "waypoint 1: its orientation"));
    rail[0].roll = no_key;
    CHECK(contains(refusal(rail, {}), "waypoint 0: its roll"));
}
