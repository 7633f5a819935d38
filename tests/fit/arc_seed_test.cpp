// The rod repairs a poor first shape, so only a direct call can see that this one is right.
#include "fit/rod/seeds.hpp"
#include "support/checks.hpp"

using namespace engine_paths;
using namespace testing;

TEST_CASE("a seed of arcs and lines is as long as Dubins's path, and within its radius") {
    constexpr double half_turn = std::numbers::pi;
    struct Goal {
        double x, y, degrees, length;
    };
    // At unit radius: an S and a U of two quarter turns and a line, then turning round on the spot.
    const Goal goals[] = {
        {2, 5, 0, half_turn + 3}, {0, 5, 180, half_turn + 3}, {1e-9, 0, 180, 7 * half_turn / 3}};
    const detail::FitRequest request =
        require(detail::make_request(points({{0, 0}, {1, 0}, {0, 1}}), false, {}));
    for (const bool in_plane : {true, false}) {
        detail::FitRequest flat = request;
        if (in_plane) flat.find_plane();
        for (const Goal& goal : goals) {
            for (const double side : {1.0, -1.0}) {
                INFO("goal ", goal.x, ", ", side * goal.y, in_plane ? " in a plane" : " in space");
                constexpr double radius = 4.0;
                detail::Rod rod{.joints = {{heading(0)}, {heading(goal.degrees)}},
                                .legs = {{radius * glm::dvec3(goal.x, side * goal.y, 0.0)}}};
                REQUIRE(detail::seed_with_arcs(flat, rod.joints[0].tangent, rod.joints[1].tangent,
                                               radius, rod.legs[0]));
                CHECK_RELATIVE(rod.legs[0].length, radius * goal.length, 0.005);
                CHECK_RELATIVE(rod.max_curvature(0), 1.0 / radius, 0.01);
            }
        }
    }
}
