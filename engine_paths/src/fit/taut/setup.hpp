// Reads the author's controls into what a taut path is built from: pins and fillets.
#pragma once

#include "fit/input/pins.hpp"
#include "fit/rounded/fillet.hpp"

namespace engine_paths::detail {

struct TautSetup {
    /// With a kept path, its knots begin at the one before that path's end.
    FitRequest request;
    Polyline polyline;
    /// A rounded knot has one that is not smooth, and holds both legs to their chords.
    std::vector<Pin> pins;
    /// One for each knot, or none if no knot is rounded.
    std::vector<Fillet> fillets;
    /// In order: the knots at which the path turns on the spot.
    std::vector<std::size_t> corners;
    /// The leg that continues a kept path, if there is one. Any before it is not built.
    std::optional<std::size_t> appended_leg;

    std::size_t first_leg() const { return appended_leg.value_or(0); }
    Fillet fillet(std::size_t knot) const { return fillets.empty() ? Fillet{} : fillets[knot]; }
};

/// A start curvature is at right angles to the first waypoint's direction, which must be set.
Result<TautSetup> set_up_taut(std::span<const Waypoint> waypoints, const TautOptions& options,
                              const std::optional<dvec3>& start_curvature = {});
/// fit_taut, with a start curvature as above.
Result<Fit> fit_taut_from(std::span<const Waypoint> waypoints, const TautOptions& options,
                          const std::optional<dvec3>& start_curvature);

}  // namespace engine_paths::detail
