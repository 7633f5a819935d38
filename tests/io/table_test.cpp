#include <numbers>

#include "io/reading.hpp"

using namespace testing;
using engine_paths::Side;

namespace {

// Every spelling of this table must give these three points.
void check_is_clean_table(const std::string& text, const io::ReadOptions& options = {}) {
    CAPTURE(text);
    const auto points = points_in(text, options);
    REQUIRE_EQ(points.size(), 3);
    CHECK_NEAR(points[0].position, glm::dvec3(0.0, 0.5, 0.0), 1e-12);
    CHECK_NEAR(points[1].position, glm::dvec3(1250.25, -2.0, 0.0), 1e-12);
    CHECK_NEAR(points[2].position, glm::dvec3(30.0, 4.0, 0.0), 1e-12);
}

std::string widened(const std::string& ascii, std::size_t width, bool big_endian) {
    std::string wide(ascii.size() * width, '\0');
    for (std::size_t i = 0; i < ascii.size(); ++i)
        wide[i * width + (big_endian ? width - 1 : 0)] = ascii[i];
    return wide;
}

const std::string clean = "x,y\n0,0.5\n1250.25,-2\n30,4\n";

}  // namespace

TEST_CASE("a table reads the same however it is spelled") {
    for (const char* text : {
             "x,y\r\n0,0.5\r\n1250.25,-2\r\n30,4",
             "x,y\r0,0.5\r1250.25,-2\r30,4\r",
             "x,y\r\r\n0,0.5\r\r\n1250.25,-2\r\r\n30,4\r\r\n\x1A",
             "X;Y\n0;0,5\n1250,25;-2\n30;4\n",
             "x;y\n0;0,5\n1.250,25;-2\n30;4\n",
             "x;y\n0;0,5\n1\u202F250,25;\u22122\n30;4\n",
             "x\ty\n0\t0,5\n1250,25\t-2\n30\t4\n",
             "x\t\ty\n0\t\t.5\n1250.25\t-2\n30\t\t4.\n",
             "  X (m)   Y (m)\n  0   0,5\n  1250,25  -2\n  30  4  \n",
             "x|y\n0|0.5\n1250.25|-2\n30|4\n",
             "\"x\",\"y\"\n\"0\",\"0,5\"\n\"1250,25\",\"-2\"\n\"30\",\"4\"\n",
             "x,y\n0,0.5\n\"1,250.25\",-2\n+30,4E+00\n",
             "sep=;\nx;y\n0;0.5\n1250.25;-2\n30;4\n",
             "# x_m, y_m\n0, 0.5\n1250.25, -2\n30, 4\n",
             "# made by a tool\n# x y\n0,0.5\n1250.25,-2\n30,4\n",
             "# the x and y of each gate\n0 0.5\n1250.25 -2\n30 4\n",
             "Lap 3, 2024, 5\n\nx,y\n0,0.5\n1250.25,-2\n30,4\n",
             "Gates by x and y\nx y\n0 0.5\n1250.25 -2\n30 4\n",
             "My track\n0,0.5\n1250.25,-2\n30,4\n",
             "x,y,,\n,,,\n0,0.5,,\n\n1250.25,-2,,\n \n30,4,,\n,,,\n",
             "x,y,z,t\n0,0.5,,\n1250.25,-2,,\n30,4,,\n",
             ",y,note,x\n0,0.5,\"two\nlines, \"\"quoted\"\"\",0\n1,-2,gate #3,1250.25\n2,4,,30\n",
             "x,y\nmm,km\n0,0.0005\n1250250,-0.002\n30000,0.004\n",
             "Pos X [cm],Pos Y [m]\n0,0.5\n125025,-2\n3000,4\n",
             "x,y\n0,0.5 # start\nx,y\n1250.25,-2\n# 7,7\n30,4\n",
             "```csv\nx,y\n0,0.5\n1250.25,-2\n30,4\n```\n",
             "x,y\n-,-\n0,0.5\n1250.25,-2\n30,4\n",
             "name,x,y\nA,0,0.5\nB,1250.25,-2\nC,30,4\nTotal,1280.25,2.5\n",
             "Northing,Easting\n0.5,0\n-2,1250.25\n4,30\n",
         }) {
        check_is_clean_table(text);
    }
}

