#include "engine_paths/mesh.hpp"

#include <glm/gtc/quaternion.hpp>

#include "engine_paths/motion.hpp"
#include "support/sample_paths.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

dvec3 vertex(const Mesh& mesh, std::size_t i) {
    return mesh.origin + dvec3(mesh.positions.at(i));
}

struct Measures {
    double area = 0.0;
    double volume = 0.0;
    /// Zero if the surface has no hole.
    dvec3 area_vector{0.0};
    /// Triangles that face away from their own vertices' normals.
    int flipped = 0;
};

Measures measure(const Mesh& mesh) {
    Measures sum;
    for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
        const dvec3 a = mesh.positions.at(mesh.indices[i]);
        const dvec3 b = mesh.positions.at(mesh.indices[i + 1]);
        const dvec3 c = mesh.positions.at(mesh.indices[i + 2]);
        const dvec3 normal = 0.5 * glm::cross(b - a, c - a);
        sum.area += glm::length(normal);
        sum.volume += glm::dot(a, normal) / 3.0;
        sum.area_vector += normal;
        sum.flipped += glm::dot(normal, dvec3(mesh.normals[mesh.indices[i]])) < -1e-9 ? 1 : 0;
    }
    return sum;
}

/// How far the ribbon's right edge is from where it should be.
double edge_error(const Mesh& mesh, const std::function<dvec3(double)>& edge_at) {
    Worst worst;
    for (std::size_t i = 3; i < mesh.positions.size(); i += 2) {
        for (const double t : {0.0, 0.2, 0.5, 0.8}) {
            const double s = std::lerp(double{mesh.uvs[i - 2].y}, double{mesh.uvs[i].y}, t);
            worst.add(gap_to_segment(edge_at(s), vertex(mesh, i - 2), vertex(mesh, i)));
        }
    }
    return worst.value;
}

/// An L of area 3, with sharp edges.
Profile angle_iron() {
    Profile profile{.closed = true};
    for (const glm::dvec2 p : {glm::dvec2(0, 0), {0, 2}, {1, 2}, {1, 1}, {2, 1}, {2, 0}}) {
        profile.points.insert(profile.points.end(), 2, p);
    }
    return profile;
}

}  // namespace

TEST_CASE("a straight ribbon is one quad, precise at map coordinates") {
    const Mesh mesh =
        require(ribbon(line({1e7, 1e7}, {1e7 + 8, 1e7}), {.width = {0.001, 3}, .uv_length = 2}));
    REQUIRE_EQ(mesh.positions.size(), 4U);
    CHECK_NEAR(vertex(mesh, 0), dvec3(1e7, 1e7 + 0.001, 0), 1e-6);
    CHECK_NEAR(vertex(mesh, 3), dvec3(1e7 + 8, 1e7 - 3, 0), 1e-6);
    CHECK_NEAR(dvec3(mesh.normals[2]), z_axis, 1e-7);
    CHECK_EQ(mesh.uvs[0], glm::vec2(0, 0));
    CHECK_EQ(mesh.uvs[3], glm::vec2(1, 4));
    CHECK_NEAR(measure(mesh).area_vector, 8.0 * 3.001 * z_axis, 1e-5);
    CHECK_EQ(require(ribbon(line({0, 0}, {8, 0}), {.max_step = 1})).positions.size(), 18U);
}

TEST_CASE("a ribbon round a circle has the area of the ring and closes exactly") {
    const Mesh mesh = require(ribbon(arc(10.0), {.width = 4.0, .tolerance = 1e-3}));
    CHECK_RELATIVE(measure(mesh).area, 80.0 * pi, 2e-4);
    CHECK_EQ(measure(mesh).flipped, 0);
    CHECK_EQ(mesh.positions.back(), mesh.positions[1]);
    CHECK_RELATIVE(double{mesh.uvs.back().y}, 20.0 * pi, 1e-6);
    CHECK_LE(mesh.positions.size(), 2 * 330U);
}

