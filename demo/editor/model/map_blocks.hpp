// An occupancy map as rectangles, few enough to draw.
#pragma once

#include <glm/ext/vector_double2.hpp>
#include <vector>

#include "engine_paths/clearance.hpp"

namespace editor {

struct MapBlock {
    /// On the map's floor.
    glm::dvec3 centre;
    /// Along its column axis and its row axis.
    glm::dvec2 size;
};

/// They cover the solid cells exactly: each is a run along a row, with the like runs above it.
std::vector<MapBlock> map_blocks(const engine_paths::OccupancyGrid& grid);

}  // namespace editor
