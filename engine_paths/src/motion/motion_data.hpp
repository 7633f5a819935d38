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
#include "motion/upright.hpp"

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
    /// Set for the rules whose body does not face along the road.
    std::optional<Upright> upright;
    std::optional<Gaze> gaze;
    Keys keys;
    std::vector<std::string> channel_names;
    Steps<double> speed_limits;
    /// The waypoints' stops and the path's corners, in order.
    std::vector<Stop> stops;

    bool turns_follow_timing() const { return gaze || upright || road.depends_on_speed(); }
};

/// Whether the caller left MotionOptions::timing alone.
bool is_unset(const TimeLaw& timing);
/// As make_motion, but starting at a given speed under any law.
Result<Motion> make_motion_from(const Path& path, std::span<const Waypoint> waypoints,
                                const MotionOptions& options, std::optional<double> start_speed);

struct MotionAccess {
    static const MotionData& data(const Motion& motion) { return *motion.data_; }
    static Motion make(MotionData data) {
        return Motion(std::make_shared<const MotionData>(std::move(data)));
    }
};

}  // namespace engine_paths::detail
