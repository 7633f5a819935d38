// fit_timed and estimate_timed.
#include <cmath>

#include "fuzz/soundness.hpp"

namespace fuzz {
namespace {

/// Noakes's method needs convex data with end directions, which a random walk seldom is.
void check_convex(Choices& choices) {
    Case input;
    input.path.curve = {.kind = ep::io::CurveKind::timed, .speed = choices.number(1.0, 1.2)};
    const auto heading = [](double angle) {
        return glm::dvec3(std::cos(angle), std::sin(angle), 0);
    };
    std::vector<ep::Waypoint>& waypoints = input.path.waypoints;
    waypoints.push_back({.time = 0.0, .direction = heading(0.0)});
    double angle = 0.0;
    while (!choices.used_up() && waypoints.size() < 12) {
        angle += choices.number(0.01, 1.5);
        const double chord = choices.number(0.1, 4.0);
        waypoints.push_back({.position = waypoints.back().position + chord * heading(angle),
                             .time = *waypoints.back().time + chord * choices.number(1.0, 1.1)});
    }
    waypoints.back().direction = heading(angle + 0.3);

    const auto estimate = ep::estimate_timed(waypoints, *input.path.curve.speed);
    if (succeeded(estimate)) check_path(*estimate);
    const auto fit = fit_case(input);
    if (succeeded(fit)) check_fit(input, *fit);
}

}  // namespace
}  // namespace fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    fuzz::Choices choices(data, size);
    if (choices.one_in(4)) {
        fuzz::check_convex(choices);
    } else {
        fuzz::check_fitter(choices, engine_paths::io::CurveKind::timed);
    }
    return 0;
}
