#include "fit/relaxed/room.hpp"

#include "fit/relaxed/road.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail::relaxed {
namespace {

/// The most that a route's length, or its distance from the origin, may be in units of its room.
/// Beyond these, rounding would use up the margin that the proof needs.
constexpr double longest_route = 1e8;
constexpr double farthest_route = 1e10;

std::optional<Error> check_room_options(const RelaxedOptions& options) {
    const auto refuse = [](const char* text) {
        return make_error(ErrorCode::invalid_option, text);
    };
    const auto is_length = [](double x) { return x >= 1e-30 && x <= 1e30; };
    if (!options.within && options.widths.empty() && !options.obstacles) {
        return refuse(
            "the relaxed curve needs room: give a distance to stay within, a road's widths and "
            "margin, or obstacles and a clearance");
    }
    if (options.within && !is_length(*options.within)) {
        return refuse("the distance to stay within must be greater than 0 (from 1e-30 to 1e30)");
    }
    if (!(options.margin >= 0.0 && options.margin <= 1e30)) {
        return refuse("the margin must be a number from 0 to 1e30");
    }
    if (options.margin > 0.0 && options.widths.empty()) {
        return refuse("a margin needs a road; give each waypoint a width");
    }
    if (options.obstacles && !is_length(options.clearance)) {
        return refuse("the clearance from obstacles must be greater than 0 (from 1e-30 to 1e30)");
    }
    if (!options.obstacles && options.clearance != 0.0) {
        return refuse("a clearance needs obstacles to keep it from");
    }
    return std::nullopt;
}

/// The plane to work in, if there is one. A path that only moves sideways cannot stay in a plane
/// that is steeper than 60°.
std::optional<Plane> working_plane(std::span<const Waypoint> waypoints, const Knots& knots,
                                   const dvec3& up, bool keeps_height) {
    std::vector<dvec3> directions;
    for (const std::uint32_t i : knots.controlled) {
        if (waypoints[i].direction) directions.push_back(unit(*waypoints[i].direction));
    }
    const auto plane = find_plane(knots.positions, directions, knots.magnitude, up);
    if (plane && keeps_height && std::abs(glm::dot(plane->normal, up)) < 0.5) return std::nullopt;
    return plane;
}

/// The polyline through the knots, with a vertex abreast of each of the guide's.
Polyline chords_like_guide(const Knots& knots, const Room& room) {
    std::vector<dvec3> points;
    for (std::size_t leg = 0; leg < knots.leg_count(); ++leg) {
        const Polyline::Index first = room.knot_vertices[leg];
        const Polyline::Index last =
            leg + 1 < knots.size() ? room.knot_vertices[leg + 1] : room.guide.leg_count();
        const dvec3& from = room.guide.vertex(first);
        for (Polyline::Index i = first; i < last; ++i) {
            const double share = (room.guide.distance(i) - room.guide.distance(first)) /
                                 (room.guide.distance(last) - room.guide.distance(first));
            points.push_back(i == first ? from : from + share * (room.guide.vertex(last) - from));
        }
    }
    if (!knots.closed) points.push_back(room.guide.vertex(room.guide.leg_count()));
    return {std::move(points), knots.closed};
}

}  // namespace

std::string LocalFrame::length_text(double length) const {
    return number_text(length * unit);
}

std::string LocalFrame::point_text(const dvec3& point) const {
    const dvec3 p = to_world(point);
    const auto text = [&](double x) { return number_text(std::abs(x) < 1e-9 * unit ? 0.0 : x); };
    return std::string("(").append(text(p.x)) + ", " + text(p.y) + ", " + text(p.z) + ")";
}

std::size_t Room::leg_at(double along) const {
    if (guide.closed()) along -= guide.length() * std::floor(along / guide.length());
    const Polyline::Index leg =
        std::min(guide.leg_at(guide.place_at(along)), guide.leg_count() - 1);
    return std::upper_bound(knot_vertices.begin(), knot_vertices.end(), leg) -
           knot_vertices.begin() - 1;
}

Result<Room> make_room(std::span<const Waypoint> waypoints, const Knots& knots,
                       const RelaxedOptions& options) {
    if (auto error = check_room_options(options)) return *error;
    double length = 0.0;
    for (std::size_t leg = 0; leg < knots.leg_count(); ++leg) {
        length += glm::length(knots.chord(leg));
    }
    std::optional<RoadSize> road;
    if (!options.widths.empty()) {
        const auto size = measure_road(waypoints.size(), options);
        if (!size) return size.error();
        road = *size;
    }

    Room room;
    LocalFrame& frame = room.frame;
    frame.origin = knots.positions[0];
    frame.unit =
        std::min({length, options.within.value_or(unlimited), road ? road->mean : unlimited,
                  options.obstacles ? options.clearance : unlimited});
    if (length > longest_route * frame.unit || knots.magnitude > farthest_route * frame.unit) {
        return make_error(ErrorCode::too_large,
                          "a room of " + number_text(frame.unit) +
                              " is too fine for a route this long or this far from the origin; "
                              "give more room, or fit it in parts about a nearer origin");
    }
    dvec3 up = unit(options.up);
    const bool keeps_height = options.keep_height || road;
    if (const auto plane = working_plane(waypoints, knots, up, keeps_height)) {
        frame.planar = true;
        frame.axes = *plane;
    } else if (keeps_height) {
        room.level = up;
    }

    if (road) {
        if (auto error = add_road(waypoints, knots, options, *road, up, room)) return *error;
    } else {
        std::vector<dvec3> points(knots.size());
        room.knot_vertices.resize(knots.size());
        for (std::size_t i = 0; i < knots.size(); ++i) {
            points[i] = frame.to_local(knots.positions[i]);
            room.knot_vertices[i] = static_cast<Polyline::Index>(i);
        }
        room.guide = Polyline(std::move(points), knots.closed);
    }
    if (options.within) {
        room.within = *options.within / frame.unit;
        const double size = std::min(*room.within, room.guide.length());
        room.boundaries.push_back(
            make_tube(chords_like_guide(knots, room), *room.within, boundary_tolerance * size));
    }
    if (options.obstacles) {
        auto obstacles = std::make_unique<ObstacleBoundary>(
            options.obstacles, options.clearance / frame.unit, frame, room.level);
        room.obstacles = obstacles.get();
        room.boundaries.push_back(std::move(obstacles));
    }
    return room;
}

}  // namespace engine_paths::detail::relaxed
