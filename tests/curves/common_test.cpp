// What holds for the smoothing, elastica and quadratic fitters alike.
#include <glm/gtc/quaternion.hpp>

#include "support/checks.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

struct Request {
    bool closed = false;
    double max_curvature = INFINITY;
    double rms = 0.0;
};

enum class Curve { smooth, elastica, quadratic };
constexpr Curve curves[] = {Curve::smooth, Curve::elastica, Curve::quadratic};

Result<Fit> fit(Curve curve, const Waypoints& waypoints, const Request& request = {}) {
    const auto [closed, max_curvature, rms] = request;
    if (curve == Curve::smooth) return fit_smooth(waypoints, {closed, rms, max_curvature});
    if (curve == Curve::elastica) return fit_elastica(waypoints, {closed, max_curvature});
    return fit_quadratic(waypoints, {closed, true, max_curvature});
}

const Waypoints hexagon = points({{0, 0}, {4, -1}, {9, 2}, {8, 6}, {3, 8}, {-1, 4}});

}  // namespace

TEST_CASE("too few points, or one that is not finite, are refused") {
    for (const Curve curve : curves) {
        CHECK_FALSE(fit(curve, {}));
        CHECK_FALSE(fit(curve, points({{1, 1}})));
        CHECK_FALSE(fit(curve, points({{1, 1}, {1, 1}, {1, 1}}), {.closed = true}));
        CHECK(fit(curve, points({{0, 0}, {1, NAN}, {2, 0}})).error().waypoint == 1U);
    }
}

TEST_CASE("a repeated point gives one warning and shares a station") {
    for (const Curve curve : curves) {
        const Fit result = require(fit(curve, points({{1, 1}, {1, 1}, {2, 2}})));
        CHECK_EQ(result.warnings.size(), 1);
        CHECK_EQ(result.path.stations()[1], 0.0);
        CHECK_NEAR(result.path.stations()[2], std::sqrt(2.0), 1e-14);
    }
}

TEST_CASE("two closed points give the circle on that diameter") {
    for (const Curve curve : curves) {
        for (const Waypoints& pair : {points({{0, 0}, {4, 0}}), points({{0, 0, 1}, {0, 0, 5}})}) {
            const Path path = require(fit(curve, pair, {.closed = true})).path;
            CHECK_RELATIVE(path.length(), 4 * pi, 1e-12);
            CHECK_RELATIVE(path.max_curvature(), 0.5, 1e-12);
            CHECK_AUDIT(audit_waypoints(path, pair));
            CHECK_AUDIT(audit_smooth(path));
        }
    }
}

TEST_CASE("points in order along a line give the line") {
    Random random(1);
    const Waypoints line = moved(points({{0, 0}, {1, 0}, {1.001, 0}, {50, 0}}), random.rotation());
    for (const Curve curve : curves) {
        const Path path = require(fit(curve, line)).path;
        CHECK_RELATIVE(path.length(), 50.0, 1e-12);
        CHECK_LE(path.max_curvature(), 1e-8);
    }
}

TEST_CASE("turning straight back along a line is reported") {
    for (const Curve curve : {Curve::smooth, Curve::quadratic}) {
        for (const bool closed : {false, true}) {
            const Result<Fit> result = fit(curve, points({{0, 0}, {10, 0}, {4, 0}}), {closed});
            REQUIRE_FALSE(result);
            CHECK(result.error().waypoint.has_value());
            CHECK(contains(result.error().message, "cusp"));
        }
    }
}

TEST_CASE("the shape survives rotation, scaling, a far origin and reversal") {
    Random random(4);
    for (const Curve curve : curves) {
        for (const bool closed : {false, true}) {
            const Path path = require(fit(curve, hexagon, {closed, INFINITY, 0.3})).path;
            for (const auto& [scale, shift] : {std::pair{1e-6, 0.0}, {1e6, 0.0}, {1.0, 1e7}}) {
                const glm::dquat turn = random.rotation();
                const Waypoints far = moved(hexagon, turn, scale, glm::dvec3(shift));
                const Path other = require(fit(curve, far, {closed, INFINITY, 0.3 * scale})).path;
                for (const double s : {0.0, 7.0, 19.0}) {
                    CHECK_NEAR((other.sample(s * scale).position - shift) / scale,
                               turn * path.sample(s).position, shift > 0 ? 1e-7 : 1e-9);
                }
            }
            const Waypoints backwards(hexagon.rbegin(), hexagon.rend());
            CHECK_RELATIVE(require(fit(curve, backwards, {closed, INFINITY, 0.3})).path.length(),
                           path.length(), 1e-9);
        }
    }
}

TEST_CASE("a curvature limit is checked") {
    for (const Curve curve : curves) {
        const double peak = require(fit(curve, hexagon)).path.max_curvature();
        CHECK(fit(curve, hexagon, {.max_curvature = 1.001 * peak}));
        CHECK(fit(curve, hexagon, {.max_curvature = 0.999 * peak}).error().waypoint.has_value());
        CHECK(fit(curve, hexagon, {.max_curvature = -1}).error().code == ErrorCode::invalid_option);
    }
}

TEST_CASE("each kind of setting that is ignored gives one warning") {
    Waypoints waypoints = hexagon;
    waypoints[1].corner = waypoints[3].corner = true;
    waypoints[2].straight = true;
    for (const Curve curve : curves) {
        const Fit result = require(fit(curve, waypoints));
        REQUIRE_EQ(result.warnings.size(), 2);
        CHECK(contains(result.warnings[0], "waypoint 1: "));
        CHECK(contains(result.warnings[0], "corner setting here and at 1 more"));
        CHECK(contains(result.warnings[1], "straight"));
    }
}

TEST_CASE("wild walks give a sound path or an error that names a waypoint") {
    Random random(6);
    for (const Curve curve : curves) {
        for (int trial = 0; trial < 30; ++trial) {
            CAPTURE(trial);
            const Waypoints walk = random_walk(
                random,
                {.points = 3 + trial % 8, .in_space = curve != Curve::elastica && trial % 3 == 0});
            const Result<Fit> result = fit(curve, walk, {.closed = trial % 4 < 2});
            if (!result) {
                CHECK(result.error().waypoint.has_value());
                continue;
            }
            CHECK_AUDIT(audit_waypoints(result->path, walk));
            CHECK_AUDIT(audit_smooth(result->path, curve == Curve::quadratic
                                                       ? Continuity::tangent
                                                       : Continuity::curvature));
        }
    }
}
