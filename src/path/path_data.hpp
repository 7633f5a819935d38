// The inside of a Path, for the code that builds, queries and bakes it.
#pragma once

#include <cstdint>
#include <vector>

#include "engine_paths/path.hpp"
#include "path/piece.hpp"

namespace engine_paths::detail {

struct PathData {
    std::vector<Piece> pieces;
    /// The distance at which each piece starts, then the path's length. Never decreases.
    std::vector<double> starts;
    /// For equal cells of distance, the last piece that starts in an earlier cell.
    std::vector<std::uint32_t> cells;
    double cells_per_length = 0.0;
    std::vector<double> stations;
    std::vector<double> corners;
    bool closed = false;

    double length() const { return starts.back(); }
    double piece_length(std::size_t index) const { return starts[index + 1] - starts[index]; }

    /// Clamps or wraps any number into [0, length], as Path::sample does.
    double normalised(double distance) const;
    /// The piece that holds a distance in [0, length]; at a join, the later one.
    std::size_t piece_at(double distance) const;
};

struct PathAccess {
    static const PathData& data(const Path& path) { return *path.data_; }
    static Path make(std::shared_ptr<const PathData> data) { return Path(std::move(data)); }
};

}  // namespace engine_paths::detail
