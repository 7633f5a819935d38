// Wavefront OBJ of the road. The format names no up axis, so it keeps the document's.
#include <algorithm>

#include "io/numbers.hpp"
#include "io/write/job.hpp"

namespace engine_paths::io::detail {

std::optional<Error> write_obj(const Job& job) {
    const auto mesh = road_mesh(job);
    if (!mesh) return mesh.error();
    // A name ends at white space, and a backslash would join the next line to it.
    std::string name = printable(job.path.name);
    std::replace_if(
        name.begin(), name.end(), [](char c) { return c == ' ' || c == '\\' || c == '#'; }, '_');
    std::ostream& out = job.out;
    out << "# Up is " << (job.document.up == UpAxis::y ? "+Y" : "+Z") << ".\n";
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
        const std::string index = std::to_string(mesh->indices[i] + 1);
        out << (i % 3 == 0 ? "f " : "") + index + '/' + index + '/' + index +
                   (i % 3 == 2 ? '\n' : ' ');
    }
    return std::nullopt;
}

}  // namespace engine_paths::io::detail
