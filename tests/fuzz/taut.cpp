// fit_taut, with and without a kept path, and fit_rounded.
#include <algorithm>

#include "fuzz/soundness.hpp"

namespace fuzz {
namespace {

using ep::io::CurveKind;

void check_append(Choices& choices) {
    const unsigned appended = 1 + choices.below(4);
    const Case whole = choose_case(choices, CurveKind::taut);
    Case first = whole;
    std::vector<ep::Waypoint>& waypoints = first.path.waypoints;
    waypoints.resize(waypoints.size() - std::min<std::size_t>(appended, waypoints.size()));
    const auto kept = fit_case(first);
    if (!succeeded(kept)) return;
    auto grown = ep::fit_taut(
        whole.path.waypoints,
        {whole.path.curve.closed, whole.path.curve.max_curvature, whole.up, &kept->path});
    if (!succeeded(grown)) return;
    // What was said of the kept legs is not said again.
    grown->warnings.insert(grown->warnings.end(), kept->warnings.begin(), kept->warnings.end());
    check_fit(whole, *grown);
    const double middle = 0.5 * kept->path.length();
    expect(grown->path.sample(middle).position == kept->path.sample(middle).position,
           "the kept path moved");
}

}  // namespace
}  // namespace fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using engine_paths::io::CurveKind;
    fuzz::Choices choices(data, size);
    const unsigned way = choices.below(4);
    if (way == 3) {
        fuzz::check_append(choices);
    } else {
        fuzz::check_fitter(choices, way == 2 ? CurveKind::rounded : CurveKind::taut);
    }
    return 0;
}
