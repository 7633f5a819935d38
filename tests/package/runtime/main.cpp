// A game that only loads and reads a Track: tests/compatibility/version2.track.
#include <cmath>
#include <engine_paths/engine_paths.hpp>
#include <fstream>
#include <iterator>

namespace ep = engine_paths;

int main(int argc, char** argv) {
    if (argc != 2) return 2;
    std::ifstream file(argv[1], std::ios::binary);
    const std::vector<char> bytes{std::istreambuf_iterator<char>(file), {}};
    const auto track = ep::load_track(std::as_bytes(std::span(bytes)));
    if (!track) return 1;

    double distance[] = {track->stations()[1]};
    const float speed[] = {2.0F};
    glm::vec3 position[1];
    track->advance(distance, speed, 0.5);
    track->at_distances(distance, {.positions = position, .origin = glm::dvec3(0.0)});
    const bool right = std::abs(track->closest(position[0]).distance - distance[0]) < 1e-2 &&
                       track->closest_from(track->at_time(1.5).position, 0.0).gap < 1e-2 &&
                       track->waypoints_passed(0.0, 1.5, {}) == 1;
    return right ? 0 : 1;
}
