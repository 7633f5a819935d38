// make_motion(fit, waypoints) meets the waypoints' times unless it is given a time law.
#include "engine_paths/fit.hpp"
#include "engine_paths/motion.hpp"
#include "support/checks.hpp"

namespace testing {
namespace {

using namespace engine_paths;

Waypoints nine_second_run() {
    Waypoints waypoints = points({{0, 0}, {70, 20}, {120, -30}, {200, 10}});
    for (std::size_t i = 0; i < 4; ++i) waypoints[i].time = 100.0 + 3.0 * static_cast<double>(i);
    return waypoints;
}

void check_on_time(const Motion& motion, const Waypoints& waypoints) {
    CHECK_EQ(motion.start_time(), 100.0);
    CHECK_NEAR(motion.duration(), 9.0, 1e-8);
    for (const Waypoint& waypoint : waypoints) {
        CHECK_NEAR(motion.at_time(*waypoint.time).position, waypoint.position, 1e-6);
    }
}

TEST_CASE("a timed fit's motion is on time, at one speed, whatever else is set") {
    const Waypoints waypoints = nine_second_run();
    const Fit fit = require(fit_timed(waypoints));
    check_on_time(require(make_motion(fit, waypoints)), waypoints);
    const Motion banked =
        require(make_motion(fit, waypoints, {.orientation = {.rule = FrameRule::bank}}));
    check_on_time(banked, waypoints);
    CHECK_NEAR(banked.at_time(101.0).speed, *fit.speed, 1e-9);
}

TEST_CASE("any other fit's motion meets its times by changing speed, or has speed 1") {
    Waypoints waypoints = nine_second_run();
    const Fit fit = require(fit_clothoid(waypoints));
    check_on_time(require(make_motion(fit, waypoints)), waypoints);
    for (Waypoint& waypoint : waypoints) waypoint.time.reset();
    CHECK_NEAR(require(make_motion(fit, waypoints)).duration(), fit.path.length(), 1e-9);
    CHECK(!make_motion(fit, std::span(waypoints).first(2)));
}

TEST_CASE("a time law that is given is kept, and a bare path still has speed 1") {
    const Waypoints waypoints = nine_second_run();
    const Fit fit = require(fit_timed(waypoints));
    const double length = fit.path.length();
    CHECK_NEAR(require(make_motion(fit, waypoints, {.timing = ConstantSpeed{}})).duration(), length,
               1e-9);
    MotionOptions edited;
    std::get<ConstantSpeed>(edited.timing).speed = 2.0;
    CHECK_NEAR(require(make_motion(fit, waypoints, edited)).duration(), length / 2.0, 1e-9);

    const Motion bare = require(make_motion(fit.path, waypoints));
    CHECK_NEAR(bare.duration(), length, 1e-9);
    CHECK(!std::signbit(bare.start_time()));
}

}  // namespace
}  // namespace testing
