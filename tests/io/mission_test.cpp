#include "io/reading.hpp"

using namespace testing;

namespace {

// Each item is frame, command, four parameters, latitude, longitude and altitude.
std::string wpl(const std::vector<std::string>& items) {
    std::string text = "QGC WPL 110\r\n0\t1\t0\t16\t0\t0\t0\t0\t10\t20\t100\t1\r\n";
    for (std::size_t i = 0; i < items.size(); ++i) {
        text += std::to_string(i + 1) + " 0 " + items[i] + " 1\r\n";
    }
    return text;
}

std::string plan(const std::string& items) {
    return R"({"fileType": "Plan", // saved by a ground station
        "mission": {"plannedHomePosition": [10, 20, 100], "items": [)" +
           items + "]}}";
}

std::string simple(int id, int command, const std::string& params) {
    return R"({"type": "SimpleItem", "frame": 3, "doJumpId": )" + std::to_string(id) +
           ", \"command\": " + std::to_string(command) + ", \"params\": [" + params + "]}";
}

}  // namespace

TEST_CASE("a mission's frames and zeros mean what autopilots take them to") {
    const auto loaded = load(wpl({
        "3 22 0 0 0 0 0 0 15",            // take off where it stands
        "0 16 0 0 0 nan 10.0001 20 130",  // above sea level
        "3 201 0 0 0 0 11 21 0",          // a region of interest
        "3 82 0 0 0 0 10.0002 20 0",      // keep the altitude
        "1 16 0 0 0 0 40 30 -12",         // north, east, down
        "2 20 0 0 0 0 0 0 0",             // return to launch
        "3 21 0 0 0 0 0 0 0",             // land there
    }));
    const auto& points = path_of(loaded).waypoints;
    REQUIRE_EQ(points.size(), 6);
    CHECK_EQ(loaded.document.origin.value().latitude, 10.0);
    CHECK_NEAR(points[0].position, glm::dvec3(0.0, 0.0, 15.0), 1e-6);
    CHECK_NEAR(points[1].position, glm::dvec3(0.0, 11.061, 30.0), 1e-3);
    CHECK_NEAR(points[2].position, glm::dvec3(0.0, 22.122, 30.0), 1e-3);
    CHECK_NEAR(points[3].position, glm::dvec3(30.0, 40.0, 12.0), 1e-6);
    CHECK_NEAR(points[4].position, glm::dvec3(0.0, 0.0, 12.0), 1e-3);
    CHECK_NEAR(points[5].position, glm::dvec3(0.0), 1e-6);
    CHECK_SAYS(all_of(loaded.warnings), "command 201");
    CHECK_SAYS(all_of(loaded.warnings), "keeps the one before (line 6)");
}

TEST_CASE("jumps are followed, within a limit") {
    const auto with_jump = [](const std::string& target_and_repeats) {
        return wpl({"3 16 0 0 0 0 10.001 20 9", "3 16 0 0 0 0 10 20.001 9",
                    "2 177 " + target_and_repeats + " 0 0 0 0 0", "3 16 0 0 0 0 10.001 20 9"});
    };
    const auto twice = load(with_jump("1 2"));
    CHECK(twice.lines == std::vector<std::size_t>{3, 4, 3, 4, 3, 4, 6});
    CHECK_FALSE(path_of(twice).curve.closed);
    CHECK_SAYS(all_of(load(with_jump("1 -1")).warnings), "for ever");
    CHECK_SAYS(refusal(with_jump("3 1e30")), "limit of 65535");
    CHECK_SAYS(refusal(with_jump("9 1")), "no item 9");
}

TEST_CASE("a plan gives its simple items and its surveys' stored ones") {
    const std::string survey =
        R"({"type": "ComplexItem", "TransectStyleComplexItem": {"Items": [)" +
        simple(8, 16, "0, 0, 0, null, 10.001, 20, 50") + "]}}";
    const auto points = points_in(plan(simple(7, 22, "0, 0, 0, null, null, null, 20") + "," +
                                       survey + "," + simple(9, 177, "7, 1, 0, 0, 0, 0, 0")));
    REQUIRE_EQ(points.size(), 4);
    CHECK_NEAR(points[0].position, glm::dvec3(0.0, 0.0, 20.0), 1e-6);
    CHECK_NEAR(points[1].position, glm::dvec3(0.0, 110.61, 50.0), 0.01);
}

TEST_CASE("a mission's speeds and holds give its times") {
    const std::string text = wpl({
        "4 16 0 0 0 0 0 0 10",
        "4 16 3 0 0 0 30 40 10",   // 50 m at the assumed speed, then hold
        "2 178 1 10 -1 0 0 0 0",   // ground speed
        "2 178 2 1 -1 0 0 0 0",    // climb speed
        "4 16 0 0 0 0 30 40 10",   // already there
        "4 19 4 0 0 0 30 100 90",  // 100 m, then loiter
        "2 93 2 -1 -1 -1 0 0 0",   // delay
        "2 178 1 -1 50 0 0 0 0",   // throttle only
        "4 16 0 0 0 0 10 100 90",  // 20 m
        "2 178 1 -2 -1 0 0 0 0",   // back to the usual speed
        "4 16 0 0 0 0 0 100 90",   // 10 m
    });
    const auto loaded = load(text);
    const std::vector<double> times{0.0, 10.0, 13.0, 23.0, 29.0, 31.0, 33.0};
    REQUIRE(loaded.lines == std::vector<std::size_t>{3, 4, 4, 8, 8, 11, 13});
    for (std::size_t i = 0; i < times.size(); ++i) {
        CHECK_NEAR(path_of(loaded).waypoints[i].time.value(), times[i], 1e-6);
    }
    for (const char* note : {"took 5 m/s", "climb and descent", "left out 1 point"}) {
        CHECK_SAYS(all_of(loaded.warnings), note);
    }
    const auto holding = require(io::build_path(loaded.document)).motion.at_time(11.5);
    CHECK_NEAR(holding.position, glm::dvec3(30.0, 40.0, 10.0), 1e-6);
    CHECK_EQ(holding.speed, 0.0);

    const auto untimed = load(text, {.time_missions = false});
    CHECK_EQ(path_of(untimed).waypoints.size(), 6);
    CHECK_FALSE(path_of(untimed).waypoints.back().time);
    CHECK_SAYS(all_of(untimed.warnings), "not applied");
}

TEST_CASE("a plan's vehicle chooses between its two speeds") {
    const auto arrival = [](const std::string& type) {
        std::string text = plan(simple(1, 16, "0, 0, 0, 0, 10, 20, 10") + "," +
                                simple(2, 16, "0, 0, 0, 0, 10, 20, 70"));
        text.insert(text.find("\"items\""),
                    R"("cruiseSpeed": 15, "hoverSpeed": 3, "vehicleType": )" + type + ", ");
        return points_in(text).back().time.value();
    };
    CHECK_NEAR(arrival("2"), 20.0, 1e-6);
    CHECK_NEAR(arrival("1"), 4.0, 1e-6);
}

TEST_CASE("a mission that cannot be flown is refused with its reason") {
    CHECK_SAYS(refusal(plan(R"({"type": "ComplexItem", "complexItemType": "StructureScan"})")),
               "item 1 is a \"StructureScan\", which stores no waypoints");
    CHECK_SAYS(refusal(plan(simple(1, 16, "0, 0"))), "7 params");
    CHECK_SAYS(refusal(plan("")), "no place to fly to");
    CHECK_SAYS(refusal(wpl({"3 16 0 0 0 0 10 20"})), "line 3: a mission item has 12 values");
    CHECK_SAYS(refusal(wpl({"8 16 0 0 0 0 1 2 3"})), "frame 8");
    CHECK_SAYS(refusal("QGC WPL 120\n"), "only QGC WPL 110");
}
