#include <algorithm>
#include <glm/gtc/quaternion.hpp>

#include "support/checks.hpp"
#include "taut/everyday.hpp"

using namespace engine_paths;
using namespace testing;
using glm::dvec3;

namespace {

double radius_at(const Path& path, std::size_t waypoint) {
    return 1.0 / glm::length(path.sample(path.stations()[waypoint]).curvature);
}

Fit checked_rounded(const Waypoints& waypoints, const RoundedOptions& options = {}) {
    Fit fit = require(fit_rounded(waypoints, options));
    CHECK_AUDIT(audit_smooth(fit.path) +
                audit_rounded(fit.path, waypoints, INFINITY, options.within));
    return fit;
}

}  // namespace

TEST_CASE("rounded: a corner of any angle has the radius asked for, in its own plane") {
    Random random(2);
    for (const double degrees : {0.01, 1.0, 30.0, 90.0, 135.0, 170.0, 179.0}) {
        const glm::dquat rotation = random.rotation();
        const Waypoints corner =
            moved({{{-900, 0, 0}}, {{0, 0, 0}}, {700.0 * heading(degrees)}}, rotation);
        const Fit fit = checked_rounded(corner, {.radius = 3.0});
        CHECK(fit.warnings.empty());
        CHECK_RELATIVE(radius_at(fit.path, 1), 3.0, 1e-9);
        CHECK_RELATIVE(fit.path.max_curvature(), 1.0 / 3.0, 1e-9);
        // Half the turn is made on the arc, and half on spirals with 2/3 of its energy per radian.
        CHECK_RELATIVE(fit.path.energy(), degrees * degree / 3.0 * (5.0 / 6.0), 1e-7);
        const dvec3 near = fit.path.sample(fit.path.stations()[1] + 0.01).position;
        CHECK_NEAR(glm::dot(near, rotation * dvec3(0, 0, 1)), 0.0, 1e-10);
    }
}

TEST_CASE("rounded: a survey's lanes are exactly straight, and its turns fill the gaps") {
    const Fit fit = checked_rounded(survey());
    CHECK(fit.warnings.empty());
    for (std::size_t lane = 0; lane < 6; ++lane) {
        for (const double along : {10.0, 150.0, 285.0}) {
            const Sample at = fit.path.sample(fit.path.stations()[2 * lane] + along);
            CHECK_EQ(at.position.y, 20.0 * static_cast<double>(lane));
        }
    }
    const double between = 0.5 * (fit.path.stations()[1] + fit.path.stations()[2]);
    CHECK_NEAR(fit.path.sample(between).position, dvec3(300, 10, 0), 1e-9);
    CHECK_GT(glm::length(fit.path.sample(between + 0.01).curvature), 0.0);
}

TEST_CASE("rounded: short legs shorten the spirals first, then the radius, with a warning") {
    const Fit tight = checked_rounded(survey(), {.radius = 9.0});
    CHECK(tight.warnings.empty());
    CHECK_RELATIVE(radius_at(tight.path, 4), 9.0, 1e-9);

    const Waypoints step = points({{0, 0}, {100, 0}, {100, 100}, {104, 100}, {104, 200}});
    const Fit shrunk = checked_rounded(step, {.radius = 10.0});
    CHECK_RELATIVE(radius_at(shrunk.path, 1), 10.0, 1e-9);
    CHECK_NEAR(radius_at(shrunk.path, 2), 1.9, 0.1);
    REQUIRE_EQ(shrunk.warnings.size(), 1);
    CHECK(warns(shrunk, {"waypoint 2: its legs are too short", "2 such points"}));
}

TEST_CASE("rounded: a point's own radius comes first, and 0 is a sharp corner") {
    Waypoints waypoints = points({{0, 0}, {100, 0}, {100, 60}, {0, 60}, {0, 90}, {50, 90}});
    waypoints[1].turn_radius = 40.0;
    waypoints[2].turn_radius = 5.0;
    waypoints[3].turn_radius = 0.0;
    const Fit fit = checked_rounded(waypoints, {.radius = 2.0});
    CHECK(fit.warnings.empty());
    CHECK_RELATIVE(radius_at(fit.path, 1), 40.0, 1e-9);
    CHECK_RELATIVE(radius_at(fit.path, 2), 5.0, 1e-9);
    CHECK_RELATIVE(radius_at(fit.path, 4), 2.0, 1e-9);
    REQUIRE_EQ(fit.path.corners().size(), 1);
    CHECK_EQ(fit.path.corners()[0], fit.path.stations()[3]);
    waypoints[2].turn_radius.reset();
    CHECK_RELATIVE(radius_at(checked_rounded(waypoints).path, 1), 40.0, 1e-9);
    CHECK_NEAR(checked_rounded(navmesh(), {.radius = 0.0}).path.length(), 65.5 + std::sqrt(2.0),
               1e-12);
}

