#include "ui/flight.hpp"

#include <algorithm>
#include <cmath>

#include "ui/theme.hpp"

namespace editor {
namespace {

constexpr double hurry = 4.0;
/// A slow frame is not a leap through the wall.
constexpr double longest_flight_step = 0.1;

double axis_of(int negative, int positive) {
    return (ImGui::IsKeyDown(positive) ? 1.0 : 0.0) - (ImGui::IsKeyDown(negative) ? 1.0 : 0.0);
}

}  // namespace

Steering read_flight(double speed) {
    const ImGuiIO& io = ImGui::GetIO();
    const double seconds = std::min<double>(io.DeltaTime, longest_flight_step);
    const glm::dvec3 way{axis_of('A', 'D'), axis_of('Q', 'E'), axis_of('S', 'W')};
    return {.turn_pixels = to_glm(io.MouseDelta) / static_cast<double>(px(1)),
            .step = way * speed * seconds * (io.KeyShift ? hurry : 1.0),
            .widen = std::exp(axis_of('C', 'Z') * seconds)};
}

}  // namespace editor
