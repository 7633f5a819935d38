#include <glm/common.hpp>

#include "engine_paths/queries.hpp"
#include "support/real_data.hpp"
#include "support/sample_paths.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

/// How many chords of one cross a chord of the other, seen from above.
std::size_t count_chord_crossings(const std::vector<dvec3>& a, const std::vector<dvec3>& b) {
    const auto left = [](const dvec3& p, const dvec3& q, const dvec3& r) {
        return (q.x - p.x) * (r.y - p.y) > (q.y - p.y) * (r.x - p.x);
    };
    const bool self = &a == &b;
    std::size_t count = 0;
    for (std::size_t i = 1; i < a.size(); ++i) {
        for (std::size_t j = self ? i + 2 : 1; j < b.size(); ++j) {
            if (self && i == 1 && j + 1 == b.size() && gap(a[0], b[j]) < 1e-6) continue;
            if (left(a[i - 1], a[i], b[j - 1]) != left(a[i - 1], a[i], b[j]) &&
                left(b[j - 1], b[j], a[i - 1]) != left(b[j - 1], b[j], a[i])) {
                ++count;
            }
        }
    }
    return count;
}

std::size_t count(const Path& a, const Path& b, const CrossingOptions& options = {}) {
    return require(crossings(a, b, options)).size();
}

}  // namespace

TEST_CASE("bounds hold the path and touch it on every side") {
    const Bounds circle = bounds(arc(3.0, 2.0 * pi, {1, 2, 3}));
    CHECK_NEAR(circle.min, dvec3(-2, -1, 3), 1e-13);
    CHECK_NEAR(circle.max, dvec3(4, 5, 3), 1e-13);
    for (const Path& path : assorted_paths()) {
        const Bounds box = bounds(path);
        const std::vector<dvec3> dense = dense_positions(path, 2000);
        for (int axis = 0; axis < 3; ++axis) {
            const double low = brute_force(path, dense, [&](const dvec3& p) { return p[axis]; });
            const double high = -brute_force(path, dense, [&](const dvec3& p) { return -p[axis]; });
            CHECK_NEAR(box.min[axis], low, 1e-9);
            CHECK_NEAR(box.max[axis], high, 1e-9);
        }
    }
}

TEST_CASE("a plane cuts, touches, holds or misses a circle") {
    const Path circle = arc(2.0);
    const auto cut = require(plane_crossings(circle, {1, 0, 0}, {5, 0, 0}));
    REQUIRE_EQ(cut.size(), 2U);
    CHECK_NEAR(cut[0].distance, 2.0 * pi / 3.0, 1e-12);
    CHECK_NEAR(cut[1].distance, 10.0 * pi / 3.0, 1e-12);
    CHECK_EQ(cut[0].direction, -1);
    CHECK_EQ(cut[1].direction, 1);

    const auto at_seam = require(plane_crossings(circle, {0, 0, 0}, {0, 1, 0}));
    REQUIRE_EQ(at_seam.size(), 2U);
    CHECK_EQ(at_seam[0].distance, 0.0);
    CHECK_EQ(at_seam[0].direction, 1);

    for (const double angle : {0.0, 50.0}) {
        const auto touch = require(plane_crossings(circle, 2.0 * heading(angle), heading(angle)));
        REQUIRE_EQ(touch.size(), 1U);
        CHECK_NEAR(touch[0].distance, 2.0 * angle * degree, 1e-9);
        CHECK_EQ(touch[0].direction, 0);
    }
    CHECK_EQ(require(plane_crossings(circle, {0, 0, 0}, z_axis)).size(), 1U);
    CHECK(require(plane_crossings(circle, {2.001, 0, 0}, {1, 0, 0})).empty());
    CHECK(refused(plane_crossings(circle, {0, 0, 0}, {0, 0, 0}), ErrorCode::invalid_input));
}

