// The numbers of MAVLink's mission commands and frames, from its common.xml.
#pragma once

#include <cstddef>

namespace engine_paths::io::detail::mavlink {

/// Items are numbered with 16 bits.
inline constexpr std::size_t max_items = 65'535;

enum Command : int {
    waypoint = 16,
    loiter_forever = 17,
    loiter_turns = 18,
    loiter_time = 19,
    return_to_launch = 20,
    land = 21,
    takeoff = 22,
    loiter_to_altitude = 31,
    arc_waypoint = 36,
    spline_waypoint = 82,
    vtol_takeoff = 84,
    vtol_land = 85,
    delay = 93,
    payload_place = 94,
    do_jump = 177,
    change_speed = 178,
    jump_tag = 600,
    do_jump_tag = 601,
};

/// Values of change_speed's first parameter, and one of its second.
inline constexpr double climb_speed = 2.0;
inline constexpr double descent_speed = 3.0;
inline constexpr double back_to_usual_speed = -2.0;

enum Frame : int {
    global = 0,
    local_north_east_down = 1,
    global_relative = 3,
    local_east_north_up = 4,
    global_int = 5,
    global_relative_int = 6,
    global_terrain = 10,
    global_terrain_int = 11,
};

}  // namespace engine_paths::io::detail::mavlink
