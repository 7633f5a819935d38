// The upright and multirotor rules: a body that yaws, and does not pitch with the path.
//
// It faces along the path as seen from above. That direction is lost in a vertical stretch and
// jumps at a corner, so those times are found beforehand, and across each the body turns gradually
// from the way it came in to the way it leaves.
#pragma once

#include <vector>

#include "motion/orders.hpp"
#include "motion/road.hpp"
#include "motion/travel.hpp"

namespace engine_paths::detail {

class Upright {
public:
    Upright(const Travel& travel, const Gravity& gravity, const OrientationOptions& options);

    /// `time` is within the pass, and `tangent` is the way the nose would point along the path.
    Frame at(const Travel& travel, double time, const dvec3& tangent) const;
    /// Appends the times within the pass at which gradual turns start and end.
    void append_times(std::vector<double>& times) const;

private:
    /// On a loop, the times may lie outside the pass.
    struct Swing {
        double from;
        double to;
        dvec3 start_forward;
        Hermite<double> turn;  ///< About up.
    };

    void plan_swings(const Travel& travel);
    Swing swing_over(const Travel& travel, double from, double to) const;
    dvec3 forward_at(double time, const dvec3& tangent) const;
    dvec3 thrust_axis(const Travel& travel, double time) const;

    Gravity gravity_;
    double settle_time_;
    /// 0 for `upright`.
    double max_tilt_;
    double duration_;
    bool periodic_;
    std::vector<Swing> swings_;
};

}  // namespace engine_paths::detail
