// How missions are read and previewed.
#include <glm/gtc/quaternion.hpp>
#include <numbers>

#include "engine_paths/closest.hpp"
#include "engine_paths/queries.hpp"
#include "io/subject.hpp"

using namespace testing;
namespace ep = engine_paths;

namespace {

std::string plan(const std::string& items) {
    return R"({"fileType": "Plan", // saved by a ground station
        "mission": {"plannedHomePosition": [10, 20, 100], "items": [)" +
           items + "]}}";
}

std::string simple(int id, int command, const std::string& params) {
    return R"({"type": "SimpleItem", "frame": 3, "doJumpId": )" + std::to_string(id) +
           ", \"command\": " + std::to_string(command) + ", \"params\": [" + params + "]}";
}

ep::Motion flown(const std::string& text, const io::ReadOptions& options = {}) {
    return require(io::build_path(load(text, options).document)).motion;
}

const io::ReadOptions winged{.mission_vehicle = io::MissionVehicle::winged};

std::vector<ep::MotionState> states_of(const ep::Motion& motion) {
    std::vector<ep::MotionState> states;
    for (int i = 0; i <= 2000; ++i)
        states.push_back(motion.at_time(motion.duration() * i / 2000.0));
    return states;
}

// How far the path gets from the straight legs between its waypoints.
double farthest_from_legs(const io::Document& document) {
    std::vector<ep::Waypoint> corners;
    for (const ep::Waypoint& point : document.paths[0].waypoints)
        corners.push_back({point.position});
    const ep::PathIndex legs(require(ep::fit_rounded(corners, {.radius = 0.0})).path);
    double farthest = 0.0;
    for (const ep::MotionState& state : states_of(Subject(document).motion)) {
        farthest = std::max(farthest, legs.closest(state.position).gap);
    }
    return farthest;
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
    }));
    const auto& points = path_of(loaded).waypoints;
    REQUIRE_EQ(points.size(), 7);
    CHECK_NEAR(points[0].position, glm::dvec3(0.0), 1e-6);
    CHECK_EQ(loaded.document.origin.value().latitude, 10.0);
    CHECK_NEAR(points[1].position, glm::dvec3(0.0, 0.0, 15.0), 1e-6);
    CHECK_NEAR(points[2].position, glm::dvec3(0.0, 11.061, 30.0), 1e-3);
    CHECK_NEAR(points[3].position, glm::dvec3(0.0, 22.122, 30.0), 1e-3);
    CHECK_NEAR(points[4].position, glm::dvec3(30.0, 40.0, 12.0), 1e-6);
    CHECK_NEAR(points[5].position, glm::dvec3(0.0, 0.0, 12.0), 1e-3);
    CHECK_NEAR(points[6].position, glm::dvec3(0.0), 1e-6);
    CHECK_EQ(path_of(loaded).mission.value().items.at(2).command, 201);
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
    REQUIRE_EQ(points.size(), 5);
    CHECK_NEAR(points[1].position, glm::dvec3(0.0, 0.0, 20.0), 1e-6);
    CHECK_NEAR(points[2].position, glm::dvec3(0.0, 110.61, 50.0), 0.01);
}

