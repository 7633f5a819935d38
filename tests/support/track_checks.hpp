// Inputs and measures for comparing a Track with what it was baked from.
#pragma once

#include <glm/gtc/quaternion.hpp>
#include <vector>

#include "engine_paths/fit.hpp"
#include "engine_paths/track.hpp"
#include "support/checks.hpp"

namespace testing {

namespace ep = engine_paths;

/// The largest seen; NaN sticks.
struct Worst {
    double value = 0.0;
    void add(double x) {
        if (!std::isnan(value) && !(x <= value)) value = x;
    }
};

inline double turn_between(const glm::dquat& a, const glm::dquat& b) {
    const glm::dquat change = glm::conjugate(a) * b;
    return 2.0 *
           std::atan2(glm::length(glm::dvec3(change.x, change.y, change.z)), std::abs(change.w));
}

inline ep::Path clothoid(const Waypoints& waypoints, bool closed) {
    return require(ep::fit_clothoid(waypoints, {.closed = closed})).path;
}

inline std::vector<double> random_numbers(std::size_t count, double low, double high) {
    Random random(count);
    std::vector<double> numbers(count);
    for (double& number : numbers) number = random.uniform(low, high);
    return numbers;
}

/// Room for everything that a batch can write.
struct Poses {
    explicit Poses(std::size_t count, std::size_t channel_count = 0)
        : positions(count), tangents(count), orientations(count), channels(count * channel_count) {}
    ep::TrackBatch batch() { return {positions, tangents, orientations, channels}; }

    std::vector<glm::vec3> positions;
    std::vector<glm::vec3> tangents;
    std::vector<glm::quat> orientations;
    std::vector<float> channels;
};

/// A closed, twisted loop with a corner, roll and five channels.
inline ep::Motion busy_motion(ep::MotionOptions options = {}) {
    Waypoints waypoints = points({{0, 0, 0}, {10, 0, 3}, {12, 7, 0}, {4, 10, 6}, {-3, 4, 1}});
    waypoints[2].corner = true;
    Random random(5);
    for (ep::Waypoint& waypoint : waypoints) {
        waypoint.roll = random.uniform(-1.0, 1.0);
        waypoint.channels = {random.uniform(4.0, 8.0), random.uniform(-1e6, 1e6), 7.0,
                             random.uniform(0.0, 1e-6), random.uniform(30.0, 90.0)};
    }
    options.channels = {"width", "large", "constant", "small", "fov"};
    return require(ep::make_motion(clothoid(waypoints, true), waypoints, options));
}

}  // namespace testing
