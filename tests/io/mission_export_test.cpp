// How missions are written: their own items with any edits, or new ones along a path.
#include <algorithm>
#include <cmath>
#include <functional>
#include <random>
#include <sstream>

#include "io/subject.hpp"

using namespace testing;
namespace ep = engine_paths;

namespace {

using Items = std::vector<io::MissionItem>;
using Edit = std::function<void(std::vector<ep::Waypoint>&)>;

Items items_in(const std::string& text) {
    return path_of(load(text)).mission.value().items;
}

// Each item in full, apart from its id.
std::vector<std::string> spelt_out(const Items& items) {
    std::vector<std::string> rows;
    for (const io::MissionItem& item : items) {
        std::ostringstream row;
        row.precision(17);
        row << item.frame << ' ' << item.command << ' ' << item.auto_continue;
        for (const double param : item.params) row << ' ' << param;
        rows.push_back(row.str());
    }
    return rows;
}

std::vector<int> commands_of(const Items& items) {
    std::vector<int> commands;
    for (const io::MissionItem& item : items) commands.push_back(item.command);
    return commands;
}

void check_round_trip(const std::string& text) {
    const Subject saved(load(require(io::document_text(load(text).document))).document);
    for (const char* name : {"a.waypoints", "a.plan"}) {
        const std::string written = saved.exported(name);
        CHECK(spelt_out(items_in(written)) == spelt_out(items_in(text)));
        CHECK(path_of(load(written)).mission.value().home.value().params ==
              saved.document.paths[0].mission.value().home.value().params);
    }
}

ep::Result<io::MissionExport> to_export(const io::Document& document,
                                        const io::ExportOptions& options = {}) {
    return io::mission_to_export(document, 0, Subject(document).motion, options);
}

io::Document with_edit(const std::string& text, const Edit& edit) {
    io::Document document = load(text).document;
    edit(document.paths[0].waypoints);
    return document;
}

// Its waypoints are the ground, the top of the take-off, A, B, C, A, B, C, above home, and home.
const std::string patrol = wpl({
    "3 22 0 0 0 nan 0 0 20",
    "3 16 0 0 0 nan 10.001 20 30",       // A
    "2 206 25 0 1 0 0 0 0",              // camera on
    "0 16 0 0 0 nan 10.001 20.001 140",  // B
    "3 16 0 0 0 nan 10 20.001 0",        // C, as high as B
    "2 177 2 1 0 0 0 0 0",
    "2 20 0 0 0 0 0 0 0",
});

Items edited_patrol(const Edit& edit) {
    return items_in(Subject(with_edit(patrol, edit)).exported("a.waypoints"));
}

}  // namespace

TEST_CASE("an unedited mission comes back item for item, through a document") {
    check_round_trip(patrol);
    for (const char* name : {"low", "survey", "slow", "land", "forever", "amsl"}) {
        CAPTURE(name);
        check_round_trip(case_text(name + std::string(".waypoints")));
    }
}

TEST_CASE("real missions come back item for item" * NEEDS_REAL_DATA) {
    for (const char* name : {"copter_spline_mission.txt", "qgroundcontrol_sample.plan",
                             "qgroundcontrol_sample_with_survey.plan"}) {
        if (const auto file = real_data_file(std::string("missions/") + name))
            check_round_trip(file_text(*file));
    }
}

TEST_CASE("a move changes only the coordinates that it touched, in the item's own frame") {
    Items expected = items_in(patrol);
    expected[3].params[6] = 147.0;
    const Edit raise = [](auto& points) { points[3].position.z += 7.0; };
    CHECK(spelt_out(edited_patrol(raise)) == spelt_out(expected));
    CHECK_SAYS(all_of(require(to_export(with_edit(patrol, raise))).warnings),
               "also changes the flight at waypoint 4");

    Items slid = edited_patrol([](auto& points) {
        for (const std::size_t i : {4, 7}) points[i].position.y -= 110.61;
    });
    CHECK_NEAR(slid[4].params[4], 9.999, 1e-7);
    CHECK_EQ(slid[4].params[6], 0.0);
    slid[4] = items_in(patrol)[4];
    CHECK(spelt_out(slid) == spelt_out(items_in(patrol)));
}

TEST_CASE("waypoints are added and deleted among the commands, and jumps follow") {
    const Items more = edited_patrol([](auto& points) {
        points.insert(points.begin() + 3, ep::Waypoint{{50.0, 150.0, 35.0}});
        points.insert(points.begin() + 2, ep::Waypoint{{-30.0, 50.0, 25.0}});
    });
    CHECK(commands_of(more) == std::vector{22, 16, 16, 206, 16, 16, 16, 177, 20});
    CHECK_NEAR(more[1].params[6], 25.0, 0.01);
    CHECK_NEAR(more[4].params[6], 35.0, 0.01);
    CHECK_EQ(more[7].params[0], 3.0);

    const Items fewer = edited_patrol([](auto& points) {
        for (const int i : {5, 2}) points.erase(points.begin() + i);
    });
    CHECK(commands_of(fewer) == std::vector{22, 206, 16, 16, 177, 20});
    CHECK_EQ(fewer[4].params[0], 2.0);
}

