// A drone mission, from an empty document to an export and back, by real mouse and key events.
#include "editor/user.hpp"

using namespace testing;

namespace {

struct MissionRow {
    int frame = 0;
    int command = 0;
    std::array<double, 7> params{};
};

/// Read here, and not by the library that wrote them.
std::vector<MissionRow> mission_rows(const std::string& file, int command) {
    std::ifstream in(file);
    std::string heading;
    std::getline(in, heading);
    std::vector<MissionRow> rows;
    for (std::string index, word; in >> index >> word;) {
        MissionRow row;
        in >> row.frame >> row.command;
        for (double& param : row.params) {
            in >> word;
            param = std::stod(word);
        }
        in >> word;
        if (row.command == command && index != "0") rows.push_back(row);
    }
    return rows;
}

constexpr int nav_waypoint = 16;
constexpr int nav_takeoff = 22;

void plan_the_flight(User& user) {
    User::keys("ctrl+n t space");
    user.choose("Vehicle", "Drone");
    user.click("Origin");
    user.type("Its latitude", "47.3977");
    user.type("Its longitude", "8.5456");
    for (const glm::dvec3 place : {glm::dvec3(0, 10, 0), {50, 20, 0}, {40, -25, 0}, {-40, -20, 0}})
        user.click_at(place);
    User::keys("Escape ctrl+a");
    user.type("Height", "30");
    User::keys("Escape");
    user.click("point 1");
    user.type("Height", "55");
    user.type("Latitude", "47.398");
    user.type("Hold", "4");
    User::keys("t Home");
    user.step("heights");
    User::keys("Escape");

    user.click("Vehicle limits");
    user.click("Top speed");
    user.type("Top speed value", "8");
    user.click("Ceiling");
    user.type("Ceiling value", "50");
    user.click("Floor");
    CHECK(user.step("checked").says("ceiling 50 m"));
}

}  // namespace

TEST_CASE("a drone mission, planned, exported, opened again and edited" *
          doctest::test_suite("mission_job") * doctest::skip()) {
    const ScratchFolder folder;
    User user(folder, "mission", "--agents 0");
    plan_the_flight(user);
    user.click("Set the pace by these limits");
    user.type("Top speed value", "6");
    const Screen paced = user.step("paced");
    const ep::Motion motion = paced.motion();
    double fastest = 0.0;
    for (int i = 0; i < 500; ++i)
        fastest = std::max(fastest, motion.at_time(motion.duration() * i / 500).speed);
    CHECK_NEAR(fastest, 6.0, 0.01);
    const auto broken = require(ep::check_vehicle(motion, paced.path().vehicle));
    REQUIRE_EQ(broken.size(), 1);
    CHECK((broken[0].limit == ep::Limit::ceiling && paced.path().vehicle.max_speed == 6.0));

    User::keys("ctrl+e");
    xdotool("type flight.waypoints");
    const Screen offered = user.step("export");
    CHECK((offered.says("Will write") && offered.says("take off") && offered.says("55")));
    CHECK_FALSE(offered.says(" --"));
    CHECK_FALSE(fs::exists(folder / "flight.waypoints"));
    User::keys("Return");
    user.step("exported");
    User::keys("Return");
    CHECK_EQ(mission_rows(folder / "flight.waypoints", nav_takeoff).size(), 1);
    const std::vector<MissionRow> planned = mission_rows(folder / "flight.waypoints", nav_waypoint);
    const auto top =
        std::ranges::max(planned, {}, [](const MissionRow& row) { return row.params[0]; });
    CHECK_NEAR(top.params[0], 4.0, 1e-6);
    CHECK_NEAR(top.params[4], 47.398, 1e-7);
    CHECK_NEAR(top.params[6], 55.0, 0.01);

    User::choose_file("ctrl+s", "flight");
    User::choose_file("ctrl+o", "flight.waypoints");
    User::keys("space");
    user.click("Commands");
    const Screen opened = user.step("opened");
    CHECK((opened.says("Drone") && opened.says("take off") && opened.says("m above home")));
    const auto& points = opened.path().waypoints;
    const auto held = std::ranges::adjacent_find(points, {}, &ep::Waypoint::position);
    REQUIRE(held != points.end());
    CHECK_NEAR(held->position.z, 55.0, 0.01);
    user.click("point " + std::to_string(held - points.begin()));
    user.type("Height", "58");
    user.type("Hold", "7");
    user.step("edited");
    User::choose_file("ctrl+e", "edited");
    User::keys("Return");
    user.look();
    const std::vector<MissionRow> edited = mission_rows(folder / "edited.waypoints", nav_waypoint);
    REQUIRE_EQ(edited.size(), planned.size());
    for (std::size_t i = 0; i < edited.size(); ++i) {
        CHECK_EQ(edited[i].params[0], planned[i].params[0] > 0.0 ? 7.0 : 0.0);
        CHECK_NEAR(edited[i].params[4], planned[i].params[4], 1e-7);
        CHECK_NEAR(edited[i].params[6], planned[i].params[0] > 0.0 ? 58.0 : planned[i].params[6],
                   0.01);
    }
}
