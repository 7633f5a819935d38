// Constant speed, arrival times, playback and events.
#include <array>
#include <limits>

#include "motion_checks.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
const MotionOptions by_times{.timing = ArrivalTimes{}};

Waypoints bends() {
    return points({{0, 0}, {10, 0}, {12, 3, 1}, {30, 5}});
}

std::vector<std::size_t> passed(const Motion& motion, double from, double to) {
    std::array<WaypointEvent, 32> events;
    const std::size_t count = motion.waypoints_passed(from, to, events);
    REQUIRE(count <= events.size());
    std::vector<std::size_t> waypoints;
    for (std::size_t i = 0; i < count; ++i) {
        waypoints.push_back(events[i].waypoint);
        CHECK((events[i].time > from && events[i].time <= to));
    }
    return waypoints;
}

using Indices = std::vector<std::size_t>;

}  // namespace

TEST_CASE("velocity and acceleration are the derivatives of position under every law") {
    const Waypoints waypoints = with_times(bends(), {0, 4, 5, 9});
    for (const TimeLaw& law : {TimeLaw(ConstantSpeed{3, 2, 4}), TimeLaw(ArrivalTimes{}),
                               TimeLaw(Fastest{.max_accel = 2, .max_jerk = 1})}) {
        const Motion motion = moving(waypoints, {.timing = law, .playback = Playback::ping_pong});
        CHECK_AUDIT(audit_continuous(motion));
        constexpr double step = 1e-5;
        for (double part = 0.013; part < 2.0; part += 0.07) {
            const double time = part * motion.duration();
            const MotionState before = motion.at_time(time - step);
            const MotionState at = motion.at_time(time);
            const MotionState after = motion.at_time(time + step);
            CHECK_NEAR((after.position - before.position) / (2 * step), at.velocity, 1e-6);
            CHECK_NEAR((after.velocity - before.velocity) / (2 * step), at.acceleration, 1e-4);
            CHECK_NEAR(glm::length(at.velocity), at.speed, 1e-12);
            if (part < 1.0) CHECK_NEAR(motion.time_at(at.distance), time, 1e-9);
        }
    }
}

TEST_CASE("easing costs half its time") {
    const Motion motion = moving(straight(100), {.timing = ConstantSpeed{10, 2, 4, 7}});
    CHECK_NEAR(motion.duration(), 13.0, 1e-12);
    CHECK_EQ(motion.at_time(7).speed, 0.0);
    CHECK_NEAR(motion.at_time(9).distance, 10.0, 1e-12);
    CHECK_NEAR(motion.at_distance(50).speed, 10.0, 1e-12);
    CHECK_NEAR(motion.at_time(20).speed, 0.0, 1e-12);
    CHECK_NEAR(moving(straight(10), {.timing = ConstantSpeed{1, 10, 10}}).duration(), 20.0, 1e-12);
    CHECK(contains(refusal(straight(10), {.timing = ConstantSpeed{1, 15, 10}}), "room for 20 s"));
}

TEST_CASE("a repeated position with a later time is a wait") {
    const Waypoints waypoints = with_times(points({{0, 0}, {6, 1}, {6, 1}, {9, 5}}), {0, 3, 5, 8});
    const Motion motion = moving(waypoints, by_times);
    CHECK_AUDIT(audit_continuous(motion));
    for (const double time : {3.0, 3.5, 4.9, 5.0}) {
        CHECK_NEAR(motion.at_time(time).position, glm::dvec3(6, 1, 0), 1e-9);
        CHECK_NEAR(motion.at_time(time).speed, 0.0, 1e-12);
    }
    CHECK_GT(motion.at_time(2.9).speed, 0.0);
    CHECK_GT(motion.at_time(5.1).speed, 0.0);
    CHECK_EQ(motion.time_at(motion.path().stations()[2]), 3.0);
    CHECK_EQ(passed(motion, 2, 4), Indices{1});
    CHECK_EQ(passed(motion, 4, 6), Indices{2});
}

TEST_CASE("waits at both ends") {
    const Motion motion =
        moving(with_times(points({{0, 0}, {0, 0}, {8, 0}, {8, 0}}), {0, 1, 3, 6}), by_times);
    CHECK_AUDIT(audit_continuous(motion));
    CHECK_EQ(motion.duration(), 6.0);
    CHECK_EQ(motion.at_time(1).distance, 0.0);
    CHECK_NEAR(motion.at_time(2).distance, 4.0, 1e-12);
    CHECK_EQ(motion.time_at(8), 3.0);
}

