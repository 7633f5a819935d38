// From arrival times to the length that each leg must have.
#pragma once

#include "engine_paths/fit.hpp"
#include "fit/input/request.hpp"

namespace engine_paths::detail {

/// Reads the legs of a timed request on the clothoid spline through the same waypoints.
class UntimedLegs {
public:
    UntimedLegs(const Knots& knots, const Fit& fit) : knots_(knots), fit_(fit) {}

    /// 0 for a wait.
    double length(std::size_t leg) const { return end(leg) - start(leg); }
    dvec3 start_tangent(std::size_t leg) const { return fit_.path.sample(start(leg)).tangent; }
    /// The one that arrives, should there be a corner.
    dvec3 end_tangent(std::size_t leg) const {
        constexpr double just_before = 1e-9;  // Of the leg.
        return fit_.path.sample(end(leg) - just_before * length(leg)).tangent;
    }
    /// The waypoint at which the leg starts.
    std::size_t waypoint(std::size_t leg) const { return knots_.first_waypoint[leg + 1] - 1; }
    const Fit& fit() const { return fit_; }

private:
    double start(std::size_t leg) const { return fit_.path.stations()[waypoint(leg)]; }
    double end(std::size_t leg) const {
        const std::size_t next = waypoint(leg) + 1;
        return next < knots_.waypoint_count ? fit_.path.stations()[next] : fit_.path.length();
    }

    const Knots& knots_;
    const Fit& fit_;
};

struct LegBudget {
    double speed = 0.0;
    std::vector<double> lengths;
    /// In order: the legs that have no length to spare.
    std::vector<std::size_t> straight_legs;
    std::vector<std::string> warnings;
    /// The times and the speed left some length open, and the untimed spline settled it.
    bool follows_untimed = false;
};

Result<LegBudget> make_leg_budget(std::span<const Waypoint> waypoints, const FitRequest& request,
                                  const UntimedLegs& untimed, std::optional<double> speed);

}  // namespace engine_paths::detail
