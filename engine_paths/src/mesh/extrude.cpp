// Turns rows and an outline into vertices and triangles.
#include <glm/common.hpp>

#include "engine_paths/assert.hpp"
#include "mesh/outline.hpp"
#include "mesh/tolerance.hpp"
#include "path/errors.hpp"

namespace engine_paths {
namespace detail {
namespace {

dvec3 middle_of(const std::vector<Row>& rows) {
    ENGINE_PATHS_ASSERT(rows.size() >= 2, "a mesh has a row at each end");
    dvec3 low = rows[0].position;
    dvec3 high = low;
    for (const Row& row : rows) {
        low = glm::min(low, row.position);
        high = glm::max(high, row.position);
    }
    return 0.5 * (low + high);
}

void add_vertex(Mesh& mesh, const Row& row, const dvec2& point, const dvec3& normal,
                const dvec2& uv) {
    mesh.positions.emplace_back(row.position - mesh.origin + row.offset(point));
    mesh.normals.emplace_back(normal);
    mesh.uvs.emplace_back(uv);
}

std::uint32_t vertex_count(const Mesh& mesh) {
    return static_cast<std::uint32_t>(mesh.positions.size());
}

/// The outline's normals for a row of this width.
void stretch_normals(const Outline& outline, double width, std::vector<dvec2>& normals) {
    normals.clear();
    for (const OutlineVertex& vertex : outline.vertices) {
        // Stretching a shape sideways tips its normals upright.
        normals.push_back(
            glm::normalize(dvec2(vertex.normal.x, vertex.normal.y * std::max(width, 1e-30))));
    }
}

void add_row_vertices(Mesh& mesh, std::span<const Row> rows, const Outline& outline,
                      double uv_length) {
    const std::size_t count = rows.size() * outline.vertices.size();
    mesh.positions.resize(count);
    mesh.normals.resize(count);
    mesh.uvs.resize(count);
    std::vector<dvec2> normals;
    std::size_t next = 0;
    for (std::size_t r = 0; r < rows.size(); ++r) {
        const Row& row = rows[r];
        if (r == 0 || row.width != rows[r - 1].width) stretch_normals(outline, row.width, normals);
        const double v = row.distance / uv_length;
        for (std::size_t i = 0; i < normals.size(); ++i, ++next) {
            const OutlineVertex& vertex = outline.vertices[i];
            mesh.positions[next] = row.position - mesh.origin + row.offset(vertex.point);
            mesh.normals[next] = row.axes.offset(normals[i]);
            mesh.uvs[next] = dvec2(vertex.u, v);
        }
    }
}

void join_rows(Mesh& mesh, std::span<const Row> rows, const Outline& outline) {
    const auto row_size = static_cast<std::uint32_t>(outline.vertices.size());
    mesh.indices.resize(6 * rows.size() * outline.edges.size());
    auto next = mesh.indices.begin();
    for (std::uint32_t r = 1; r < rows.size(); ++r) {
        if (!rows[r].joined_to_last) continue;
        for (const std::uint32_t edge : outline.edges) {
            const std::uint32_t ahead = r * row_size + edge;
            const std::uint32_t behind = ahead - row_size;
            for (const std::uint32_t index :
                 {behind, behind + 1, ahead + 1, behind, ahead + 1, ahead})
                *next++ = index;
        }
    }
    mesh.indices.erase(next, mesh.indices.end());
}

/// `way` is 1 for the cap that faces forwards and -1 for the other.
void add_cap(Mesh& mesh, const Row& row, const Outline& outline,
             std::vector<std::uint32_t> triangles, double way) {
    if (triangles.empty()) return;
    const std::uint32_t first = vertex_count(mesh);
    const auto corner = [&](std::size_t i) {
        return row.offset(outline.vertices[outline.edges[triangles[i]]].point);
    };
    const bool tunnel =
        glm::dot(glm::cross(corner(1) - corner(0), corner(2) - corner(0)), row.tangent) < 0.0;
    const dvec2 size = glm::max(outline.box.high - outline.box.low, dvec2(1e-300));
    for (const std::uint32_t edge : outline.edges) {
        const dvec2& point = outline.vertices[edge].point;
        add_vertex(mesh, row, point, (tunnel ? -way : way) * row.tangent,
                   (point - outline.box.low) / size);
    }
    if (way < 0.0) std::reverse(triangles.begin(), triangles.end());
    for (const std::uint32_t index : triangles) mesh.indices.push_back(first + index);
}

}  // namespace
}  // namespace detail

Result<Mesh> extrude(const Path& path, const Profile& profile, const MeshOptions& options) {
    if (auto error = detail::check_positive("uv_length", options.uv_length)) return *error;
    const Result<detail::Outline> outline = detail::make_outline(profile);
    if (!outline) return outline.error();
    // Room is kept for two caps and a seam.
    const std::size_t row_size = outline->vertices.size();
    const auto rows =
        detail::plan_rows(path, outline->box, options, max_output_count / row_size - 3);
    if (!rows) return rows.error();

    Mesh mesh;
    mesh.origin = detail::middle_of(*rows);
    const std::size_t most_vertices = (rows->size() + 2) * row_size;
    mesh.positions.reserve(most_vertices);
    mesh.normals.reserve(most_vertices);
    mesh.uvs.reserve(most_vertices);
    detail::add_row_vertices(mesh, *rows, *outline, options.uv_length);
    detail::join_rows(mesh, *rows, *outline);
    if (profile.closed && profile.caps && !path.closed()) {
        const std::vector<std::uint32_t> triangles = detail::fill_outline(*outline);
        detail::add_cap(mesh, rows->front(), *outline, triangles, -1.0);
        detail::add_cap(mesh, rows->back(), *outline, triangles, 1.0);
    }
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
        if (!detail::is_finite(mesh.positions[i]) || !std::isfinite(mesh.uvs[i].y)) {
            return detail::make_error(ErrorCode::too_large,
                                      "the mesh does not fit in floats; use a smaller profile, or "
                                      "a larger uv_length");
        }
    }
    [[maybe_unused]] const auto is_vertex = [&](std::uint32_t i) {
        return i < mesh.positions.size();
    };
    ENGINE_PATHS_ASSERT(std::all_of(mesh.indices.begin(), mesh.indices.end(), is_vertex),
                        "triangles name vertices that exist");
    return mesh;
}

Result<Mesh> ribbon(const Path& path, const MeshOptions& options) {
    return extrude(path, {.points = {{-0.5, 0.0}, {0.5, 0.0}}}, options);
}

}  // namespace engine_paths
