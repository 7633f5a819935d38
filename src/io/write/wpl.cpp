// A QGC WPL 110 mission: home at the origin, then waypoints at heights above it.
#include <cmath>

#include "io/mavlink.hpp"
#include "io/numbers.hpp"
#include "io/write/route.hpp"

namespace engine_paths::io::detail {

std::optional<Error> write_wpl(const Job& job) {
    using namespace mavlink;
    // Each point may need a change of speed too.
    const auto route = make_route(job, {.tolerance = 0.5, .limit = max_items / 2 - 1});
    if (!route) return route.error();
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
    for (std::size_t i = 0; i < route->points.size(); ++i) {
        const RoutePoint& point = route->points[i];
        // The average over the leg that ends here: a vehicle told to fly at 0 never arrives.
        const RoutePoint& before = route->points[i > 0 ? i - 1 : 1];
        const double wanted =
            std::abs((point.distance - before.distance) / (point.time - before.time));
        if (has_timing(job.path) && std::isfinite(wanted) && wanted >= 0.01 &&
            std::abs(wanted - speed) > 0.05 * speed) {
            speed = wanted;
            write_item(global_relative, change_speed, "1\t" + fixed_text(speed, 2) + "\t-1\t0", {});
        }
        GeoPoint place = point.place;
        place.height = route->has_heights ? place.height - home.height : 0.0;
        grounded = grounded || place.height < 1e-3;
        write_item(global_relative, waypoint, "0\t0\t0\t0", place);
    }
    if (grounded) {
        job.warnings.emplace_back(
            "some waypoints are no higher than home, and ArduPilot reads an altitude of 0 as "
            "\"keep the present one\"; check them before flying");
    }
    return std::nullopt;
}

}  // namespace engine_paths::io::detail