TEST_CASE("a ribbon's edges follow varying width and roll to the tolerance") {
    const Path path = fitted(points({{0, 0}, {10, 0}, {20, 3, 2}, {40, 5}}));
    const Frames level = require(level_frames(path));
    const auto width_at = [](double s) { return Width(1.0, 2.0 + std::sin(0.4 * s)); };
    const Frames rolling = [&](double s) { return level(s) * glm::angleAxis(0.1 * s, z_axis); };
    for (const double tolerance : {0.05, 1e-3}) {
        const Mesh mesh = require(
            ribbon(path, {.width_at = width_at, .frames = rolling, .tolerance = tolerance}));
        CHECK_LE(edge_error(mesh,
                            [&](double s) {
                                return path.sample(s).position +
                                       rolling(s) * dvec3(width_at(s).right, 0, 0);
                            }),
                 tolerance);
    }
}

TEST_CASE("a width that eases from end to end of a straight is not missed") {
    const auto eased = [](double s) { return 2.0 + 2.0 * glm::smoothstep(0.0, 100.0, s); };
    const Mesh mesh =
        require(ribbon(line({0, 0}, {100, 0}), {.width_at = eased, .tolerance = 1e-3}));
    CHECK_LE(edge_error(mesh, [&](double s) { return dvec3(s, -0.5 * eased(s), 0); }), 1e-3);
    const auto stepped = [](double s) { return s < 33.0 ? 1.0 : 3.0; };
    CHECK_NEAR(measure(require(ribbon(line({0, 0}, {100, 0}), {.width_at = stepped}))).area, 234.0,
               0.1);
}

TEST_CASE("a Motion supplies the width and roll, even at one waypoint of a long straight") {
    Waypoints waypoints = points({{0, 0}, {10, 0}, {11, 0}, {12, 0}, {500, 0}});
    for (Waypoint& waypoint : waypoints) {
        waypoint.channels = {4.0};
        waypoint.roll = 0.5;
    }
    waypoints[2].channels = {8.0};
    const Motion motion =
        require(make_motion(fitted(waypoints), waypoints, {.channels = {"width"}}));
    const auto width_at = [&](double s) { return motion.channel_at_distance(0, s); };
    const Mesh mesh = require(ribbon(motion.path(), {.width_at = width_at, .frames = [&](double s) {
                                                         return motion.frame(s);
                                                     }}));
    const auto lowest =
        std::min_element(mesh.positions.begin(), mesh.positions.end(),
                         [](const glm::vec3& a, const glm::vec3& b) { return a.z < b.z; });
    CHECK_NEAR(mesh.origin + dvec3(*lowest), dvec3(11, -4 * std::cos(0.5), -4 * std::sin(0.5)),
               1e-4);
}

TEST_CASE("corners are mitred, with no overlap however close the rows") {
    const Path oblong = polygon({{0, 0}, {10, 0}, {10, 6}, {0, 6}}, true);
    for (const double max_step : {infinity, 0.1}) {
        const Mesh mesh = require(ribbon(oblong, {.width = 2.0, .max_step = max_step}));
        CHECK_RELATIVE(measure(mesh).area, 12.0 * 8.0 - 8.0 * 4.0, 1e-6);
        CHECK_EQ(measure(mesh).flipped, 0);
        CHECK_NEAR(vertex(mesh, 1), dvec3(-1, -1, 0), 1e-6);
    }
    const Mesh spike = require(ribbon(polygon({{0, 0}, {10, 0}, {0, 0.01}, {10, 0}}, false)));
    for (std::size_t i = 0; i < spike.positions.size(); ++i)
        CHECK_LE(std::abs(vertex(spike, i).x - 5), 7.1);
}

TEST_CASE("an extruded solid is closed, faces outwards and has the right volume") {
    const Measures bar = measure(require(extrude(line({0, 0, 0}, {3, 4, 12}), angle_iron())));
    CHECK_RELATIVE(bar.volume, 39.0, 1e-6);
    CHECK_RELATIVE(bar.area, 8.0 * 13.0 + 6.0, 1e-6);
    CHECK_NEAR(bar.area_vector, dvec3(0.0), 1e-4);
    CHECK_EQ(bar.flipped, 0);

    // By Pappus's theorem: the L's centroid is 5/6 to the right, on the outside.
    const Measures ring = measure(require(extrude(arc(10.0), angle_iron(), {.tolerance = 1e-3})));
    CHECK_RELATIVE(ring.volume, 3.0 * 2.0 * pi * (10.0 + 5.0 / 6.0), 3e-4);
    CHECK_EQ(ring.flipped, 0);
}

