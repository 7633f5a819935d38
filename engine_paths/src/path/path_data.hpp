// The inside of a Path, for the code that builds, queries and bakes it.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

#include "engine_paths/assert.hpp"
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
    /// Unit length.
    dvec3 up{0.0, 0.0, 1.0};

    double length() const { return starts.back(); }
    double piece_length(std::size_t index) const { return starts[index + 1] - starts[index]; }

    /// Clamps or wraps any number into [0, length], as Path::sample does.
    double normalised(double distance) const {
        // As unsigned integers, negative numbers and NaN come after every length.
        if (std::bit_cast<std::uint64_t>(distance) < std::bit_cast<std::uint64_t>(length()))
            [[likely]]
            return distance;
        if (!closed) return distance > 0.0 ? length() : 0.0;
        const double rest = std::fmod(distance, length());
        return rest > 0.0 ? rest : rest < 0.0 ? rest + length() : 0.0;
    }

    std::size_t cell_at(double distance) const {
        return static_cast<std::size_t>(static_cast<std::int64_t>(distance * cells_per_length));
    }

    /// The piece that holds a distance in [0, length]; at a join, the later one.
    std::size_t piece_at(double distance) const {
        ENGINE_PATHS_ASSERT(distance >= 0.0 && distance <= length(),
                            "a distance is normalised before its piece is sought");
        const std::size_t cell = cell_at(distance);
        const std::size_t first = cells[cell];
        const std::size_t last = cells[cell + 1];
        // Usually a cell holds one start at most, and no branch depends on the distance.
        const bool is_in_next =
            magnitude_bits(distance) >= std::bit_cast<std::uint64_t>(starts[first + 1]);
        const std::size_t index = first + std::size_t{is_in_next};
        if (last - first <= 1 && index <= last) [[likely]]
            return index;
        const double* const begin = starts.data();
        return std::upper_bound(begin + first + 1, begin + last + 1, distance) - begin - 1;
    }
};

struct PathAccess {
    static const PathData& data(const Path& path) { return *path.data_; }
    static Path make(std::shared_ptr<const PathData> data) { return Path(std::move(data)); }
};

}  // namespace engine_paths::detail
