// The clearance check and the occupancy grid, against closed forms and brute force.
#include <algorithm>
#include <glm/gtc/quaternion.hpp>

#include "support/checks.hpp"
#include "support/rooms.hpp"

using namespace engine_paths;
using namespace testing;
using glm::dvec3;

namespace {

Path line_of(double length) {
    return require(fit_clothoid(points({{0, 0}, {length, 0}}))).path;
}

Obstacles post_at(const dvec3& place) {
    return [place](const dvec3& p) { return glm::length(p - place); };
}

}  // namespace

TEST_CASE("a wall 1 mm thick is found anywhere on a path of 10 km") {
    const Path path =
        require(fit_clothoid(points({{0, 0}, {3000, 400}, {7000, -300}, {10000, 0}}))).path;
    Random random(1);
    for (int i = 0; i < 50; ++i) {
        const double x = random.uniform(10.0, 9990.0);
        int queries = 0;
        const Obstacles wall = [&](const dvec3& p) {
            ++queries;
            return std::max(std::abs(p.x - x) - 0.0005, 0.0);
        };
        const double clearance = i % 2 == 0 ? 0.0 : 0.01;
        const Clearance found = require(check_clearance(path, wall, {.clearance = clearance}));
        CHECK_EQ(found.gap, 0.0);
        CHECK_NEAR(path.sample(found.distance).position.x, x, 0.0005);
        CHECK_EQ(found.stretches.size(), clearance > 0.0 ? 1 : 0);
        CHECK_LT(queries, 1000);
    }
}

TEST_CASE("a line past a post has the closed form's gap and stretch") {
    const Clearance found =
        require(check_clearance(line_of(100), post_at({37, 3, 0}), {.clearance = 5}));
    CHECK_NEAR(found.gap, 3.0, 1e-12);
    CHECK_NEAR(found.distance, 37.0, 1e-6);
    CHECK_LE(found.proven_gap, found.gap);
    CHECK_GE(found.proven_gap, 3.0 - 5e-4);
    REQUIRE_EQ(found.stretches.size(), 1);
    CHECK_NEAR(found.stretches[0].from, 33.0, 1e-4);
    CHECK_NEAR(found.stretches[0].to, 41.0, 1e-4);
    CHECK_LE(found.stretches[0].from, 33.0);
    CHECK_GE(found.stretches[0].to, 41.0);
    CHECK_NEAR(found.stretches[0].gap, 3.0, 1e-12);
}

TEST_CASE("a stretch across a loop's seam comes as two") {
    const Path circle =
        require(fit_clothoid(points({{1, 0}, {0, 1}, {-1, 0}, {0, -1}}), {.closed = true})).path;
    const Clearance found =
        require(check_clearance(circle, post_at({1.5, 0, 0}), {.clearance = 1}));
    REQUIRE_EQ(found.stretches.size(), 2);
    CHECK_EQ(found.stretches[0].from, 0.0);
    CHECK_NEAR(found.stretches[0].to, std::acos(0.75), 1e-5);
    CHECK_EQ(found.stretches[1].to, circle.length());
    CHECK_NEAR(found.gap, 0.5, 1e-9);
}

TEST_CASE("the check agrees with dense samples on random paths among small boxes") {
    for (int seed = 0; seed < 30; ++seed) {
        Random random(seed);
        const Waypoints walk =
            random_walk(random, {.points = 6, .max_turn = 100 * degree, .in_space = true});
        const Path path = require(seed % 2 == 0 ? fit_clothoid(walk) : fit_smooth(walk)).path;
        std::vector<Box> boxes;
        for (int i = 0; i < 5; ++i) {
            const dvec3 at = path.sample(random.uniform(0, path.length())).position +
                             random.direction() * random.uniform(0, 1);
            boxes.push_back({at, at + random.log_uniform(1e-4, 0.5)});
        }
        const Clearance found =
            require(check_clearance(path, box_obstacles(boxes), {.clearance = 0.4}));
        CHECK_NEAR(gap_to_boxes(boxes, path.sample(found.distance).position), found.gap, 1e-9);
        CHECK_LE(found.gap - found.proven_gap, 1e-4);
        int wrong = 0;
        for (int i = 0; i <= 3000; ++i) {
            const double s = path.length() * i / 3000;
            const double here = gap_to_boxes(boxes, path.sample(s).position);
            const auto stretch = std::ranges::find_if(
                found.stretches, [s](const TightStretch& t) { return t.from <= s && s <= t.to; });
            const bool listed = stretch != found.stretches.end();
            const bool right =
                listed ? here < 0.46 && here >= stretch->gap - 1e-4 : here >= 0.4 - 1e-4;
            wrong += right && here >= found.proven_gap - 1e-12 ? 0 : 1;
        }
        CHECK_EQ(wrong, 0);
    }
}

