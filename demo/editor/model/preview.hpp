// All that the editor shows of one path, worked out once for each edit.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine_paths/closest.hpp"
#include "engine_paths/io/document.hpp"
#include "engine_paths/mesh.hpp"
#include "model/colour.hpp"

namespace editor {

namespace ep = engine_paths;
using ep::io::Document;
using ep::io::DocumentPath;

enum class Rider { car, drone, camera };

inline constexpr const char* width_channel = "width";
inline constexpr const char* fov_channel = "fov";
inline constexpr double default_road_width = 8.0;
/// Degrees.
inline constexpr double default_fov = 50.0;

std::optional<std::size_t> find_channel(std::span<const std::string> names, std::string_view name);
std::optional<std::size_t> find_path(const Document& document, std::string_view name);

/// What travels along a path follows from its channels and orientation, so a file keeps it.
Rider rider_of(const DocumentPath& path, const glm::dvec3& up);

struct LinePoint {
    glm::dvec3 position;
    double distance;
    double speed;
};

struct Preview {
    ep::Fit fit;
    ep::Motion motion;
    ep::PathIndex index;

    /// The diagonal of the path's bounds.
    double extent = 0.0;
    Rider rider = Rider::car;
    double rider_size = 1.0;
    std::vector<LinePoint> line;
    double lowest_speed = 0.0;
    double highest_speed = 0.0;
    /// Whether all of it is at one height.
    bool level = true;
    /// Cars only. Its v counts lengths of `road_width`, which is the mean.
    std::optional<ep::Mesh> road;
    double road_width = 0.0;
    /// Painted in the bends of a flat loop.
    bool racing_kerbs = false;
    std::vector<ep::Violation> violations;
    /// The least gap from the world, if one is loaded.
    std::optional<double> clearance;
    /// The fit's warnings, and whatever could not be shown.
    std::vector<std::string> notes;

    const ep::Path& path() const { return fit.path; }
    /// Vertical, in radians.
    double field_of_view(double time) const;
};

/// How a stretch that breaks a limit is marked.
Colour colour_of(const ep::Violation& violation);

ep::Result<Preview> make_preview(const Document& document, std::size_t index,
                                 const ep::io::BuildHints& hints);

}  // namespace editor