TEST_CASE("normals are smooth round a profile, and follow its width") {
    const Profile roof{.points = {{-0.5, 0}, {0, 1}, {0.5, 0}}};
    const Mesh mesh = require(extrude(line({0, 0}, {0, 5}), roof, {.width = 2.0}));
    CHECK_NEAR(dvec3(mesh.normals[0]), glm::normalize(dvec3(-1, 0, 1)), 1e-6);
    CHECK_NEAR(dvec3(mesh.normals[1]), z_axis, 1e-6);
    CHECK_EQ(mesh.uvs[1].x, 0.5F);
}

TEST_CASE("with no frames given, a ribbon climbs straight up without a flip") {
    const Path loop = fitted(points({{0, 0, 0}, {5, 0, 5}, {0, 0, 10}, {-5, 0, 5}}), true);
    for (const Path& path :
         {loop, fitted(points({{0, 0, 0}, {0, 0, 5}, {5, 0, 5}})), line({0, 0, 0}, {0, 0, 5})}) {
        const Mesh mesh = require(ribbon(path));
        CHECK_EQ(measure(mesh).flipped, 0);
        Worst swing;
        for (std::size_t i = 2; i < mesh.normals.size(); ++i) {
            swing.add(gap(dvec3(mesh.normals[i]), dvec3(mesh.normals[i - 2])));
        }
        CHECK_LE(swing.value, 0.4);
    }
}

TEST_CASE("a tube along any path has no hole") {
    const Profile diamond{.points = {{-0.1, 0}, {0, 0.1}, {0.1, 0}, {0, -0.1}}, .closed = true};
    for (const Path& path : assorted_paths()) {
        const Measures tube = measure(require(extrude(path, diamond, {.tolerance = 2e-3})));
        CHECK_NEAR(tube.area_vector, dvec3(0.0), 1e-4);
        CHECK_RELATIVE(tube.volume, 0.02 * path.length(), 0.03);
    }
}

TEST_CASE("meshes refuse bad options") {
    const Path road = line({0, 0}, {10, 0});
    const Frames broken = [](double) { return glm::dquat(not_a_number, 0, 0, 0); };
    for (const MeshOptions& options : {MeshOptions{.width = -1.0},
                                       {.width = infinity},
                                       {.width_at = [](double) { return not_a_number; }},
                                       {.frames = broken},
                                       {.tolerance = 0.0},
                                       {.max_step = 0.0},
                                       {.uv_length = not_a_number}}) {
        CHECK(refused(ribbon(road, options), ErrorCode::invalid_option));
    }
    CHECK(refused(ribbon(road, {.max_step = 1e-300}), ErrorCode::too_large));
    CHECK(refused(extrude(road, {}), ErrorCode::invalid_input));
    CHECK(refused(extrude(road, {.points = {{1, 1}, {1, 1}}}), ErrorCode::invalid_input));
    CHECK(
        refused(extrude(road, {.points = {{0, 0}, {not_a_number, 1}}}), ErrorCode::invalid_input));
}

TEST_CASE("a mesh that would be too large is refused before most of it is planned") {
    const Path road = line({0, 0}, {10, 0});
    std::size_t reads = 0;
    const auto rippled = [&reads](double s) {
        ++reads;
        return 2.0 + std::sin(1e3 * s);
    };
    CHECK(refused(ribbon(road, {.width_at = rippled, .tolerance = 1e-10}), ErrorCode::too_large));
    CHECK_LT(reads, max_output_count / 5);
    // Here the estimate is made too, and lets it through.
    CHECK_GT(require(ribbon(road, {.width_at = rippled, .tolerance = 3e-6})).positions.size(),
             200'000);
}
