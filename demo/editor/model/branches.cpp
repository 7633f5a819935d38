#include "model/branches.hpp"

#include <algorithm>
#include <cmath>

namespace editor {
namespace {

bool is_branch_of(const DocumentPath& branch, const DocumentPath& trunk) {
    return branch.starts_on == trunk.name || branch.ends_on == trunk.name;
}

/// The path, then its branches and theirs, each once.
std::vector<std::size_t> with_branches(const Document& document, std::size_t trunk) {
    std::vector<std::size_t> found{trunk};
    for (std::size_t next = 0; next < found.size(); ++next) {
        for (std::size_t i = 0; i < document.paths.size(); ++i) {
            if (is_branch_of(document.paths[i], document.paths[found[next]]) &&
                std::ranges::count(found, i) == 0)
                found.push_back(i);
        }
    }
    return found;
}

/// Calls `visit(trunk's name, position)` for each end that is attached.
template <class Visit>
void for_attached_ends(DocumentPath& branch, const Visit& visit) {
    if (branch.waypoints.empty()) return;
    if (branch.starts_on) visit(*branch.starts_on, branch.waypoints.front().position);
    if (branch.ends_on) visit(*branch.ends_on, branch.waypoints.back().position);
}

/// The place on `now` that answers to one on the same path before an edit.
glm::dvec3 carried_place(const glm::dvec3& place, const Preview& before, const ep::Path& now) {
    const auto old_stations = before.path().stations();
    const auto stations = now.stations();
    if (stations.size() != old_stations.size()) return ep::PathIndex(now).closest(place).position;
    const double distance = before.index.closest(place).distance;
    const auto next = static_cast<std::size_t>(std::max<std::ptrdiff_t>(
        1, std::ranges::upper_bound(old_stations, distance) - old_stations.begin()));
    const bool last = next == stations.size();
    const double span =
        (last ? before.path().length() : old_stations[next]) - old_stations[next - 1];
    const double share = span > 0.0 ? (distance - old_stations[next - 1]) / span : 0.0;
    return now.sample(std::lerp(stations[next - 1], last ? now.length() : stations[next], share))
        .position;
}

/// Rounding error is not a move: it would creep, and show in a saved file's differences.
void move_end(glm::dvec3& end, const glm::dvec3& place, const Preview& trunk) {
    if (glm::distance(end, place) > 1e-7 * trunk.extent) end = place;
}

}  // namespace

void keep_branches_attached(Document& document, std::size_t edited,
                            std::span<const Outcome> before) {
    for_attached_ends(document.paths[edited], [&](const std::string& name, glm::dvec3& end) {
        const auto trunk = find_path(document, name);
        if (const Preview* preview = trunk ? before[*trunk].preview.get() : nullptr)
            move_end(end, preview->index.closest(end).position, *preview);
    });
    for (const std::size_t index : with_branches(document, edited)) {
        const DocumentPath& trunk = document.paths[index];
        const Preview* old = before[index].preview.get();
        const auto leaves = [&](const DocumentPath& path) { return is_branch_of(path, trunk); };
        if (!old || std::ranges::none_of(document.paths, leaves)) continue;
        const auto built = ep::io::build_path(document, index);
        if (!built) continue;
        for (DocumentPath& branch : document.paths) {
            for_attached_ends(branch, [&](const std::string& name, glm::dvec3& end) {
                if (name == trunk.name)
                    move_end(end, carried_place(end, *old, built->fit.path), *old);
            });
        }
    }
}

std::vector<bool> roads_changed_by(const Document& document, std::size_t edited) {
    std::vector<bool> changed(document.paths.size());
    for (const std::size_t index : with_branches(document, edited)) {
        changed[index] = true;
        for (std::size_t i = 0; i < changed.size(); ++i) {
            if (is_branch_of(document.paths[index], document.paths[i])) changed[i] = true;
        }
    }
    return changed;
}

bool depends_on(const Document& document, std::size_t branch, std::size_t trunk) {
    return std::ranges::count(with_branches(document, trunk), branch) > 0;
}

}  // namespace editor
