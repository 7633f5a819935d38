// A caller for build_test.py to compile with flags of its own. Its argument says what to do.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "engine_paths/fit.hpp"
#include "engine_paths/queries.hpp"
#include "engine_paths/track.hpp"

namespace ep = engine_paths;

namespace {

std::vector<ep::Waypoint> flat_ring() {
    return {{{10, 0, 0}}, {{0, 0, -10}}, {{-10, 0, 0}}, {{0, 0, 10}}, {{10, 0, 0}}};
}

bool refuses_nan(double nan) {
    // Puts this program's own copies of these before the library's, for the linker to choose.
    std::printf("%d %d %d %d\n", std::isfinite(nan), std::isnan(nan), std::isinf(nan),
                std::isnormal(nan));
    std::vector<ep::Waypoint> waypoints = flat_ring();
    const ep::Fit good = *ep::fit_clothoid(waypoints);
    const ep::Motion motion = *ep::make_motion(good, waypoints);
    waypoints[2].position.y = nan;
    const auto fit = ep::fit_clothoid(waypoints);
    return !fit && fit.error().waypoint == 2U && !ep::fit_smooth(waypoints) &&
           !ep::transform(good.path, glm::dquat(1, 0, 0, 0), {nan, 0, 0}) &&
           motion.at_time(nan).time == 0.0;
}

bool rides_upright() {
    const std::vector<ep::Waypoint> waypoints = flat_ring();
    const ep::Fit fit = *ep::fit_clothoid(waypoints, {.closed = true, .up = {0, 1, 0}});
    const double distances[] = {fit.path.length() / 4, fit.path.length() / 4};
    glm::vec3 positions[2];
    glm::quat turns[2];
    ep::bake(fit.path)->at_distances(
        distances, {.positions = positions, .orientations = turns, .origin = glm::dvec3(0.0)});
    const glm::dquat exact = ep::make_motion(fit, waypoints)->frame(distances[0]);
    const glm::vec3 forward(-1, 0, 0);
    const glm::vec3 up(0, 1, 0);
    return glm::distance(positions[1], glm::vec3(0, 0, -10)) < 1e-2F &&
           glm::distance(turns[1] * glm::vec3(0, 0, -1), forward) < 1e-2F &&
           glm::distance(turns[1] * up, up) < 1e-2F &&
           glm::distance(glm::vec3(exact * glm::dvec3(0, 0, -1)), forward) < 1e-2F &&
           // Across the seam, which is one station although two waypoints lie there.
           ep::trim(fit.path, -1.0, 1.0)->stations().size() == 1;
}

}  // namespace

int main(int argc, char** argv) {
    if (argc > 1 && std::string_view(argv[1]) == "use-failed-result") {
        std::vector<ep::Waypoint> waypoints = flat_ring();
        waypoints[3].position.x = 1e99;
        return ep::fit_clothoid(waypoints)->path.closed() ? 0 : 1;
    }
    return refuses_nan(std::strtod("nan", nullptr)) && rides_upright() ? 0 : 1;
}
