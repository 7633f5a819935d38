// fit_clothoid and connect.
#include <cmath>

#include "fuzz/soundness.hpp"

namespace fuzz {
namespace {

void check_connect(Choices& choices) {
    Case input;
    if (choices.one_in(4)) input.scale = std::pow(10.0, choices.below(61) - 30.0);
    const glm::dvec3 axes(1.0, 1.0, choices.below(2));
    const auto choose_end = [&] {
        ep::Endpoint end{input.scale * axes * choices.vector(4.0), axes * choices.vector(1.0)};
        if (choices.one_in(2)) end.curvature = axes * choices.vector(2.0) / input.scale;
        input.path.waypoints.push_back({.position = end.position});
        return end;
    };
    const ep::Endpoint from = choose_end();
    const ep::Endpoint to = choose_end();
    double& limit = input.path.curve.max_curvature;
    limit = choices.maybe(2, 0.1, 8.0).value_or(limit) / input.scale;
    if (choices.one_in(8)) input.up = choices.vector(1.0);
    const auto fit = ep::connect(from, to, {choices.number(1.01, 9.0), limit, input.up});
    if (succeeded(fit)) check_fit(input, *fit);
}

}  // namespace
}  // namespace fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    fuzz::Choices choices(data, size);
    if (choices.one_in(4)) {
        fuzz::check_connect(choices);
    } else {
        fuzz::check_fitter(choices, engine_paths::io::CurveKind::clothoid);
    }
    return 0;
}
