// What a fit is asked for: knots, and the author's controls on them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine_paths/assert.hpp"
#include "fit/input/knots.hpp"
#include "fit/input/plane.hpp"

namespace engine_paths::detail {

/// The controls of one knot, as on Waypoint. Most knots have none.
struct Control {
    std::size_t knot = 0;
    /// Unit length.
    std::optional<dvec3> direction;
    /// At right angles to `direction`, which must be set too.
    std::optional<dvec3> curvature;
    bool corner = false;
    bool straight = false;
    int winding = 0;
    Side bulge = Side::any;
    /// The gear changes: a corner at which the path arrives opposite to `direction`, which is set.
    bool cusp = false;

    bool operator==(const Control&) const = default;
};

/// The rotation from one chord to the next, as axis times angle. It may pass half a turn.
struct Turn {
    std::size_t knot;
    dvec3 rotation;
    /// Of the path that was fitted there.
    dvec3 tangent;
};

/// The options that hold for a whole request.
struct FitRules {
    std::optional<double> start_curvature;
    std::optional<double> end_curvature;
    double max_stretch = 3.0;
    double max_curvature = unlimited;
    /// Unit length.
    dvec3 up{0.0, 0.0, 1.0};

    bool operator==(const FitRules&) const = default;
};

/// Which fitter a request is for. A warm start takes only an earlier fit of its own kind.
enum class FitKind { other, clothoid, timed };

struct FitRequest {
    Knots knots;
    /// In order of knot.
    std::vector<Control> controls;
    FitRules rules;
    /// Set by find_plane(). Unset if the request fills space.
    std::optional<Plane> plane;
    /// The sharp turns of an earlier fit, in order of knot: the same way round is preferred.
    std::vector<Turn> earlier_turns;
    FitKind kind = FitKind::other;

    void find_plane();
    /// Under a tight curvature limit, the last bit of a first guess decides about one path in a
    /// hundred. Saved documents must keep their shapes, so such fits keep to one arithmetic, and do
    /// not take the quicker planar forms of the rod and the chain.
    bool keeps_rounding() const { return rules.max_curvature != unlimited; }

    /// Null if the knot has none.
    const Control* control(std::size_t knot) const;
    /// Adds an empty one if need be.
    Control& edit_control(std::size_t knot);
    int winding(std::size_t knot) const {
        const Control* const own = control(knot);
        return own != nullptr ? own->winding : 0;
    }

    /// Takes an index that may have run past a closed request's seam.
    std::size_t wrapped(std::size_t knot) const {
        ENGINE_PATHS_ASSERT(knot < 2 * knots.size(), "an index runs past the seam once at most");
        return knot < knots.size() ? knot : knot - knots.size();
    }
    /// Without the rounding error that leaves the plane.
    dvec3 chord(std::size_t leg) const {
        return plane ? reject(knots.chord(leg), plane->normal) : knots.chord(leg);
    }
    /// The unit vector to the left of a unit `tangent`.
    dvec3 left_of(const dvec3& tangent) const;
    /// The rotation from one unit vector to another by at most half a turn. Rounding does not
    /// decide which way an about-turn goes.
    dvec3 rotation(const dvec3& from, const dvec3& to) const;
    /// The same at a knot, with its winding, or the way round that it went before.
    dvec3 turn(std::size_t knot, const dvec3& from, const dvec3& to) const;
    /// The turn between the chords at a knot that has two.
    dvec3 turn(std::size_t knot) const;
};

Result<FitRequest> make_request(std::span<const Waypoint> waypoints, bool closed, FitRules rules,
                                Repeats repeats = Repeats::merge);

/// The open request of `leg_count` legs from `first_knot`, which may cross a seam.
FitRequest part_of(const FitRequest& request, std::size_t first_knot, std::size_t leg_count);

/// The elements of a list in order of knot whose knot is in [first, last).
template <class List>
auto between_knots(List& list, std::size_t first, std::size_t last) {
    const auto from = [&list](std::size_t knot) {
        return std::partition_point(list.begin(), list.end(),
                                    [knot](const auto& item) { return item.knot < knot; });
    };
    return std::span(from(first), from(last));
}

}  // namespace engine_paths::detail
