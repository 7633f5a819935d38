// The inside of a Motion.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine_paths/motion.hpp"
#include "motion/gaze.hpp"
#include "motion/keys.hpp"
#include "motion/road.hpp"
#include "motion/travel.hpp"

namespace engine_paths::detail {

/// What the waypoints key.
struct Keys {
    NumberKeys roll;
    OrientationKeys orientation;
    std::vector<NumberKeys> channels;
};

struct MotionData {
    /// Shared with the Motions that look at this one.
    std::shared_ptr<const Travel> travel;
    Arrivals arrivals;
    Gravity gravity;
    Road road;
    std::optional<Gaze> gaze;
    Keys keys;
    std::vector<std::string> channel_names;
};

struct MotionAccess {
    static const MotionData& data(const Motion& motion) { return *motion.data_; }
    static Motion make(MotionData data) {
        return Motion(std::make_shared<const MotionData>(std::move(data)));
    }
};

}  // namespace engine_paths::detail
