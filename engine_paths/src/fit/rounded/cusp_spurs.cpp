#include "fit/rounded/cusp_spurs.hpp"

namespace engine_paths::detail {
namespace {

/// The longest spur, as a share of the shorter leg. More bends the legs further from their chords.
constexpr double longest_spur = 0.3;
/// A fillet with its spirals needs up to this many times the setback of a plain arc.
constexpr double spiral_room = 2.5;

/// Radians: legs that part by less than this need no spur.
constexpr double legs_in_line = 1e-6;

}  // namespace

void add_cusp_spurs(FitRequest& request, const RoundedOptions& options) {
    Knots& knots = request.knots;
    if (!knots.has_reverse) return;
    std::vector<dvec3> positions;
    std::vector<std::uint32_t> first_waypoint;
    const auto add = [&](const dvec3& position, std::size_t next_knot) {
        positions.push_back(position);
        first_waypoint.push_back(knots.first_waypoint[next_knot]);
    };
    std::optional<dvec3> before_seam;
    for (std::size_t knot = 0; knot < knots.size(); ++knot) {
        const Control* const control = request.control(knot);
        std::optional<dvec3> foot;
        if (control != nullptr && control->cusp) {
            const dvec3 back = -knots.chord((knot == 0 ? knots.size() : knot) - 1);
            const dvec3 on = knots.chord(knot);
            const double turn = std::max(angle_between(back, *control->direction),
                                         angle_between(on, *control->direction));
            double length = longest_spur * std::min(glm::length(back), glm::length(on));
            if (options.radius > 0.0) {
                length = std::min(length, spiral_room * options.radius * std::tan(0.5 * turn));
            }
            if (turn > legs_in_line) {
                foot = knots.positions[knot] + length * *control->direction;
            }
        }
        if (knot == 0) before_seam = foot;
        if (foot && knot > 0) add(*foot, knot);
        add(knots.positions[knot], knot);
        if (foot) add(*foot, knot + 1);
    }
    if (before_seam) add(*before_seam, knots.size());
    first_waypoint.push_back(knots.first_waypoint.back());
    knots.positions = std::move(positions);
    knots.first_waypoint = std::move(first_waypoint);
}

}  // namespace engine_paths::detail
