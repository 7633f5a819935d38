// Paths to query, and slow answers that use nothing but Path::sample.
#pragma once

#include <functional>
#include <vector>

#include "support/checks.hpp"

namespace testing {

using engine_paths::ErrorCode;
using engine_paths::Path;
using glm::dvec3;

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr dvec3 z_axis(0.0, 0.0, 1.0);

Path fitted(const Waypoints& waypoints, bool closed = false);
Path line(Point from, Point to);
/// Straight legs, with a corner at every point.
Path polygon(std::initializer_list<Point> corners, bool closed);
/// Anticlockwise about `centre`, from the +x side. A full turn is closed.
Path arc(double radius, double angle = 2.0 * pi, const dvec3& centre = dvec3(0.0));
/// Crosses itself at the origin; the second pass is `rise` higher than the first.
Path figure_of_eight(double rise = 0.0);
/// Open and closed, flat and in space, smooth and with corners, and of every kind of piece.
const std::vector<Path>& assorted_paths();

/// Positions at even steps, both ends included.
std::vector<dvec3> dense_positions(const Path& path, int steps);
/// The least of `gap` over the path: the best of the dense positions, then a search around it.
double brute_force(const Path& path, const std::vector<dvec3>& dense,
                   const std::function<double(const dvec3&)>& gap);

double gap_to_segment(const dvec3& point, const dvec3& from, const dvec3& to);

/// The largest value so far. Unlike std::max it keeps a NaN, so that the check on it fails.
struct Worst {
    double value = 0.0;
    void add(double error) { value = std::isnan(value) || error <= value ? value : error; }
};

template <class T>
bool refused(const engine_paths::Result<T>& result, ErrorCode code) {
    return !result && result.error().code == code && !result.error().message.empty();
}

}  // namespace testing
