// The plain spline on a run: one clothoid for each leg, by Newton's method.
//
// Coope, "Curve fitting with nonlinear spiral splines".
#pragma once

#include <vector>

#include "fit/input/pins.hpp"
#include "fit/spline/spline.hpp"
#include "fit/tolerances.hpp"

namespace engine_paths::detail {

/// Places in a run, in order, of the legs that stand in the way of a solution.
using TroubledLegs = std::vector<std::size_t>;

// These add the run's legs to `out` and return nothing, or add nothing and return one leg or
// more. They meet the ends' directions but not their curvatures. Only the planar one reads the
// request's signed end curvatures.
TroubledLegs solve_planar_run(const FitRequest& request, const Run& run, Spline& out);
TroubledLegs solve_space_run(const FitRequest& request, const Run& run, Spline& out);

/// A short cut for solve_space_run. False, with nothing added, if the turns are too sharp for it.
bool solve_gentle_space_run(const FitRequest& request, const Run& run, Spline& out);

/// No leg stretches further than this, whatever is allowed: its chord would be lost in its loops.
inline constexpr double greatest_stretch = 1e3;

/// The stretch that a leg may have: legs that the author winds are let off.
double allowed_stretch(const FitRequest& request, std::size_t leg);

/// Newton's method is stopped once a leg stretches this much further than it may end up.
/// Less gives up on legs that would have come back; more spends steps on those that will not.
inline constexpr double runaway_factor = 2.5;

/// A first guess takes no leg to be over four chords long. The small-angle equations mean little
/// by then, and a guess that is too short is the safer.
inline constexpr double least_guessed_straightness = 0.25;

/// The places of the errors that are large, and the largest in their neighbourhood. Never empty.
TroubledLegs worst_legs(std::span<const double> errors);

}  // namespace engine_paths::detail