TEST_CASE("a stretch in the plane counts once, at its start") {
    const Path step = polygon({{0, -1}, {0, 0}, {5, 0}, {5, 1}}, false);
    const auto found = require(plane_crossings(step, {0, 0, 0}, {0, 1, 0}));
    REQUIRE_EQ(found.size(), 1U);
    CHECK_NEAR(found[0].distance, 1.0, 1e-12);
    CHECK_EQ(found[0].direction, 1);
}

TEST_CASE("plane crossings match the sign changes of dense samples") {
    Random random(4);
    for (const Path& path : assorted_paths()) {
        const std::vector<dvec3> dense = dense_positions(path, 3000);
        const dvec3 point = path.sample(0.4 * path.length()).position + 0.1 * random.direction();
        const dvec3 normal = random.direction();
        std::size_t changes = 0;
        for (std::size_t i = 1; i < dense.size(); ++i) {
            changes +=
                glm::dot(dense[i] - point, normal) * glm::dot(dense[i - 1] - point, normal) < 0;
        }
        const auto found = require(plane_crossings(path, point, normal));
        CHECK_EQ(found.size(), changes);
        for (const PlaneCrossing& crossing : found) {
            const Sample at = path.sample(crossing.distance);
            CHECK_NEAR(glm::dot(at.position - point, normal), 0.0, 1e-11);
            CHECK_GT(glm::dot(at.tangent, normal) * crossing.direction, 0.0);
        }
    }
}

TEST_CASE("two circles cross where the closed form says") {
    const auto found = require(crossings(arc(5.0), arc(5.0, 2.0 * pi, {6, 0, 0})));
    REQUIRE_EQ(found.size(), 2U);
    CHECK_NEAR(found[0].first, 5.0 * std::acos(0.6), 1e-11);
    CHECK_NEAR(found[0].second, 5.0 * std::acos(-0.6), 1e-11);
    CHECK_NEAR(found[1].first, 5.0 * (2.0 * pi - std::acos(0.6)), 1e-11);
    CHECK_NEAR(found[1].gap, 0.0, 1e-11);
}

TEST_CASE("touching and overlapping paths meet once") {
    const Path circle = arc(5.0);
    CHECK_EQ(count(circle, arc(3.0, 2.0 * pi, 8.0 * heading(40))), 1U);
    CHECK_EQ(count(circle, arc(3.0, 2.0 * pi, {2, 0, 0})), 1U);  // At both seams.
    CHECK_EQ(count(circle, line({-9, 5}, {9, 5})), 1U);
    CHECK_EQ(count(circle, line({-9, 5 - 1e-6}, {9, 5 - 1e-6})), 2U);
    CHECK_EQ(count(circle, line({-9, 5 + 1e-6}, {9, 5 + 1e-6})), 0U);
    CHECK_EQ(count(circle, arc(5.000001)), 0U);
    CHECK_EQ(count(circle, arc(5.1), {.within = 0.2}), 1U);
    CHECK_EQ(count(circle, reverse(circle)), 1U);

    const auto overlap = require(crossings(line({0, 0}, {10, 0}), line({4, 0}, {20, 0})));
    REQUIRE_EQ(overlap.size(), 1U);
    CHECK_NEAR(overlap[0].first, 4.0, 1e-9);
    const Path circuit = fitted(test_circuit(200), true);
    CHECK_EQ(count(circuit, circuit), 1U);
    CHECK_EQ(count(circuit, require(trim(circuit, 3000.0, 700.0))), 1U);
}

