#include "fit/input/ignored_settings.hpp"

#include "fit/input/gears.hpp"
#include "fit/input/tally.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail {
namespace {

/// The waypoints that carry one setting in vain.
struct IgnoredSetting {
    const char* setting;
    const char* honoured_by;
    const char* verb = "ignores";
    Tally given;

    void note(bool present, std::size_t waypoint) { given.note(waypoint, present); }

    std::string warning(const char* curve) const {
        const std::string others =
            given.count > 1 ? " here and at " + std::to_string(given.count - 1) + " more" : "";
        return about_waypoint(given.worst, std::string("the ") + curve + " curve " + verb +
                                               " the " + setting + " setting" + others + "; the " +
                                               honoured_by + " curve honours it");
    }
};

bool is_open_end(const Knots& knots, std::size_t knot) {
    return !knots.closed && (knot == 0 || knot + 1 == knots.size());
}

}  // namespace

bool Abilities::takes_direction(const Knots& knots, std::size_t knot) const {
    return is_open_end(knots, knot) ? end_directions : inner_directions;
}

void warn_of_ignored(std::span<const Waypoint> waypoints, const Abilities& abilities,
                     Knots& knots) {
    IgnoredSetting direction{"direction", "taut or clothoid"};
    IgnoredSetting corner{"corner", "taut or clothoid"};
    IgnoredSetting straight{"straight", "taut or clothoid"};
    IgnoredSetting winding{"winding", "clothoid",
                           abilities.winding_is_hint ? "may not follow" : "ignores"};
    IgnoredSetting bulge{"bulge", "timed"};
    IgnoredSetting weight{"weight", "smooth"};
    IgnoredSetting radius{"turn_radius", "taut or rounded"};
    for (const std::size_t index : knots.controlled) {
        const Waypoint& waypoint = waypoints[index];
        const std::size_t knot = knots.knot_of(index);
        direction.note(waypoint.direction && !abilities.takes_direction(knots, knot), index);
        corner.note(waypoint.corner && !abilities.corners && !is_open_end(knots, knot), index);
        straight.note(waypoint.straight && !abilities.straight_legs, index);
        winding.note(waypoint.winding != 0 && !abilities.windings, index);
        bulge.note(waypoint.bulge != Side::any && !abilities.bulges, index);
        radius.note(waypoint.turn_radius && !abilities.turn_radii, index);
    }
    if (const auto changes = gear_changes(waypoints, knots); !changes.empty() && !abilities.cusps) {
        knots.warnings.push_back(about_waypoint(
            knots.first_waypoint[changes.front()],
            std::string("the gear changes here, but the ") + abilities.name +
                " curve makes no cusp, so the vehicle spins round; the taut, rounded and clothoid "
                "curves make one"));
    }
    if (knots.has_weights && !abilities.weights) {
        for (std::size_t i = 0; i < waypoints.size(); ++i) {
            weight.note(waypoints[i].weight != 1.0, i);
        }
    }
    for (const IgnoredSetting& ignored :
         {direction, corner, straight, winding, bulge, weight, radius}) {
        if (ignored.given.count > 0) knots.warnings.push_back(ignored.warning(abilities.name));
    }
}

}  // namespace engine_paths::detail
