// The plane is spanned by the longest offset from the first point, and by the offset that is
// furthest from that line. The rest must then lie in it to rounding error: no plane is fitted,
// since data that is only nearly flat must keep its height.
#include "fit/input/plane.hpp"
#include "fit/tolerances.hpp"

namespace engine_paths::detail {
namespace {

/// A candidate replaces the best so far only if it is this much larger. Any value a little over 1
/// will do that no regular figure has as a ratio.
constexpr double clearly_larger = 1.2345;
/// Radians by which a direction may leave the plane through its own rounding, and the most that
/// is added for rounding in the points. More would flatten a direction that is meant to climb.
constexpr double flat_angle = 1e-12;
constexpr double most_tilt = 1e-8;

/// The first offset from points[0] that `measure` finds nearly the largest. "Nearly", so that
/// rounding cannot choose between the equals of a symmetric figure.
template <class Measure>
dvec3 farthest(std::span<const dvec3> points, const Measure& measure) {
    dvec3 best(0.0);
    double threshold = 0.0;
    for (const dvec3& point : points) {
        const dvec3 candidate = measure(point - points[0]);
        const double size2 = glm::dot(candidate, candidate);
        if (size2 > threshold) {
            best = candidate;
            threshold = clearly_larger * size2;
        }
    }
    return best;
}

}  // namespace

std::optional<Plane> find_plane(std::span<const dvec3> points, std::span<const dvec3> directions,
                                double magnitude, const dvec3& up) {
    const double noise = coordinate_noise * magnitude;
    const dvec3 longest = farthest(points, [](const dvec3& v) { return v; });
    const bool has_extent = is_direction(longest);
    if (!has_extent && directions.empty()) return std::nullopt;

    Plane plane;
    plane.x = has_extent ? unit(longest) : directions[0];
    dvec3 across = farthest(points, [&plane](const dvec3& v) { return glm::cross(plane.x, v); });
    // How far rounding in the points can have tilted the plane.
    double tilt = has_extent ? noise / glm::length(longest) : 0.0;
    if (glm::length(across) > noise) {
        tilt = noise / glm::length(across);
    } else {
        across = glm::cross(plane.x, glm::cross(unit(up), plane.x));
        if (glm::length(across) < least_sine) across = any_perpendicular(plane.x);
        double widest = flat_angle + tilt;
        for (const dvec3& direction : directions) {
            const dvec3 candidate = glm::cross(plane.x, direction);
            if (glm::length(candidate) > widest) {
                across = candidate;
                widest = clearly_larger * glm::length(candidate);
            }
        }
    }
    plane.normal = glm::normalize(reject(unit(across), plane.x));
    plane.y = glm::cross(plane.normal, plane.x);

    for (const dvec3& point : points) {
        if (std::abs(glm::dot(point - points[0], plane.normal)) > 2.0 * noise) return std::nullopt;
    }
    for (const dvec3& direction : directions) {
        if (std::abs(glm::dot(direction, plane.normal)) > flat_angle + std::min(tilt, most_tilt)) {
            return std::nullopt;
        }
    }
    return plane;
}

}  // namespace engine_paths::detail
