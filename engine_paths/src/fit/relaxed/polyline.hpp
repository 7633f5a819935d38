// A polyline that is searched near a known place, so that a route may cross or pass by itself.
#pragma once

#include <cstddef>
#include <vector>

#include "numerics/vector.hpp"

namespace engine_paths::detail::relaxed {

/// The share of the way from `a` to `b` at which that segment is nearest to `point`.
inline double nearest_share(const dvec3& point, const dvec3& a, const dvec3& b) {
    const double length2 = glm::dot(b - a, b - a);
    return length2 > 0.0 ? std::clamp(glm::dot(point - a, b - a) / length2, 0.0, 1.0) : 0.0;
}

inline double gap_to_segment(const dvec3& point, const dvec3& a, const dvec3& b) {
    return glm::length(point - a - nearest_share(point, a, b) * (b - a));
}

/// A *place* is a leg's index plus the share of that leg. On a closed polyline places, indices and
/// distances run on past either end, lap after lap.
class Polyline {
public:
    using Index = std::ptrdiff_t;

    struct Foot {
        Index leg = 0;
        double share = 0.0;
        dvec3 point{0.0};
        double gap = unlimited;

        double place() const { return static_cast<double>(leg) + share; }
    };

    Polyline() = default;
    /// A closed one does not repeat its first point.
    Polyline(std::vector<dvec3> points, bool closed);

    bool closed() const { return closed_; }
    Index leg_count() const { return static_cast<Index>(points_.size()) - 1; }
    double length() const { return distances_.back(); }

    const dvec3& vertex(Index i) const { return points_[is_in_first_lap(i) ? i : wrapped(i)]; }
    double distance(Index i) const {
        if (is_in_first_lap(i)) return distances_[i];
        const Index laps = (i - wrapped(i)) / leg_count();
        return distances_[wrapped(i)] + static_cast<double>(laps) * length();
    }
    Index leg_at(double place) const {
        const auto leg = static_cast<Index>(std::floor(place));
        return closed_ ? leg : std::clamp<Index>(leg, 0, leg_count() - 1);
    }
    dvec3 point_at(double place) const;
    double distance_at(double place) const;
    /// `near` is any leg; the nearer it is, the sooner the answer.
    double place_at(double distance, Index near = 0) const;

    /// The nearest point of the part that can be reached from `place` without going more than
    /// `reach` further from `point` than that place is.
    Foot nearest(const dvec3& point, double place, double reach) const;

    /// Calls visit(leg) on that same part. Each call returns a radius about `point`, and legs that
    /// lie wholly outside it may be passed over.
    template <class Visit>
    void scan(const dvec3& point, double place, double reach, const Visit& visit) const {
        const Index first = leg_at(place);
        const double limit = glm::length(point_at(place) - point) + reach;
        const Index end = closed_ ? first + leg_count() / 2 + 1 : leg_count();
        const Index begin = closed_ ? first - leg_count() / 2 : 0;
        double radius = visit(first);
        for (Index leg = first + 1; leg < end; ++leg) {
            const double gap = glm::length(vertex(leg) - point);
            if (gap > limit) break;
            if (gap > radius) leg = std::max(leg, leg_holding(distance(leg) + gap - radius, leg));
            if (leg < end) radius = visit(leg);
        }
        for (Index leg = first - 1; leg >= begin; --leg) {
            const double gap = glm::length(vertex(leg + 1) - point);
            if (gap > limit) break;
            if (gap > radius) {
                leg = std::min(leg, leg_holding(distance(leg + 1) - gap + radius, leg));
            }
            if (leg >= begin) radius = visit(leg);
        }
    }

private:
    bool is_in_first_lap(Index i) const { return i >= 0 && i <= leg_count(); }
    Index wrapped(Index i) const { return (i % leg_count() + leg_count()) % leg_count(); }
    Index leg_holding(double distance, Index near) const;

    /// A closed one's first point is repeated last.
    std::vector<dvec3> points_;
    std::vector<double> distances_;
    bool closed_ = false;
};

}  // namespace engine_paths::detail::relaxed
