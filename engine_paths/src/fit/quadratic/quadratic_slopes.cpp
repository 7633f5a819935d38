#include "fit/quadratic/quadratic_slopes.hpp"

#include "engine_paths/assert.hpp"
#include "numerics/large_array.hpp"

namespace engine_paths::detail {

std::vector<dvec3> quadratic_slopes(std::span<const dvec3> chords, std::span<const double> steps,
                                    bool closed, std::size_t spare_leg) {
    const std::size_t legs = chords.size();
    ENGINE_PATHS_ASSERT(steps.size() == legs && spare_leg < legs,
                        "each leg has a chord and a step");
    const bool even_loop = closed && legs % 2 == 0;
    std::vector<dvec3> slopes = large_array(closed ? legs : legs + 1, dvec3(0.0));
    const auto after = [&](std::size_t knot) { return knot + 1 == slopes.size() ? 0 : knot + 1; };
    const std::size_t first = even_loop ? after(spare_leg) : 0;

    // Run the recurrence from a zero slope. Any other start adds to these with alternating sign,
    // and the sum of |change of slope|² / step over the legs is quadratic in it.
    dvec3 pull(0.0);
    double stiffness = 0.0;
    dvec3 next(0.0);
    double sign = 1.0;
    for (std::size_t i = 0, leg = first; i < legs; ++i, leg = after(leg), sign = -sign) {
        next = 2.0 * chords[leg] / steps[leg] - slopes[leg];
        if (after(leg) != first) slopes[after(leg)] = next;
        pull += sign * (slopes[after(leg)] - slopes[leg]) / steps[leg];
        stiffness += 2.0 / steps[leg];
    }
    const dvec3 start = closed && !even_loop ? 0.5 * next : pull / stiffness;
    for (std::size_t i = 0, knot = first; i < slopes.size(); ++i, knot = after(knot)) {
        slopes[knot] += i % 2 == 0 ? start : -start;
    }
    return slopes;
}

}  // namespace engine_paths::detail
