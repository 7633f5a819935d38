// One leg of Larkin's curve: the stable solution of k'' = -k³ / 2 between two directions.
#pragma once

#include <glm/ext/matrix_double2x2.hpp>
#include <optional>

#include "numerics/vector.hpp"

namespace engine_paths::detail {

/// Scaled to a chord of 1. Each pair holds the value at the start (x) and at the end (y).
struct ElasticaLeg {
    /// Curvature (x) and its slope (y) at the start of the same curve scaled to a length of 1.
    dvec2 shape{0.0};
    /// From the chord to the tangent, anticlockwise.
    dvec2 angles{0.0};
    dvec2 curvatures{0.0};
    double length = 1.0;
    double energy = 0.0;
    /// d shape / d angles, and d curvatures / d angles. They start as a straight leg's.
    glm::dmat2 shape_rate{-4.0, 6.0, -2.0, 6.0};
    glm::dmat2 curvature_rate{-4.0, 2.0, -2.0, 4.0};
};

/// Bends `from` until it has these angles. Gives nothing if it would lose stability on the way,
/// as a wire does that slides out through its supports.
std::optional<ElasticaLeg> bend_leg(const ElasticaLeg& from, const dvec2& angles);

}  // namespace engine_paths::detail
