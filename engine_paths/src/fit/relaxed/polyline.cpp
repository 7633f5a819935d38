#include "fit/relaxed/polyline.hpp"

namespace engine_paths::detail::relaxed {

Polyline::Polyline(std::vector<dvec3> points, bool closed)
    : points_(std::move(points)), closed_(closed) {
    if (closed) points_.push_back(points_.front());
    distances_.resize(points_.size());
    for (std::size_t i = 1; i < points_.size(); ++i) {
        distances_[i] = distances_[i - 1] + glm::length(points_[i] - points_[i - 1]);
    }
}

dvec3 Polyline::point_at(double place) const {
    const Index leg = leg_at(place);
    return vertex(leg) + (place - static_cast<double>(leg)) * (vertex(leg + 1) - vertex(leg));
}

double Polyline::distance_at(double place) const {
    const Index leg = leg_at(place);
    return distance(leg) + (place - static_cast<double>(leg)) * (distance(leg + 1) - distance(leg));
}

Polyline::Index Polyline::leg_holding(double wanted, Index near) const {
    // Strides that double until they pass it, and then halve.
    const Index least = closed_ ? near - 4 * leg_count() : 0;
    const Index most = closed_ ? near + 4 * leg_count() : leg_count();
    Index low = near;
    Index high = near + 1;
    for (Index stride = 1; low > least && distance(low) > wanted; stride *= 2) {
        high = low;
        low = std::max(low - stride, least);
    }
    for (Index stride = 1; high < most && distance(high) <= wanted; stride *= 2) {
        low = high;
        high = std::min(high + stride, most);
    }
    while (high - low > 1) {
        const Index middle = low + (high - low) / 2;
        (distance(middle) <= wanted ? low : high) = middle;
    }
    return low;
}

double Polyline::place_at(double wanted, Index near) const {
    const Index leg = leg_holding(wanted, near);
    const double length = distance(leg + 1) - distance(leg);
    const double share = length > 0.0 ? (wanted - distance(leg)) / length : 0.0;
    return static_cast<double>(leg) + std::clamp(share, 0.0, 1.0);
}

Polyline::Foot Polyline::nearest(const dvec3& point, double place, double reach) const {
    Foot best;
    scan(point, place, reach, [&](Index leg) {
        const dvec3& from = vertex(leg);
        const dvec3& to = vertex(leg + 1);
        const double share = nearest_share(point, from, to);
        const dvec3 foot = from + share * (to - from);
        const double gap = glm::length(point - foot);
        // Where a route runs back over itself, rounding must not change the leg.
        if (gap < best.gap - 1e-9) best = {leg, share, foot, gap};
        return best.gap;
    });
    return best;
}

}  // namespace engine_paths::detail::relaxed