TEST_CASE("rounded: `within` bounds the cut, and is used to the full") {
    const Fit fit = checked_rounded(survey(), {.within = 0.5});
    CHECK(fit.warnings.empty());
    CHECK_NEAR(gap(fit.path.sample(fit.path.stations()[3]).position, survey()[3].position), 0.5,
               1e-9);
    CHECK_RELATIVE(radius_at(checked_rounded(survey(), {.radius = 0.3, .within = 0.5}).path, 3),
                   0.3, 1e-9);
}

TEST_CASE("rounded: a corner takes the room that its neighbour cannot use") {
    const Waypoints waypoints = points({{0, 0}, {2, 0}, {2, 50}, {200, 50}});
    const Path path = checked_rounded(waypoints).path;
    CHECK_RELATIVE(radius_at(path, 2) / radius_at(path, 1), 48.0 / 2.0, 1e-6);
}

TEST_CASE("rounded: rounding in the points of a straight road makes no spike of curvature") {
    Waypoints road = points({{0, 0}, {100, 1e-6}, {200, 0}, {300, 0}, {300, 40}});
    for (const double radius : {5.0, double{INFINITY}}) {
        CHECK_GT(radius_at(checked_rounded(road, {.radius = radius}).path, 1), 1e4);
    }
}

TEST_CASE("a fillet too small for the path's distances is a corner, with a warning") {
    Waypoints waypoints = points({{0, 0}, {400, 0}, {400, 300}});
    waypoints[1].turn_radius = 1e-18;
    for (const Fit& fit : {require(fit_rounded(waypoints)), require(fit_taut(waypoints))}) {
        CHECK_AUDIT(audit_smooth(fit.path));
        CHECK_EQ(fit.path.corners().size(), 1);
        CHECK(warns(fit, {"waypoint 1", "sharp corner"}));
    }
}

TEST_CASE("rounded: a loop starts in the middle of its first corner, wherever it is started") {
    Waypoints square = points({{0, 0}, {40, 0}, {40, 30}, {0, 30, 5}});
    const Path path = checked_rounded(square, {.closed = true}).path;
    CHECK_EQ(path.stations()[0], 0.0);
    std::rotate(square.begin(), square.begin() + 1, square.end());
    const Path other = checked_rounded(square, {.closed = true}).path;
    CHECK_NEAR(other.sample(9.0).position, path.sample(path.stations()[1] + 9.0).position, 1e-9);
    std::reverse(square.begin(), square.end());
    CHECK_NEAR(checked_rounded(square, {.closed = true}).path.length(), path.length(), 1e-9);
}

TEST_CASE("rounded: the curvature limit raises a radius, or refuses where there is no room") {
    const Fit fit = checked_rounded(survey(), {.radius = 2.0, .max_curvature = 1.0 / 9.0});
    CHECK_AUDIT(audit_curvature_limit(fit.path, 1.0 / 9.0));
    CHECK(warns(fit, {"waypoint 1", "raised to 9"}));
    CHECK(checked_rounded(survey(), {.radius = 9.0, .max_curvature = 1.0 / 9.0}).warnings.empty());
    CHECK_LE(
        checked_rounded(survey(), {.within = 4.0, .max_curvature = 1 / 9.0}).path.max_curvature(),
        1.0 / 9.0);
    CHECK(contains(fit_rounded(survey(), {.max_curvature = 0.05}).error().message,
                   "waypoint 1: its legs leave room"));
    CHECK(contains(fit_rounded(survey(), {.within = 1.0, .max_curvature = 0.2}).error().message,
                   "not within 1"));
}

TEST_CASE("rounded: bad options are refused, and ignored settings are named") {
    for (const double bad : {-1.0, 1e-200, std::nan("")}) {
        CHECK(contains(fit_rounded(survey(), {.radius = bad}).error().message, "radius"));
        CHECK(contains(fit_rounded(survey(), {.within = bad}).error().message, "within"));
    }
    Waypoints waypoints = survey();
    waypoints[2].direction = heading(10.0);
    CHECK(warns(checked_rounded(waypoints), {"waypoint 2", "direction"}));
    waypoints[4].turn_radius = 3.0;
    CHECK(
        warns(require(fit_clothoid(waypoints)), {"waypoint 4", "turn_radius", "taut or rounded"}));
    CHECK(warns(require(fit_smooth(waypoints)), {"waypoint 4", "turn_radius"}));
}
