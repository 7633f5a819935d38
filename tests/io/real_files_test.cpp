// Other people's files, where they are present.
#include "io/reading.hpp"
#include "support/real_data.hpp"

using namespace testing;

TEST_CASE("every real file gives a path" * NEEDS_REAL_DATA) {
    const std::pair<const char*, std::size_t> files[] = {
        {"circuits/Monza.csv", 1159},
        {"circuits/Norisring.csv", 460},
        {"circuits/Spa.csv", 1401},
        {"circuits/Suzuka.csv", 1161},
        {"circuits/Spielberg_raceline.csv", 1692},
        {"gps/around-visnjan-with-car.gpx", 104},
        {"gps/route.gpx", 55},
        {"gps/arches.gpx", 90},
        {"missions/qgroundcontrol_sample.plan", 7},
        {"missions/qgroundcontrol_sample_with_survey.plan", 8},
        {"missions/copter_spline_mission.txt", 23},
        {"poses/freiburg1_xyz-groundtruth.txt", 3000},
        {"poses/euroc_V102_first_10s.csv", 2000},
        {"poses/georeferenced.tum", 1000},
    };
    for (const auto& [name, count] : files) {
        const auto file = real_data_file(name);
        if (!file) continue;
        CAPTURE(*file);
        const auto loaded = require(io::read_file(*file));
        CHECK_EQ(require(io::build_path(loaded.document)).fit.path.stations().size(), count);
    }
}

TEST_CASE("the GeoJSON laps are within 1% of the lengths that they state" * NEEDS_REAL_DATA) {
    const std::pair<const char*, double> laps[] = {{"circuits/mc-1929.geojson", 3337.0},
                                                   {"circuits/jp-1962.geojson", 5807.0},
                                                   {"circuits/it-1922.geojson", 5793.0}};
    for (const auto& [name, length] : laps) {
        const auto file = real_data_file(name);
        if (!file) continue;
        const auto path = require(io::build_path(require(io::read_file(*file)).document)).fit.path;
        CHECK(path.closed());
        CHECK_RELATIVE(path.length(), length, 0.01);
    }
}

TEST_CASE("the structure scan is refused with its reason" * NEEDS_REAL_DATA) {
    const auto file = real_data_file("missions/qgroundcontrol_sample_with_structured_scan.plan");
    if (file) CHECK_SAYS(io::read_file(*file).error().message, "StructureScan");
}

TEST_CASE("EuRoC gives ten seconds of poses" * NEEDS_REAL_DATA) {
    const auto file = real_data_file("poses/euroc_V102_first_10s.csv");
    if (!file) return;
    const auto points = path_of(require(io::read_file(*file))).waypoints;
    CHECK_NEAR(points.back().time.value() - points.front().time.value(), 10.0, 0.01);
    CHECK_EQ(points[0].position, glm::dvec3(0.515356, 1.996773, 0.971104));
    CHECK_EQ(points[0].orientation.value().w, 0.161996);
}
