// Fits a square's corners, which gives a circle, and samples it exactly and from a Track.
#include <cmath>
#include <cstdio>
#include <engine_paths/engine_paths.hpp>
#include <numbers>

namespace ep = engine_paths;

int main() {
    const ep::Waypoint corners[] = {{{10, 0, 0}}, {{0, 10, 0}}, {{-10, 0, 0}}, {{0, -10, 0}}};
    const auto fit = ep::fit_clothoid(corners, {.closed = true});
    if (!fit) return 1;
    const auto track = ep::bake(fit->path);
    if (!track) return 1;

    const double distance[] = {5 * std::numbers::pi};
    glm::vec3 position[1];
    track->at_distances(distance, {.positions = position, .origin = glm::dvec3(0.0)});
    std::printf("C++: length %.6f, on the %s kernel\n", fit->path.length(), ep::track_kernel());
    const bool right = std::abs(fit->path.sample(distance[0]).position.y - 10) < 1e-9 &&
                       std::abs(position[0].y - 10) < 1e-3;
    return right ? 0 : 1;
}
