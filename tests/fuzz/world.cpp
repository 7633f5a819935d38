// Mesh and map files. The bytes are the file, and how they start gives its name.
#include "engine_paths/world/world.hpp"

#include <array>
#include <cmath>

#include "fuzz/soundness.hpp"
#include "support/scratch.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const testing::Scratch scratch;
    const std::string bytes(data, data + size);
    constexpr std::array<std::array<const char*, 2>, 9> names{{{"ply", "a.ply"},
                                                               {"solid", "a.stl"},
                                                               {"{", "a.gltf"},
                                                               {"glTF", "a.glb"},
                                                               {";", "a.fbx"},
                                                               {"image", "a.yaml"},
                                                               {"P", "image"},
                                                               {"\x89", "image"},
                                                               {"", "a.obj"}}};
    std::string name;
    for (const auto& [start, file] : names) {
        if (name.empty() && bytes.starts_with(start)) name = file;
    }
    scratch.write("image", "P2 2 2 9 9 9 0 9");
    std::filesystem::path file = scratch.write(name, bytes);
    if (name == "image") {
        file = scratch.write("a.yaml",
                             "image: image\nresolution: 1\norigin: [0, 0, 0]\noccupied_thresh: "
                             "0.6\nfree_thresh: 0.2\n");
    }
    const auto world = engine_paths::world::load_world(file);
    if (!fuzz::succeeded(world)) return 0;
    const glm::dvec3 point(0.3, 0.4, 0.5);
    const double gap = world->distance(point);
    fuzz::expect(gap >= 0.0 && std::isfinite(gap), "a distance that is not finite");
    fuzz::expect(world->walls()(point) >= gap * (1.0 - 1e-9),
                 "a wall nearer than the nearest surface");
    const auto hit = world->cast_ray(point, {1.0, 0.5, -0.2});
    fuzz::expect(!hit || (hit->distance >= 0.0 && std::isfinite(hit->distance)), "a bad hit");
    return 0;
}
