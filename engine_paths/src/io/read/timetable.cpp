#include "io/read/timetable.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "io/geo.hpp"
#include "io/numbers.hpp"

namespace engine_paths::io::detail {

bool is_timed(std::span<const Visit> visits) {
    return std::any_of(visits.begin(), visits.end(),
                       [](const Visit& visit) { return visit.speed || visit.hold > 0.0; });
}

void set_times(Points& points, std::span<const Visit> visits, Warnings& warnings) {
    // The usual setting of a multirotor's autopilot.
    constexpr double assumed_speed = 5.0;
    // Missions give positions to about a centimetre.
    constexpr double same_place = 1e-3;
    const LocalFrame frame(points.home.value_or(GeoOrigin{}), UpAxis::z);
    const auto local = [&](const Waypoint& point) { return frame.to_local(place_of(point)); };

    std::vector<Waypoint> timed;
    std::vector<std::size_t> lines;
    double now = 0.0;
    bool assumed = false;
    std::size_t idle = 0;
    for (std::size_t i = 0; i < visits.size(); ++i) {
        const auto add = [&](glm::dvec3 position, double seconds_later) {
            now += seconds_later;
            timed.push_back({.position = position, .time = now});
            if (!points.lines.empty()) lines.push_back(points.lines[i]);
        };
        const auto& [speed, hold] = visits[i];
        const Waypoint& point = points.waypoints[i];
        if (timed.empty()) {
            add(point.position, 0.0);
        } else if (const double leg = glm::distance(local(timed.back()), local(point));
                   leg >= same_place) {
            add(point.position, leg / speed.value_or(assumed_speed));
            assumed = assumed || !speed;
        } else if (hold == 0.0) {
            ++idle;
        }
        if (hold > 0.0) add(timed.back().position, hold);
    }
    if (idle > 0) {
        warnings.push_back("left out " + counted(idle, "point") + " where the vehicle already is");
    }
    if (assumed) {
        warnings.push_back(
            "took " + short_text(assumed_speed) +
            " m/s where the mission gives no speed; to choose, give --speed or limits");
    }
    points.waypoints = std::move(timed);
    points.lines = std::move(lines);
}

}  // namespace engine_paths::io::detail