TEST_CASE("a mission's speeds and holds give its limits and times") {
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
    CHECK_SAYS(all_of(loaded.warnings), "took 5 m/s");
    CHECK_EQ(path_of(loaded).waypoints[2].speed_limit, 10.0);
    CHECK_EQ(std::get<ep::Fastest>(path_of(loaded).timing).max_climb_rate, 1.0);
    // The leg takes 10 s, and 2 s more to speed up and slow down.
    const auto holding = flown(text).at_time(13.5);
    CHECK_NEAR(holding.position, glm::dvec3(30.0, 40.0, 10.0), 1e-6);
    CHECK_EQ(holding.speed, 0.0);

    const auto untimed = load(text, {.time_missions = false});
    CHECK_EQ(path_of(untimed).waypoints.size(), 5);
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

TEST_CASE("a low pass keeps to its straight legs and its heights") {
    const io::Document document = load(case_text("low.waypoints")).document;
    CHECK_LE(farthest_from_legs(document), 2.0);
    for (const ep::MotionState& state : states_of(Subject(document).motion)) {
        const double height =
            io::to_earth(state.position, document.origin.value(), document.up).height;
        REQUIRE((height > 400.0 - 1e-3 && height < 440.0 + 1e-3));
        // It is a multirotor, so it stays upright even on its vertical legs.
        REQUIRE_GT((state.orientation * glm::dvec3(0.0, 1.0, 0.0)).z, 0.85);
        REQUIRE((state.velocity.z < 2.51 && state.velocity.z > -1.51));
    }
}

TEST_CASE("a survey stays on its lanes") {
    const io::Document document = load(case_text("survey.waypoints")).document;
    CHECK_LE(farthest_from_legs(document), 2.0);
    const ep::PathIndex index(Subject(document).motion.path());
    const auto& points = document.paths[0].waypoints;
    for (std::size_t i = 1; i < points.size(); ++i) {
        CHECK_LE(index.closest(points[i].position).gap, 2.0 + 1e-6);
        CHECK_LE(index.closest((points[i - 1].position + points[i].position) / 2.0).gap, 0.01);
    }
}

TEST_CASE("each corner is turned within its own acceptance radius") {
    const auto loaded =
        load(wpl({"4 16 0 0 0 0 0 0 9", "4 16 0 8 0 0 200 0 9", "4 16 0 0.5 0 0 200 200 9",
                  "4 16 0 0 0 0 400 300 9", "4 16 0 0 0 0 0 400 9"}));
    const ep::PathIndex index(Subject(loaded.document).motion.path());
    const double radii[] = {8.0, 0.5, 2.0};
    for (std::size_t i = 0; i < 3; ++i) {
        const double gap = index.closest(path_of(loaded).waypoints[i + 1].position).gap;
        CHECK((gap <= radii[i] && gap > 0.98 * radii[i]));
    }
}

TEST_CASE("no leg's speed is passed and holds are kept, under other limits too") {
    io::Document document = load(case_text("slow.waypoints")).document;
    for (const bool limited : {false, true}) {
        if (limited) document.paths[0].timing = ep::Fastest{.max_speed = 15.0, .max_accel = 4.0};
        const ep::Motion motion = Subject(document).motion;
        double held = 0.0;
        double top = 0.0;
        for (const ep::MotionState& state : states_of(motion)) {
            const bool slow = state.position.x > 100.01 && state.position.x < 200.0;
            REQUIRE_LE(state.speed, slow ? 2.001 : 10.001);
            top = std::max(top, state.speed);
            if (state.speed == 0.0 && state.position.x > 199.0) held += motion.duration() / 2000.0;
        }
        CHECK_NEAR(top, 10.0, 0.01);
        CHECK_NEAR(held, 10.0, 0.2);
    }
}

TEST_CASE("a multirotor lands from straight above, and a wing glides in") {
    const std::string text = case_text("land.waypoints");
    const ep::Path hovering = flown(text).path();
    CHECK_NEAR(hovering.sample(222.0).position.z, 30.0, 0.01);
    CHECK_NEAR(hovering.sample(hovering.length() - 29.0).tangent.z, -1.0, 1e-6);
    const ep::Path gliding = flown(text, winged).path();
    CHECK_NEAR(gliding.sample(gliding.length() / 2.0).position.z, 15.0, 0.01);
    // Ground stations leave their usual altitude in the row.
    CHECK_NEAR(
        points_in(wpl({"3 16 0 0 0 0 10 20 30", "3 21 0 0 0 0 10 20 100"})).back().position.z, 0.0,
        1e-6);
}

TEST_CASE("the preview ends at an unlimited loiter") {
    const auto loaded = load(case_text("forever.waypoints"));
    CHECK_NEAR(path_of(loaded).waypoints.back().position, glm::dvec3(0.0, 111.19, 30.0), 0.01);
    CHECK_SAYS(all_of(loaded.warnings), "ends at an unlimited loiter");
    CHECK_EQ(path_of(loaded).mission.value().items.size(), 3);
}

TEST_CASE("a wing turns at the radius that its speed needs") {
    const ep::Motion motion = flown(wpl({"2 178 0 20 -1 0 0 0 0", "4 16 0 0 0 0 0 0 90",
                                         "4 16 0 0 0 0 900 0 90", "4 16 0 0 0 0 900 900 90"}),
                                    winged);
    CHECK_RELATIVE(1.0 / motion.path().max_curvature(), 400.0 * std::sqrt(3.0) / 9.80665, 1e-3);
    for (const ep::MotionState& state : states_of(motion))
        REQUIRE(std::abs(state.speed - 20.0) < 1e-6);
}

TEST_CASE("loiter circles are flown, for their turns and in their direction") {
    for (const double radius : {60.0, -60.0}) {
        for (const io::ReadOptions& options : {io::ReadOptions{}, winged}) {
            const ep::Path path = flown(wpl({"4 16 0 0 0 0 -400 0 90",
                                             "4 18 2 0 " + std::to_string(radius) + " 0 0 0 50",
                                             "4 16 0 0 0 0 300 300 70"}),
                                        options)
                                      .path();
            double turns = 0.0;
            for (double s = 0.0; s < path.length(); s += 0.5) {
                const ep::Sample at = path.sample(s);
                REQUIRE_GT(at.position.z, 49.99);
                if (std::abs(std::hypot(at.position.x, at.position.y) - 60.0) > 0.3) continue;
                turns -= 0.5 * glm::cross(at.position, at.tangent).z /
                         (60.0 * radius * 2.0 * std::numbers::pi);
            }
            CHECK((turns > 1.99 && turns < (options.mission_vehicle ? 3.0 : 2.01)));
        }
    }
    CHECK_SAYS(refusal(wpl({"4 18 1e6 0 50 0 0 0 50"})), "limit of 250000");
}

TEST_CASE("a wing that is already at a loiter's altitude may leave without circling") {
    const ep::Motion motion = flown(
        wpl({"4 16 0 0 0 0 -400 0 50", "4 31 0 60 0 0 0 0 50", "4 16 0 0 0 0 10 0 50"}), winged);
    CHECK_LT(motion.path().length(), 500.0);
}

TEST_CASE("an arc sweeps its angle") {
    const ep::Path path = flown(wpl({"4 16 0 0 0 0 0 0 9", "4 36 90 0 0 0 100 100 9"})).path();
    CHECK_RELATIVE(path.length(), 50.0 * std::numbers::pi, 1e-3);
    CHECK_NEAR(path.sample(path.length() / 2.0).position, glm::dvec3(29.29, 70.71, 9.0), 0.1);
}

TEST_CASE("splines beside straight legs keep between the mission's heights") {
    const auto loaded =
        load(wpl({"4 16 0 0 0 0 0 0 80", "4 16 0 0 0 0 30 0 5", "4 82 0 0 0 0 200 50 5",
                  "4 82 0 0 0 0 300 -50 5", "4 16 0 0 0 0 310 -50 80"}));
    CHECK_EQ(path_of(loaded).curve.kind, io::CurveKind::taut);
    const ep::Bounds box = ep::bounds(Subject(loaded.document).motion.path());
    CHECK((box.min.z > 4.99 && box.max.z < 80.01));
}
