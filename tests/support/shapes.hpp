// Inputs for tests, stress runs and benchmarks.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <numbers>
#include <optional>
#include <string>
#include <vector>

#include "engine_paths/waypoint.hpp"

namespace testing {

using Waypoints = std::vector<engine_paths::Waypoint>;

inline constexpr double pi = std::numbers::pi;
inline constexpr double degree = pi / 180.0;

/// SplitMix64: the same numbers on every platform, which <random>'s distributions do not give.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}
    double uniform(double low, double high);
    double log_uniform(double low, double high);
    double normal();
    glm::dvec3 direction();
    glm::dquat rotation();

private:
    std::uint64_t state_;
};

struct Point {
    double x, y, z = 0.0;
};
Waypoints points(std::initializer_list<Point> list);

/// The unit vector this many degrees anticlockwise from +x.
glm::dvec3 heading(double degrees);

struct WalkOptions {
    int points = 12;
    double max_turn = 170.0 * degree;
    double min_chord = 1.0;
    double max_chord = 10.0;
    bool in_space = false;
};
/// Turns are uniform and chords log-uniform.
Waypoints random_walk(Random& random, const WalkOptions& options);

/// The benchmarks' circuit; at 1,000 points it is about 3,501.55 long.
Waypoints test_circuit(std::size_t count);

/// Scales, rotates and then shifts positions; directions are rotated.
Waypoints moved(Waypoints waypoints, const glm::dquat& rotation, double scale = 1.0,
                const glm::dvec3& shift = glm::dvec3(0.0));

}  // namespace testing
