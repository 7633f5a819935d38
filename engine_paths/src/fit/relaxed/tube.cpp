// The room within a distance of a polyline.
#include "fit/relaxed/room.hpp"

namespace engine_paths::detail::relaxed {
namespace {

class Tube final : public Boundary {
public:
    Tube(Polyline axis, double radius) : axis_(std::move(axis)), radius_(radius) {}

    Reading read(const dvec3& point, double place) const override {
        const Polyline::Foot foot = axis_.nearest(point, place, 2.0 * radius_);
        return {point, radius_ - foot.gap, foot};
    }

    double least_slack(const Reading& a, const Reading& b) const override {
        const double at_ends = std::min(a.slack, b.slack);
        const double lipschitz = 0.5 * (a.slack + b.slack - glm::length(b.position - a.position));
        if (lipschitz > 0.5 * std::abs(at_ends)) return std::min(lipschitz, at_ends);
        // The chord is no further from the chord between the two feet than its ends are, and that
        // one is no further from the polyline than the vertices between them are from it.
        double stray = 0.0;
        const Polyline::Index last = std::max(a.foot.leg, b.foot.leg);
        for (auto i = std::min(a.foot.leg, b.foot.leg) + 1; i <= last; ++i) {
            stray = std::max(stray, gap_to_segment(axis_.vertex(i), a.foot.point, b.foot.point));
        }
        return std::min(std::max(lipschitz, at_ends - stray), at_ends);
    }

    void add_walls(const Reading& at, const dvec3& /*tangent*/, double /*reach*/,
                   std::vector<Wall>& walls) const override {
        // The ball about the foot, scaled so that its slack is the reading's at the surface.
        const double roundness = 2.0 / (radius_ + at.foot.gap);
        walls.push_back({at.slack, roundness * (at.foot.point - at.position), roundness});
    }

    double trusted_move(double /*slack*/) const override { return 2.0 * radius_; }

    std::string complaint(const Reading& at, const LocalFrame& frame) const override {
        return "is " + frame.length_text(at.foot.gap) + " from the route at " +
               frame.point_text(at.position) + ", and must be within " + frame.length_text(radius_);
    }

private:
    Polyline axis_;
    double radius_;
};

}  // namespace

std::unique_ptr<Boundary> make_tube(Polyline axis, double radius, double tolerance) {
    auto tube = std::make_unique<Tube>(std::move(axis), radius);
    tube->tolerance = tolerance;
    return tube;
}

}  // namespace engine_paths::detail::relaxed
