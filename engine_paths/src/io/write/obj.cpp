// Wavefront OBJ of roads. The format names no up axis, so it keeps the document's.
#include <algorithm>

#include "io/numbers.hpp"
#include "io/write/job.hpp"

namespace engine_paths::io::detail {
namespace {

// `vertices` counts those of the whole file, which faces index.
std::optional<Error> write_road(const Job& job, std::size_t& vertices) {
    const auto mesh = road_mesh(job);
    if (!mesh) return mesh.error();
    // A name ends at white space, and a backslash would join the next line to it.
    std::string name = printable(job.path.name);
    std::replace_if(
        name.begin(), name.end(), [](char c) { return c == ' ' || c == '\\' || c == '#'; }, '_');
    std::ostream& out = job.out;
    out << "o " << (name.empty() ? "road" : name) << '\n';
    for (const glm::vec3& offset : mesh->positions) {
        const glm::dvec3 p = mesh->origin + glm::dvec3(offset);
        out << "v " + exact_text(p.x) + ' ' + exact_text(p.y) + ' ' + exact_text(p.z) + '\n';
    }
    for (const glm::vec2& uv : mesh->uvs) {
        out << "vt " + fixed_text(uv.x, 6) + ' ' + fixed_text(uv.y, 6) + '\n';
    }
    for (const glm::vec3& n : mesh->normals) {
        out << "vn " + fixed_text(n.x, 6) + ' ' + fixed_text(n.y, 6) + ' ' + fixed_text(n.z, 6) +
                   '\n';
    }
    for (std::size_t i = 0; i < mesh->indices.size(); ++i) {
        const std::string index = std::to_string(vertices + mesh->indices[i] + 1);
        out << (i % 3 == 0 ? "f " : "") + index + '/' + index + '/' + index +
                   (i % 3 == 2 ? '\n' : ' ');
    }
    vertices += mesh->positions.size();
    return std::nullopt;
}

}  // namespace

std::optional<Error> write_obj(std::span<const Job> jobs) {
    jobs[0].out << "# Up is " << (jobs[0].document.up == UpAxis::y ? "+Y" : "+Z") << ".\n";
    std::size_t vertices = 0;
    for (const Job& job : jobs) {
        // A path that is exported alone is wanted, whatever it is.
        if (jobs.size() > 1 && !has_road(job)) {
            job.warnings.push_back("left out " + in_quotes(job.path.name) + ", which has no road");
        } else if (auto fault = write_road(job, vertices)) {
            return fault;
        }
    }
    if (vertices > 0) return std::nullopt;
    return option_error("no path has a road, which is all that OBJ holds; give --width");
}

}  // namespace engine_paths::io::detail
