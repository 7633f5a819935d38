#include "engine_paths/lane.hpp"

#include <glm/gtc/quaternion.hpp>

#include "engine_paths/closest.hpp"
#include "engine_paths/mesh.hpp"
#include "engine_paths/queries.hpp"
#include "support/real_data.hpp"
#include "support/sample_paths.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

/// For a lane with no folds: it is smooth, and it and its mapping keep to the exact offset.
void check_lane(const Path& centre, const LaneOptions& options) {
    const Lane lane = require(make_lane(centre, options));
    const Frames frames = options.frames ? options.frames : require(level_frames(centre));
    CHECK(lane.folds().empty());
    CHECK(lane.path().corners().empty());
    CHECK_EQ(lane.path().closed(), centre.closed());
    CHECK_AUDIT(audit_smooth(lane.path()));
    Worst miss;
    Worst round_trip;
    for (int i = 0; i < 2000; ++i) {
        const double s = centre.length() * i / 2000.0;
        const dvec3 exact =
            centre.sample(s).position + frames(s) * dvec3(options.right, options.above, 0);
        miss.add(gap(lane.path().sample(lane.from_centre(s)).position, exact));
        round_trip.add(gap(lane.to_centre(lane.from_centre(s)), s));
    }
    CHECK_LE(miss.value, *options.tolerance);
    CHECK_LE(round_trip.value, 1e-10 * centre.length());
    REQUIRE_EQ(lane.path().stations().size(), centre.stations().size());
    CHECK_EQ(lane.path().stations().back(), lane.from_centre(centre.stations().back()));
}

/// Straight, a left bend of radius 2, straight.
Path tight_bend() {
    return require(
        join(std::array{line({2, -10}, {2, 0}), arc(2.0, pi / 2.0), line({0, 2}, {-10, 2})}));
}

}  // namespace

TEST_CASE("a lane round a loop is longer by a full turn of its offset") {
    const Path circuit = fitted(test_circuit(300), true);
    for (const double right : {4.0, -4.0}) {
        const Lane lane = require(make_lane(circuit, {.right = right}));
        CHECK_NEAR(lane.path().length(), circuit.length() + 2.0 * pi * right, 1e-3);
    }
}

TEST_CASE("lanes keep to their tolerance") {
    const Path uneven = fitted(points({{0, 0}, {10, 0}, {12, 3}, {30, 5}}));
    for (const double tolerance : {1e-2, 1e-5, 1e-8}) {
        check_lane(uneven, {.right = 1.0, .tolerance = tolerance});
    }
    check_lane(uneven, {.right = 0.0, .tolerance = 1e-9});
    check_lane(figure_of_eight(4.0), {.right = -1.5, .above = 0.5, .tolerance = 1e-4});
    check_lane(fitted(points({{0, 0, 0}, {0, 0, 5}, {5, 0, 5}})),
               {.right = 0.5, .tolerance = 1e-4});
    const Frames barrel_roll = [](double s) { return glm::angleAxis(0.7 * s, z_axis); };
    check_lane(line({0, 0, 0}, {0, 0, -20}),
               {.right = 2.0, .tolerance = 1e-4, .frames = barrel_roll});
}

TEST_CASE("a lane keeps its offset round Monza" * NEEDS_REAL_DATA) {
    if (const auto monza = real_circuit("Monza")) {
        check_lane(fitted(*monza, true), {.right = 3.0, .tolerance = 1e-3});
    }
}

TEST_CASE("lanes are the same far away and at any scale") {
    const Waypoints shape = points({{0, 0}, {10, 0}, {12, 3}, {30, 5}});
    const double length = require(make_lane(fitted(shape), {.right = -4.0})).path().length();
    for (const auto& [scale, shift] : {std::pair{1e-6, 0.0}, {1e6, 0.0}, {1.0, 1e7}}) {
        const Path path = fitted(moved(shape, glm::dquat(1, 0, 0, 0), scale, dvec3(shift)));
        const Lane lane = require(make_lane(path, {.right = -4.0 * scale}));
        CHECK_RELATIVE(lane.path().length(), scale * length, 1e-5);
    }
}

TEST_CASE("posts on a lane are evenly spaced along the lane, not the centre") {
    const Lane lane = require(make_lane(arc(10.0, pi), {.right = 3.0}));
    const auto posts = require(place_along(lane.path(), {.spacing = 4.0}));
    REQUIRE_EQ(posts.size(), 11U);
    for (std::size_t i = 0; i < posts.size(); ++i) {
        const double angle = 4.0 * static_cast<double>(i) / 13.0;
        CHECK_NEAR(posts[i].position, 13.0 * heading(angle / degree), 1e-3);
        CHECK_NEAR(lane.to_centre(posts[i].distance), 10.0 * angle, 1e-3);
    }
}

TEST_CASE("an offset wider than a bend reports the fold, and its loop is cut off") {
    const Lane lane = require(make_lane(tight_bend(), {.right = -3.0}));
    REQUIRE_EQ(lane.folds().size(), 1U);
    CHECK_NEAR(lane.folds()[0].from, 10.0, 1e-9);
    CHECK_NEAR(lane.folds()[0].to, 10.0 + pi, 1e-9);
    CHECK_NEAR(lane.path().length(), 18.0, 1e-6);
    REQUIRE_EQ(lane.path().corners().size(), 1U);
    CHECK_NEAR(lane.path().sample(lane.from_centre(11.0)).position, dvec3(-1, -1, 0), 1e-6);
}

