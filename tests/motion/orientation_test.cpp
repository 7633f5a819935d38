// The orientation rules and look-at.
#include <glm/gtc/quaternion.hpp>

#include "motion_checks.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

constexpr FrameRule rules[] = {FrameRule::level, FrameRule::transport, FrameRule::bank};

MotionOptions by_rule(FrameRule rule, double speed = 1.0) {
    return {.timing = ConstantSpeed{speed}, .orientation = {.rule = rule}};
}

MotionOptions looking_at(const LookAt& target) {
    return {.orientation = {.look_at = target}};
}

Waypoints twisted_loop() {
    return points({{0, 0, 0}, {10, 0, 3}, {12, 7, 0}, {4, 10, 6}, {-3, 4, 1}});
}

Waypoints helix(int count, double radius, double step, double rise) {
    Waypoints waypoints;
    for (int i = 0; i < count; ++i) {
        waypoints.push_back({{radius * std::cos(i * step), radius * std::sin(i * step), i * rise}});
    }
    return waypoints;
}

/// The largest roll wherever forward is more than 15° from the vertical.
double largest_roll(const Motion& motion) {
    double largest = 0.0;
    for (int i = 0; i <= 400; ++i) {
        const glm::dquat at = motion.at_time(motion.duration() * i / 400).orientation;
        if (!(std::abs(forward_of(at).z) > 0.9659)) largest = worse(largest, std::abs(roll_of(at)));
    }
    return largest;
}

void check_faces_along(const Motion& motion) {
    for (int i = 0; i <= 50; ++i) {
        const MotionState at = motion.at_distance(motion.path().length() * i / 50);
        CHECK_NEAR(forward_of(at.orientation), at.tangent, 1e-12);
        CHECK_NEAR(turn_between(at.orientation, motion.frame(at.distance)), 0.0, 1e-12);
    }
}

}  // namespace

TEST_CASE("level frames have no roll on a descending turn, or on a steep helix") {
    const Motion turn = moving(helix(4, 5, pi / 6, -1.0 / 3));
    check_faces_along(turn);
    CHECK_LE(largest_roll(turn), 1e-12);
    const Motion steep = moving(helix(12, 1, 0.5, 2.8));
    for (double s = 6; s < 25; ++s) CHECK_NEAR(roll_of(steep.frame(s)), 0.0, 1e-12);
}

TEST_CASE("frames stay finite and never flip through the vertical") {
    const std::pair<Waypoints, bool> shapes[] = {
        {points({{0, 0, 0}, {0, 0, 5}, {5, 0, 5}}), false},
        {points({{0, 0, 0}, {0, 0, 5}}), false},
        {points({{-9, 0, 0}, {0, 0, 0}, {4, 0.3, 4}, {0, 0.6, 8}, {-4, 0.9, 4}, {1, 1.2, 0}}),
         false},
        {points({{0, 0, 0}, {4, 0, 4}, {0, 0, 8}, {-4, 0, 4}}), true},
        {points({{4, 0, 4}, {0, 0, 8}, {-4, 0, 4}, {0, 0, 0}}), true},  // Vertical at the seam.
    };
    for (const auto& [waypoints, closed] : shapes) {
        for (const FrameRule rule : rules) {
            const Motion motion = moving(waypoints, by_rule(rule, 8), closed);
            check_faces_along(motion);
            CHECK_LE(largest_turn_step(motion, 2000), 4 * degree);
            if (rule == FrameRule::level) CHECK_LE(largest_roll(motion), 1e-9);
        }
    }
}

