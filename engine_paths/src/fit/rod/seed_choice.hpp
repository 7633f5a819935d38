// Chooses one of each leg's candidate shapes, so that they fit together.
#pragma once

#include "fit/rod/rod.hpp"

namespace engine_paths::detail {

/// For one leg: the hinted shape, and four bends and a loop to each of four sides.
inline constexpr std::size_t most_seed_shapes = 21;

struct SeedShape {
    /// Leans from the axis at the two ends, joined as on a clothoid. For a loop, `start` is the
    /// unit vector to the side that it turns to.
    dvec3 start;
    dvec3 end;
    double energy;
    dvec3 first_tangent;
    dvec3 last_tangent;
    bool loop = false;

    SeedShape(const dvec3& start_lean, const dvec3& end_lean, double own_energy, const dvec3& first,
              const dvec3& last)
        : start(start_lean),
          end(end_lean),
          energy(own_energy),
          first_tangent(first),
          last_tangent(last) {}
};

/// The index of each leg's shape. `first` holds the index of each leg's first candidate, then the
/// number of shapes.
std::vector<std::size_t> choose_seeds(const Rod& rod, std::span<const SeedShape> shapes,
                                      std::span<const std::size_t> first);

}  // namespace engine_paths::detail
