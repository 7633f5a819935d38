// Measures a distance through the world component.
#include <cstdio>
#include <engine_paths/world/world.hpp>

int main() {
    namespace world = engine_paths::world;
    const auto floor = world::make_world({{{0, 0, 0}, {9, 0, 0}, {0, 9, 0}}, {{0, 1, 2}}});
    if (!floor || world::load_world("absent.obj")) return 1;
    const double height = floor->distance({1, 1, 2});
    std::printf("world: %g above the floor\n", height);
    return height == 2.0 ? 0 : 1;
}
