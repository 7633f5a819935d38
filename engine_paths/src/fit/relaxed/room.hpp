// The room that a relaxed path has: a guide that says which way to go, and boundaries to keep.
//
// All of it is in local coordinates, in which the narrowest kind of room is about 1 wide and a
// planar route has z = 0.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine_paths/relaxed.hpp"
#include "fit/input/knots.hpp"
#include "fit/input/plane.hpp"
#include "fit/relaxed/polyline.hpp"

namespace engine_paths::detail::relaxed {

struct LocalFrame {
    dvec3 origin{0.0};
    Plane axes{{1.0, 0.0, 0.0}, {0.0, 1.0, 0.0}, {0.0, 0.0, 1.0}};
    /// The world's length of one local unit.
    double unit = 1.0;
    bool planar = false;

    dvec3 turn_to_local(const dvec3& v) const {
        return {axes.flatten(v), planar ? 0.0 : glm::dot(v, axes.normal)};
    }
    dvec3 vector_to_world(const dvec3& v) const {
        return unit * (v.x * axes.x + v.y * axes.y + v.z * axes.normal);
    }
    dvec3 to_local(const dvec3& point) const { return turn_to_local(point - origin) / unit; }
    dvec3 to_world(const dvec3& point) const { return origin + vector_to_world(point); }

    // For messages, in the world's units.
    std::string length_text(double length) const;
    std::string point_text(const dvec3& point) const;
};

/// What one boundary says of one point.
struct Reading {
    dvec3 position{0.0};
    /// How far inside the boundary the point is; negative outside.
    double slack = 0.0;
    /// The nearest point of the boundary's polyline, if it has one.
    Polyline::Foot foot;
};

/// A bound on a point's move y: slack + inward · y - roundness / 2 * |y|² >= 0.
struct Wall {
    double slack = 0.0;
    dvec3 inward{0.0};
    double roundness = 0.0;
};

class Boundary {
public:
    virtual ~Boundary() = default;

    /// `place` says which part of the guide the point belongs to.
    virtual Reading read(const dvec3& point, double place) const = 0;
    /// No more than the slack anywhere on the chord. A point that is d from the chord has at least
    /// this less d.
    virtual double least_slack(const Reading& a, const Reading& b) const = 0;
    /// Adds the walls that a move of up to `reach` may meet. `tangent` has unit length.
    virtual void add_walls(const Reading& at, const dvec3& tangent, double reach,
                           std::vector<Wall>& walls) const = 0;
    /// How far a point with this slack may move in one step.
    virtual double trusted_move(double slack) const = 0;
    /// Completes "the leg from waypoint 3 ..." or "it ..." for a point that is outside.
    virtual std::string complaint(const Reading& at, const LocalFrame& frame) const = 0;

    /// The slack that a survey may overlook. The path aims to keep twice this, so it is what the
    /// proof costs in room.
    double tolerance = 0.0;
};

/// Of a boundary's size. A tenth of it would take three times as many distances.
inline constexpr double boundary_tolerance = 1e-3;

class ObstacleBoundary final : public Boundary {
public:
    /// A `level` path is never pushed along that unit vector.
    ObstacleBoundary(const Obstacles& obstacles, double clearance, const LocalFrame& frame,
                     const std::optional<dvec3>& level);

    Reading read(const dvec3& point, double place) const override;
    double least_slack(const Reading& a, const Reading& b) const override;
    void add_walls(const Reading& at, const dvec3& tangent, double reach,
                   std::vector<Wall>& walls) const override;
    double trusted_move(double slack) const override;
    std::string complaint(const Reading& at, const LocalFrame& frame) const override;

    double clearance() const { return clearance_; }
    /// Never negative, and finite.
    double gap(const dvec3& point) const;
    /// The gradient of the gap, in the directions that the path may move.
    dvec3 gap_slope(const dvec3& point, double gap) const;
    /// The middle of the passage that `point` is in, across the unit vector `tangent`.
    Reading widest_across(dvec3 point, const dvec3& tangent) const;
    /// Where the function first returned NaN, if it has.
    const std::optional<dvec3>& undefined_at() const { return undefined_at_; }

private:
    const Obstacles& obstacles_;
    double clearance_;
    LocalFrame frame_;
    std::optional<dvec3> level_;
    std::vector<dvec3> free_axes_;
    mutable std::optional<dvec3> undefined_at_;
};

/// At most `radius` from a polyline whose places are the guide's.
std::unique_ptr<Boundary> make_tube(Polyline axis, double radius, double tolerance);

struct Room {
    LocalFrame frame;
    /// The route, or a road's centre line. *Along* is always a distance on this.
    Polyline guide;
    /// The guide's vertex at each knot of the input.
    std::vector<Polyline::Index> knot_vertices;
    std::vector<std::unique_ptr<Boundary>> boundaries;
    /// One of `boundaries`, or null.
    const ObstacleBoundary* obstacles = nullptr;
    std::optional<double> within;
    /// Half of the mean width that a road leaves free.
    std::optional<double> road_size;
    /// Set if the path is in space and takes its heights along this from the guide.
    std::optional<dvec3> level;

    /// The input's leg that a distance along the guide is on.
    std::size_t leg_at(double along) const;
};

/// Checks the options that give room. The result refers to `options.obstacles`.
Result<Room> make_room(std::span<const Waypoint> waypoints, const Knots& knots,
                       const RelaxedOptions& options);

}  // namespace engine_paths::detail::relaxed
