// One step of relaxing: the cost and the room are made convex about the band, and the band is moved
// to the best of that model, as far as the model can be trusted.
#pragma once

#include <memory>

#include "fit/relaxed/survey.hpp"

namespace engine_paths::detail::relaxed {

/// In local units.
struct Goal {
    /// 1 / R².
    double tension = 0.0;
    double max_curvature = unlimited;
    /// Seek no gain: make only the least change that brings the band inside its bounds.
    bool mend_only = false;
};

struct StepTaken {
    /// The cost before the step, and the part of it that shape can change.
    double cost = unlimited;
    double at_stake = 0.0;
    /// The fall in cost that the model expects, as a share of what is at stake.
    double gain = 0.0;
    /// The most that any edge of the control polygon turned or stretched, in radians or lengths.
    double strain = 0.0;
    /// The turn alone.
    double turn = 0.0;
    /// Some part went as far as it was trusted to, and the same way as before.
    bool travelling = false;
};

/// Keeps its memory from one step to the next.
class Stepper {
public:
    virtual ~Stepper() = default;
    /// `survey` is of `band`, and is out of date afterwards.
    virtual StepTaken step(const Goal& goal, const Survey& survey, Band& band) = 0;
};

std::unique_ptr<Stepper> make_stepper(const Room& room);

}  // namespace engine_paths::detail::relaxed
