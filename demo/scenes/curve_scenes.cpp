// Scenes about the kinds of curve.
#include <cmath>

#include "scenes/builders.hpp"

namespace scenes {

using ep::io::CurveKind;

Scene noisy_loop() {
    ep::io::DocumentPath loop{.name = "Survey"};
    constexpr std::uint64_t points = 90;
    for (std::uint64_t i = 0; i < points; ++i) {
        const double angle = 2.0 * pi * static_cast<double>(i) / points;
        const double radius =
            60.0 + 13.0 * std::sin(3.0 * angle + 0.6) + 5.0 * std::cos(2.0 * angle);
        const glm::dvec3 noise{scatter(2 * i) - 0.5, scatter(2 * i + 1) - 0.5, 0.0};
        const glm::dvec3 clean{1.7 * radius * std::cos(angle), radius * std::sin(angle), 0.0};
        loop.waypoints.push_back({.position = clean + 7.0 * noise});
    }
    loop.curve = {.kind = CurveKind::smooth, .closed = true, .rms = 2.8};
    loop.timing = ep::ConstantSpeed{.speed = 25.0};
    return {{.paths = {loop}},
            {.title = "Noisy loop",
             .hint = "Slide Closeness, on the right, and watch the curvature comb calm down.",
             .overlays = {.roads = false, .comb = true},
             .top_view = true}};
}

Scene curves() {
    Scene scene{.staging = {.title = "The curves and Catmull-Rom",
                            .hint = "Dots are equal steps of time: only Catmull-Rom's bunch up. "
                                    "Drag a point in any copy.",
                            .overlays = {.roads = false, .comb = true, .markers = true},
                            .top_view = true,
                            .start_time = 9.2}};
    const auto cell = [](int index) {
        const int row = index / 4;
        return glm::dvec3(136.0 * (index % 4), -104.0 * row, 0.0);
    };
    const std::pair<const char*, CurveKind> kinds[] = {
        {"Taut", CurveKind::taut},          {"Rounded", CurveKind::rounded},
        {"Clothoid", CurveKind::clothoid},  {"Timed", CurveKind::timed},
        {"Smooth", CurveKind::smooth},      {"Elastica", CurveKind::elastica},
        {"Quadratic", CurveKind::quadratic}};
    const double times[] = {0.0, 4.2, 4.8, 7.5, 8.1, 10.8};
    for (const auto& [name, kind] : kinds) {
        const glm::dvec3 shift = cell(static_cast<int>(scene.document.paths.size()));
        auto path = path_through(
            name, {{0, 0, 0}, {62, 0, 0}, {68, 6, 0}, {68, 46, 0}, {74, 52, 0}, {112, 40, 0}});
        for (std::size_t i = 0; i < path.waypoints.size(); ++i) {
            path.waypoints[i].position += shift;
            path.waypoints[i].time = times[i];
        }
        path.curve = {.kind = kind, .rms = 2.5};
        path.timing = ep::ConstantSpeed{.speed = 16.0};
        scene.document.paths.push_back(path);
        scene.staging.copies.push_back(shift);
    }
    scene.staging.catmull_rom = cell(static_cast<int>(std::size(kinds)));
    return scene;
}

}  // namespace scenes
