// What every exporter is given, and what several of them need to work out.
#pragma once

#include <optional>
#include <ostream>
#include <span>
#include <string_view>

#include "engine_paths/io/write.hpp"
#include "engine_paths/mesh.hpp"
#include "io/text.hpp"

namespace engine_paths::io::detail {

struct Job {
    const Document& document;
    const DocumentPath& path;
    const Motion& motion;
    const ExportOptions& options;
    ExportFormat format;
    std::ostream& out;
    Warnings& warnings;
    /// As Written::summary.
    std::string& summary;
};

// One for each format. A failure of the stream is the caller's to notice.
std::optional<Error> write_csv(const Job& job);
std::optional<Error> write_tum(const Job& job);
std::optional<Error> write_svg(const Job& job);
std::optional<Error> write_godot(const Job& job);
std::optional<Error> write_geojson(const Job& job);
std::optional<Error> write_gpx(const Job& job);
std::optional<Error> write_mission(const Job& job);
// These hold any number of paths. The jobs share their stream, and differ in path and rider.
std::optional<Error> write_obj(std::span<const Job> jobs);
std::optional<Error> write_gltf(std::span<const Job> jobs);

/// The first channel with one of these keys, which have spaces between them. See split_heading.
std::optional<std::size_t> find_channel(const Motion& motion, std::string_view keys);

/// The width given in the options, or else one to suit the path's size.
double plain_width(const Job& job);
/// Whether it has a field of view, a target or keyed orientations.
bool is_camera_path(const DocumentPath& path, const Motion& motion);
/// Whether a scene shows a road here: always if there is a width, and else only for what drives.
bool has_road(const Job& job);
/// The road, in the document's axes.
Result<Mesh> road_mesh(const Job& job);

/// What to subtract from positions so that floats can hold them: zero, unless the path is far
/// from the origin for its size.
glm::dvec3 float_origin(const Path& path);

}  // namespace engine_paths::io::detail
