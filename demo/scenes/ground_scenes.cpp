// Scenes with cars.
#include <cmath>

#include "scenes/builders.hpp"

namespace scenes {
namespace {

/// Fixed clumps, clear of the circuit as it is first laid out.
std::vector<Prop> circuit_scenery() {
    std::vector<Prop> props{{Prop::Kind::building, {-14, -64}, {40, 11, 8}},
                            {Prop::Kind::building, {18, -64}, {13, 11, 16}}};
    std::uint64_t seed = 0;
    for (const glm::dvec2 clump :
         {glm::dvec2{-84, 26}, {86, -36}, {-8, 62}, {-170, 20}, {178, 16}, {-60, -30}}) {
        for (int i = 0; i < 6; ++i) {
            const double angle = 2.4 * i + scatter(seed++);
            const double height = 9.0 + 6.0 * scatter(seed++);
            const glm::dvec2 offset =
                6.5 * std::sqrt(i) * glm::dvec2(std::cos(angle), std::sin(angle));
            props.push_back(
                {Prop::Kind::tree, clump + offset, {0.6 * height, 0.6 * height, height}});
        }
    }
    return props;
}

}  // namespace

Scene circuit() {
    auto lap = path_through("Circuit", {{-70, -86, 0},
                                        {55, -86, 0},
                                        {132, -70, 0},
                                        {140, -18, 0},
                                        {92, 10, 0},
                                        {118, 62, 0},
                                        {72, 92, 0},
                                        {34, 40, 0},
                                        {2, -22, 0},
                                        {-42, 14, 0},
                                        {-72, 74, 0},
                                        {-124, 52, 0},
                                        {-118, -4, 0},
                                        {-138, -56, 0}});
    lap.curve.closed = true;
    lap.waypoints[0].straight = true;
    add_channel(lap, "width", {16, 16, 14, 13, 13, 13, 13, 13, 15, 13, 13, 13, 13, 14});
    lap.timing = ep::Fastest{.max_speed = 55.0,
                             .max_accel = 7.0,
                             .max_brake = 12.0,
                             .max_lateral_accel = 13.0,
                             .flying = true};
    return {
        {.paths = {lap}},
        {.title = "Race circuit",
         .hint =
             "Drag a white point: the road and the fastest lap follow. Double-click to add one.",
         .props = circuit_scenery(),
         .overlays = {.speed_colours = true},
         .agents = 18,
         .yaw = -0.16,
         .pitch = 0.8,
         .start_time = 1.5}};
}

Scene rendezvous() {
    struct Route {
        const char* name;
        glm::dvec3 start, checkpoint, berth;
        ep::Side bulge;
    };
    const Route routes[] = {
        {"Far", {-150, -34, 0}, {-82, 6, 0}, {-9, 0, 0}, ep::Side::any},
        {"Middle", {128, -52, 0}, {72, -2, 0}, {9, 0, 0}, ep::Side::any},
        {"Near", {-72, 78, 0}, {-14, 62, 0}, {0, 9, 0}, ep::Side::left},
        {"Nearest", {52, -74, 0}, {4, -58, 0}, {0, -9, 0}, ep::Side::left},
    };
    Scene scene{
        .staging = {
            .title = "Rendezvous",
            .hint = "Four cars, one speed, one arrival time: the nearer ones bend to use it up. "
                    "Drag a diamond on the timeline.",
            .overlays = {.roads = false, .markers = true},
            .yaw = 0.0,
            .pitch = 1.0,
            .start_time = 3.0}};
    for (const Route& route : routes) {
        auto path = path_through(route.name, {route.start, route.checkpoint, route.berth});
        for (std::size_t i = 0; i < path.waypoints.size(); ++i)
            path.waypoints[i].time = 6.0 * static_cast<double>(i);
        path.waypoints.front().bulge = route.bulge;
        path.waypoints.back().direction = -route.berth / 9.0;
        path.curve = {.kind = ep::io::CurveKind::timed, .speed = 14.0};
        scene.document.paths.push_back(path);
    }
    return scene;
}

}  // namespace scenes
