// What two distances to the nearest obstacle prove about the chord between their points.
//
// Each distance is the radius of an empty ball. For any obstacle point q and x = a + t (b - a),
//
//     |q - x|² = (1 - t) |q - a|² + t |q - b|² - t (1 - t) |b - a|²,
//
// so the radii bound the gap all along the chord. Beside a wall at a gap g, the bound falls short
// by only chord² / 8g: to prove 0.01% takes 35 distances for each g of length, where the plain
// Lipschitz bound would take 5,000.
#pragma once

#include "numerics/vector.hpp"

namespace engine_paths::detail {

/// Stands for an infinite gap: its square is still finite.
inline constexpr double boundless_gap = 1e100;

/// No more than the gap anywhere on a chord whose ends have these gaps, each >= 0.
inline double least_gap_on_chord(double first, double second, double chord2) {
    const double rise = (second - first) * (second + first);
    if (std::abs(rise) >= chord2) return std::min(first, second);
    const double t = 0.5 - 0.5 * rise / chord2;
    return std::sqrt(std::max(square(first) - square(t) * chord2, 0.0));
}

}  // namespace engine_paths::detail