TEST_CASE("random edits are flown as edited, and leave the other items alone") {
    std::mt19937 random(16);
    const auto between = [&](int least, int most) {
        return least + static_cast<int>(random() % (most - least + 1));
    };
    std::vector<std::string> rows;
    for (int i = 0; i < 12; ++i) {
        rows.push_back("3 16 0 0 0 " + std::to_string(i) + " 10.00" +
                       std::to_string(between(10, 99)) + " 20.00" +
                       std::to_string(between(10, 99)) + " 50");
        rows.push_back("2 203 " + std::to_string(i) + " 0 0 0 0 0 0");
    }
    const io::Document original = load(wpl(rows)).document;
    const std::vector<std::string> before = spelt_out(original.paths[0].mission.value().items);
    for (int trial = 0; trial < 60; ++trial) {
        io::Document document = original;
        std::vector<ep::Waypoint>& points = document.paths[0].waypoints;
        constexpr int edits = 3;
        for (int i = 0; i < edits; ++i) {
            const auto at = points.begin() + between(0, static_cast<int>(points.size()) - 1);
            const glm::dvec3 near =
                at->position + glm::dvec3(between(1, 40), between(-40, 40), between(-9, 9));
            const int kind = between(0, 2);
            if (kind == 0) at->position = near;
            if (kind == 1) points.insert(at, ep::Waypoint{near});
            if (kind == 2) points.erase(at);
        }
        const std::string written = Subject(document).exported("a.plan");
        const auto flown = points_in(written);
        REQUIRE_EQ(flown.size(), points.size());
        for (std::size_t i = 0; i < flown.size(); ++i)
            CHECK_NEAR(flown[i].position, points[i].position, 0.02);
        const std::vector<std::string> after = spelt_out(items_in(written));
        const auto lost = std::count_if(before.begin(), before.end(), [&](const std::string& row) {
            return std::find(after.begin(), after.end(), row) == after.end();
        });
        CHECK_LE(lost, edits);
    }
}

TEST_CASE("a changed hold or speed is written, and the next leg keeps its own speed") {
    const std::string text = case_text("low.waypoints");
    const Items items = require(to_export(with_edit(text, [](auto& points) {
                            points[2].hold = 2.5;
                            points[2].speed_limit = 1.5;
                        }))).mission.items;
    CHECK(commands_of(items) == std::vector{22, 16, 178, 16, 178, 16, 16, 21});
    CHECK_EQ(items[1].params[0], 3.0);
    CHECK_EQ(items[2].params[1], 1.5);
    CHECK_EQ(items[4].params[1], -2.0);

    Items expected = items_in(case_text("slow.waypoints"));
    expected[3].params[1] = 3.0;
    const auto faster =
        with_edit(case_text("slow.waypoints"), [](auto& points) { points[2].speed_limit = 3.0; });
    CHECK(spelt_out(require(to_export(faster)).mission.items) == spelt_out(expected));
}

TEST_CASE("an edit that no item can express is refused") {
    const auto why = [](const std::string& text, const Edit& edit) {
        const auto result = to_export(with_edit(text, edit));
        return result ? "(accepted)" : result.error().message;
    };
    CHECK_SAYS(why(patrol, [](auto& points) { points[8].position.z += 9.0; }),
               "cannot be moved alone");
    CHECK_SAYS(why(patrol, [](auto& points) { points.push_back({{9.0, 9.0, 9.0}}); }),
               "after item 7 (return to launch)");
    CHECK_SAYS(why(patrol,
                   [](auto& points) {
                       points[2].position.x += 5.0;
                       points[5].position.x -= 5.0;
                   }),
               "moved differently");
    const std::string circle = wpl({"3 16 0 0 0 0 10 20 9", "3 18 1 0 20 0 10.001 20 9"});
    CHECK_SAYS(why(circle, [](auto& points) { points[5].position.x += 1.0; }),
               "all of them together");
    const auto shifted = with_edit(circle, [](auto& points) {
        for (std::size_t i = 1; i < points.size(); ++i) points[i].position.y += 110.61;
    });
    CHECK_NEAR(require(to_export(shifted)).mission.items[1].params[4], 10.002, 1e-7);
    io::Document elsewhere = load(patrol).document;
    elsewhere.origin = test_origin;
    CHECK_SAYS(to_export(elsewhere).error().message, "--origin 10,20,100");
}

