// The tolerances that several fitters share. Each method names its own tuning values beside its
// code. A saved document is fitted again when it is opened, so a change to any of them can change
// its shape: see docs/fitters.md.
#pragma once

namespace engine_paths::detail {

/// How far rounding may have moved a point, as a share of the largest coordinate: about 18 units
/// in the last place, which covers a few transforms. More would merge points that differ.
inline constexpr double coordinate_noise = 4e-15;

/// The largest number accepted as input, and the smallest as a scale. Products of several still
/// fit in a double.
inline constexpr double largest_input = 1e30;
inline constexpr double smallest_input = 1e-30;

/// Where Newton's method stops, in radians: on the heading at a knot, on the jump in curvature
/// times the longer leg, and on a gap over its leg's length. Less is lost in rounding on loops.
inline constexpr double knot_tolerance = 2e-11;

/// The share by which a curvature may pass its limit through rounding, and still be accepted.
inline constexpr double limit_tolerance = 1e-9;

/// Angles, or ratios of lengths, this close are equal, and their order decides. Rounding then
/// cannot choose between the equals of a symmetric figure, however it is rotated.
inline constexpr double tie_margin = 1e-6;

/// Whether `cost` is under `best` by more than a tie. Both are 0 or more.
inline bool is_clearly_lower(double cost, double best) {
    constexpr double equal_costs = 1e-7;
    return cost < best * (1.0 - equal_costs);
}

/// A cross product or a rotation shorter than this has too few digits left to give an axis.
inline constexpr double least_sine = 1e-6;

}  // namespace engine_paths::detail