TEST_CASE("a vertical leg between corners turns to face the way it leaves") {
    Waypoints mission = points({{0, 0, 0}, {0, 0, 5}, {0, 7, 5}, {0, 7, 9}, {4, 7, 9}});
    for (Waypoint& waypoint : mission) waypoint.corner = true;
    const Motion motion = moving(mission);
    CHECK_NEAR(right_of(motion.frame(0)), glm::dvec3(1, 0, 0), 1e-9);
    CHECK_NEAR(right_of(motion.frame(12 + 1e-9)), glm::dvec3(1, 0, 0), 1e-6);
    CHECK_NEAR(right_of(motion.frame(16 - 1e-9)), glm::dvec3(0, -1, 0), 1e-6);
    CHECK_NEAR(right_of(motion.frame(17)), glm::dvec3(0, -1, 0), 1e-9);
    const Motion carried = moving(mission, by_rule(FrameRule::transport));
    CHECK_NEAR(right_of(carried.frame(0)), glm::dvec3(1, 0, 0), 1e-9);
    CHECK_NEAR(right_of(carried.frame(14)), glm::dvec3(1, 0, 0), 1e-9);
}

TEST_CASE("frames on random walks in space turn no faster than the path makes them") {
    Random random(3);
    for (int trial = 0; trial < 12; ++trial) {
        const Waypoints walk = random_walk(random, {8, 120 * degree, 3, 10, true});
        const Motion motion = moving(walk, {}, trial % 2 == 0);
        const double path_step = motion.path().max_curvature() * motion.path().length() / 3000;
        CHECK_LE(largest_turn_step(motion, 3000), 20 * path_step);
        CHECK_LE(largest_roll(motion), 1e-9);
    }
}

TEST_CASE("on a twisted loop the frame at the end is the frame at the start") {
    for (const FrameRule rule : rules) {
        const Motion motion = moving(twisted_loop(), by_rule(rule, 5), true);
        const double length = motion.path().length();
        CHECK_NEAR(turn_between(motion.frame(0), motion.frame(length)), 0.0, 1e-12);
        CHECK_NEAR(turn_between(motion.frame(0), motion.frame(length - 1e-9)), 0.0, 1e-8);
    }
}

TEST_CASE("transport does not twist on an open path, and twists evenly on a loop") {
    for (const bool closed : {false, true}) {
        const Motion motion = moving(twisted_loop(), by_rule(FrameRule::transport), closed);
        const auto twist_rate = [&](double s) {
            const glm::dvec3 change =
                right_of(motion.frame(s + 1e-4)) - right_of(motion.frame(s - 1e-4));
            return glm::dot(change, up_of(motion.frame(s))) / 2e-4;
        };
        const double expected = closed ? twist_rate(1) : 0.0;
        CHECK_LE(std::abs(expected) * motion.path().length(), pi);
        CHECK_NEAR(roll_of(motion.frame(0)), 0.0, 1e-12);
        for (double s = 0.1; s < motion.path().length() - 0.1; s += 0.37) {
            CHECK_NEAR(twist_rate(s), expected, 1e-6);
        }
    }
}

TEST_CASE("bank is the coordinated turn, up to its largest angle") {
    MotionOptions options = by_rule(FrameRule::bank, 20);
    const double to_the_left = -std::atan(20.0 * 20.0 / 50.0 / 9.80665);
    CHECK_NEAR(roll_of(moving(circle(50), options, true).frame(7)), to_the_left, 1e-9);

    const Motion climbing = moving(twisted_loop(), by_rule(FrameRule::bank, 4), true);
    for (double time = 0; time < 10; time += 0.3) {
        const MotionState at = climbing.at_time(time);
        const glm::dvec3 felt = at.acceleration + glm::dvec3(0, 0, 9.80665);
        CHECK_NEAR(glm::dot(felt, right_of(at.orientation)), 0.0, 1e-9);
    }
    options.orientation.max_bank = 0.2;
    CHECK_NEAR(roll_of(moving(circle(50), options, true).frame(7)), -0.2, 1e-12);
}

