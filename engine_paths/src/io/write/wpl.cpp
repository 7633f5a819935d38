// A QGC WPL 110 mission: home at the origin, then waypoints at heights above it.
#include <algorithm>
#include <cmath>

#include "io/mavlink.hpp"
#include "io/numbers.hpp"
#include "io/write/route.hpp"

namespace engine_paths::io::detail {
namespace {

struct Stop {
    RoutePoint point;
    /// Seconds.
    double hold = 0.0;
};

// Points that get no farther become a hold at the first of them.
std::vector<Stop> stops_along(const Route& route) {
    std::vector<Stop> stops;
    for (const RoutePoint& point : route.points) {
        if (!stops.empty() && std::abs(point.distance - stops.back().point.distance) < 1e-3) {
            stops.back().hold = std::max(point.time - stops.back().point.time, 0.0);
        } else {
            stops.push_back({point});
        }
    }
    return stops;
}

// Not the speed at either end: a vehicle told to fly at 0 never arrives.
double average_speed(const Stop& from, const Stop& to) {
    return std::abs((to.point.distance - from.point.distance) /
                    (to.point.time - from.point.time - from.hold));
}

}  // namespace

std::optional<Error> write_wpl(const Job& job) {
    using namespace mavlink;
    const bool timed = has_timing(job.path);
    // Each point may need a change of speed too.
    const auto route = make_route(job, {.tolerance = 0.5,
                                        .timed = timed ? TimedPoints::waits : TimedPoints::none,
                                        .limit = max_items / 2 - 1});
    if (!route) return route.error();
    const std::vector<Stop> stops = stops_along(*route);
    std::size_t row = 0;
    const auto write_item = [&](int frame, int command, const std::string& params,
                                const GeoPoint& place) {
        job.out << row << '\t' << (row == 0 ? 1 : 0) << '\t' << frame << '\t' << command << '\t'
                << params << '\t' << degrees_text(place.latitude) << '\t'
                << degrees_text(place.longitude) << '\t' << fixed_text(place.height, 3) << "\t1\n";
        ++row;
    };
    const GeoOrigin& home = *job.document.origin;
    job.out << "QGC WPL 110\n";
    write_item(global, waypoint, "0\t0\t0\t0", home);
    double speed = 0.0;
    bool grounded = false;
    for (std::size_t i = 0; i < stops.size(); ++i) {
        const auto& [point, hold] = stops[i];
        // The first point is flown to as fast as the second.
        const std::size_t leg_end = std::max<std::size_t>(i, 1);
        const double wanted =
            leg_end < stops.size() ? average_speed(stops[leg_end - 1], stops[leg_end]) : 0.0;
        if (timed && std::isfinite(wanted) && wanted >= 0.01 &&
            std::abs(wanted - speed) > 0.05 * speed) {
            speed = wanted;
            write_item(global_relative, change_speed, "1\t" + fixed_text(speed, 2) + "\t-1\t0", {});
        }
        GeoPoint place = point.place;
        place.height = route->has_heights ? place.height - home.height : 0.0;
        grounded = grounded || place.height < 1e-3;
        write_item(global_relative, waypoint, fixed_text(hold, 3) + "\t0\t0\t0", place);
    }
    if (grounded) {
        job.warnings.emplace_back(
            "some waypoints are no higher than home, and ArduPilot reads an altitude of 0 as "
            "\"keep the present one\"; check them before flying");
    }
    return std::nullopt;
}

}  // namespace engine_paths::io::detail
