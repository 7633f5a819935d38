// Obstacles and routes for the relaxed curve, and checks of its room that share no code with it.
// Each audit returns the first fault that it finds, or an empty string.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "engine_paths/relaxed.hpp"
#include "support/shapes.hpp"

namespace testing {

struct Box {
    glm::dvec3 low;
    glm::dvec3 high;
};

/// Exact, and 0 inside a box.
double gap_to_boxes(std::span<const Box> boxes, const glm::dvec3& point);
engine_paths::Obstacles box_obstacles(std::vector<Box> boxes);

/// An occupancy map with its corner at the origin, before it is made an OccupancyGrid.
struct CellMap {
    int columns = 0;
    int rows = 0;
    double cell_size = 1.0;
    std::vector<std::uint8_t> solid;

    void fill(int column, int row, int width, int height);
    engine_paths::OccupancyGrid grid() const;
    /// By trying every solid cell within `reach`, and the edges; at most `reach`.
    double gap(const glm::dvec3& point, double reach) const;
    glm::dvec3 centre(int cell) const;
};

/// 5 cm cells: blocks of racks with aisles between them, and pallets left about.
CellMap warehouse(int cells_a_side, Random& random);

/// 8-connected A* with a binary heap, through cells whose centres have a given gap.
class GridPlanner {
public:
    GridPlanner(const CellMap& map, double least_gap);

    bool is_open(int cell) const { return open_[cell] != 0; }
    /// The centre of every cell on the way, or nothing.
    Waypoints route(int from, int to);

private:
    const CellMap& map_;
    std::vector<std::uint8_t> open_;
    /// The search in which each cell was last reached, so that none need be cleared.
    std::vector<std::uint32_t> visit_;
    std::uint32_t visits_ = 0;
    std::vector<float> cost_;
    std::vector<int> parent_;
};

/// Points no more than `step` apart, ends included.
std::vector<glm::dvec3> dense_points(const engine_paths::Path& path, double step);

std::string audit_gap(const engine_paths::Path& path, const engine_paths::Obstacles& gap,
                      double clearance);
std::string audit_within(const engine_paths::Path& path, const Waypoints& route, double within);
/// Seen from above, the path goes round none of the posts that the route does not.
std::string audit_sides(const engine_paths::Path& path, const Waypoints& route,
                        std::span<const glm::dvec3> posts);
/// The least distance, seen from above, from the edges that lie beside each point's own part of the
/// road. Negative if the path leaves the road. Widths go straight from waypoint to waypoint.
double least_road_margin(const engine_paths::Path& path, const Waypoints& centre,
                         std::span<const engine_paths::Width> widths);

/// The path is smooth, keeps its limit, and meets its ends, pins, corners and directions; and its
/// stations are in order.
std::string audit_relaxed(const engine_paths::Path& path, const Waypoints& route,
                          double max_curvature);

}  // namespace testing
