// Newton's method takes over wherever this short cut fails, so only a direct call can see it fail.
#include "fit/clothoid/plain_run.hpp"
#include "support/checks.hpp"

using namespace engine_paths;
using namespace testing;

TEST_CASE("the short cut for gentle turns in space solves them by itself") {
    for (int seed = 0; seed < 10; ++seed) {
        INFO("seed ", seed);
        Random random(seed);
        const Waypoints walk =
            random_walk(random, {.max_turn = 20.0 * degree, .min_chord = 5.0, .in_space = true});
        const detail::FitRequest request = require(detail::make_request(walk, false, {}));
        detail::Spline spline;
        REQUIRE(detail::solve_gentle_space_run(request, {0, walk.size() - 1}, spline));
        CHECK_AUDIT(audit_smooth(std::move(spline.builder).finish(false, {})));
    }
}
