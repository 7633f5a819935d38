// GPX, GeoJSON and latitude and longitude columns.
#include "io/reading.hpp"

using namespace testing;

namespace {

// A thousandth of a degree at the equator, from WGS84's radii of curvature there.
constexpr double east_step = 111.31949;
constexpr double north_step = 110.57428;

std::string gpx(const std::string& body) {
    return "<?xml version=\"1.0\"?>\n<gpx version=\"1.1\" creator=\"test\">\n" + body + "</gpx>";
}

// A track that runs east, with a point for each time. An empty time is left out.
std::string timed_track(const std::vector<std::string>& times) {
    std::string points;
    for (std::size_t i = 0; i < times.size(); ++i) {
        points += "<trkpt lat='0' lon='0.00" + std::to_string(i) + "'>" +
                  (times[i].empty() ? "" : "<time>" + times[i] + "</time>") + "</trkpt>\n";
    }
    return gpx("<trk><trkseg>" + points + "</trkseg></trk>");
}

std::string second(int n) {
    return "2020-01-01T00:00:" + std::to_string(10 + n) + "Z";
}

}  // namespace

TEST_CASE("every geographic format gives the same east-north-up metres") {
    for (const std::string& text : {
             std::string("Latitude;Longitude;Alt (m)\n0;0;5\n0;0,001;5\n0,001;0,001;25\n"),
             std::string(
                 R"({"type":"LineString","coordinates":[[0,0,5],[1e-3,0,5],[1e-3,1e-3,25]]})"),
             gpx("<rte><rtept lat='0' lon='0'><ele>5</ele></rtept>"
                 "<rtept lon=' 0.001 ' lat='0'><ele>\n 5 </ele></rtept>"
                 "<g:rtept lat='0.001' lon='0.001'><g:ele><![CDATA[2]]><!-- "
                 "-->5</g:ele></g:rtept></rte>"),
         }) {
        CAPTURE(text);
        const auto loaded = load(text);
        CHECK_EQ(loaded.document.origin.value().height, 5.0);
        CHECK_NEAR(path_of(loaded).waypoints.at(2).position,
                   glm::dvec3(east_step, north_step, 20.0), 3e-3);
        CHECK_NEAR(points_in(text, {.up = io::UpAxis::y}).at(2).position,
                   glm::dvec3(east_step, 20.0, -north_step), 3e-3);
    }
}

TEST_CASE("points without heights lie in one plane, and gaps in heights are filled") {
    CHECK_EQ(points_in("lat,lon\n50,8\n50.3,8.2\n").at(1).position.z, 0.0);
    const auto loaded = load("lat,lon,ele\n0,0,10\n0,0.0001,\n0,0.0002,30\n");
    CHECK_NEAR(path_of(loaded).waypoints.at(1).position.z, 10.0, 1e-4);
    CHECK_SAYS(all_of(loaded.warnings), "missing height of 1 point");
}

TEST_CASE("a path may cross longitude 180, or be given an origin") {
    CHECK_NEAR(points_in("lat,lon\n0,179.9995\n0,-179.9995\n").at(1).position.x, east_step, 1e-3);
    const auto points = points_in("lat,lon\n0,0\n0,1\n", {.origin = io::GeoOrigin{0.0, 0.001}});
    CHECK_NEAR(points.at(0).position.x, -east_step, 1e-3);
}

TEST_CASE("the longest segment is taken, and another can be chosen") {
    const std::string text =
        gpx("<wpt lat='1' lon='1'/><trk><name>A &amp; B</name><trkseg/>"
            "<trkseg><trkpt lat='0' lon='0'/><trkpt lat='0' lon='0.001'/><trkpt lat='0' "
            "lon='0.002'/></trkseg>\n"
            "<trkseg><trkpt lat='0' lon='0'/>\n<trkpt lat='0.01' lon='0'/></trkseg></trk>");
    const auto loaded = load(text);
    CHECK_EQ(path_of(loaded).name, "A & B");
    CHECK(loaded.lines == std::vector<std::size_t>{4, 5});
    CHECK_SAYS(all_of(loaded.warnings), "longest of 2 segments, number 2");
    CHECK_SAYS(all_of(loaded.warnings), "left out 1 waypoint");
    CHECK_EQ(points_in(text, {.segment = 1}).size(), 3);
    CHECK_SAYS(refusal(text, {.segment = 3}), "the file has 2");
}

