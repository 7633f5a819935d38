#include "engine_paths/closest.hpp"

#include <glm/gtc/quaternion.hpp>

#include "engine_paths/frames.hpp"
#include "support/real_data.hpp"
#include "support/sample_paths.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

/// How much worse than brute force the index gets, or how untrue to itself, as a share of the
/// length.
double shortfall(const Path& path, int steps, int queries, double reach) {
    const PathIndex index(path);
    const std::vector<dvec3> dense = dense_positions(path, steps);
    Random random(5);
    Worst worst;
    for (int i = 0; i < queries; ++i) {
        const Sample at = path.sample(random.uniform(0.0, path.length()));
        dvec3 point = at.position + random.log_uniform(1e-3, 1.0) * reach * random.direction();
        // Near a centre of curvature the gap has several shallow minima.
        const double curvature2 = glm::dot(at.curvature, at.curvature);
        if (i % 3 == 0 && curvature2 * reach * reach > 1.0) {
            point = at.position + random.uniform(0.98, 1.02) * at.curvature / curvature2;
        }
        const Closest found = index.closest(point);
        worst.add(found.gap -
                  brute_force(path, dense, [&](const dvec3& p) { return gap(p, point); }));
        worst.add(gap(found.position, path.sample(found.distance).position));
        worst.add(gap(found.gap, gap(found.position, point)));
    }
    return worst.value / path.length();
}

}  // namespace

TEST_CASE("closest points are never worse than brute force") {
    for (const Path& path : assorted_paths()) CHECK_LE(shortfall(path, 1000, 90, 30.0), 1e-11);
    CHECK_LE(shortfall(fitted(test_circuit(1000), true), 4000, 100, 600.0), 1e-11);
}

TEST_CASE("closest points are never worse than brute force on real circuits" * NEEDS_REAL_DATA) {
    for (const char* name : circuit_names) {
        const std::optional<Waypoints> circuit = real_circuit(name);
        if (circuit) CHECK_LE(shortfall(fitted(*circuit, true), 5000, 100, 300.0), 1e-11);
    }
}

TEST_CASE("inside a slight corner, the nearer of its two legs is found") {
    const Path path = polygon({{-10, 0}, {0, 0}, {10, 0.01}}, false);
    const PathIndex index(path);
    Worst worst;
    for (int step = -50; step <= 50; ++step) {
        const dvec3 point(1e-4 * step, 4.0, 0.0);
        worst.add(gap(index.closest(point).gap,
                      std::min(gap_to_segment(point, {-10, 0, 0}, {0, 0, 0}),
                               gap_to_segment(point, {0, 0, 0}, {10, 0.01, 0}))));
    }
    CHECK_LE(worst.value, 1e-12);
}

TEST_CASE("the closest point on a path with a repeated point") {
    const Closest found = PathIndex(fitted(points({{1, 1}, {1, 1}, {2, 2}}))).closest({2, 2, 0});
    CHECK_NEAR(found.distance, std::sqrt(2.0), 1e-14);
    CHECK_NEAR(found.gap, 0.0, 1e-14);
}

TEST_CASE("the closest point on a long straight, and beyond its ends") {
    const PathIndex index(line({0, 0}, {10000, 0}));
    CHECK_NEAR(index.closest({5000, 3, 0}).distance, 5000.0, 1e-11);
    CHECK_NEAR(index.closest({5000, 3, 0}).gap, 3.0, 1e-12);
    CHECK_EQ(index.closest({-4, 3, 0}).distance, 0.0);
    CHECK_EQ(index.closest({1e30, 3e29, 0}).gap, glm::length(dvec3(1e30, 3e29, 0)));
    CHECK_EQ(index.closest({1e9, 3, 0}).distance, index.path().length());
}

TEST_CASE("closest points on a circle match the closed form, and its centre gets an answer") {
    const Path circle = arc(7.0);
    const PathIndex index(circle);
    for (const double angle : {0.0, 0.3, 2.0, 6.2}) {
        for (const double radius : {0.01, 3.0, 7.0, 900.0}) {
            const dvec3 point = radius * heading(angle / degree);
            CHECK_NEAR(index.closest(point).position, 7.0 * heading(angle / degree), 1e-9);
            CHECK_NEAR(closest_from(circle, point, 7.0 * angle - 2.0).position,
                       7.0 * heading(angle / degree), 1e-9);
        }
    }
    CHECK_NEAR(index.closest({0, 0, 0}).gap, 7.0, 1e-12);
    CHECK_NEAR(closest_from(circle, {0, 0, 0}, 5.0).gap, 7.0, 1e-12);
}

TEST_CASE("closest points are the same far away and at any scale") {
    const Waypoints shape = points({{0, 0}, {10, 0}, {12, 3}, {30, 5}});
    const dvec3 point(11.0, 4.0, 1.0);
    const double expected = PathIndex(fitted(shape)).closest(point).distance;
    for (const auto& [scale, shift] : {std::pair{1e-6, 0.0}, {1e6, 0.0}, {1e20, 0.0}, {1.0, 1e7}}) {
        const Path path = fitted(moved(shape, glm::dquat(1, 0, 0, 0), scale, dvec3(shift)));
        const dvec3 there = scale * point + shift;
        CHECK_RELATIVE(PathIndex(path).closest(there).distance, scale * expected, 1e-8);
        CHECK_RELATIVE(closest_from(path, there, 9.0 * scale).distance, scale * expected, 1e-8);
    }
}

