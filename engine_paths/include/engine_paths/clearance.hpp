// Obstacles, and a proof of how far a Path stays from them. See docs/clearance.md.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <glm/ext/vector_double3.hpp>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "engine_paths/path.hpp"
#include "engine_paths/result.hpp"

namespace engine_paths {

namespace detail {
struct GridData;
}

/// The distance from a point to the nearest obstacle: 0 or less inside one, and infinite if there
/// is none. Every proof rests on one promise, that no obstacle is nearer than the answer, so a
/// search that gives up at some radius may return that radius. It must not throw.
using Obstacles = std::function<double(const glm::dvec3& point)>;

struct ClearanceOptions {
    /// Stretches nearer than this to an obstacle are listed; >= 0.
    double clearance = 0.0;
    /// How far a gap may be overstated, > 0. Unset: 1 / 10,000 of that gap or of `clearance`, and
    /// at least 1e-7 of the length while that is under 1 / 1,000 of `clearance`.
    std::optional<double> tolerance;
};

/// Distances along the path between which it is too near an obstacle.
struct TightStretch {
    double from = 0.0;
    double to = 0.0;
    /// The least gap on the stretch, and the distance at which it is.
    double gap = 0.0;
    double distance = 0.0;
};

struct Clearance {
    /// The least gap found, >= 0, and the distance along the path at which it is.
    double gap = 0.0;
    double distance = 0.0;
    /// No point of the path is nearer than this to an obstacle. Within the tolerance of `gap`.
    double proven_gap = 0.0;
    /// In order. They hold every point that is short of the clearance by more than the tolerance.
    /// One that spans a loop's seam is given as two.
    std::vector<TightStretch> stretches;
};

/// Covers the whole path, not samples of it, so no obstacle is too thin to be found. The work
/// grows with the length over the gap; past 1e8 distances it stops with ErrorCode::too_large.
Result<Clearance> check_clearance(const Path& path, const Obstacles& obstacles,
                                  const ClearanceOptions& options = {});

/// The most cells in an OccupancyGrid, which takes 4 bytes for each.
inline constexpr std::size_t max_grid_cells = std::size_t{1} << 28;

struct GridLayout {
    std::size_t columns = 0;
    std::size_t rows = 0;
    /// The side of a cell, > 0.
    double cell_size = 1.0;
    /// The outer corner of the first cell.
    glm::dvec3 origin{0.0};
    /// The directions in which the column and the row increase: at right angles, and of any length
    /// but zero.
    glm::dvec3 column_axis{1.0, 0.0, 0.0};
    glm::dvec3 row_axis{0.0, 1.0, 0.0};
    /// Whether all that lies beyond the grid's edges is an obstacle.
    bool solid_outside = true;
};

/// A map in which each solid cell is a square of any height. It can be passed as Obstacles.
/// Immutable: copies share their data, and any number of threads may query one at once.
class OccupancyGrid {
public:
    // Moving copies, so that no OccupancyGrid is ever empty.
    OccupancyGrid(const OccupancyGrid&) = default;
    OccupancyGrid& operator=(const OccupancyGrid&) = default;
    ~OccupancyGrid() = default;

    /// As it was given, with axes of unit length.
    const GridLayout& layout() const;
    /// Beyond the edges, `solid_outside`.
    bool solid(std::size_t column, std::size_t row) const;

    /// The exact distance to the nearest solid square: 0 inside one, or for a point that is not
    /// finite. It takes time in proportion to the answer in cells, and never allocates.
    double operator()(const glm::dvec3& point) const;

private:
    friend Result<OccupancyGrid> make_occupancy_grid(std::span<const std::uint8_t> cells,
                                                     const GridLayout& layout);
    explicit OccupancyGrid(std::shared_ptr<const detail::GridData> data) : data_(std::move(data)) {}

    std::shared_ptr<const detail::GridData> data_;
};

/// `cells` holds one row after another; any value but 0 is solid. At most 32,767 columns.
Result<OccupancyGrid> make_occupancy_grid(std::span<const std::uint8_t> cells,
                                          const GridLayout& layout);

}  // namespace engine_paths
