// Seeded random paths: each query gives the same answer in any place, unit and direction.
#include <algorithm>
#include <glm/gtc/quaternion.hpp>

#include "engine_paths/closest.hpp"
#include "engine_paths/lane.hpp"
#include "engine_paths/mesh.hpp"
#include "engine_paths/queries.hpp"
#include "support/sample_paths.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

/// Where the same scene is put.
struct Setting {
    glm::dquat rotation{1.0, 0.0, 0.0, 0.0};
    double scale = 1.0;
    dvec3 shift{0.0};
    bool reversed = false;

    dvec3 place(const dvec3& point) const { return rotation * point * scale + shift; }
    dvec3 back(const dvec3& point) const {
        return glm::conjugate(rotation) * (point - shift) / scale;
    }
};

/// The answers to every query of one scene, brought back to its own place, unit and direction.
std::vector<double> answers(const Waypoints& walk, const dvec3& point, const dvec3& direction,
                            const Setting& setting) {
    const double scale = setting.scale;
    Path path = fitted(moved(walk, setting.rotation, scale, setting.shift));
    if (setting.reversed) path = reverse(path);
    const auto along = [&](double s) { return (setting.reversed ? path.length() - s : s) / scale; };
    const dvec3 from = setting.place(point);
    const dvec3 towards = setting.rotation * direction;
    const dvec3 up = setting.rotation * z_axis;

    std::vector<double> found;
    for (const PlaneCrossing& cut : require(plane_crossings(path, from, towards))) {
        found.push_back(along(cut.distance));
    }
    for (const Crossing& crossing : require(self_crossings(path, {.seen_along = up}))) {
        found.insert(found.end(), {along(crossing.first), along(crossing.second)});
    }
    std::sort(found.begin(), found.end());

    const PathIndex index(path);
    for (const Closest& nearest : {index.closest(from), index.closest_to_ray(from, towards),
                                   closest_from(path, from, 0.5 * path.length())}) {
        found.insert(found.end(), {along(nearest.distance), nearest.gap / scale});
    }
    const Frames frames = require(level_frames(path, up));
    for (const Placement& post : require(place_along(path, {.count = 3, .frames = frames}))) {
        if (gap(post.distance / path.length(), 0.5) > 0.1) continue;
        const dvec3 top = setting.back(post.position + post.orientation * dvec3(0, scale, 0));
        found.insert(found.end(), {top.x, top.y, top.z});
    }
    const double right = setting.reversed ? -0.05 * scale : 0.05 * scale;
    const Lane lane = require(make_lane(path, {right, 0.0, 1e-7 * scale, frames}));
    found.push_back(lane.path().length() / scale);
    return found;
}

}  // namespace

TEST_CASE("queries do not depend on place, unit or direction, and repeat exactly") {
    for (int seed = 0; seed < 16; ++seed) {
        INFO("seed ", seed);
        Random random(seed);
        Waypoints walk = random_walk(random, {.points = 8, .max_turn = 130.0 * degree});
        for (Waypoint& waypoint : walk) waypoint.position.z = seed % 2 * random.uniform(0.0, 0.3);
        const dvec3 point = walk[4].position + random.direction();
        const dvec3 direction = random.direction();
        const std::vector<double> plain = answers(walk, point, direction, {});
        CHECK(answers(walk, point, direction, {}) == plain);

        const double scale = random.log_uniform(1e-6, 1e6);
        const std::vector<double> other =
            answers(walk, point, direction,
                    {random.rotation(), scale, 1e3 * scale * random.direction(), seed % 4 >= 2});
        REQUIRE_EQ(other.size(), plain.size());
        for (std::size_t i = 0; i < plain.size(); ++i) CHECK_NEAR(other[i], plain[i], 1e-5);
    }
}