TEST_CASE("a fold with no loop is run backwards") {
    const Lane lane = require(make_lane(arc(2.0), {.right = -3.0}));
    REQUIRE_EQ(lane.folds().size(), 1U);
    CHECK_NEAR(lane.folds()[0].to - lane.folds()[0].from, 4.0 * pi, 1e-12);
    CHECK_NEAR(lane.path().length(), 2.0 * pi, 1e-3);
    CHECK_NEAR(lane.path().sample(0.0).position, dvec3(-1, 0, 0), 1e-12);
}

TEST_CASE("an offset equal to the radius makes a corner, or no lane at all") {
    const Lane lane = require(make_lane(tight_bend(), {.right = -2.0}));
    CHECK_EQ(lane.folds().size(), 1U);
    CHECK_NEAR(lane.path().length(), 20.0, 1e-9);
    CHECK(refused(make_lane(arc(2.0), {.right = -2.0}), ErrorCode::no_solution));
}

TEST_CASE("a lane is rounded outside corners and cut short inside them") {
    const Path oblong = polygon({{0, 0}, {10, 0}, {10, 6}, {0, 6}}, true);
    const Lane outer = require(make_lane(oblong, {.right = 1.0}));
    CHECK_NEAR(outer.path().length(), 32.0 + 2.0 * pi, 1e-9);
    CHECK(outer.path().corners().empty());
    CHECK(outer.folds().empty());
    CHECK_AUDIT(audit_smooth(outer.path(), Continuity::tangent));

    const Lane inner = require(make_lane(oblong, {.right = -1.0}));
    CHECK_NEAR(inner.path().length(), 24.0, 1e-9);
    CHECK_EQ(inner.path().corners().size(), 4U);
    REQUIRE_EQ(inner.folds().size(), 4U);
    CHECK_NEAR(inner.folds()[1].from, 10.0, 1e-12);
    CHECK_NEAR(inner.to_centre(3.0), 4.0, 1e-9);
    CHECK_AUDIT(audit_smooth(inner.path()));

    const Path there_and_back = polygon({{0, 0}, {5, 0}, {0, 0}}, false);
    CHECK_NEAR(require(make_lane(there_and_back, {.right = 1.0})).path().length(), 10.0 + pi, 1e-9);
}

TEST_CASE("inside a corner on a slope, a short ramp joins the two sides") {
    const Lane lane =
        require(make_lane(polygon({{0, 0, 0}, {10, 0, 1}, {10, 10, 2}}, false), {.right = -1.0}));
    REQUIRE_EQ(lane.path().corners().size(), 2U);
    const Sample ramp = lane.path().sample(lane.path().corners()[0]);
    CHECK_NEAR(ramp.position, dvec3(8.6, 1, 0.86), 0.01);
    CHECK_GT(glm::dot(ramp.tangent, glm::normalize(dvec3(1, 1, 0))), 0.85);
    CHECK_AUDIT(audit_smooth(lane.path()));
}

TEST_CASE("any offset of any path gives a sound lane that stays beside it") {
    for (const Path& path : assorted_paths()) {
        const PathIndex index(path);
        for (const double right : {0.4, -3.0}) {
            const Lane lane = require(make_lane(path, {.right = right}));
            CHECK_AUDIT(audit_smooth(lane.path(), Continuity::tangent));
            CHECK(std::is_sorted(lane.path().stations().begin(), lane.path().stations().end()));
            Worst furthest;
            for (const dvec3& p : dense_positions(lane.path(), 300))
                furthest.add(index.closest(p).gap);
            // In space, the ramp that replaces a loop cuts the corner.
            const bool flat = bounds(path).max.z == bounds(path).min.z;
            CHECK_LE(furthest.value, (flat ? 1.0001 : 2.0) * std::abs(right));
            CHECK_GE(furthest.value, 0.9999 * std::abs(right));
        }
    }
}

TEST_CASE("lanes refuse bad options") {
    const Path road = line({0, 0}, {10, 0});
    CHECK(refused(make_lane(road, {.right = not_a_number}), ErrorCode::invalid_option));
    CHECK(refused(make_lane(road, {.right = 1, .tolerance = 0.0}), ErrorCode::invalid_option));
    CHECK(refused(make_lane(road, {.right = 1, .tolerance = 1e-30}), ErrorCode::too_large));
    const Frames broken = [](double) { return glm::dquat(0, 0, 0, 0); };
    CHECK(refused(make_lane(road, {.right = 1, .frames = broken}), ErrorCode::invalid_option));
    const Frames jumping = [](double s) {
        return glm::angleAxis(s < 3.3 ? 0.0 : 1.0, dvec3(1, 0, 0));
    };
    CHECK(refused(make_lane(road, {.right = 1, .frames = jumping}), ErrorCode::no_solution));
}
