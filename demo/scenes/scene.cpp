#include "scenes/scene.hpp"

#include <array>

#include "scenes/builders.hpp"

namespace scenes {

std::span<const Entry> all() {
    static constexpr std::array entries{
        Entry{"circuit", "Circuit", circuit},
        Entry{"camera", "Camera rail", camera_rail},
        Entry{"uav", "UAV", uav_mission},
        Entry{"rendezvous", "Rendezvous", rendezvous},
        Entry{"smoothing", "Smoothing", noisy_loop},
        Entry{"curves", "Curves", curves},
        Entry{"crowd", "Crowd", crowd},
        Entry{"racing", "Racing line", racing_line},
        Entry{"warehouse", "Warehouse", warehouse},
        Entry{"steering", "Steering", steering},
        Entry{"coaster", "Coaster", coaster},
    };
    return entries;
}

const Entry* find(std::string_view name) {
    for (const Entry& entry : all()) {
        if (entry.name == name) return &entry;
    }
    return nullptr;
}

ep::io::DocumentPath path_through(std::string name, std::initializer_list<glm::dvec3> positions) {
    ep::io::DocumentPath path{.name = std::move(name)};
    for (const glm::dvec3& position : positions) path.waypoints.push_back({.position = position});
    return path;
}

void add_channel(ep::io::DocumentPath& path, std::string name,
                 std::initializer_list<double> values) {
    path.channels.push_back(std::move(name));
    std::size_t index = 0;
    for (const double value : values) path.waypoints.at(index++).channels.push_back(value);
}

double scatter(std::uint64_t index) {
    std::uint64_t bits = (index + 1) * 0x9e3779b97f4a7c15U;
    for (int round = 0; round < 2; ++round) bits = (bits ^ bits >> 31U) * 0xd6e8feb86659fd93U;
    return static_cast<double>(bits >> 11U) * 0x1p-53;
}

}  // namespace scenes
