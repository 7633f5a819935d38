// A camera shot in a level, from an empty document to frames, by real mouse and key events.
#include <glm/gtc/quaternion.hpp>

#include "editor/user.hpp"
#include "editor/worlds.hpp"

using namespace testing;

namespace {

void check_key_is_view(const Screen& screen, std::size_t index) {
    const ep::Waypoint& key = screen.path().waypoints.at(index);
    CHECK_NEAR(key.position, screen.view.eye, 1e-9);
    CHECK_NEAR(key.orientation.value() * glm::dvec3(0, 0, -1), screen.view.forward(), 1e-9);
    CHECK_NEAR(key.channels.at(0) * degree, screen.view.field_of_view, 1e-9);
}

/// From above the roof to a place on the floor, and turned to the right by so many pixels.
void stand_in_hall(User& user, const glm::dvec3& place, double turn) {
    User::keys("t");
    user.wheel(user.look().view.rect.centre(), -14);
    user.point_at(place);
    User::keys("g");
    user.drag(user.look().view.rect.centre(), {turn, 0}, 3);
}

void key_the_shot(User& user) {
    User::keys("ctrl+n");
    User::choose_file("ctrl+shift+o", "hall.obj");
    CHECK(user.step("world").document.up == ep::io::UpAxis::y);
    User::keys("x");
    user.step("cut");

    user.point_at({-14, 0, -3});
    User::keys("g");
    user.drag(user.look().view.rect.centre(), {300, 0}, 3);
    const editor::View before = user.look().view;
    CHECK_NEAR(before.eye, glm::dvec3(-14, 1.7, -3), 0.3);
    User::keys("Return");
    check_key_is_view(user.step("first-key"), 0);

    user.fly("w");
    CHECK_NEAR(glm::normalize(user.look().view.eye - before.eye), before.forward(), 1e-6);

    stand_in_hall(user, {-7, 0, -2.1}, 330);
    User::keys("Return");
    stand_in_hall(user, {9, 0, 5}, 100);
    User::keys("Return");
    stand_in_hall(user, {7, 0, -2.1}, 380);
    xdotool("keydown ctrl click 4 keyup ctrl");
    User::keys("shift+Return");
    check_key_is_view(user.look(), 2);
    stand_in_hall(user, {14, 0, 4}, -300);
    User::keys("Return");
    REQUIRE_EQ(user.look().path().waypoints.size(), 4);
}

void time_the_shot(User& user) {
    user.click("key 1");
    User::keys("h");
    user.click("key 2");
    User::keys("e");
    const double before = user.look().motion().duration();
    user.type("Duration", "8");
    const Screen timed = user.look();
    const ep::Motion motion = timed.motion();
    const ep::Waypoint& held = timed.path().waypoints[1];
    CHECK_NEAR(motion.duration(), 8.0, 1e-9);
    CHECK_NEAR(held.hold, 8.0 / before, 1e-9);
    CHECK_NEAR(motion.at_time(*held.time + 0.9 * held.hold).position, held.position, 1e-6);
    CHECK_LT(motion.at_time(*timed.path().waypoints[2].time).speed, 1e-6);

    const double apart = user.find("key 2").x - user.find("key 1").x;
    user.wheel(user.find("key 2") - glm::dvec2(0.5 * apart, 0.0), 2);
    CHECK_GT(user.find("key 2").x - user.find("key 1").x, 1.5 * apart);
    user.drag(user.find("fov key 1"), {0, 20});
    CHECK_NEAR(user.step("timeline").path().waypoints[1].channels[0], held.channels[0] - 10.0,
               1e-9);
    user.wheel(user.find("tracks"), -3);
}

}  // namespace

TEST_CASE("a camera shot through a level, clear of its walls" * doctest::test_suite("shot_job") *
          doctest::skip()) {
    const ScratchFolder folder;
    write_hall(folder);
    User user(folder, "shot", "--agents 0");
    key_the_shot(user);

    User::keys("Escape t Home");
    user.type("Clearance value", "0.8");
    const Screen tight = user.step("too-close");
    const double clearance = tight.path().curve.clearance;
    CHECK(tight.says("too close"));
    CHECK_LT(least_gap_in_hall(tight.motion().path()), clearance);
    user.click("Relax clear");
    CHECK_FALSE(user.step("relaxed").says("too close"));
    user.click("Orientation");
    user.find("Looks at");
    CHECK(user.look().says("Keyed poses"));
    User::keys("t");
    time_the_shot(user);

    user.click("key 0");
    User::keys("3");
    const Screen through = user.look();
    user.drag(through.view.rect.centre(), {20, -10}, 3);
    const Screen steered = user.step("steered");
    CHECK_GT(glm::distance(steered.view.forward(), through.view.forward()), 0.05);
    check_key_is_view(steered, 0);
    User::keys("ctrl+z");
    CHECK_NEAR(user.look().view.forward(), through.view.forward(), 1e-9);
    User::keys("ctrl+y 1 t Home");

    user.click("key 3");
    user.point_at({-5, 0, 6});
    User::keys("p");
    const Screen aimed = user.step("target");
    CHECK_NEAR(aimed.path().waypoints[3].look_at.value(), glm::dvec3(-5, 0, 6), 0.2);

    User::keys("ctrl+r");
    user.choose("Size", "640");
    user.type("Frame rate", "1");
    user.step("render");
    user.click("Render");
    user.await_text("Rendered 9 frames");
    User::keys("Return");
    CHECK((fs::exists(folder / "Path 1_0008.png") && !fs::exists(folder / "Path 1_0009.png")));

    // The export has the pose that the screen shows, at a key and between two.
    User::choose_file("ctrl+e", "shot.tum");
    User::keys("Escape 3");
    user.click("tracks");
    const Screen last = user.step("through");
    const std::vector<ep::Waypoint> poses =
        require(ep::io::read_file(folder / "shot.tum")).document.paths.at(0).waypoints;
    double nearest = 1e9;
    for (const ep::Waypoint& pose : poses) {
        CHECK_GE(gap_in_hall(pose.position), clearance - 1e-5);
        nearest = std::min(nearest, glm::distance(pose.position, last.view.eye) +
                                        glm::distance(*pose.orientation * glm::dvec3(0, 0, -1),
                                                      last.view.forward()));
    }
    CHECK_LT(nearest, 0.2);
    CHECK_NEAR(poses.front().orientation.value() * glm::dvec3(0, 0, -1), steered.view.forward(),
               1e-4);
}
