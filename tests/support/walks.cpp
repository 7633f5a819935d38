#include "support/walks.hpp"

#include <array>
#include <cmath>
#include <glm/geometric.hpp>

#include "support/path_audit.hpp"
#include "support/taut_walks.hpp"

namespace testing {
namespace {

using namespace engine_paths;

std::string audit_controls(const Path& path, const Waypoints& waypoints) {
    const auto stations = path.stations();
    for (std::size_t i = 0; i < waypoints.size(); ++i) {
        const Waypoint& waypoint = waypoints[i];
        const std::string where = " at waypoint " + std::to_string(i);
        const Sample start = path.sample(stations[i]);
        if (waypoint.direction &&
            !(glm::length(start.tangent - glm::normalize(*waypoint.direction)) < 1e-8)) {
            return "direction missed" + where;
        }
        const double length =
            (i + 1 < stations.size() ? stations[i + 1] : path.length()) - stations[i];
        const glm::dvec3 chord = path.sample(stations[i] + length).position - start.position;
        if (waypoint.straight && !(length <= glm::length(chord) * (1.0 + 1e-9))) {
            return "leg not straight" + where;
        }
        double leftward = 0.0;
        for (int k = 0; k < 64 && waypoint.bulge != Side::any; ++k) {
            const Sample at = path.sample(stations[i] + length * (k + 0.5) / 64.0);
            leftward += glm::cross(chord, at.position - start.position).z;
        }
        if (waypoint.bulge != Side::any &&
            !(leftward * (waypoint.bulge == Side::left ? 1 : -1) > 0)) {
            return "bulge on the wrong side" + where;
        }
    }
    return {};
}

WalkOutcome judge(const Result<Fit>& fit, const Waypoints& waypoints, double stretch = INFINITY,
                  double curvature = INFINITY) {
    if (!fit) return {fit.error().message};
    std::string fault = audit_fit(*fit, waypoints);
    if (std::isfinite(stretch)) fault += audit_stretch(fit->path, stretch);
    if (std::isfinite(curvature)) fault += audit_curvature_limit(fit->path, curvature);
    return {fault, fit->added_knots > 0, fit->path.energy(), fit->path.length()};
}

WalkOutcome clothoid(Random& random, const WalkOptions& walk, const ClothoidOptions& options) {
    const Waypoints waypoints = random_walk(random, walk);
    const double stretch = std::isinf(options.max_curvature) ? options.max_stretch : INFINITY;
    return judge(fit_clothoid(waypoints, options), waypoints, stretch, options.max_curvature);
}

WalkOutcome timed(Random& random, const WalkOptions& walk, double least, double most,
                  bool closed = false) {
    const Waypoints waypoints = with_times(random_walk(random, walk), random, least, most, closed);
    return judge(fit_timed(waypoints, {.closed = closed, .speed = 1.0}), waypoints);
}

bool chance(Random& random, double probability) {
    return random.uniform(0.0, 1.0) < probability;
}

glm::dvec3 any_direction(Random& random, bool in_space) {
    return in_space ? random.direction() : heading(random.uniform(0.0, 360.0));
}

WalkOutcome controlled(Random& random, double max_curvature) {
    const bool in_space = chance(random, 0.5);
    const bool closed = chance(random, 0.5);
    Waypoints waypoints = random_walk(random, {.in_space = in_space});
    for (std::size_t i = 0; i < waypoints.size(); ++i) {
        waypoints[i].corner = chance(random, 0.1);
        if (i > 0 && waypoints[i - 1].straight) continue;
        if (chance(random, 0.2)) {
            waypoints[i].direction = any_direction(random, in_space);
        } else if (i + 1 < waypoints.size()) {
            waypoints[i].straight = chance(random, 0.15);
        }
    }
    return judge(fit_clothoid(waypoints, {.closed = closed, .max_curvature = max_curvature}),
                 waypoints, std::isinf(max_curvature) ? 3.0 : INFINITY, max_curvature);
}

WalkOutcome timed_controlled(Random& random) {
    const bool in_space = chance(random, 0.3);
    Waypoints waypoints = with_times(
        random_walk(random, {.points = 9, .max_turn = 120 * degree, .in_space = in_space}), random,
        1.01, 2.0);
    for (std::size_t i = 0; i + 1 < waypoints.size(); ++i) {
        waypoints[i].corner = chance(random, 0.1);
        if (chance(random, 0.2)) waypoints[i].direction = any_direction(random, in_space);
        if (chance(random, 0.3))
            waypoints[i].bulge = chance(random, 0.5) ? Side::left : Side::right;
    }
    return judge(fit_timed(waypoints, {.speed = 1.0}), waypoints);
}

WalkOutcome default_speed(Random& random) {
    const bool closed = chance(random, 0.5);
    Waypoints waypoints = random_walk(random, {.points = 9, .in_space = chance(random, 0.3)});
    waypoints.insert(waypoints.begin() + 4, waypoints[4]);
    if (closed) waypoints.push_back(waypoints[0]);
    double time = 0.0;
    for (Waypoint& waypoint : waypoints) waypoint.time = time += random.uniform(1.0, 3.0);
    return judge(fit_timed(waypoints, {.closed = closed}), waypoints);
}

WalkOutcome poses(Random& random, double max_curvature) {
    const bool in_space = chance(random, 0.5);
    const auto any_end = [&](const glm::dvec3& position) {
        Endpoint end{position, any_direction(random, in_space)};
        const glm::dvec3 axis = in_space ? random.direction() : glm::dvec3(0.0, 0.0, 1.0);
        if (chance(random, 0.7))
            end.curvature = glm::cross(axis, end.direction) * random.uniform(-1, 1);
        return end;
    };
    const Endpoint from = any_end(glm::dvec3(0.0));
    const Endpoint to = any_end({random.log_uniform(0.05, 100.0), 0.0, 0.0});
    const auto fit = connect(from, to, {.max_curvature = max_curvature});
    const Waypoints ends{{.position = from.position, .direction = from.direction},
                         {.position = to.position, .direction = to.direction}};
    WalkOutcome outcome =
        judge(fit, ends, std::isinf(max_curvature) ? 3.0 : INFINITY, max_curvature);
    for (const Endpoint* end : {&from, &to}) {
        if (!fit || !end->curvature) continue;
        const Sample at = fit->path.sample(end == &from ? 0.0 : fit->path.length());
        if (!(glm::length(at.curvature - *end->curvature) < 1e-7)) outcome.fault += "end curvature";
    }
    return outcome;
}

constexpr WalkOptions eight_legs{.points = 9, .max_turn = 90 * degree};
constexpr WalkOptions roomy{.max_turn = 150 * degree, .min_chord = 3.0, .max_chord = 8.0};

constexpr std::array<WalkFamily, 28> families{{
    {"open", 2000, [](Random& r) { return clothoid(r, {}, {}); }},
    {"closed", 2000, [](Random& r) { return clothoid(r, {}, {.closed = true}); }},
    {"space", 1000,
     [](Random& r) {
         return clothoid(r, {.max_turn = 160 * degree, .in_space = true},
                         {.closed = chance(r, 0.5)});
     }},
    {"extreme", 1000,
     [](Random& r) {
         const WalkOptions walk{12, pi, 1e-3, 1e3, chance(r, 0.5)};
         return clothoid(r, walk, {.closed = chance(r, 0.5)});
     }},
    {"stretch", 300,
     [](Random& r) {
         const WalkOptions walk{.in_space = chance(r, 0.5)};
         return clothoid(r, walk, {.max_stretch = r.log_uniform(1.01, 2.0)});
     }},
    {"controls", 1000, [](Random& r) { return controlled(r, INFINITY); }},
    {"connect", 1000, [](Random& r) { return poses(r, INFINITY); }},
    {"limit", 500, [](Random& r) { return clothoid(r, roomy, {.max_curvature = 1.0}); }},
    {"limit-space", 200,
     [](Random& r) {
         WalkOptions walk = roomy;
         walk.in_space = true;
         return clothoid(r, walk, {.closed = chance(r, 0.5), .max_curvature = 1.0});
     }},
    {"limit-tight", 200,
     [](Random& r) {
         const WalkOptions walk{.min_chord = 0.2, .in_space = chance(r, 0.3)};
         return clothoid(r, walk, {.closed = chance(r, 0.5), .max_curvature = 1.0});
     }},
    {"limit-controls", 200, [](Random& r) { return controlled(r, 1.0); }},
    {"limit-connect", 500, [](Random& r) { return poses(r, 1.0); }},
    {"timed", 1000, [](Random& r) { return timed(r, eight_legs, 1.002, 3.0); }},
    {"timed-taut", 300, [](Random& r) { return timed(r, eight_legs, 1.002, 1.03); }},
    {"timed-closed", 300, [](Random& r) { return timed(r, eight_legs, 1.002, 3.0, true); }},
    {"timed-space", 300,
     [](Random& r) { return timed(r, {9, 160 * degree, 1.0, 10.0, true}, 1.1, 1.6); }},
    {"timed-loops", 300,
     [](Random& r) { return timed(r, {9, pi, 1.0, 10.0, chance(r, 0.3)}, 1.5, 100.0); }},
    {"timed-extreme", 200,
     [](Random& r) { return timed(r, {9, pi, 0.1, 100.0, chance(r, 0.3)}, 1.0 + 1e-7, 10.0); }},
    {"timed-controls", 300, timed_controlled},
    {"timed-waits", 300, default_speed},
    {"taut", 10000, taut_in_plane},
    {"taut-space", 10000, taut_in_space},
    {"taut-terrain", 5000, taut_on_terrain},
    {"taut-extreme", 2000, taut_extreme},
    {"taut-controls", 2000, taut_controlled},
    {"taut-limit", 500, taut_limited},
    {"taut-append", 1000, taut_appended},
    {"rounded", 5000, rounded_walk},
}};

}  // namespace

std::span<const WalkFamily> walk_families() {
    return families;
}

Waypoints with_times(Waypoints waypoints, Random& random, double least, double most, bool closed) {
    if (closed) waypoints.push_back(waypoints[0]);
    waypoints[0].time = 0.0;
    for (std::size_t i = 1; i < waypoints.size(); ++i) {
        // The slack is log-uniform, so that taut legs, which are the hard ones, are common.
        const double stretch = 1.0 + random.log_uniform(least - 1.0, most - 1.0);
        const double chord = glm::length(waypoints[i].position - waypoints[i - 1].position);
        waypoints[i].time = *waypoints[i - 1].time + stretch * chord;
    }
    return waypoints;
}

Waypoints timed_lap(Waypoints waypoints, double slack) {
    waypoints.push_back(waypoints[0]);
    const auto clothoid = fit_clothoid(waypoints, {.closed = true});
    for (std::size_t i = 0; clothoid && i < waypoints.size(); ++i) {
        waypoints[i].time = clothoid->path.stations()[i] * (1.0 + slack);
    }
    return waypoints;
}

std::string audit_fit(const Fit& fit, const Waypoints& waypoints) {
    std::size_t corners = 0;
    for (const Waypoint& waypoint : waypoints) corners += waypoint.corner ? 1 : 0;
    if (fit.path.corners().size() > corners) return "a corner that nobody asked for";
    return audit_smooth(fit.path) + audit_waypoints(fit.path, waypoints) +
           audit_controls(fit.path, waypoints) + (fit.speed ? audit_times(fit, waypoints) : "");
}

}  // namespace testing