TEST_CASE("a plan keeps its fence and its surveys, unless a survey is edited") {
    const auto item = [](const std::string& id, const std::string& latitude) {
        return R"({"command": 16, "frame": 3, "doJumpId": )" + id +
               R"(, "params": [0, 0, 0, null, )" + latitude + ", 20, 50]}";
    };
    const std::string text =
        R"({"fileType": "Plan", "geoFence": {"circles": [{"radius": 777}]},
        "mission": {"plannedHomePosition": [10, 20, 100], "items": [)" +
        item("1", "10") +
        R"(, {"type": "ComplexItem", "angle": 33, "TransectStyleComplexItem": {"Items": [)" +
        item("2", "10.001") + "," + item("3", "10.002") + "]}}]}}";
    for (const std::size_t moved : {0, 2}) {
        const std::string written = Subject(with_edit(text, [&](auto& points) {
                                        points[moved].position.z += 5.0;
                                    })).exported("a.plan");
        CHECK_SAYS(written, "777");
        CHECK_EQ(contains(written, "\"angle\": 33"), moved == 0);
        CHECK_EQ(items_in(written).at(moved).params[6], 55.0);
    }
}

TEST_CASE("a new mission takes off and ends, in items that PX4 and ArduPilot both accept") {
    const Subject subject(case_text("hold.csv"));
    const Items items = items_in(subject.exported("a.waypoints"));
    CHECK(spelt_out(items) == spelt_out(items_in(subject.exported("a.plan"))));
    CHECK_EQ(items.front().command, 22);
    CHECK_EQ(items.front().params[6], 20.0);
    CHECK_EQ(items[1].command, 178);
    CHECK_EQ(items.back().command, 20);
    double holds = 0.0;
    for (const io::MissionItem& item : items) {
        const bool place = item.command == 16 || item.command == 22;
        CHECK_EQ(item.frame, place ? 3 : 2);
        CHECK_EQ(std::isnan(item.params[3]), place);
        if (item.command == 16) holds += item.params[0];
    }
    CHECK_EQ(holds, 1.0);
}

TEST_CASE("a path from the ground to the ground lifts off and lands") {
    const auto result = require(to_export(
        load("x,y,z,corner\n0,0,0,\n0,0,20,1\n80,0,20,1\n80,0,0,\n", {.origin = test_origin})
            .document));
    CHECK(commands_of(result.mission.items) == std::vector{22, 16, 16, 16, 21});
    CHECK_SAYS(result.summary, "lowest height 2.5 m, highest 20 m above home, before it lands");
}

TEST_CASE("heights keep their reference, or home's height is asked for") {
    const auto lowest = [](const std::string& text, const io::ReadOptions& reading,
                           io::HeightReference above, const io::ExportOptions& options = {}) {
        const io::Document saved =
            load(require(io::document_text(load(text, reading).document))).document;
        const io::HeightRange range = require(to_export(saved, options)).heights.at(0);
        CHECK_EQ(range.above, above);
        return range.lowest;
    };
    using enum io::HeightReference;
    const std::string gpx = case_text("amsl.gpx");
    CHECK_NEAR(lowest(gpx, {.origin = io::GeoOrigin{47.4, 8.5}}, sea), 410.5, 1e-3);
    CHECK_NEAR(lowest(gpx, {}, sea), 410.5, 1e-3);
    CHECK_NEAR(lowest(gpx, {.origin = io::GeoOrigin{47.4, 8.5, 400.0}}, home), 10.5, 1e-3);
    CHECK_NEAR(lowest(gpx, {}, home, {.home_height = 405.0}), 5.5, 1e-3);
    CHECK_NEAR(lowest(case_text("amsl.waypoints"), {}, sea), 520.0, 1e-3);
    CHECK_NEAR(lowest(case_text("amsl.waypoints"), {}, sea, {.samples = {io::ByCount{9}}}), 520.0,
               0.01);
    const std::string rows = "\n48,11,30\n48.001,11,40\n";
    CHECK_NEAR(lowest("lat,lon,rel_alt" + rows, {}, home), 30.0, 1e-3);
    CHECK_NEAR(lowest("lat,lon,rel_alt" + rows, {.origin = test_origin}, home), 30.0, 1e-3);
    const std::string flat = "lat,lon\n48,11\n48.01,11\n";
    CHECK_SAYS(to_export(load(flat).document).error().message, "no heights");
    CHECK_NEAR(lowest(flat, {}, home, {.home_height = -30.0}), 30.0, 1e-3);
    for (const char* heading : {"lat,lon,alt", "lat,lon,alt_agl"}) {
        CHECK_SAYS(to_export(load(heading + rows).document).error().message, "--home-height");
        CHECK_NEAR(lowest(heading + rows, {}, home, {.home_height = 0.0}), 30.0, 1e-3);
    }
}

TEST_CASE("a curve that dives below both home and its waypoints is refused") {
    io::Document document =
        load("x,y,z\n0,0,40\n100,0,40\n110,0,10\n400,0,10\n410,0,40\n", {.origin = test_origin})
            .document;
    CHECK_SAYS(to_export(document).error().message, "below both home and its lowest waypoint");
    document.paths[0].curve.kind = io::CurveKind::taut;
    CHECK_NEAR(require(to_export(document)).heights.at(0).lowest, 10.0, 0.05);
    // A home on a hill is no fault.
    const auto valley =
        require(to_export(load("x,y,z\n0,0,20\n300,0,-30\n", {.origin = test_origin}).document));
    CHECK_SAYS(all_of(valley.warnings), "no higher than home");
}
