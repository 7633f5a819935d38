#include "fit/rounded/fillet.hpp"

#include "engine_paths/assert.hpp"
#include "path/planar_spiral.hpp"

namespace engine_paths::detail {
namespace {

/// The spiral that turns through `angle` while its curvature rises from 0 to 1.
PlanarStep unit_spiral(double angle) {
    return clothoid_step(0.0, 0.5 / angle, 2.0 * angle);
}

/// Far along a path, a length is rounded as it is added. The slope is fitted to what remains, or a
/// short spiral would end past its arc's curvature.
void add_ramp(const dvec3& origin, SpiralFrame start, double from, double to, double length,
              PathBuilder& out) {
    const double kept = (out.length() + length) - out.length();
    if (!(kept > 0.0)) return;
    start.position += origin;
    out.add(PlanarSpiral{start, from, (to - from) / kept, 0.0}, kept);
}

}  // namespace

FilletShape::FilletShape(double turn) : turn_(turn), half_turn_(unit_complex(0.5 * turn)) {
    ENGINE_PATHS_ASSERT(turn > 0.0 && turn < pi, "only a real turn has a fillet");
}

dvec2 FilletShape::centre(double spiral_share) const {
    const PlanarStep spiral = unit_spiral(spiral_share * turn_);
    const dvec2& heading = spiral.heading;
    // 1 - cos, in a form that keeps its digits at a slight turn.
    const double versine = square(heading.y) / (1.0 + heading.x);
    return spiral.offset - dvec2(heading.y, versine);
}

double FilletShape::setback(double spiral_share) const {
    const dvec2 at = centre(spiral_share);
    return at.x + (1.0 + at.y) * half_turn_.y / half_turn_.x;
}

double FilletShape::cut(double spiral_share) const {
    const double versine = square(half_turn_.y) / (1.0 + half_turn_.x);
    return (centre(spiral_share).y + versine) / half_turn_.x;
}

FilletWriter::FilletWriter(const Knots& knots, const Polyline& polyline, std::size_t knot,
                           const Fillet& fillet)
    : knot_(knots.positions[knot]), curvature_(1.0 / fillet.radius) {
    const double turn = polyline.turns[knot];
    const double spiral_turn = fillet.spiral_share * turn;
    spiral_length_ = 2.0 * spiral_turn * fillet.radius;
    half_arc_length_ = (0.5 * turn - spiral_turn) * fillet.radius;

    const dvec3& ahead = polyline.chords[polyline.before(knot)].direction;
    // The difference first: at a slight turn it is exact, and keeps the normal at a right angle.
    const dvec3 inward = glm::normalize(reject(polyline.chords[knot].direction - ahead, ahead));
    PlanarStep spiral = unit_spiral(spiral_turn);
    spiral.offset *= fillet.radius;
    const PlanarStep half_arc = clothoid_step(curvature_, 0.0, half_arc_length_);
    starts_[0] = {-fillet.setback * ahead, ahead, inward};
    starts_[1] = after_step(starts_[0], spiral);
    starts_[2] = after_step(starts_[1], half_arc);
    starts_[3] = after_step(starts_[2], half_arc);
}

void FilletWriter::add_arriving(PathBuilder& out) const {
    add_ramp(knot_, starts_[0], 0.0, curvature_, spiral_length_, out);
    add_ramp(knot_, starts_[1], curvature_, curvature_, half_arc_length_, out);
}

void FilletWriter::add_leaving(PathBuilder& out) const {
    add_ramp(knot_, starts_[2], curvature_, curvature_, half_arc_length_, out);
    add_ramp(knot_, starts_[3], curvature_, 0.0, spiral_length_, out);
}

}  // namespace engine_paths::detail
