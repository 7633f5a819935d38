// Files whose units, headings or axes are easy to misread.
#include <glm/gtc/quaternion.hpp>

#include "io/subject.hpp"

using namespace testing;

namespace {

double seconds_in(const io::Loaded& loaded) {
    const auto& points = path_of(loaded).waypoints;
    return points.back().time.value() - points.front().time.value();
}

void check_facing(const engine_paths::Waypoint& pose, const glm::dvec3& forward,
                  const glm::dvec3& up) {
    CHECK_NEAR(pose.orientation.value() * glm::dvec3(0.0, 0.0, -1.0), forward, 1e-9);
    CHECK_NEAR(pose.orientation.value() * glm::dvec3(0.0, 1.0, 0.0), up, 1e-9);
}

std::string kml(const std::string& geometry) {
    return "<kml xmlns:gx=\"g\"><Document><Placemark><name>run</name>\n" + geometry +
           "</Placemark></Document></kml>";
}

}  // namespace

TEST_CASE("the size of a time since 1970 shows its unit") {
    const std::pair<std::string, const char*> files[] = {
        {case_text("ms.txt"), "milliseconds"},
        {case_text("ns.tum"), "nanoseconds"},
        {"x,y,t\n0,0,1726962106000000\n1,0,1726962108000000\n", "microseconds"}};
    for (const auto& [text, unit] : files) {
        CHECK_NEAR(seconds_in(load(text)), 2.0, 1e-6);
        CHECK_SAYS(all_of(load(text).warnings), unit);
    }
    CHECK(load("x,y,t\n0,0,1726962106\n1,0,1726962108\n").warnings.empty());
    CHECK_EQ(seconds_in(load("x,y,t_s\n0,0,1726962106000\n1,0,1726962108000\n")), 2000.0);
    CHECK_SAYS(all_of(load("x,y,t\n0,0,5e10\n1,0,6e10\n").warnings), "very large for seconds");
    const auto geojson = load(case_text("ntimes.geojson"));
    CHECK_EQ(seconds_in(geojson), 25.0);
    CHECK_EQ(path_of(geojson).epoch, 1714737600.0);
}

TEST_CASE("headings that plainly mean a height, a time or an orientation are read so") {
    CHECK_NEAR(points_in(case_text("altname.csv")).back().position.z, 100.0, 0.01);
    const std::pair<std::string, double> heights[] = {{"alt_msl", 50.0},
                                                      {"rel_alt", 50.0},
                                                      {"GPS Altitude", 50.0},
                                                      {"height_above_takeoff(feet)", 15.24}};
    for (const auto& [heading, rise] : heights) {
        const auto points = points_in("lat,lon," + heading + "\n48,11,10\n48,11,60\n");
        CHECK_NEAR(points[1].position.z - points[0].position.z, rise, 1e-6);
    }
    const std::pair<std::string, double> times[] = {
        {"TimeFromStart_s", 500.0}, {"time_boot_ms", 0.5}, {"TimeUS", 5e-4}, {"elapsed", 500.0}};
    for (const auto& [heading, span] : times) {
        CHECK_NEAR(seconds_in(load("x,y," + heading + "\n0,0,0\n1,0,500\n")), span, 1e-12);
    }
    for (const char* headings :
         {"x_quat,y_quat,z_quat,w_quat", "Rotation.X,Rotation.Y,Rotation.Z,Rotation.W"}) {
        const auto points = points_in("x,y," + std::string(headings) + "\n0,0,0.6,0,0,0.8\n");
        CHECK(points[0].orientation == glm::dquat(0.8, 0.6, 0.0, 0.0));
    }
}

TEST_CASE("a column that looks as if it matters and is not used gets a warning") {
    for (const std::string heading : {"wall_height", "lap_time", "q0"}) {
        const auto loaded = load("x,y," + heading + "\n0,0,1\n1,0,2\n");
        CHECK_EQ(path_of(loaded).channels, std::vector{heading});
        CHECK_SAYS(all_of(loaded.warnings), heading.c_str());
        CHECK_SAYS(all_of(loaded.warnings), "--columns");
    }
    CHECK(load("x,y,z,t,alt_error,lap_time,speed,yaw\n0,0,0,0,1,1,1,1\n1,0,0,1,1,1,1,1\n")
              .warnings.empty());
    const std::string angles = all_of(load(case_text("rpy.csv")).warnings);
    CHECK_SAYS(angles, "may be radians");
    CHECK_SAYS(angles, "\"pitch\", \"yaw\"");
    CHECK(load(case_text("roll.csv")).warnings.empty());
}