TEST_CASE("a bridge crosses a road only within a gap, or seen from above") {
    const Path road = line({-5, 0}, {5, 0});
    const Path bridge = line({1, -4, 3}, {1, 4, 3});
    CHECK_EQ(count(road, bridge), 0U);
    CHECK_EQ(count(road, bridge, {.within = 2.9}), 0U);
    for (const CrossingOptions& options :
         {CrossingOptions{.within = 3.5}, {.seen_along = z_axis}}) {
        const auto found = require(crossings(road, bridge, options));
        REQUIRE_EQ(found.size(), 1U);
        CHECK_NEAR(dvec3(found[0].first, found[0].second, found[0].gap), dvec3(6, 4, 3), 1e-9);
    }
    CHECK_EQ(count(road, line({2, 0, 1}, {2, 0, 9}), {.seen_along = z_axis}), 1U);
    CHECK(refused(crossings(road, bridge, {.within = not_a_number}), ErrorCode::invalid_option));
    CHECK(refused(crossings(road, bridge, {.seen_along = dvec3(0.0)}), ErrorCode::invalid_option));
}

TEST_CASE("a figure of eight crosses itself once, and plain loops never") {
    const Path flat = figure_of_eight();
    for (const double within : {0.0, 2.0}) {
        const auto found = require(self_crossings(flat, {.within = within}));
        REQUIRE_EQ(found.size(), 1U);
        CHECK_NEAR(found[0].first, 0.25 * flat.length(), 1e-7);
        CHECK_NEAR(found[0].second, 0.75 * flat.length(), 1e-7);
        CHECK(require(self_crossings(arc(5.0), {.within = within})).empty());
        CHECK(require(self_crossings(polygon({{0, 0}, {9, 0}, {9, 3}}, true), {.within = within}))
                  .empty());
    }
    const Path raised = figure_of_eight(4.0);
    CHECK(require(self_crossings(raised)).empty());
    const auto bridge = require(self_crossings(raised, {.seen_along = z_axis}));
    REQUIRE_EQ(bridge.size(), 1U);
    CHECK_NEAR(bridge[0].gap, 4.0, 1e-6);

    const Path through_seam = polygon({{0, 0}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}}, true);
    CHECK_EQ(require(self_crossings(through_seam)).size(), 1U);
}

TEST_CASE("crossings match those of dense chords") {
    const std::vector<Path>& paths = assorted_paths();
    for (std::size_t i = 0; i < paths.size(); ++i) {
        CAPTURE(i);
        const Path& a = paths[i];
        const Path b =
            require(transform(paths[(i + 3) % paths.size()], {1, 0, 0, 0}, {0.3, 0.7, 0}));
        const std::vector<dvec3> dense = dense_positions(a, 700);
        const auto found = require(crossings(a, b, {.seen_along = z_axis}));
        CHECK_EQ(found.size(), count_chord_crossings(dense, dense_positions(b, 700)));
        CHECK_EQ(require(self_crossings(a, {.seen_along = z_axis})).size(),
                 count_chord_crossings(dense, dense));
        for (const Crossing& crossing : found) {
            const dvec3 apart =
                a.sample(crossing.first).position - b.sample(crossing.second).position;
            CHECK_NEAR(std::hypot(apart.x, apart.y), 0.0, 1e-9);
        }
    }
}

TEST_CASE("the number of encounters does not depend on the direction of travel") {
    Random random(262);
    Waypoints walk = random_walk(random, {.points = 8});
    for (Waypoint& waypoint : walk) waypoint.corner = random.uniform(0.0, 1.0) < 0.4;
    const Path path = fitted(walk, true);
    for (int i = 0; i < 20; ++i) {
        const CrossingOptions options{.within = 0.3, .seen_along = random.direction()};
        CHECK_EQ(require(self_crossings(path, options)).size(),
                 require(self_crossings(reverse(path), options)).size());
    }
}

TEST_CASE("of the real circuits only Suzuka crosses itself" * NEEDS_REAL_DATA) {
    for (const std::string name : circuit_names) {
        const std::optional<Waypoints> circuit = real_circuit(name);
        if (!circuit) continue;
        CHECK_EQ(require(self_crossings(fitted(*circuit, true))).size(),
                 name == "Suzuka" ? 1U : 0U);
    }
}
