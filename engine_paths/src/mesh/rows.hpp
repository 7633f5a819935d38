// Where along a path a mesh needs a row of vertices, and how each row lies.
#pragma once

#include <vector>

#include "engine_paths/mesh.hpp"
#include "path/section.hpp"

namespace engine_paths::detail {

/// Maps the points of a profile into space.
struct Row {
    double distance;
    dvec3 position;
    dvec3 tangent;
    SectionAxes axes;
    /// A profile's x lands at middle + x * width.
    double middle;
    double width;
    /// Near a corner the row leans into the mitre: a point moves forwards by its offset dot this.
    dvec2 lean{0.0};
    /// False after a corner whose two rows coincide, so that nothing need join them.
    bool joined_to_last = true;

    dvec2 scaled(const dvec2& point) const { return {middle + point.x * width, point.y}; }
    dvec3 offset(const dvec2& point) const {
        const dvec2 across = scaled(point);
        return axes.offset(across) + glm::dot(across, lean) * tangent;
    }
};

/// The box round a profile's points.
struct ProfileBox {
    dvec2 low;
    dvec2 high;
};

/// In order of distance, with two rows at each corner. Refuses to make more than `max_rows`.
Result<std::vector<Row>> plan_rows(const Path& path, const ProfileBox& box,
                                   const MeshOptions& options, std::size_t max_rows);

}  // namespace engine_paths::detail