TEST_CASE("times that suit a steady speed or a steady acceleration give just that") {
    const Waypoints line = points({{0, 0}, {1, 0}, {9, 0}, {16, 0}});
    const Motion steady = moving(with_times(line, {0, 0.5, 4.5, 8}), by_times);
    const Motion falling = moving(with_times(line, {0, 1, 3, 4}), by_times);
    for (double time = 0; time <= 4; time += 0.25) {
        CHECK_NEAR(steady.at_time(time).speed, 2.0, 1e-12);
        CHECK_NEAR(falling.at_time(time).distance, time * time, 1e-12);
    }
}

TEST_CASE("wildly uneven times are met without running backwards") {
    Random random(11);
    for (int trial = 0; trial < 40; ++trial) {
        Waypoints waypoints;
        double x = 0.0;
        double time = 0.0;
        for (int i = 0; i < 15; ++i) {
            waypoints.push_back({{x, 0, 0}, time});
            if (i == 0 || random.uniform(0, 1) > 0.15) x += random.log_uniform(1e-2, 1e3);
            time += random.log_uniform(1e-2, 1e3);
        }
        const Motion motion = moving(waypoints, {.timing = ArrivalTimes{trial % 2 == 0}});
        CHECK_AUDIT(audit_continuous(motion));
        for (const Waypoint& waypoint : waypoints) {
            CHECK_NEAR(motion.at_time(*waypoint.time).position, waypoint.position, 1e-8);
        }
        if (trial % 2 == 0) CHECK_EQ(motion.at_time(0).speed, 0.0);
    }
}

TEST_CASE("epoch times behave as small ones do") {
    constexpr double epoch = 1.4e9;
    const Motion small = moving(with_times(bends(), {0, 4, 4.125, 9}), by_times);
    const Motion large =
        moving(with_times(bends(), {epoch, epoch + 4, epoch + 4.125, epoch + 9}), by_times);
    CHECK_EQ(large.start_time(), epoch);
    for (double time = 0; time <= 9; time += 0.0625) {
        CHECK_NEAR(large.at_time(epoch + time).velocity, small.at_time(time).velocity, 1e-12);
    }
    const Motion lap = moving(circle(1), {.timing = ConstantSpeed{.start_time = epoch}}, true);
    CHECK_EQ(lap.at_time(lap.end_time()).distance, lap.path().length());
}

TEST_CASE("waypoints without times take them from the rest") {
    Waypoints line = points({{0, 0}, {2, 0}, {5, 0}, {8, 0}, {12, 0}});
    line[1].time = 10;
    line[3].time = 13;
    const Motion motion = moving(line, by_times);
    CHECK_NEAR(motion.start_time(), 9.0, 1e-12);
    CHECK_NEAR(motion.time_at(5), 11.5, 1e-12);
    CHECK_NEAR(motion.end_time(), 15.0, 1e-12);
}

TEST_CASE("a timed lap is smooth across its seam, with or without a closing waypoint") {
    Waypoints lap = with_times(circle(5), {0, 1, 4, 6});
    for (const double duration : {8.0, 11.0}) {
        const Motion motion = moving(lap, by_times, true);
        CHECK_NEAR(motion.duration(), duration, 1e-9);
        const MotionState before = motion.at_time(duration - 1e-8);
        const MotionState after = motion.at_time(duration + 1e-8);
        CHECK_NEAR(before.velocity, after.velocity, 1e-5);
        CHECK_NEAR(before.acceleration, after.acceleration, 1e-5);
        lap.push_back({lap[0].position, 11.0});
    }
}

TEST_CASE("arrival times stop at a corner, whether or not it has a time") {
    Waypoints waypoints = with_times(points({{0, 0}, {4, 0}, {4, 4}}), {0, 3, 8});
    waypoints[1].corner = true;
    CHECK_NEAR(moving(waypoints, by_times).at_time(3).speed, 0.0, 1e-12);
    waypoints[1].time.reset();
    CHECK_NEAR(moving(waypoints, by_times).at_time(4).speed, 0.0, 1e-9);
}