TEST_CASE("the check takes no obstacles, signed distances and a path that never leaves the floor") {
    const Path path = line_of(1000);
    CHECK(std::isinf(require(check_clearance(path, [](const dvec3&) { return INFINITY; })).gap));
    CHECK_EQ(require(check_clearance(path, [](const dvec3& p) { return p.x - 5.0; })).gap, 0.0);
    const Clearance floor = require(
        check_clearance(path, [](const dvec3& p) { return std::abs(p.z); }, {.clearance = 0.25}));
    REQUIRE_EQ(floor.stretches.size(), 1);
    CHECK_EQ(floor.stretches[0].to, path.length());
}

TEST_CASE("the check refuses bad options and NaN") {
    const Path path = line_of(1);
    CHECK_FALSE(check_clearance(path, {}));
    CHECK_FALSE(check_clearance(path, post_at({}), {.clearance = -1}));
    CHECK_FALSE(check_clearance(path, post_at({}), {.clearance = NAN}));
    CHECK_FALSE(check_clearance(path, post_at({}), {.tolerance = 0.0}));
    CHECK(contains(check_clearance(path, [](const dvec3&) { return NAN; }).error().message, "NaN"));
}

TEST_CASE("a grid's distance is exact, wherever the grid is placed") {
    for (int seed = 0; seed < 20; ++seed) {
        Random random(seed);
        GridLayout layout{.columns = 1 + seed % 13U,
                          .rows = 1 + seed * 7U % 17,
                          .cell_size = 0.3,
                          .origin = 50.0 * random.direction(),
                          .solid_outside = seed % 2 == 0};
        const glm::dquat turn = random.rotation();
        layout.column_axis = turn * dvec3(2, 0, 0);
        layout.row_axis = turn * dvec3(0, 3, 0);
        const dvec3 size = 0.3 * dvec3(layout.columns, layout.rows, 0);
        std::vector<std::uint8_t> cells;
        std::vector<Box> boxes;
        for (std::size_t row = 0; row < layout.rows; ++row) {
            for (std::size_t column = 0; column < layout.columns; ++column) {
                cells.push_back(random.uniform(0, 1) < 0.1 ? 200 : 0);
                const dvec3 low = 0.3 * dvec3(column, row, -1000);
                if (cells.back() != 0) boxes.push_back({low, low + dvec3(0.3, 0.3, 1000)});
            }
        }
        const OccupancyGrid grid = require(make_occupancy_grid(cells, layout));
        CHECK_EQ(grid.solid(0, 0), cells[0] != 0);
        for (int i = 0; i < 200; ++i) {
            const dvec3 p(random.uniform(-1, size.x + 1), random.uniform(-1, size.y + 1),
                          random.uniform(-5, 5));
            double exact = gap_to_boxes(boxes, p);
            if (layout.solid_outside) {
                exact = std::max(std::min({exact, p.x, p.y, size.x - p.x, size.y - p.y}), 0.0);
            }
            CHECK_NEAR(std::min(grid(layout.origin + turn * p), 1e9), std::min(exact, 1e9), 1e-12);
        }
        CHECK_EQ(grid({NAN, 0, 0}), 0.0);
    }
}

TEST_CASE("a grid refuses a layout that does not fit its cells") {
    const std::vector<std::uint8_t> cells(6);
    CHECK(make_occupancy_grid(cells, {3, 2}));
    CHECK_FALSE(make_occupancy_grid(cells, {3, 3}));
    CHECK_FALSE(make_occupancy_grid({}, {0, 0}));
    CHECK_FALSE(make_occupancy_grid(cells, {3, 2, 0.0}));
    CHECK_FALSE(make_occupancy_grid(cells, {.columns = 3, .rows = 2, .row_axis = {1, 1, 0}}));
    CHECK_EQ(make_occupancy_grid(cells, {30000, SIZE_MAX / 2}).error().code, ErrorCode::too_large);
}
