// Whatever is not told otherwise uses the path's own up.
#include <glm/gtc/quaternion.hpp>

#include "engine_paths/engine_paths.hpp"
#include "support/sample_paths.hpp"

namespace testing {
namespace {

using namespace engine_paths;

constexpr dvec3 y_axis(0.0, 1.0, 0.0);

/// Four points of a circle of radius 10, flat and anticlockwise seen from `up`.
Waypoints ring_under(const dvec3& up) {
    return moved(points({{10, 0}, {0, 10}, {-10, 0}, {0, -10}}), glm::dquat(z_axis, up));
}

Path loop_under(const dvec3& up) {
    return require(fit_clothoid(ring_under(up), {.closed = true, .up = 3.0 * up})).path;
}

dvec3 top_of(const glm::dquat& orientation) {
    return orientation * y_axis;
}

TEST_CASE("every fitter gives the path its up, and refuses a bad one") {
    Waypoints arc = ring_under(y_axis);
    for (std::size_t i = 0; i < arc.size(); ++i) arc[i].time = 16.0 * static_cast<double>(i);
    const auto fits = [&](const dvec3& up) {
        return std::array{fit_clothoid(arc, {.up = up}),
                          fit_timed(arc, {.up = up}),
                          fit_smooth(arc, {.up = up}),
                          fit_smooth(std::span(arc).first(2), {.closed = true, .up = up}),
                          fit_elastica(arc, {.up = up}),
                          fit_quadratic(arc, {.up = up}),
                          connect({}, {{5, 0, 2}}, {.up = up})};
    };
    for (const Result<Fit>& fit : fits(2.0 * y_axis)) CHECK(require(fit).path.up() == y_axis);
    for (const Result<Fit>& fit : fits(dvec3(0.0))) CHECK(refused(fit, ErrorCode::invalid_option));
    CHECK(require(fit_clothoid(arc)).path.up() == z_axis);

    const Fit before = require(fit_clothoid(arc));
    CHECK(require(fit_clothoid(arc, {.up = y_axis, .previous = &before})).path.up() == y_axis);
}

TEST_CASE("a flat loop gives flat roads, lanes and riders, whichever way is up") {
    for (const dvec3& up : {y_axis, z_axis, glm::normalize(dvec3(1.0, -2.0, 0.5))}) {
        const Path loop = loop_under(up);
        Worst off;
        for (const glm::vec3& normal : require(ribbon(loop, {.width = 2.0})).normals) {
            off.add(gap(dvec3(normal), up));
        }
        const Mesh wall = require(extrude(loop, {.points = {{0, 0}, {0, 2}}}));
        off.add(gap(dvec3(wall.positions[1] - wall.positions[0]), 2.0 * up));
        for (const Placement& post : require(place_along(loop, {.count = 7}))) {
            off.add(gap(top_of(post.orientation), up));
        }
        const Path lane = require(make_lane(loop, {.right = 2.0, .above = 1.0})).path();
        CHECK_NEAR(lane.up(), up, 1e-15);

        const Frames level = require(level_frames(loop));
        const Motion motion = require(make_motion(loop));
        const Motion carried =
            require(make_motion(loop, {}, {.orientation = {.rule = FrameRule::transport}}));
        const Track track = require(bake(loop, {.angle_tolerance = 1e-4}));
        for (const double s : {0.0, 7.0, 31.0, 55.0}) {
            const dvec3 beside = 1.2 * loop.sample(s).position + up;
            off.add(gap(lane.sample(1.2 * s).position, beside));
            off.add(gap(to_world(loop, {}, {s, 2.0, 1.0}), beside));
            off.add(gap(to_path_coordinates(loop, {}, beside, s).right, 2.0));
            for (const glm::dquat& q :
                 {level(s), motion.frame(s), carried.frame(s), track.at_distance(s).orientation}) {
                off.add(gap(top_of(q), up));
            }
        }
        CHECK_LE(off.value, 1e-3);
        CHECK(require(check_vehicle(motion, {.max_climb = 0.01})).empty());
    }
}

TEST_CASE("an up that is given wins, even z") {
    const Path rail = require(fit_clothoid(points({{0, 0}, {9, 0}}), {.up = y_axis})).path;
    const auto top = [&](const OrientationOptions& options) {
        return top_of(require(make_motion(rail, {}, {.orientation = options})).frame(1.0));
    };
    CHECK_NEAR(top({.up = {0, 0, 1}}), z_axis, 1e-12);
    CHECK_NEAR(top({.up = -dvec3(0, 0, -1)}), z_axis, 1e-12);
    CHECK_NEAR(top_of(require(level_frames(rail, z_axis))(1.0)), z_axis, 1e-12);

    OrientationOptions options;
    static_assert(std::is_same_v<decltype(options.up), dvec3>);
    CHECK(options.up == z_axis);
    CHECK_NEAR(top(options), y_axis, 1e-12);
    options.up.z = -1.0;
    CHECK_NEAR(top(options), -z_axis, 1e-12);

    const Path mirrored = require(fit_clothoid(ring_under(z_axis), {.up = {-0.0, 0, 1}})).path;
    CHECK_NEAR(top({.up = mirrored.up()}), z_axis, 1e-12);
}

TEST_CASE("edits keep the up, and a transform changes it only when told to") {
    const Path loop = loop_under(y_axis);
    const Path half = require(trim(loop, 0.0, 30.0));
    CHECK(half.up() == y_axis);
    CHECK(reverse(loop).up() == y_axis);
    CHECK(require(join(std::array{half, reverse(half)}, {.closed = true})).up() == y_axis);

    const glm::dquat tilt = glm::angleAxis(0.2, dvec3(1.0, 0.0, 0.0));
    CHECK(require(transform(loop, tilt, {})).up() == y_axis);
    CHECK(require(transform(loop_under(z_axis), tilt, {})).up() == z_axis);
    CHECK(require(transform(loop, tilt, {}, z_axis)).up() == z_axis);
    CHECK_NEAR(require(transform(loop, tilt, {}, tilt * y_axis)).up(), tilt * y_axis, 1e-15);
    CHECK(refused(transform(loop, tilt, {}, dvec3(0.0)), ErrorCode::invalid_option));
}

TEST_CASE("the manual's conversions give each engine its own forward, up and right") {
    const glm::dquat q = Random(3).rotation();
    const dvec3 forward = q * dvec3(0, 0, -1);
    const dvec3 right = q * dvec3(1, 0, 0);

    const auto to_unity = [](const dvec3& v) { return dvec3(v.x, v.y, -v.z); };
    const glm::dquat unity(q.w, -q.x, -q.y, q.z);
    CHECK_NEAR(unity * dvec3(0, 0, 1), to_unity(forward), 1e-14);
    CHECK_NEAR(unity * dvec3(1, 0, 0), to_unity(right), 1e-14);

    const auto to_unreal = [](const dvec3& v) { return dvec3(-v.z, v.x, v.y); };
    const glm::dquat unreal(q.w, q.z, -q.x, -q.y);
    CHECK_NEAR(unreal * dvec3(1, 0, 0), to_unreal(forward), 1e-14);
    CHECK_NEAR(unreal * dvec3(0, 1, 0), to_unreal(right), 1e-14);
}

}  // namespace
}  // namespace testing
