// Finds the plane that a fitter's input lies in.
#pragma once

#include <optional>
#include <span>

#include "numerics/vector.hpp"

namespace engine_paths::detail {

/// An orthonormal basis with normal = x × y.
struct Plane {
    dvec3 x;
    dvec3 y;
    dvec3 normal;

    dvec2 flatten(const dvec3& v) const { return {glm::dot(v, x), glm::dot(v, y)}; }
    dvec3 lift(const dvec2& v) const { return v.x * x + v.y * y; }
};

/// The plane that holds the points, to rounding error, and the unit `directions`; none if they
/// fill space. `magnitude` is the largest absolute coordinate. The basis turns with the data:
/// only points on one line take their plane from `up`.
std::optional<Plane> find_plane(std::span<const dvec3> points, std::span<const dvec3> directions,
                                double magnitude, const dvec3& up = {0.0, 0.0, 1.0});

}  // namespace engine_paths::detail