TEST_CASE("every Unicode encoding reads, with or without its mark") {
    check_is_clean_table("\xEF\xBB\xBF" + clean);
    check_is_clean_table("\xFF\xFE" + widened(clean, 2, false));
    check_is_clean_table("\xFE\xFF" + widened(clean, 2, true));
    check_is_clean_table(std::string("\xFF\xFE\0\0", 4) + widened(clean, 4, false));
    for (const std::size_t width : {2, 4}) {
        for (const bool big_endian : {false, true}) {
            check_is_clean_table(widened(clean, width, big_endian));
        }
    }
}

TEST_CASE("a legacy code page is named or reported") {
    const std::string text = "x,y,H\xF6he\n0,0,1\n1,1,2\n";
    const auto guessed = load(text);
    CHECK_EQ(path_of(guessed).channels.at(0), "H\u00F6he");
    CHECK_SAYS(all_of(guessed.warnings), "Windows-1252");
    CHECK_EQ(path_of(load(text, {.encoding = "CP1251"})).channels.at(0), "H\u0446he");
    CHECK_SAYS(refusal(text, {.encoding = "nonsense"}), "unknown");
}

TEST_CASE("what is skipped is reported") {
    CHECK_SAYS(all_of(load("My track\n" + clean).warnings), "My track");
    CHECK_SAYS(all_of(load("x,y,note\n0,0,a\n1,1,b\n").warnings), "\"note\"");
    CHECK_SAYS(all_of(load("x,y\n0,0\n#2,2\n1,1\n").warnings), "line 3");
    CHECK_SAYS(all_of(load("0,0,1\n1,1,2\n").warnings), "x,y,z");
    CHECK(load(clean).warnings.empty());
}

TEST_CASE("a bad table is refused with its line and cause") {
    const std::pair<const char*, const char*> cases[] = {
        {"", "empty"},
        {"x,y\n", "no points"},
        {"hello\nworld\n", "no table"},
        {"x,y\n0,0\n1,abc\n", "line 3: \"y\" is \"abc\""},
        {"x,y\n0,0\n1\n", "line 3: \"y\" is empty"},
        {"x,y\n0,0\nnan,1\n", "line 3"},
        {"x,y\n0,0\n1e999,1\n", "finite"},
        {"x,y\n0,0\n#REF!,1\n2,2\n", "line 3"},
        {"x,y,z\n0,0,1\n1,1,\n", "line 3: \"z\" is empty"},
        {"1,abc\n2,2\n3,3\n", "line 1"},
        {"x,y\n0,5,1,5\n", "decimal commas"},
        {"x,y,n\n0,0,\"open\n1,1,b\n", "quote"},
        {"x,y,X\n0,0,1\n", "mean the same"},
        {"a,b\n0,0\n1,1\n", "--columns"},
        {"0,0,1,2\n1,1,1,3\n", "--columns"},
        {"x\ty\n1,250\t3\n2\t4\n", "--decimal"},
        {"x,y,t\n0,0,0\n1,0,2\n2,0,2\n", "line 4: waypoint 2"},
        {"x,y,t\n0,0,01/02/2024 10:00\n", "2024-05-31T"},
        {"x,y,corner\n0,0,T1\n", "yes, no"},
        {"lat,lon\n95,10\n", "not on Earth"},
        {"PK\x03\x04", "spreadsheet"},
    };
    for (const auto& entry : cases) CHECK_SAYS(refusal(entry.first), entry.second);
}

TEST_CASE("options settle what is ambiguous") {
    check_is_clean_table("9,0.5,0,7\n9,-2,1250.25,7\n9,4,30,7\n", {.columns = {"-", "y", "x"}});
    check_is_clean_table("a,x,b\n0,7,0.5\n1250.25,7,-2\n30,7,4\n", {.columns = {"x=A", "y=3"}});
    CHECK_SAYS(refusal(clean, {.columns = {"x=missing"}}), "no such column");
    const std::string text = "x\ty\n1,250\t3\n";
    CHECK_EQ(points_in(text, {.decimal = io::DecimalMark::comma})[0].position.x, 1.25);
    CHECK_EQ(points_in(text, {.decimal = io::DecimalMark::point})[0].position.x, 1250.0);
    CHECK_EQ(points_in("x;y\n1,250;3\n")[0].position.x, 1.25);
    CHECK_EQ(points_in("x;y\n1.250;3\n")[0].position.x, 1.25);
    CHECK_FALSE(points_in("x,y,t\n0,0,5\n1,1,2\n", {.ignore_times = true})[0].time);
}