TEST_CASE("a log's bad times are repaired, and only those") {
    const auto check_lost = [](const std::vector<std::string>& times, std::size_t lost) {
        const auto loaded = load(timed_track(times));
        const auto& points = path_of(loaded).waypoints;
        REQUIRE_EQ(points.size(), times.size());
        for (std::size_t i = 0; i < points.size(); ++i)
            CHECK_EQ(points[i].time.has_value(), i != lost);
        CHECK_SAYS(all_of(loaded.warnings), "at 1 point");
        // Whichever is lost, the last time is 9 s after second(0).
        CHECK_NEAR(path_of(loaded).epoch.value() + points.back().time.value(), 1577836819.0, 1e-6);
        CHECK_LE(std::abs(points.back().time.value()), 9.0);
    };
    check_lost({second(0), second(1), second(1), second(9)}, 2);
    check_lost({second(0), second(40), second(2), second(9)}, 1);
    check_lost({second(0), "", second(2), second(9)}, 1);
    check_lost({second(0), "noon", second(2), second(9)}, 1);
    check_lost({"1901-12-13T20:45:52.2073437Z", second(1), second(2), second(9)}, 0);

    const auto undated = load("lat,lon,time\n0,0,01/02/2024 10:00\n0,1,01/02/2024 11:00\n");
    CHECK_SAYS(all_of(undated.warnings), "left out times such as \"01/02/2024 10:00\"");

    const auto frozen = load(timed_track({second(0), second(0), second(0)}));
    CHECK_SAYS(all_of(frozen.warnings), "none is used");
    CHECK(std::holds_alternative<engine_paths::ConstantSpeed>(path_of(frozen).timing));
}

TEST_CASE("a log's standstill is kept as a wait, and reported") {
    const auto loaded = load("lat,lon,t\n0,0,0\n0,0.001,10\n0,0.001,40\n0,0.002,50\n");
    CHECK_SAYS(all_of(loaded.warnings), "waits, at waypoint 2");
    CHECK_EQ(require(io::build_path(loaded.document)).motion.at_time(25.0).speed, 0.0);
}

TEST_CASE("JSON that is not quite strict reads the same") {
    const std::string line = R"({"type": " LineString ", "name": "NaN,]",
        "coordinates": [["0", 0, NaN], [0.001, 0], /* end */ ],})";
    for (const std::string& text : {line, "```json\n" + line + "\n```\n"}) {
        CHECK_NEAR(points_in(text).at(1).position, glm::dvec3(east_step, 0.0, 0.0), 1e-3);
    }
    CHECK_SAYS(all_of(load(line).warnings), "not strict JSON");
    // In code page 932, a character's second byte can be a backslash.
    const std::string japanese = "{\"name\": \"\x95\x5C\", " + line.substr(1);
    CHECK_SAYS(refusal(japanese), "--encoding");
    CHECK_EQ(points_in(japanese, {.encoding = "CP932"}).size(), 2);
}

TEST_CASE("XML is decoded as it declares") {
    const auto loaded = load(
        "<?xml version='1.0' encoding='windows-1251'?><gpx><rte><name>\xF6</name>"
        "<rtept lat='0' lon='0'/></rte></gpx>");
    CHECK_EQ(path_of(loaded).name, "\u0446");
    CHECK(loaded.warnings.empty());
}

TEST_CASE("GeoJSON lines are found wherever they are") {
    const auto loaded = load(R"({"type": "FeatureCollection", "features": [
        {"type": "Feature", "geometry": null},
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 1]}},
        {"type": "Feature", "properties": {"name": "ring"}, "geometry": {
            "type": "GeometryCollection", "geometries": [
                {"type": "MultiLineString", "coordinates": [[[0, 0], [0.001, 0]]]},
                {"type": "Polygon", "coordinates": [[[0, 0], [0.001, 0], [0, 0.001], [0, 0]]]}]}}]})");
    CHECK_EQ(path_of(loaded).name, "ring");
    CHECK(path_of(loaded).curve.closed);
    CHECK_SAYS(all_of(loaded.warnings), "left out 1 point");
    CHECK_EQ(points_in(R"({"type": "Feature",
        "properties": {"coordTimes": ["2020-01-01T00:00:00Z", "2020-01-01T00:01:00Z"]},
        "geometry": {"type": "LineString", "coordinates": [[0, 0], [0.001, 0]]}})")[1]
                 .time,
             60.0);
}

TEST_CASE("damaged geographic files are refused with the place") {
    CHECK_SAYS(refusal("<gpx>\n<trk>\n<trkseg></trk>"), "line 3");
    CHECK_SAYS(refusal("<html/>"), "what is read");
    CHECK_SAYS(refusal(gpx("")), "no track");
    CHECK_SAYS(refusal(gpx("<rte><rtept lat='1'/></rte>")), "line 3: a point needs lat and lon");
    CHECK_SAYS(refusal(gpx("<rte><rtept lat='1' lon='1'><ele>high</ele></rtept></rte>")), "ele is");
    CHECK_SAYS(refusal("{\"type\":\n\"LineString\", "), "line 2");
    CHECK_SAYS(refusal(R"({"type":"LineString","coordinates":[[0,0],[1]]})"), "coordinates[1]");
    CHECK_SAYS(refusal(R"({"type":"LineString","coordinates":[[35,139]]})"), "swapped");
    CHECK_SAYS(refusal(R"({"type":"Point","crs":{"properties":{"name":"EPSG:3857"}}})"), "WGS84");
    CHECK_SAYS(refusal(R"({"points": []})"), "not an .epath");
    CHECK_SAYS(refusal("{\"type\":" + repeated("[", 100'000)), "64 levels");
    CHECK_SAYS(refusal("{\"type\":[" + repeated("[1,2],", 2'000'001)), "2000000 points");
}
