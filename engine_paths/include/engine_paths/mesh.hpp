// From a Path to what engines draw: lines, Béziers, meshes and rows of props. See docs/queries.md.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <glm/ext/quaternion_double.hpp>
#include <glm/ext/vector_double2.hpp>
#include <glm/ext/vector_double3.hpp>
#include <glm/ext/vector_float2.hpp>
#include <glm/ext/vector_float3.hpp>
#include <limits>
#include <optional>
#include <vector>

#include "engine_paths/frames.hpp"
#include "engine_paths/path.hpp"
#include "engine_paths/result.hpp"
#include "engine_paths/width.hpp"

namespace engine_paths {

/// The most points, Béziers, vertices or placements that one call makes. More is `too_large`.
inline constexpr std::size_t max_output_count = 5'000'000;

struct PolylinePoint {
    double distance = 0.0;
    glm::dvec3 position{0.0};
};

/// Points on the path, whose chords stay within `tolerance` (> 0) of it. They include every corner
/// and both ends, so a closed path's last point repeats its first.
Result<std::vector<PolylinePoint>> to_polyline(const Path& path, double tolerance);

struct Bezier {
    /// Start, two handles and end, all as positions.
    std::array<glm::dvec3, 4> points{};
    /// The distances on the path of its start and end.
    double from = 0.0;
    double to = 0.0;
};

/// Cubics, end to end, within `tolerance` (> 0) of the path. They meet on the path and along its
/// tangent, and whatever the tolerance each has the length of its stretch to 0.01%.
Result<std::vector<Bezier>> to_beziers(const Path& path, double tolerance);

struct MeshOptions {
    Width width;
    /// Replaces `width`: `[&](double s) { return motion.channel_at_distance(0, s); }`. It and
    /// `frames` are read at every waypoint, and between them as the tolerance needs.
    std::function<Width(double distance)> width_at;
    /// Only their roll is used: forward is always the path's tangent.
    Frames frames;
    /// How far the mesh's edges may stray, > 0. Unset: 1 / 500 of the section's largest size.
    std::optional<double> tolerance;
    /// The longest distance between two rows of vertices, > 0.
    double max_step = std::numeric_limits<double>::infinity();
    /// The distance over which v grows by 1, > 0.
    double uv_length = 1.0;
};

/// Indexed triangles, anticlockwise seen from outside.
struct Mesh {
    /// Add it to each position. Floats then stay precise at map coordinates.
    glm::dvec3 origin{0.0};
    std::vector<glm::vec3> positions;
    /// Unit length.
    std::vector<glm::vec3> normals;
    /// u runs from 0 to 1 across the section, and v is distance / uv_length.
    std::vector<glm::vec2> uvs;
    std::vector<std::uint32_t> indices;
};

/// A flat strip that faces up: rows of two vertices, left then right. Corners are mitred.
Result<Mesh> ribbon(const Path& path, const MeshOptions& options = {});

/// A cross-section, with x to the right and y up. x is scaled so that -0.5 and 0.5 land on the
/// edges of the width; the default width of 1 leaves it as it is.
struct Profile {
    /// Two or more. Going from left to right makes a face that looks up, so go clockwise round a
    /// solid. Shading is smooth; give a point twice for a sharp edge.
    std::vector<glm::dvec2> points;
    /// Joins the last point to the first.
    bool closed = false;
    /// Covers the two ends, if the profile is closed and the path is open.
    bool caps = true;
};

/// The profile swept along the path. Corners are mitred.
Result<Mesh> extrude(const Path& path, const Profile& profile, const MeshOptions& options = {});

/// Give `spacing` or `count`.
struct PlacementOptions {
    /// Distance from one to the next, > 0.
    std::optional<double> spacing;
    /// This many, >= 1: from `start` to an open path's end, or evenly round a closed one.
    std::optional<std::size_t> count;
    /// The distance of the first, in [0, length].
    double start = 0.0;
    Frames frames;
};

struct Placement {
    double distance = 0.0;
    glm::dvec3 position{0.0};
    glm::dquat orientation{1.0, 0.0, 0.0, 0.0};
};

/// Evenly spaced transforms, for posts, sleepers and lamps. For a row to one side, pass a Lane's
/// path, so that they are evenly spaced there.
Result<std::vector<Placement>> place_along(const Path& path, const PlacementOptions& options);

}  // namespace engine_paths
