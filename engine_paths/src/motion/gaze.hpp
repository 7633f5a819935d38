// Look-at: level frames for the line of sight to a point, to keyed points or to another Motion.
#pragma once

#include <memory>
#include <optional>

#include "motion/keys.hpp"
#include "motion/travel.hpp"
#include "path/level_frames.hpp"

namespace engine_paths::detail {

class Gaze {
public:
    /// A fixed point, unless there is a `mover` or there are `keys`.
    struct Target {
        dvec3 point{0.0};
        std::shared_ptr<const Travel> mover;
        std::optional<PointKeys> keys;

        bool moves() const { return mover || keys; }
    };

    /// Passes over and under the target are smoothed for one pass of the viewer.
    Gaze(const Travel& viewer, Target target, const dvec3& up);

    /// The viewer is at `place` and `sample`; `time` is the caller's.
    Frame at(const KeyPlace& place, const Sample& sample, double time) const;
    void append_breaks(const Travel& viewer, std::vector<double>& distances) const;

private:
    dvec3 line_of_sight(const KeyPlace& place, const Sample& sample, double time) const;
    /// By distance for a fixed point, and by time within the pass for one that moves.
    LevelFrames plan(const Travel& viewer, const dvec3& up) const;

    Target target_;
    /// Nearer than this, the direction to the target is mostly rounding error.
    double touching_;
    LevelFrames frames_;
};

}  // namespace engine_paths::detail
