// Chooses one of each leg's candidate shapes, so that they fit together.
#pragma once

#include "fit/rod/rod.hpp"

namespace engine_paths::detail {

struct SeedShape {
    /// Leans from the axis at the two ends, joined as on a clothoid. For a loop, `start` is the
    /// unit vector to the side that it turns to.
    dvec3 start{0.0};
    dvec3 end{0.0};
    bool loop = false;
    double energy = 0.0;
    dvec3 first_tangent{0.0};
    dvec3 last_tangent{0.0};
};

/// The index of each leg's shape. `first` holds the index of each leg's first candidate, then the
/// number of shapes.
std::vector<std::size_t> choose_seeds(const Rod& rod, std::span<const SeedShape> shapes,
                                      std::span<const std::size_t> first);

}  // namespace engine_paths::detail
