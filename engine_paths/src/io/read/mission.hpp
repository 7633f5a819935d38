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

struct Mission {
    std::vector<MissionItem> items;
    /// Without one, the first position stands for it.
    std::optional<GeoOrigin> home;
    /// Metres per second, > 0, until an item changes it.
    std::optional<double> speed;
};

Error too_many_items();

Result<Points> fly_mission(const Mission& mission, const ReadOptions& options, Warnings& warnings);

}  // namespace engine_paths::io::detail
