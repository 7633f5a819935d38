#include "fit/basic_fit.hpp"

#include "fit/input/plane.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail {
namespace {

/// The waypoints that carry one setting in vain.
struct Ignored {
    const char* setting;
    const char* advice;
    std::size_t first = 0;
    std::size_t count = 0;

    void note(bool present, std::size_t waypoint) {
        if (present && count++ == 0) first = waypoint;
    }

    std::string warning(const char* curve) const {
        const std::string others =
            count > 1 ? " here and at " + std::to_string(count - 1) + " more" : "";
        return about_waypoint(first, std::string("the ") + curve + " curve ignores the " + setting +
                                         " setting" + others + "; " + advice);
    }
};

}  // namespace

Result<BasicInput> prepare_basic(std::span<const Waypoint> waypoints, bool closed,
                                 double max_curvature, const dvec3& up,
                                 const Abilities& abilities) {
    if (auto error = check_curvature_option(max_curvature)) return *std::move(error);
    if (!is_direction(up)) {
        return make_error(ErrorCode::invalid_option, "the up vector must be finite and not zero");
    }
    Result<Knots> checked = make_knots(waypoints, closed);
    if (!checked) return checked.error();
    BasicInput input{*std::move(checked), {}};
    Knots& knots = input.knots;
    knots.up = up;

    constexpr const char* use_clothoid = "the clothoid curve honours it";
    Ignored direction{"direction", use_clothoid};
    Ignored corner{"corner", use_clothoid};
    Ignored straight{"straight", use_clothoid};
    Ignored winding{"winding", use_clothoid};
    Ignored bulge{"bulge", "the timed curve honours it"};
    Ignored weight{"weight", "the smooth curve honours it"};
    const bool is_circle = closed && knots.size() == 2;
    for (const std::size_t index : knots.controlled) {
        const Waypoint& waypoint = waypoints[index];
        const std::size_t knot = knots.knot_of(index);
        const bool at_end = !closed && (knot == 0 || knot + 1 == knots.size());
        const bool can_pin =
            !is_circle && (at_end ? abilities.end_directions : abilities.inner_directions);
        if (waypoint.direction && can_pin) input.pins.push_back({knot, unit(*waypoint.direction)});
        direction.note(waypoint.direction && !can_pin, index);
        corner.note(waypoint.corner && !at_end, index);
        straight.note(waypoint.straight, index);
        winding.note(waypoint.winding != 0, index);
        bulge.note(waypoint.bulge != Side::any, index);
    }
    if (!abilities.weights) {
        for (std::size_t i = 0; i < waypoints.size(); ++i) {
            weight.note(waypoints[i].weight != 1.0, i);
        }
    }
    for (const Ignored& ignored : {direction, corner, straight, winding, bulge, weight}) {
        if (ignored.count > 0) knots.warnings.push_back(ignored.warning(abilities.name));
    }
    return input;
}

Result<Fit> finish_basic(PathBuilder builder, Knots knots, std::vector<double> leg_starts,
                         double max_curvature, std::size_t added_knots) {
    leg_starts.push_back(builder.length());
    builder.set_up(knots.up);
    const Path path =
        std::move(builder).finish(knots.closed, waypoint_stations(knots, std::move(leg_starts)));
    if (auto error = check_curvature_limit(path, max_curvature)) return *std::move(error);
    return Fit{.path = path, .added_knots = added_knots, .warnings = std::move(knots.warnings)};
}

Result<Fit> fit_two_point_circle(BasicInput input, double inset, double max_curvature) {
    Knots& knots = input.knots;
    const dvec3 across = unit(knots.chord(0));
    const double radius = 0.5 * glm::dot(knots.chord(0), across) - inset;
    const std::optional<Plane> plane = find_plane(knots.positions, {}, knots.magnitude);
    const dvec3 ahead = plane ? unit(glm::cross(across, plane->normal)) : any_perpendicular(across);

    PathBuilder builder;
    const SpiralFrame out{knots.positions[0] + inset * across, ahead, across};
    const SpiralFrame back{knots.positions[1] - inset * across, -ahead, -across};
    builder.add(PlanarSpiral{out, 1.0 / radius, 0.0, 0.0}, pi * radius);
    const double halfway = builder.length();
    builder.add(PlanarSpiral{back, 1.0 / radius, 0.0, 0.0}, pi * radius);
    knots.warnings.emplace_back(
        "this kind of curve needs three points to close, so the path is a circle");
    return finish_basic(std::move(builder), std::move(knots), {0.0, halfway}, max_curvature);
}

}  // namespace engine_paths::detail