TEST_CASE("playback") {
    const auto played = [](Playback playback) {
        return moving(straight(10), {ConstantSpeed{.speed = 2, .start_time = 1}, playback});
    };
    const Motion once = played(Playback::once);
    CHECK_EQ(once.at_time(-3).distance, 0.0);
    CHECK_EQ(once.at_time(6).speed, 2.0);
    CHECK_EQ(once.at_time(7).distance, 10.0);
    CHECK_EQ(once.at_time(7).speed, 0.0);
    CHECK_NEAR(played(Playback::loop).at_time(13).distance, 4.0, 1e-12);
    CHECK_NEAR(played(Playback::loop).at_time(0).distance, 8.0, 1e-12);
    const MotionState back = played(Playback::ping_pong).at_time(7);
    CHECK_NEAR(back.distance, 8.0, 1e-12);
    CHECK_NEAR(back.velocity, glm::dvec3(-2, 0, 0), 1e-12);
    CHECK_NEAR(forward_of(back.orientation), glm::dvec3(1, 0, 0), 1e-12);
    CHECK(moving(straight(1)).playback() == Playback::once);
    CHECK(moving(circle(1), {}, true).playback() == Playback::loop);

    for (const Playback playback : {Playback::once, Playback::loop, Playback::ping_pong}) {
        for (const double odd : {not_a_number, infinity, -infinity, 1e300}) {
            CHECK_NEAR(played(playback).at_time(odd).distance, 5.0, 5.0);
            CHECK_NEAR(played(playback).at_distance(odd).time, 3.5, 2.5);
        }
    }
}

TEST_CASE("waypoints passed") {
    const Waypoints line = points({{0, 0}, {1, 0}, {3, 0}});
    const Motion once = moving(line);
    CHECK_EQ(passed(once, -infinity, infinity), Indices{0, 1, 2});
    CHECK_EQ(passed(once, 0, once.end_time()), Indices{1, 2});
    CHECK_EQ(passed(once, 2, 0), Indices{});
    CHECK_EQ(passed(once, not_a_number, 9), Indices{});
    const Motion loop = moving(line, {.playback = Playback::loop});
    CHECK_EQ(passed(loop, -2.5, 4.5), Indices{1, 2, 0, 1, 2, 0, 1});
    CHECK_EQ(loop.waypoints_passed(0.5, 3e8 + 0.5, {}), 300'000'000);
    const Motion to_and_fro = moving(line, {.playback = Playback::ping_pong});
    CHECK_EQ(passed(to_and_fro, 0, 9.5), Indices{1, 2, 1, 0, 1, 2});
}

TEST_CASE("frame after frame, each waypoint fires once a lap") {
    // Frames end on the arrivals themselves, to within rounding.
    const Motion motion = moving(circle(1), {ConstantSpeed{pi / 0.6, 0, 0, 1.4e9}}, true);
    std::size_t fired = 0;
    for (int frame = 0; frame < 1201; ++frame) {
        for (const std::size_t waypoint :
             passed(motion, 1.4e9 + frame * 0.1, 1.4e9 + (frame + 1) * 0.1)) {
            CHECK_EQ(waypoint, ++fired % 4);
        }
    }
    CHECK_EQ(fired, 400);
}

TEST_CASE("bad timing is refused with its reason") {
    for (const double speed : {0.0, -1.0, not_a_number, infinity, 1e-300, 1e300}) {
        CHECK(contains(refusal(bends(), {.timing = ConstantSpeed{speed}}), "speed"));
    }
    for (const double start : {not_a_number, infinity, -infinity, 1e30}) {
        CHECK(contains(refusal(bends(), {ConstantSpeed{.start_time = start}}), "start_time"));
    }
    CHECK(contains(refusal(bends(), {ConstantSpeed{.ease_in = -1}}), "ease_in"));
    CHECK(contains(refusal(bends(), by_times), "two or more"));
    CHECK(contains(refusal(with_times(bends(), {0, 2, 2, 3}), by_times), "waypoint 2: "));
    CHECK(contains(refusal(with_times(bends(), {0, infinity}), by_times), "waypoint 1: "));
    CHECK(contains(make_motion(fitted(bends()), straight(1)).error().message, "4 stations"));
}