TEST_CASE("turning the waypoints and up together turns every frame") {
    Random random(4);
    const glm::dquat z_to_y = glm::angleAxis(-pi / 2, glm::dvec3(1, 0, 0));
    const Waypoints climb = points({{0, 0, 0}, {0, 0, 5}, {5, 0, 5}, {8, 4, 2}});
    for (const glm::dquat& rotation : {z_to_y, random.rotation()}) {
        for (const FrameRule rule : rules) {
            MotionOptions options = by_rule(rule, 3);
            const Motion plain = moving(climb, options);
            options.orientation.up = rotation * glm::dvec3(0, 0, 7);
            const Motion turned = moving(moved(climb, rotation), options);
            for (double s = 0; s < 16; s += 0.25) {
                CHECK_NEAR(turn_between(rotation * plain.frame(s), turned.frame(s)), 0.0, 1e-8);
            }
        }
    }
}

TEST_CASE("nudging one knot of a helix leaves the roll at a distant one") {
    Waypoints waypoints = helix(10, 5, 0.9, 1);
    for (int i = 0; i < 10; ++i) waypoints[i].roll = 0.1 * i - 0.3;
    for (int edit = 0; edit < 2; ++edit) {
        const Motion motion = moving(waypoints);
        CHECK_NEAR(roll_of(motion.frame(motion.path().stations()[8])), 0.5, 1e-12);
        CHECK_NEAR(roll_of(motion.frame(motion.path().stations()[9])), 0.6, 1e-12);
        waypoints[1].position += glm::dvec3(0.5, -0.4, 0.8);
    }
}

TEST_CASE("look-at faces its target with a level horizon, and leaves the road alone") {
    const glm::dvec3 point(4, 5, -9);
    const Motion car = moving(circle(30), {ConstantSpeed{7}}, true);
    const Motion at_point = moving(twisted_loop(), looking_at(point), true);
    const Motion at_car = moving(twisted_loop(), looking_at(car), true);
    for (double time = -20; time < 100; time += 1.7) {
        const MotionState at = at_point.at_time(time);
        CHECK_NEAR(forward_of(at.orientation), glm::normalize(point - at.position), 1e-12);
        CHECK_NEAR(forward_of(at_point.frame(at.distance)), at.tangent, 1e-12);
        const glm::dquat tracking = at_car.at_time(time).orientation;
        CHECK_NEAR(forward_of(tracking), glm::normalize(car.at_time(time).position - at.position),
                   1e-12);
        CHECK_NEAR(roll_of(tracking), 0.0, 1e-12);
    }
}

TEST_CASE("look-at does not flip when it passes over its target") {
    const Motion crossing = moving(points({{20, -10, -5}, {20, 10, -5}}), {ConstantSpeed{0.5}});
    for (const LookAt& target :
         {LookAt(glm::dvec3(13, 0, -5)), LookAt(glm::dvec3(13, 0.01, 5)), LookAt(crossing)}) {
        const Motion motion = moving(straight(40), looking_at(target));
        CHECK_LE(largest_turn_step(motion, 4000), 2 * degree);
        CHECK_LE(largest_roll(motion), 1e-9);
    }
}

TEST_CASE("look-at on its target looks along the path") {
    const Motion through = moving(straight(10), looking_at(glm::dvec3(5, 0, 0)));
    CHECK_NEAR(forward_of(through.at_time(5).orientation), glm::dvec3(1, 0, 0), 1e-12);
    CHECK_NEAR(forward_of(through.at_time(6).orientation), glm::dvec3(-1, 0, 0), 1e-12);
    CHECK_NEAR(up_of(through.at_time(6).orientation), glm::dvec3(0, 0, 1), 1e-12);
    CHECK_LE(largest_turn_step(moving(straight(10), looking_at(glm::dvec3(0))), 10), 1e-12);
    CHECK_LE(largest_turn_step(moving(straight(10), looking_at(through)), 10), 1e-12);
}

TEST_CASE("bad orientation options are refused") {
    CHECK(contains(refusal(straight(1), {.orientation = {.up = glm::dvec3(0)}}), "up must"));
    CHECK(contains(refusal(straight(1), {.orientation = {.gravity = -9.8}}), "gravity"));
    CHECK(contains(refusal(straight(1), {.orientation = {.max_bank = 45}}), "max_bank"));
    CHECK(contains(refusal(straight(1), looking_at(glm::dvec3(std::nan("")))), "look at"));
}
