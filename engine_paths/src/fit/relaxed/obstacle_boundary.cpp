// Obstacles are known only by their distance, so their walls are found by differences.
#include "fit/relaxed/room.hpp"
#include "query/empty_balls.hpp"

namespace engine_paths::detail::relaxed {
namespace {

/// Of the gap. Wide enough for a distance function that works in floats.
constexpr double difference_share = 0.01;
/// In local units: stands for no obstacle at all.
constexpr double farthest_gap = 1e12;

}  // namespace

ObstacleBoundary::ObstacleBoundary(const Obstacles& obstacles, double clearance,
                                   const LocalFrame& frame, const std::optional<dvec3>& level)
    : obstacles_(obstacles), clearance_(clearance), frame_(frame), level_(level) {
    tolerance = boundary_tolerance * std::min(clearance, 1.0);
    if (level) {
        const dvec3 first = any_perpendicular(*level);
        free_axes_ = {first, glm::cross(*level, first)};
    } else {
        free_axes_ = {{1.0, 0.0, 0.0}, {0.0, 1.0, 0.0}};
        if (!frame.planar) free_axes_.emplace_back(0.0, 0.0, 1.0);
    }
}

double ObstacleBoundary::gap(const dvec3& point) const {
    const double gap = obstacles_(frame_.to_world(point)) / frame_.unit;
    if (!std::isnan(gap)) return std::clamp(gap, 0.0, farthest_gap);
    if (!undefined_at_) undefined_at_ = point;
    return 0.0;
}

dvec3 ObstacleBoundary::gap_slope(const dvec3& point, double here) const {
    if (!(here > 0.0)) return dvec3(0.0);
    const double step = difference_share * here;
    dvec3 slope(0.0);
    for (const dvec3& axis : free_axes_) {
        // Differences of squares, which are exact beside an obstacle's corner.
        const double there = gap(point + step * axis);
        slope += axis * (((there - here) * (there + here) - step * step) / (2.0 * step * here));
    }
    // No distance rises faster than this, though a search that gives up may jump.
    return slope / std::max(glm::length(slope), 1.0);
}

Reading ObstacleBoundary::read(const dvec3& point, double /*place*/) const {
    return {point, gap(point) - clearance_};
}

double ObstacleBoundary::least_slack(const Reading& a, const Reading& b) const {
    const dvec3 chord = b.position - a.position;
    return least_gap_on_chord(a.slack + clearance_, b.slack + clearance_, glm::dot(chord, chord)) -
           clearance_;
}

void ObstacleBoundary::add_walls(const Reading& at, const dvec3& tangent, double reach,
                                 std::vector<Wall>& walls) const {
    const double here = at.slack + clearance_;
    const dvec3 away = gap_slope(at.position, here);
    const std::size_t first = walls.size();
    walls.push_back({at.slack, away});

    // The nearest obstacle hides the rest. Look from where the point may go, or the step would
    // swing from one side of a narrow passage to the other.
    const dvec3 side = frame_.planar || level_ ? dvec3(0.0) : glm::cross(tangent, away);
    for (const double lean : {0.0, 1.0, -1.0}) {
        if (lean != 0.0 && side == dvec3(0.0)) break;
        const dvec3 offset = reach * (lean == 0.0 ? away : 0.5 * away + lean * side);
        double expected = unlimited;
        for (std::size_t i = first; i < walls.size(); ++i) {
            expected = std::min(expected, walls[i].slack + glm::dot(walls[i].inward, offset));
        }
        const double there = gap(at.position + offset);
        if (there - clearance_ > expected - 0.05 * reach || !(there > 0.0)) continue;
        // The obstacle's point that is nearest to the lookout, as seen from the path.
        const dvec3 slope = gap_slope(at.position + offset, there);
        const double gap2 =
            square(there) - 2.0 * there * glm::dot(slope, offset) + glm::dot(offset, offset);
        const double other = std::sqrt(std::max(gap2, square(here)));
        walls.push_back({other - clearance_, (there * slope - offset) / other});
    }
}

double ObstacleBoundary::trusted_move(double slack) const {
    // Always less than the gap, so that no step can cross an obstacle.
    return std::max(0.9 * slack, 0.7 * (slack + clearance_));
}

Reading ObstacleBoundary::widest_across(dvec3 point, const dvec3& tangent) const {
    double here = gap(point);
    for (double step = 0.5 * here; step > tolerance && here < clearance_;) {
        const dvec3 next = point + step * reject(gap_slope(point, here), tangent);
        if (const double there = gap(next); there > here + 0.1 * step) {
            point = next;
            here = there;
        } else {
            step *= 0.5;
        }
    }
    return {point, here - clearance_};
}

std::string ObstacleBoundary::complaint(const Reading& at, const LocalFrame& frame) const {
    return "has a gap of only " + frame.length_text(at.slack + clearance_) + " at " +
           frame.point_text(at.position) + ", under the clearance of " +
           frame.length_text(clearance_);
}

}  // namespace engine_paths::detail::relaxed
