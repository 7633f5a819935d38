// Reads waypoints through the io component.
#include <cstdio>
#include <engine_paths/io/read.hpp>

int main() {
    const auto loaded = engine_paths::io::read_bytes("x,y\n0,0\n10,0\n10,10\n");
    if (!loaded) return 1;
    const std::size_t count = loaded->document.paths.at(0).waypoints.size();
    std::printf("io: %zu waypoints\n", count);
    return count == 3 ? 0 : 1;
}
