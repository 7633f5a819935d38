#include "model/map_blocks.hpp"

#include <map>

namespace editor {

std::vector<MapBlock> map_blocks(const engine_paths::OccupancyGrid& grid) {
    const engine_paths::GridLayout& layout = grid.layout();
    std::vector<MapBlock> blocks;
    // The block that each run of the last row belongs to.
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> growing;
    for (std::size_t row = 0; row < layout.rows; ++row) {
        decltype(growing) grown;
        for (std::size_t end = 0; end < layout.columns; ++end) {
            const std::size_t start = end;
            while (end < layout.columns && grid.solid(end, row)) ++end;
            if (end == start) continue;
            const auto below = growing.find({start, end});
            const std::size_t index = below != growing.end() ? below->second : blocks.size();
            if (index == blocks.size()) {
                const glm::dvec3 foot =
                    0.5 * static_cast<double>(start + end) * layout.column_axis +
                    static_cast<double>(row) * layout.row_axis;
                blocks.push_back({layout.origin + layout.cell_size * foot,
                                  {layout.cell_size * static_cast<double>(end - start), 0.0}});
            }
            blocks[index].centre += 0.5 * layout.cell_size * layout.row_axis;
            blocks[index].size.y += layout.cell_size;
            grown[{start, end}] = index;
        }
        growing = std::move(grown);
    }
    return blocks;
}

}  // namespace editor
