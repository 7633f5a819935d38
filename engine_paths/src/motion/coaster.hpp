// The coaster rule: the roll from a transported frame that puts up along the force a rider feels.
#pragma once

#include "motion/keys.hpp"
#include "motion/road.hpp"
#include "motion/travel.hpp"

namespace engine_paths::detail {

/// By distance. `settle_time` is as in OrientationOptions.
NumberKeys coaster_roll(const Travel& travel, const TransportFrames& frames, const Gravity& gravity,
                        double settle_time);

}  // namespace engine_paths::detail