TEST_CASE("queries that are not finite get an infinite gap") {
    const PathIndex index(arc(1.0));
    for (const double bad : {not_a_number, infinity, 1e300}) {
        CHECK_EQ(index.closest({0, bad, 0}).gap, infinity);
        CHECK_EQ(index.closest_to_ray({bad, 0, 0}, z_axis).gap, infinity);
        CHECK_EQ(closest_from(index.path(), {0, 0, bad}, 1.0).gap, infinity);
        CHECK_NEAR(closest_from(index.path(), {3, 0, 0}, bad).gap, 2.0, 1e-12);
    }
    CHECK_EQ(index.closest_to_ray({0, 0, 0}, {0, 0, 0}).gap, infinity);
}

TEST_CASE("an agent followed round a figure of eight never jumps to the other branch") {
    const Path path = figure_of_eight();
    const PathIndex index(path);
    double tracked = 0.0;
    int nearer_elsewhere = 0;
    Worst worst;
    for (double s = 0.0; s < 2.0 * path.length(); s += 0.11) {
        const Sample at = path.sample(s);
        const dvec3 agent = at.position + 0.8 * glm::cross(at.tangent, z_axis);
        tracked = closest_from(path, agent, tracked).distance;
        worst.add(std::abs(std::remainder(tracked - s, path.length())));
        nearer_elsewhere += index.closest(agent).gap < 0.79 ? 1 : 0;
    }
    CHECK_LE(worst.value, 1e-9);
    CHECK_GT(nearer_elsewhere, 10);
}

TEST_CASE("a hint keeps to its side of a hairpin, but follows an agent that cuts a corner") {
    const Path hairpin = polygon({{0, 0}, {20, 0}, {20, 2}, {0, 2}}, false);
    CHECK_NEAR(closest_from(hairpin, {5, 1.9, 0}, 4.0).distance, 5.0, 1e-12);
    CHECK_NEAR(closest_from(hairpin, {5, 0.1, 0}, 41.0).distance, 37.0, 1e-12);

    const Path bend = polygon({{0, 0}, {10, 0}, {10, 10}}, false);
    CHECK_NEAR(closest_from(bend, {9, 0.9, 0}, 8.9).distance, 9.0, 1e-12);
    CHECK_NEAR(closest_from(bend, {9, 1.1, 0}, 9.0).distance, 11.1, 1e-12);
    CHECK_NEAR(closest_from(bend, {12, -2, 0}, 3.0).distance, 10.0, 1e-12);
}

TEST_CASE("a hinted point is a true minimum, and no further than the hint") {
    Random random(3);
    for (const Path& path : assorted_paths()) {
        Worst worst;
        for (int i = 0; i < 100; ++i) {
            const double hint = random.uniform(0.0, path.length());
            const dvec3 point = path.sample(hint).position + 3.0 * random.direction();
            const Closest found = closest_from(path, point, hint);
            for (const double s : {hint, found.distance - 1e-4, found.distance + 1e-4}) {
                worst.add(found.gap - gap(path.sample(s).position, point));
            }
        }
        CHECK_LE(worst.value, 1e-11);
    }
}

TEST_CASE("the point nearest a ray is never worse than brute force") {
    Random random(8);
    for (const Path& path : assorted_paths()) {
        const PathIndex index(path);
        const std::vector<dvec3> dense = dense_positions(path, 1000);
        Worst worst;
        for (int i = 0; i < 30; ++i) {
            const Sample at = path.sample(random.uniform(0.0, path.length()));
            const dvec3 direction = i % 5 == 0 ? at.tangent : random.direction();
            const dvec3 origin =
                at.position + random.direction() - random.uniform(-5, 50) * direction;
            const auto to_ray = [&](const dvec3& p) {
                return gap_to_segment(p, origin, origin + 1e3 * direction);
            };
            const Closest found = index.closest_to_ray(origin, 3.0 * direction);
            worst.add(found.gap - brute_force(path, dense, to_ray));
            worst.add(gap(found.gap, to_ray(path.sample(found.distance).position)));
        }
        CHECK_LE(worst.value, 1e-9);
    }
}

TEST_CASE("path coordinates say where a point is, and lead back to it") {
    const Path road = line({0, 0}, {0, 10});
    const PathCoordinates beyond = to_path_coordinates(road, {}, {2, 13, 1}, 10.0);
    CHECK_NEAR(dvec3(beyond.right, beyond.above, beyond.ahead), dvec3(2, 1, 3), 1e-14);

    Random random(2);
    for (const Path& path : assorted_paths()) {
        const PathIndex index(path);
        const Frames frames = require(level_frames(path, {0, 1, 0}));
        Worst worst;
        for (int i = 0; i < 30; ++i) {
            const dvec3 point = random.uniform(0.0, 20.0) * random.direction();
            const double distance = index.closest(point).distance;
            const PathCoordinates place = to_path_coordinates(path, frames, point, distance);
            worst.add(gap(to_world(path, frames, place), point));
            worst.add(gap(place.right, glm::dot(point - path.sample(distance).position,
                                                frames(distance) * dvec3(1, 0, 0))));
        }
        CHECK_LE(worst.value, 1e-12);
    }
    CHECK(refused(level_frames(road, {0, 0, 0}), ErrorCode::invalid_option));
}
