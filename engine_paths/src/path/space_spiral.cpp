// The clothoid in space. In a frame (T, U, V) carried without twist, T' = k.x U + k.y V,
// U' = -k.x T and V' = -k.y T. As k is linear in distance, each Taylor term follows from two.
#include "path/piece.hpp"

namespace engine_paths::detail {
namespace {

constexpr auto reciprocals = [] {
    std::array<double, 64> table{};
    for (std::size_t n = 1; n < table.size(); ++n) table[n] = 1.0 / static_cast<double>(n);
    return table;
}();

/// One world coordinate of each of T, U and V obeys the equation by itself.
struct Term {
    dvec3 t;
    dvec3 u;
    dvec3 v;
};

}  // namespace

SpaceSpiral advanced(const SpaceSpiral& piece, double distance) {
    const dvec2 a = piece.curvature * distance;
    const dvec2 b = piece.slope * (distance * distance);
    const double a_size = std::sqrt(glm::dot(a, a));
    const double b_size = std::sqrt(glm::dot(b, b));

    const SpiralFrame& start = piece.start;
    Term older{};
    Term term{start.tangent, start.normal, glm::cross(start.tangent, start.normal)};
    dvec3 offset = term.t;
    dvec3 tangent = term.t;
    dvec3 normal = term.u;
    // The same recurrence on magnitudes bounds the terms, and says when to stop.
    double older_bound = 0.0;
    double bound = 1.0;
    for (std::size_t n = 1; n + 1 < reciprocals.size() && bound + older_bound > 1e-15; ++n) {
        const dvec2 an = a * reciprocals[n];
        const dvec2 bn = b * reciprocals[n];
        const Term next{(an.x * term.u + an.y * term.v) + (bn.x * older.u + bn.y * older.v),
                        -an.x * term.t - bn.x * older.t, -an.y * term.t - bn.y * older.t};
        older = term;
        term = next;
        offset += term.t * reciprocals[n + 1];
        tangent += term.t;
        normal += term.u;
        const double next_bound = (a_size * bound + b_size * older_bound) * reciprocals[n];
        older_bound = bound;
        bound = next_bound;
    }
    return {{start.position + distance * offset, tangent, normal},
            piece.curvature + distance * piece.slope,
            piece.slope};
}

}  // namespace engine_paths::detail
