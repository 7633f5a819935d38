// Grids, callbacks and the relaxed curve through the C API.
#include "c/handles.hpp"
#include "engine_paths/relaxed.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

/// A pillar of radius 1 at the context's x and y.
double distance_to_pillar(void* centre, const ep_vec3* point) {
    const auto* at = static_cast<const ep_vec3*>(centre);
    return std::hypot(point->x - at->x, point->y - at->y) - 1.0;
}

}  // namespace

TEST_CASE("C: a clearance check hears a grid and a callback at once") {
    // One solid cell, from (6, 2) to (8, 4).
    const std::uint8_t cells[] = {0, 0, 0, 0, 0, 1};
    const ep_grid_layout layout{.size = sizeof layout,
                                .free_outside = 1,
                                .columns = 3,
                                .rows = 2,
                                .cell_size = 2,
                                .origin = {2, 0, 0}};
    const auto grid = own(ep_grid_make(cells, 6, &layout, nullptr));
    CHECK_EQ(ep_grid_distance(grid.get(), {11, 8, 5}), 5.0);
    CHECK(ep_grid_make(cells, 5, &layout, nullptr) == nullptr);

    const ep_waypoint ends[] = {{.position = {0, 0, 0}}, {.position = {30, 0, 0}}};
    const auto line = own(ep_fit(ends, 2, sizeof ends[0], nullptr, nullptr));
    ep_vec3 pillar{20, -2.5, 0};
    const ep_obstacles both{grid.get(), distance_to_pillar, &pillar};
    const ep_clearance_options options{.size = sizeof options, .clearance = 2.5};
    ep_clearance least{};
    std::size_t count = 0;
    const auto tight =
        own(ep_path_check_clearance(line.get(), &both, &options, &least, &count, nullptr));
    REQUIRE_EQ(count, 2);
    CHECK_LE(std::abs(tight->from - 4.5), 0.01);
    CHECK_LE(std::abs(tight->gap - 2.0), 1e-3);
    CHECK_LE(std::abs(least.gap - 1.5), 1e-3);
    CHECK_LE(least.proven_gap, 1.5);
    const ep_obstacles nothing{};
    CHECK(ep_path_check_clearance(line.get(), &nothing, {}, &least, &count, nullptr) == nullptr);
}

TEST_CASE("C: each kind of room reaches the relaxed curve") {
    Circuit circuit;
    circuit.c[2].pinned = circuit.cpp[2].pinned = true;
    const auto same = [&](ep_fit_options given, const RelaxedOptions& options) {
        given.curve = EP_CURVE_RELAXED;
        CHECK_EQ(ep_path_length(own(circuit.fit(given)).get()),
                 require(fit_relaxed(circuit.cpp, options)).path.length());
    };
    same({.radius = 30, .within = 4}, {.radius = 30, .within = 4});
    const std::vector<ep_width> widths(5, {3, 5});
    same({.closed = true, .widths = widths.data(), .margin = 1},
         {.closed = true, .widths = std::vector<Width>(5, {3, 5}), .margin = 1});
    ep_vec3 pillar{39, -7, 0};
    same({.obstacles = {.distance = distance_to_pillar, .context = &pillar}, .clearance = 2},
         {.obstacles = [](const glm::dvec3& p) { return std::hypot(p.x - 39, p.y + 7) - 1.0; },
          .clearance = 2});

    ep_error error;
    const auto stop = [](void*, double) { return false; };
    CHECK(circuit.fit({.curve = EP_CURVE_RELAXED, .within = 4, .progress = stop}, &error) ==
          nullptr);
    CHECK_EQ(error.code, EP_CANCELLED);
}
