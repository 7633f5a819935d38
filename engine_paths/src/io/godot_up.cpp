#include "io/godot_up.hpp"

#include <algorithm>
#include <cmath>
#include <glm/gtc/quaternion.hpp>
#include <numbers>

#include "io/geo.hpp"

namespace engine_paths::io::detail {
namespace {

// Godot 4 takes two directions for the same if their dot product is above this: within 2.6°.
constexpr double godot_aligned = 0.999;

double angle_about(const glm::dvec3& axis, const glm::dvec3& from, const glm::dvec3& to) {
    return std::atan2(glm::dot(glm::cross(from, to), axis), glm::dot(from, to));
}

// Not yet square to the curve. `step` is a short distance along it.
glm::dvec3 starting_up(const Path& path, double step, UpAxis up, bool godot4) {
    const glm::dvec3 sky = up_vector(up);
    const glm::dvec3 forward = path.sample(0.0).tangent;
    const double rise = glm::dot(forward, sky);
    if (godot4) return std::abs(rise) > godot_aligned ? glm::dvec3(1.0, 0.0, 0.0) : sky;
    // Godot 3 goes by its first chord, so from a vertical start it is the bend that counts.
    constexpr double least_lean = 1e-5;
    for (const glm::dvec3& tangent : {forward, path.sample(step).tangent}) {
        const glm::dvec3 across = sky - tangent * glm::dot(tangent, sky);
        if (glm::length(across) > least_lean) return glm::normalize(across);
    }
    return change_up({0.0, 0.0, -rise}, UpAxis::y, up);
}

}  // namespace

std::vector<double> angles_from_godot_up(const Motion& motion, std::span<const double> distances,
                                         UpAxis up, bool godot4) {
    const Path& path = motion.path();
    const glm::dvec3 first_forward = path.sample(0.0).tangent;
    glm::dvec3 carried = starting_up(path, distances[1], up, godot4);
    glm::dvec3 first_carried = carried;
    glm::dvec3 last_forward = first_forward;
    std::vector<double> angles;
    angles.reserve(distances.size());
    for (const double distance : distances) {
        // At its length, a loop is already leaving its seam again.
        const glm::dquat frame =
            motion.frame(std::min(distance, std::nextafter(path.length(), 0.0)));
        const glm::dvec3 forward = frame * glm::dvec3(0.0, 0.0, -1.0);
        const glm::dvec3 wanted = frame * glm::dvec3(0.0, 1.0, 0.0);
        // The least rotation between the tangents, as two reflections, and then only the drift.
        const glm::dvec3 halfway = forward + last_forward;
        if (!angles.empty() && glm::length(halfway) > 1e-6) {
            carried = glm::reflect(carried, glm::normalize(halfway));
        }
        carried -= forward * glm::dot(carried, forward);
        carried = glm::length(carried) > 1e-6 ? glm::normalize(carried) : wanted;
        last_forward = forward;
        if (angles.empty()) first_carried = carried;
        const double before = angles.empty() ? 0.0 : angles.back();
        angles.push_back(before + std::remainder(angle_about(forward, carried, wanted) - before,
                                                 2.0 * std::numbers::pi));
    }
    // Where the ends meet smoothly, Godot 4 spreads the twist between them along the curve.
    const bool meet = glm::distance(path.sample(0.0).position,
                                    path.sample(path.length()).position) < 1e-9 * path.length();
    if (godot4 && meet && glm::dot(first_forward, last_forward) >= godot_aligned) {
        const double twist = angle_about(first_forward, carried, first_carried);
        for (std::size_t i = 0; i < angles.size(); ++i) {
            angles[i] -= twist * distances[i] / path.length();
        }
    }
    return angles;
}

double usual_godot_tolerance(double length) {
    return std::clamp(1e-3, 1e-8 * length, 1e-4 * length);
}

}  // namespace engine_paths::io::detail
