#include "support/shapes.hpp"

#include <cmath>
#include <glm/gtc/quaternion.hpp>

namespace testing {

double Random::uniform(double low, double high) {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    bits ^= bits >> 31U;
    return low + (high - low) * static_cast<double>(bits >> 11U) * 0x1p-53;
}

double Random::log_uniform(double low, double high) {
    return low * std::pow(high / low, uniform(0.0, 1.0));
}

double Random::normal() {
    const double radius = std::sqrt(-2.0 * std::log(1.0 - uniform(0.0, 1.0)));
    return radius * std::cos(uniform(0.0, 2.0 * pi));
}

glm::dvec3 Random::direction() {
    return glm::normalize(glm::dvec3{normal(), normal(), normal()});
}

glm::dquat Random::rotation() {
    return glm::normalize(glm::dquat{normal(), normal(), normal(), normal()});
}

Waypoints points(std::initializer_list<Point> list) {
    Waypoints waypoints;
    for (const Point& p : list) waypoints.push_back({.position = {p.x, p.y, p.z}});
    return waypoints;
}

glm::dvec3 heading(double degrees) {
    return {std::cos(degrees * degree), std::sin(degrees * degree), 0.0};
}

Waypoints random_walk(Random& random, const WalkOptions& options) {
    Waypoints waypoints(1);
    glm::dvec3 forward = heading(random.uniform(0.0, 360.0));
    while (static_cast<int>(waypoints.size()) < options.points) {
        const double chord = random.log_uniform(options.min_chord, options.max_chord);
        waypoints.push_back({.position = waypoints.back().position + chord * forward});
        const glm::dvec3 axis = options.in_space
                                    ? glm::normalize(glm::cross(forward, random.direction()))
                                    : glm::dvec3(0.0, 0.0, 1.0);
        const double turn = random.uniform(-options.max_turn, options.max_turn);
        forward = std::cos(turn) * forward + std::sin(turn) * glm::cross(axis, forward);
    }
    return waypoints;
}

Waypoints test_circuit(std::size_t count) {
    Waypoints waypoints(count);
    for (std::size_t i = 0; i < count; ++i) {
        const double a = 2.0 * pi * static_cast<double>(i) / static_cast<double>(count);
        const double radius =
            500.0 * (1.0 + 0.15 * std::sin(3.0 * a) + 0.08 * std::sin(5.0 * a + 1.0) +
                     0.03 * std::sin(11.0 * a + 2.0) + 0.01 * std::sin(23.0 * a + 0.5));
        waypoints[i].position = {radius * std::cos(a), radius * std::sin(a), 0.0};
    }
    return waypoints;
}

Waypoints moved(Waypoints waypoints, const glm::dquat& rotation, double scale,
                const glm::dvec3& shift) {
    for (engine_paths::Waypoint& waypoint : waypoints) {
        waypoint.position = rotation * (scale * waypoint.position) + shift;
        if (waypoint.turn_radius) *waypoint.turn_radius *= scale;
        if (waypoint.direction) waypoint.direction = rotation * *waypoint.direction;
    }
    return waypoints;
}

}  // namespace testing