TEST_CASE("ROS tables have their own units and axes") {
    const auto loaded = load(case_text("ros.csv"));
    CHECK_NEAR(seconds_in(loaded), 2.0, 1e-12);
    CHECK_EQ(path_of(loaded).waypoints.back().position, glm::dvec3(2.0, 1.0, 0.0));
    std::string header = "%time,field.header.stamp,field.twist.twist.linear.x";
    for (const char* name : {"position.x", "position.y", "orientation.x", "orientation.y",
                             "orientation.z", "orientation.w"}) {
        header += std::string(",field.pose.pose.") + name;
    }
    const auto pose = points_in(header + "\n5000000000,0,9,1,2,0,0,0,1\n").at(0);
    CHECK_EQ(pose.position, glm::dvec3(1.0, 2.0, 0.0));
    check_facing(pose, {1.0, 0.0, 0.0}, {0.0, 0.0, 1.0});
    CHECK_NEAR(
        seconds_in(load("header.stamp.sec,header.stamp.nanosec,pose.position.x,pose.position.y\n"
                        "7,0,0,0\n7,250000000,1,0\n")),
        0.25, 1e-12);
}

TEST_CASE("optical poses are turned upright, or else reported") {
    const std::string text = case_text("optical.tum");
    CHECK_SAYS(all_of(load(text).warnings), "upside down");
    const auto turned = load(text, {.body_axes = io::BodyAxes::optical});
    CHECK(turned.warnings.empty());
    check_facing(path_of(turned).waypoints.at(1), {1.0, 0.0, 0.0}, {0.0, 0.0, 1.0});
}

TEST_CASE("COLMAP's cameras are inverted, and put in the order of their names") {
    CHECK_EQ(points_in(case_text("colmap.txt")).back().position, glm::dvec3(3.0, 1.0, 0.0));
    CHECK_SAYS(refusal("a title\n" + case_text("colmap.txt")), "line 1: expected a COLMAP image");
    // From (1, 2, 3), looking along +x with z up.
    const auto points = points_in(
        "7 1 0 0 0 0 0 0 1 f10.png\n1.5 2.5 -1 3 4 8\n"
        "9 0.5 0.5 -0.5 0.5 2 3 -1 1 f9.png\n\n");
    CHECK_NEAR(points.at(0).position, glm::dvec3(1.0, 2.0, 3.0), 1e-12);
    check_facing(points[0], {1.0, 0.0, 0.0}, {0.0, 0.0, 1.0});
    CHECK_SAYS(refusal("1 1 0 0 0 0 0 0 1 a.png\n2 1 0 0 0 0 0 0 1\n"),
               "line 2: expected a COLMAP image");
}

TEST_CASE("KITTI's matrices are poses with optical axes") {
    const std::string text = "1 0 0 0 0 1 0 0 0 0 1 0\n0 0 1 4 -1 0 0 5 0 -1 0 6\n";
    const auto points = points_in(text);
    CHECK_EQ(points.at(1).position, glm::dvec3(4.0, 5.0, 6.0));
    check_facing(points[1], {1.0, 0.0, 0.0}, {0.0, 0.0, 1.0});
    CHECK_SAYS(refusal(text + "1 0 0 0 0 2 0 0 0 0 1 0\n"), "line 3: a KITTI pose");
}

TEST_CASE("KML gives lines and tracks") {
    const auto line =
        load(kml("<LineString><altitudeMode>absolute</altitudeMode><coordinates>\n"
                 "11,48,500\n11, 48.001, 520 11.001,48.001,520</coordinates></LineString>"));
    CHECK_EQ(path_of(line).name, "run");
    CHECK_EQ(path_of(line).heights, io::HeightReference::sea);
    CHECK_NEAR(path_of(line).waypoints.at(1).position, glm::dvec3(0.0, 111.2, 20.0), 0.01);
    CHECK(line.lines == std::vector<std::size_t>{3, 4, 4});
    const std::string times =
        "<gx:Track><when>2024-05-03T12:00:00Z</when><when>2024-05-03T12:00:09Z</when>";
    const auto track =
        load(kml(times + "<gx:coord>11 48 0</gx:coord><gx:coord>11 48.1 0</gx:coord></gx:Track>"));
    CHECK_EQ(seconds_in(track), 9.0);
    CHECK_EQ(path_of(track).waypoints.at(1).position.z, 0.0);
    CHECK_SAYS(refusal(kml(times + "<gx:coord>11 48 0</gx:coord></gx:Track>")),
               "2 times for 1 place");
    CHECK_SAYS(refusal(kml("<LineString><coordinates>11,5,48,5 1,2</coordinates></LineString>")),
               "line 2: \"11,5,48,5\"");
    CHECK_SAYS(refusal("<kml>" + repeated("<a>", 100'000) + repeated("</a>", 100'000) + "</kml>"),
               "no line");
}

TEST_CASE("an unknown kind of file is told what is read") {
    for (const char* text :
         {"v 0 0 0\nv 1 0 0\nf 1 2 3\n", "image: map.pgm\n", "<svg/>", "{\"asset\": 1}",
          "$GPGGA,123519,4807.038,N,01131.000,E,1,08\n", "1 2 3 4 5\n"}) {
        CHECK_SAYS(refusal(text), "what is read is");
    }
}
