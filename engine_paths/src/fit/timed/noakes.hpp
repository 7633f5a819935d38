// Noakes, "Second order spiral splines": on each leg the heading is a cubic in distance.
#pragma once

#include "fit/spline/spline.hpp"

namespace engine_paths::detail {

class NoakesSpline {
public:
    /// Whether the request has the paper's form: open and planar, with two legs or more, a
    /// direction at each end and no other control. Its points may still not be convex.
    static bool applies_to(const FitRequest& request);

    /// The paper's estimate, (7) to (15). Fails, saying why, unless the request is open, planar and
    /// convex, with two legs or more and a direction at each end. `request` must outlive it.
    static Result<NoakesSpline> estimate(const FitRequest& request,
                                         std::span<const double> lengths);

    /// Newton's method on the knots' headings and curvatures, until every leg meets its knot.
    [[nodiscard]] bool refine();

    /// Where each leg starts: at its own knot, or where the one before ends.
    enum class Starts { at_knots, joined };
    Spline write(Starts starts) const;

    /// Whether the curvature keeps one sign throughout.
    bool is_convex() const;

private:
    NoakesSpline(const FitRequest& request, std::span<const double> lengths)
        : request_(&request), lengths_(lengths.begin(), lengths.end()) {}

    /// At the start of a leg, in the plane's coordinates.
    PlanarSpiral curve(std::size_t leg, const dvec3& position) const;

    const FitRequest* request_;
    std::vector<double> lengths_;
    /// At each knot.
    std::vector<double> headings_;
    std::vector<double> curvatures_;
};

}  // namespace engine_paths::detail
