#include <glm/gtc/quaternion.hpp>

#include "engine_paths/closest.hpp"
#include "engine_paths/mesh.hpp"
#include "support/sample_paths.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

dvec3 de_casteljau(std::array<dvec3, 4> p, double t) {
    for (std::size_t n = 3; n > 0; --n) {
        for (std::size_t i = 0; i < n; ++i) p[i] += t * (p[i + 1] - p[i]);
    }
    return p[0];
}

}  // namespace

TEST_CASE("polylines keep to their tolerance and to every corner") {
    for (const Path& path : assorted_paths()) {
        for (const double tolerance : {0.5, 1e-3}) {
            const auto line = require(to_polyline(path, tolerance));
            CHECK_EQ(line.front().distance, 0.0);
            CHECK_EQ(line.back().distance, path.length());
            Worst worst;
            for (std::size_t i = 1; i < line.size(); ++i) {
                for (const double t : {0.2, 0.5, 0.8}) {
                    const double s = std::lerp(line[i - 1].distance, line[i].distance, t);
                    worst.add(gap_to_segment(path.sample(s).position, line[i - 1].position,
                                             line[i].position));
                }
            }
            CHECK_LE(worst.value, tolerance);
            for (const double corner : path.corners()) {
                CHECK(std::any_of(line.begin(), line.end(),
                                  [&](const PolylinePoint& p) { return p.distance == corner; }));
            }
        }
    }
}

TEST_CASE("polylines use no more points than they need") {
    CHECK_EQ(require(to_polyline(fitted(points({{0, 0}, {1, 0}, {1e4, 0}})), 1e-6)).size(), 2U);
    const double fewest = pi / std::acos(1.0 - 1e-3 / 10.0);
    const auto circle = require(to_polyline(arc(10.0), 1e-3));
    CHECK_NEAR(static_cast<double>(circle.size()), fewest + 1.0, 1.0);
    CHECK_EQ(circle.back().position, circle.front().position);
    CHECK_GE(require(to_polyline(arc(10.0), infinity)).size(), 5U);
}

TEST_CASE("Béziers keep to their tolerance and to the path's length") {
    for (const Path& path : assorted_paths()) {
        const PathIndex index(path);
        for (const double tolerance : {10.0, 1e-2, 1e-5}) {
            Worst stray;
            Worst joint;
            double length = 0.0;
            dvec3 last = path.sample(0.0).position;
            for (const Bezier& bezier : require(to_beziers(path, tolerance))) {
                joint.add(gap(bezier.points[0], last));
                joint.add(
                    gap(glm::normalize(bezier.points[1] - last), path.sample(bezier.from).tangent));
                for (int i = 1; i <= 29; ++i) {
                    const dvec3 point = de_casteljau(bezier.points, i / 29.0);
                    stray.add(index.closest(point).gap);
                    length += gap(point, last);
                    last = point;
                }
            }
            CHECK_LE(stray.value, tolerance);
            CHECK_LE(joint.value, 1e-9);
            CHECK_RELATIVE(length, path.length(), 2e-4);
        }
    }
    CHECK_EQ(require(to_beziers(line({0, 0}, {1e4, 0}), 1e-6)).size(), 1U);
    CHECK_LE(require(to_beziers(arc(10.0), 1e-3)).size(), 9U);
}

TEST_CASE("absurd tolerances are refused") {
    const Path circle = arc(10.0);
    for (const double tolerance : {0.0, -1.0, not_a_number}) {
        CHECK(refused(to_polyline(circle, tolerance), ErrorCode::invalid_option));
        CHECK(refused(to_beziers(circle, tolerance), ErrorCode::invalid_option));
    }
    CHECK(refused(to_polyline(circle, 1e-300), ErrorCode::too_large));
    CHECK(refused(to_beziers(circle, 1e-300), ErrorCode::too_large));
    CHECK(refused(to_polyline(arc(1.0, 4000.0), 1e-8), ErrorCode::too_large));
}

TEST_CASE("placements are even, face along the path, and never double up at a seam") {
    const Path road = line({0, 0}, {0, 0.3});
    const auto posts = require(place_along(road, {.spacing = 0.1}));
    REQUIRE_EQ(posts.size(), 4U);
    CHECK_NEAR(posts[3].position, dvec3(0, 0.3, 0), 1e-15);
    CHECK_NEAR(posts[1].orientation * dvec3(0, 0, -1), dvec3(0, 1, 0), 1e-15);
    CHECK_NEAR(posts[1].orientation * dvec3(0, 1, 0), z_axis, 1e-15);
    CHECK_NEAR(require(place_along(road, {.count = 3, .start = 0.1}))[1].distance, 0.2, 1e-15);
    CHECK_EQ(require(place_along(road, {.spacing = infinity})).size(), 1U);

    const Path circle = arc(1.0);
    CHECK_EQ(require(place_along(circle, {.spacing = pi / 2.0})).size(), 4U);
    const auto round = require(place_along(circle, {.count = 4, .start = pi}));
    CHECK_NEAR(round[3].position, dvec3(0, 1, 0), 1e-14);
}

TEST_CASE("placements refuse bad options") {
    const Path road = line({0, 0}, {10, 0});
    for (const PlacementOptions& options : {PlacementOptions{},
                                            {.spacing = 1.0, .count = 2},
                                            {.count = 0},
                                            {.spacing = not_a_number},
                                            {.spacing = 1.0, .start = 11.0}}) {
        CHECK(refused(place_along(road, options), ErrorCode::invalid_option));
    }
    CHECK(refused(place_along(road, {.spacing = 1e-300}), ErrorCode::too_large));
    CHECK(refused(place_along(road, {.count = max_output_count + 1}), ErrorCode::too_large));
}
