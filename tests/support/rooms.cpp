#include "support/rooms.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <queue>
#include <utility>

#include "support/path_audit.hpp"

namespace testing {
namespace {

double gap_to_leg(const glm::dvec3& point, const glm::dvec3& a, const glm::dvec3& b) {
    const double length2 = glm::dot(b - a, b - a);
    const double t = length2 > 0.0 ? glm::dot(point - a, b - a) / length2 : 0.0;
    return glm::length(point - a - std::clamp(t, 0.0, 1.0) * (b - a));
}

double angle_swept(std::span<const glm::dvec3> points, const glm::dvec3& post) {
    double angle = 0.0;
    for (std::size_t i = 1; i < points.size(); ++i) {
        const glm::dvec3 a = points[i - 1] - post;
        const glm::dvec3 b = points[i] - post;
        angle += std::atan2(a.x * b.y - a.y * b.x, a.x * b.x + a.y * b.y);
    }
    return angle;
}

}  // namespace

double gap_to_boxes(std::span<const Box> boxes, const glm::dvec3& point) {
    double least = INFINITY;
    for (const Box& box : boxes) {
        const glm::dvec3 outside = point - glm::clamp(point, box.low, box.high);
        least = std::min(least, glm::dot(outside, outside));
    }
    return std::sqrt(least);
}

engine_paths::Obstacles box_obstacles(std::vector<Box> boxes) {
    return [boxes = std::move(boxes)](const glm::dvec3& p) { return gap_to_boxes(boxes, p); };
}

void CellMap::fill(int column, int row, int width, int height) {
    for (int r = std::max(row, 0); r < std::min(row + height, rows); ++r) {
        for (int c = std::max(column, 0); c < std::min(column + width, columns); ++c) {
            solid[r * columns + c] = 1;
        }
    }
}

engine_paths::OccupancyGrid CellMap::grid() const {
    return *engine_paths::make_occupancy_grid(
        solid, {static_cast<std::size_t>(columns), static_cast<std::size_t>(rows), cell_size});
}

double CellMap::gap(const glm::dvec3& point, double reach) const {
    const double x = point.x / cell_size;
    const double y = point.y / cell_size;
    const double cells = reach / cell_size;
    double least = std::max(std::min({cells, x, y, columns - x, rows - y}), 0.0);
    if (least == 0.0) return 0.0;
    for (int r = std::max(static_cast<int>(y - cells), 0); r < rows && r <= y + cells; ++r) {
        for (int c = std::max(static_cast<int>(x - cells), 0); c < columns && c <= x + cells; ++c) {
            if (solid[r * columns + c] == 0) continue;
            least = std::min(least, std::hypot(std::max({c - x, x - c - 1.0, 0.0}),
                                               std::max({r - y, y - r - 1.0, 0.0})));
        }
    }
    return least * cell_size;
}

glm::dvec3 CellMap::centre(int cell) const {
    const int row = cell / columns;
    return cell_size * glm::dvec3(cell % columns + 0.5, row + 0.5, 0.0);
}

CellMap warehouse(int cells_a_side, Random& random) {
    CellMap map{cells_a_side, cells_a_side, 0.05, {}};
    map.solid.resize(static_cast<std::size_t>(cells_a_side) * cells_a_side);
    // Racks of 8 by 1.2 m, with aisles of 2.3 m and cross aisles of 3 m.
    for (int row = 50; row + 50 < cells_a_side; row += 70) {
        for (int column = 60; column + 60 < cells_a_side; column += 220) {
            map.fill(column, row, std::min(160, cells_a_side - 60 - column), 24);
        }
    }
    for (int pallet = 0; pallet < cells_a_side * cells_a_side / 8000; ++pallet) {
        const auto column = static_cast<int>(random.uniform(0.0, cells_a_side));
        const auto row = static_cast<int>(random.uniform(0.0, cells_a_side));
        map.fill(column, row, 24, 16);
    }
    return map;
}

GridPlanner::GridPlanner(const CellMap& map, double least_gap)
    : map_(map),
      open_(map.solid.size()),
      visit_(map.solid.size()),
      cost_(map.solid.size()),
      parent_(map.solid.size()) {
    const engine_paths::OccupancyGrid grid = map.grid();
    for (int cell = 0; cell < map.columns * map.rows; ++cell) {
        // Never a cell of the border, so the search needs no test for it.
        open_[cell] = grid(map.centre(cell)) >= std::max(least_gap, map.cell_size) ? 1 : 0;
    }
}

Waypoints GridPlanner::route(int from, int to) {
    constexpr float diagonal = 1.41421356F;
    const int width = map_.columns;
    const auto estimate = [&](int cell) {
        const auto across = static_cast<float>(std::abs(cell % width - to % width));
        const auto up = static_cast<float>(std::abs(cell / width - to / width));
        return std::max(across, up) + (diagonal - 1.0F) * std::min(across, up);
    };
    const std::uint32_t reached = visits_ += 2;
    const std::uint32_t closed = reached + 1;
    using Entry = std::pair<float, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> heap;
    heap.emplace(estimate(from), from);
    visit_[from] = reached;
    cost_[from] = 0.0F;
    const int steps[8] = {1, -1, width, -width, width + 1, width - 1, 1 - width, -1 - width};
    while (!heap.empty() && heap.top().second != to) {
        const int cell = heap.top().second;
        heap.pop();
        if (std::exchange(visit_[cell], closed) == closed) continue;
        for (int i = 0; i < 8; ++i) {
            const int next = cell + steps[i];
            const float cost = cost_[cell] + (i < 4 ? 1.0F : diagonal);
            if (open_[next] == 0 || visit_[next] == closed) continue;
            if (visit_[next] == reached && cost_[next] <= cost) continue;
            visit_[next] = reached;
            cost_[next] = cost;
            parent_[next] = cell;
            heap.emplace(cost + estimate(next), next);
        }
    }
    if (heap.empty()) return {};
    Waypoints route{{map_.centre(to)}};
    for (int cell = to; cell != from;) route.push_back({map_.centre(cell = parent_[cell])});
    std::reverse(route.begin(), route.end());
    return route;
}

std::vector<glm::dvec3> dense_points(const engine_paths::Path& path, double step) {
    const auto count = static_cast<int>(path.length() / step) + 1;
    std::vector<glm::dvec3> points;
    for (int i = 0; i <= count; ++i)
        points.push_back(path.sample(path.length() * i / count).position);
    return points;
}

std::string audit_gap(const engine_paths::Path& path, const engine_paths::Obstacles& gap,
                      double clearance) {
    for (const glm::dvec3& point : dense_points(path, clearance / 50.0)) {
        if (!(gap(point) >= clearance * (1.0 - 1e-8))) {
            return "a gap of " + std::to_string(gap(point)) + ", under the clearance";
        }
    }
    return {};
}

std::string audit_within(const engine_paths::Path& path, const Waypoints& route, double within) {
    const std::size_t legs = route.size() - (path.closed() ? 0 : 1);
    std::size_t leg = 0;
    for (const glm::dvec3& point :
         dense_points(path, std::max(within / 50.0, path.length() / 2e4))) {
        const auto is_near = [&](std::size_t i) {
            return gap_to_leg(point, route[i].position, route[(i + 1) % route.size()].position) <=
                   within * (1.0 + 1e-8);
        };
        for (std::size_t tried = 0; !is_near(leg); leg = (leg + 1) % legs) {
            if (++tried == legs) return "further from the route than it may be";
        }
    }
    return {};
}

std::string audit_sides(const engine_paths::Path& path, const Waypoints& route,
                        std::span<const glm::dvec3> posts) {
    const std::vector<glm::dvec3> fitted = dense_points(path, path.length() / 2000.0);
    std::vector<glm::dvec3> planned;
    for (const auto& waypoint : route) planned.push_back(waypoint.position);
    if (path.closed()) planned.push_back(planned.front());
    for (const glm::dvec3& post : posts) {
        if (!(std::abs(angle_swept(fitted, post) - angle_swept(planned, post)) < 1.0)) {
            return "on the wrong side of an obstacle";
        }
    }
    return {};
}

double least_road_margin(const engine_paths::Path& path, const Waypoints& centre,
                         std::span<const engine_paths::Width> widths) {
    const engine_paths::Path line =
        engine_paths::fit_clothoid(centre, {.closed = path.closed()})->path;
    const auto stations = line.stations();
    struct Section {
        glm::dvec3 middle, left, right;
        double width;
    };
    std::vector<Section> sections;
    for (std::size_t i = 0; i < centre.size() - (path.closed() ? 0 : 1); ++i) {
        const std::size_t j = (i + 1) % centre.size();
        const double length = (j == 0 ? line.length() : stations[j]) - stations[i];
        const int parts = 1 + static_cast<int>(60.0 * length / (widths[i].left + widths[i].right));
        for (int part = 0; part <= parts; ++part) {
            const double t = static_cast<double>(part) / parts;
            const engine_paths::Sample at = line.sample(stations[i] + t * length);
            const glm::dvec3 middle(at.position.x, at.position.y, 0.0);
            const glm::dvec3 side = glm::normalize(glm::dvec3(-at.tangent.y, at.tangent.x, 0.0));
            const double left = std::lerp(widths[i].left, widths[j].left, t);
            const double right = std::lerp(widths[i].right, widths[j].right, t);
            sections.push_back({middle, middle + left * side, middle - right * side, left + right});
        }
    }
    const auto count = static_cast<int>(sections.size());
    const auto at = [&](int i) -> const Section& {
        return sections[path.closed() ? (i % count + count) % count : std::clamp(i, 0, count - 1)];
    };
    double least = INFINITY;
    int near = 0;
    for (glm::dvec3 point : dense_points(path, sections[0].width / 40.0)) {
        point.z = 0.0;
        int nearest = near;
        double gap = INFINITY;
        for (int i = near - 90; i <= near + 90; ++i) {
            if (glm::length(at(i).middle - point) < glm::length(at(nearest).middle - point)) {
                nearest = i;
            }
            gap = std::min({gap, gap_to_leg(point, at(i).left, at(i + 1).left),
                            gap_to_leg(point, at(i).right, at(i + 1).right)});
        }
        near = nearest;
        const glm::dvec3 across = at(near).left - at(near).right;
        const double share = glm::dot(point - at(near).right, across) / glm::dot(across, across);
        const bool off_road = !(share > -0.01 && share < 1.01);
        least = std::min(least, off_road ? -gap : gap);
    }
    return least;
}

std::string audit_relaxed(const engine_paths::Path& path, const Waypoints& route,
                          double max_curvature) {
    std::string fault = audit_smooth(path);
    if (std::isfinite(max_curvature)) fault += audit_curvature_limit(path, max_curvature);
    const auto stations = path.stations();
    if (stations.size() != route.size() || stations.front() != 0.0 ||
        !std::is_sorted(stations.begin(), stations.end()) || !(stations.back() <= path.length())) {
        return fault + "stations out of order";
    }
    for (std::size_t i = 0; i < route.size(); ++i) {
        const engine_paths::Waypoint& waypoint = route[i];
        const engine_paths::Sample at = path.sample(stations[i]);
        const bool is_end = !path.closed() && (i == 0 || i + 1 == route.size());
        const double rounding = 1e-9 * path.length() + 1e-14 * glm::length(waypoint.position);
        if ((is_end || waypoint.pinned || waypoint.corner || waypoint.direction) &&
            !(glm::length(at.position - waypoint.position) <= rounding)) {
            return fault + "misses waypoint " + std::to_string(i);
        }
        if (waypoint.direction &&
            !(glm::length(at.tangent - glm::normalize(*waypoint.direction)) < 1e-7)) {
            return fault + "misses the direction at waypoint " + std::to_string(i);
        }
    }
    return fault;
}

}  // namespace testing
