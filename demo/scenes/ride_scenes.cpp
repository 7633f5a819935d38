// Scenes of vehicles that are not simply carried along their path.
#include <cmath>

#include "scenes/builders.hpp"

namespace scenes {

Scene steering() {
    auto road = path_through("Road", {{-70, -35, 0},
                                      {10, -35, 0},
                                      {70, -35, 0},
                                      {70, 35, 0},
                                      {15, 35, 0},
                                      {-10, 2, 0},
                                      {-40, 35, 0},
                                      {-70, 35, 0}});
    road.curve = {.kind = ep::io::CurveKind::rounded, .closed = true};
    road.timing =
        ep::Fastest{.max_speed = 16.0, .max_accel = 3.0, .flying = true, .max_total_accel = 6.0};
    road.waypoints[0].speed_limit = 10.0;
    add_channel(road, "width", {7, 7, 7, 7, 7, 7, 7, 7});
    return {{.paths = {road}},
            {.title = "Steering",
             .hint = "The coloured cars are simulated: each is knocked off the road, and steers "
                     "back. Drag a point and they follow.",
             .yaw = 0.0,
             .pitch = 1.05,
             .start_time = 4.0,
             .drivers = 5}};
}

Scene coaster() {
    auto ride = path_through("Ride", {{-75, -22, 20}, {-48, -26, 9}, {-20, -26, 2}});
    constexpr double loop_radius = 11.0;
    for (int i = 0; i <= 6; ++i) {
        const double angle = pi * i / 3.0;
        ride.waypoints.push_back({.position = {loop_radius * std::sin(angle), -26.0 + i,
                                               2.0 + loop_radius * (1.0 - std::cos(angle))}});
    }
    for (const glm::dvec3& place : {glm::dvec3(24, -20, 2),
                                    {62, -14, 6},
                                    {76, 12, 9},
                                    {52, 32, 5},
                                    {16, 32, 15},
                                    {-20, 32, 4},
                                    {-62, 30, 14},
                                    {-88, 6, 25}}) {
        ride.waypoints.push_back({.position = place});
    }
    ride.curve.closed = true;
    ride.frame = ep::FrameRule::coaster;
    ride.timing = ep::ArrivalTimes{};
    // Timed as if it rolled freely from a little above its highest point.
    constexpr double release_height = 31.0;
    const auto speed_at = [&](const ep::Waypoint& point) {
        return std::sqrt(2.0 * ride.gravity * (release_height - point.position.z));
    };
    ride.waypoints.push_back(ride.waypoints.front());
    ride.waypoints.front().time = 0.0;
    for (std::size_t i = 1; i < ride.waypoints.size(); ++i) {
        const ep::Waypoint& from = ride.waypoints[i - 1];
        ep::Waypoint& to = ride.waypoints[i];
        to.time = *from.time +
                  2.0 * glm::distance(from.position, to.position) / (speed_at(from) + speed_at(to));
    }
    return {{.paths = {ride}},
            {.title = "Roller coaster",
             .hint = "The track banks into the force that riders feel, and each car trails the one "
                     "ahead. Drag a point.",
             .overlays = {.roads = false},
             .yaw = -0.3,
             .pitch = 0.4,
             .start_time = 6.1,
             .train_cars = 6}};
}

}  // namespace scenes
