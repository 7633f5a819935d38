#include "realtime/scene.hpp"

#include <array>

#include "support/checks.hpp"

namespace testing {

using namespace engine_paths;

std::vector<Scene> make_scenes() {
    Waypoints flat = points({{0, 0}, {40, -10}, {90, 20}, {80, 60}, {30, 80}, {-10, 40}});
    for (std::size_t i = 0; i < flat.size(); ++i) {
        flat[i].time = 5.0 * static_cast<double>(i);
        flat[i].channels = {4.0 + static_cast<double>(i % 2)};
    }
    flat[2].roll = 0.3;
    Waypoints hilly = flat;
    hilly[1].position.z = 15.0;

    std::vector<Scene> scenes;
    const auto add = [&](const Result<Fit>& fit, const Waypoints& waypoints, const TimeLaw& timing,
                         const OrientationOptions& orientation) {
        const Path path = require(fit).path;
        const Motion motion = require(
            make_motion(path, waypoints,
                        {.timing = timing, .orientation = orientation, .channels = {"width"}}));
        scenes.push_back({motion, PathIndex(path), require(bake(motion))});
    };
    add(fit_clothoid(flat, {.closed = true}), flat, ConstantSpeed{10.0}, {});
    add(fit_clothoid(hilly), hilly, ArrivalTimes{}, {.rule = FrameRule::transport});
    add(fit_smooth(hilly, {.closed = true, .rms = 1.0}), hilly,
        Fastest{.max_speed = 20.0, .max_accel = 4.0}, {.rule = FrameRule::bank});
    add(fit_elastica(flat), flat, ConstantSpeed{10.0, 1.0, 1.0},
        {.look_at = glm::dvec3(40.0, 30.0, 5.0)});
    return scenes;
}

double play_frame(const Scene& scene, int frame) {
    const auto& [motion, index, track] = scene;
    const double time = 0.37 * frame;
    const double distance = 3.1 * frame - 10.0;
    const glm::dvec3 point = motion.path().sample(distance).position + glm::dvec3(1.0, 2.0, 3.0);
    std::array<WaypointEvent, 4> events{};
    double sum = point.x + motion.at_time(time).orientation.w + motion.at_distance(distance).time +
                 motion.time_at(distance) + motion.frame(distance).w +
                 motion.channel_at_time(0, time) + motion.channel_at_distance(0, distance) +
                 static_cast<double>(motion.waypoints_passed(0.0, time, events));
    sum += index.closest(point).distance + index.closest_to_ray(point, {0.0, 0.1, -1.0}).distance +
           closest_from(motion.path(), point, distance).distance;
    sum += track.sample(distance).position.x + track.at_time(time).speed +
           track.at_distance(distance).time + track.channel_at_time(0, time);
    sum += track.closest(point).gap + track.closest_from(point, distance).gap +
           track.stations().back() + static_cast<double>(track.waypoints_passed(0.0, time, events));

    constexpr std::size_t agents = 37;  // Not a whole number of SIMD vectors.
    std::array<double, agents> distances{};
    std::array<float, agents> speeds{};
    for (std::size_t i = 0; i < agents; ++i) speeds[i] = static_cast<float>(i);
    std::array<glm::vec3, agents> positions{};
    std::array<glm::vec3, agents> tangents{};
    std::array<glm::quat, agents> orientations{};
    std::array<float, agents> widths{};
    const TrackBatch batch{positions, tangents, orientations, widths, std::nullopt, frame % 2 == 1};
    track.advance(distances, speeds, time);
    track.at_distances(distances, batch);
    sum += positions.back().x + tangents.back().y;
    track.at_times(distances, batch);
    return sum + orientations.back().w + widths.back();
}

}  // namespace testing