TEST_CASE("columns reach every field of a waypoint") {
    const auto loaded = load(
        "x,y,z,t_ms,heading_deg,corner,straight,winding,bulge,weight,roll,width,Grip\n"
        "1,2,3,500,90,yes,1,-1,left,2.5,45,4,0.5\n"
        "5,5,5,1500,,,,,,,,,N/A\n");
    const auto& path = path_of(loaded);
    const auto& first = path.waypoints.at(0);
    CHECK_EQ(first.time, 0.5);
    CHECK_NEAR(first.direction.value(), glm::dvec3(0.0, 1.0, 0.0), 1e-15);
    CHECK((first.corner && first.straight && first.winding == -1 && first.bulge == Side::left));
    CHECK_EQ(first.weight, 2.5);
    CHECK_NEAR(first.roll.value(), std::numbers::pi / 4.0, 1e-15);
    CHECK(path.channels == std::vector<std::string>{"width", "Grip"});
    CHECK(first.channels == std::vector{4.0, 0.5});
    const auto& second = path.waypoints.at(1);
    CHECK_FALSE((second.direction || second.roll || second.corner));
    CHECK(std::isnan(second.channels.at(1)));
    CHECK(std::holds_alternative<engine_paths::ArrivalTimes>(path.timing));
    CHECK(loaded.lines == std::vector<std::size_t>{2, 3});
    CHECK_EQ(points_in("x,y,dir_x,dir_z\n0,0,1,2\n")[0].direction, glm::dvec3(1.0, 0.0, 2.0));
}

TEST_CASE("times may be clock readings or dates") {
    CHECK_EQ(points_in("x,y,time\n0,0,0:00\n1,0,1:02:03.5\n")[1].time, 3723.5);
    const auto dated =
        load("x,y,time\n0,0,2024-02-29T23:59:59Z\n1,0,2024-03-01 02:00:01.25+02:00\n");
    CHECK_EQ(path_of(dated).waypoints[1].time, 2.25);
    CHECK_EQ(path_of(dated).epoch, 1709251199.0);
}

TEST_CASE("a last row at the first row's position closes the path") {
    CHECK(path_of(load("x,y\n1,0\n0,1\n-1,0\n1,0\n")).curve.closed);
    CHECK(path_of(load("x,y\n1,0\n0,1\n-1,0\n1,-2.4e-16\n")).curve.closed);
    CHECK_FALSE(path_of(load("x,y\n1,0\n0,1\n-1,0\n1,1e-6\n")).curve.closed);
    CHECK_SAYS(all_of(load("x,y\n1,0\n0,1\n-1,0\n1,1e-6\n").warnings), "misses the first by 1e-06");
    CHECK_FALSE(path_of(load("x,y\n1,0\n1,0\n")).curve.closed);
}

TEST_CASE("TUM poses keep their times and orientations") {
    const std::string rows = "1400000000.5 1 2 3 0 0.6 0 0.8 \n1400000001.5 2 2 3 0 0 0 1\n";
    for (const std::string& text : {rows, "# timestamp tx ty tz qx qy qz qw\n" + rows}) {
        const auto first = points_in(text).at(0);
        CHECK_EQ(first.time, 1400000000.5);
        CHECK_EQ(first.position, glm::dvec3(1.0, 2.0, 3.0));
        CHECK(first.orientation == glm::dquat(0.8, 0.0, 0.6, 0.0));
        CHECK_FALSE(points_in(text + "1400000001.5 3 2 3 0 0 0 1\n").at(2).time);
        CHECK_SAYS(refusal(text + "1400000002 3 2 3 0\n"), "8 values");
    }
}

TEST_CASE("a table past a limit is refused") {
    CHECK_SAYS(refusal("x,y\n" + repeated("1,2\n", engine_paths::max_waypoints + 1)),
               "2000000 points");
    CHECK_SAYS(refusal("x,y\n" + repeated("1,", 5000)), "1000 columns");
    CHECK_SAYS(refusal("x,y" + repeated(",c", 900) + repeated("\n1,2", 50'000)), "cells");
}
