// The gap at the end of a chain's leg, and how each unknown changes it.
//
// A leg has 2N + 1 equations, for N directions across the curve: 1 in a plane, 2 in space. More
// curvature at one place swings the rest of the leg rigidly about that place, which gives the
// Jacobian by quadrature. Shifts are read along and across the chord, in lengths of the leg, which
// keeps the equations of a nearly straight leg apart.
#pragma once

#include "fit/chain/chain.hpp"
#include "numerics/block_tridiagonal.hpp"

namespace engine_paths::detail {

/// Radians. A clothoid that turns further has run away, and is not worth the time to follow it.
/// The most that a waypoint can ask for is two extra loops at each end of a leg.
inline constexpr double wildest_turn = 60.0;

template <std::size_t N>
struct LegModel {
    static constexpr std::size_t rows = 2 * N + 1;

    /// What an unknown does to a leg's equations, and to its twist, which is eliminated.
    struct Effect {
        Column<rows> gap{};
        double twist = 0.0;
    };
    using Effects = std::array<Effect, N>;

    /// At the leg's start, then at its end.
    std::array<Effects, 2> tangent;
    std::array<Effects, 2> curvature;
    Effect length;
    Effect gap;
};

}  // namespace engine_paths::detail
