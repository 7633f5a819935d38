// From MAVLink mission items, however they were stored, to the points that a vehicle visits.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "io/mavlink.hpp"
#include "io/read/points.hpp"

namespace engine_paths::io::detail {

struct MissionItem {
    /// What a DO_JUMP to this item gives as its target.
    double id = 0.0;
    int command = 0;
    int frame = 0;
    /// NaN where unset. The last three are latitude, longitude and altitude.
    std::array<double, 7> params{};
    /// For messages: "line 7" or "item 3".
    std::string where;
    /// 0 if the format has no lines to speak of.
    std::size_t line = 0;
};

Error too_many_items();

/// Without a `home`, the first position stands for it.
Result<Points> fly_mission(const std::vector<MissionItem>& items, std::optional<GeoOrigin> home,
                           Warnings& warnings);

}  // namespace engine_paths::io::detail
