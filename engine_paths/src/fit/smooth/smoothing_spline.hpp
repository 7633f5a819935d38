// The cubic smoothing spline for a given stiffness, periodic (Graham, "Smoothing with periodic
// cubic splines") or open.
//
// Graham's five-banded system loses all its digits once the spline averages over some thousands of
// points, or two knots nearly coincide. The same spline is the Kalman smoother of integrated white
// noise, whose recurrences add only positive terms, so that is how it is solved here.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "numerics/vector.hpp"

namespace engine_paths::detail {

struct SmoothingPoint {
    /// To the next point, and the parameter step that goes with it. Unused at an open end.
    dvec3 chord;
    double step;
    /// How far the point lets the curve stray: Graham's w², > 0.
    double leeway;
    /// What its squared distance counts for in the misfit.
    double share;
};

struct SmoothingEnds {
    bool closed = false;
    /// First derivatives. Unset, an open end has no second derivative.
    std::optional<dvec3> start_slope;
    std::optional<dvec3> end_slope;
};

/// The spline at a knot.
struct SplineKnot {
    dvec3 offset;  ///< From the point to the spline.
    dvec3 slope;
    dvec3 bend;  ///< The second derivative.
};

/// Minimises stiffness * ∫|f''|² + Σ |offset|² / leeway. The stiffness is 1 / Graham's p.
/// The mean step should be near 1.
class SmoothingSpline {
public:
    /// Takes two or more points, and keeps a view of them.
    SmoothingSpline(std::span<const SmoothingPoint> points, const SmoothingEnds& ends);

    /// Finds the knots for a stiffness >= 0, and returns the misfit Σ share * |offset|².
    double solve(double stiffness);

    std::span<const SmoothingPoint> points() const { return points_; }
    std::span<const SplineKnot> knots() const { return knots_; }

private:
    /// Of a position and its slope. The determinant is carried so as not to find it by subtraction.
    struct Covariance {
        double position = 0.0;
        double cross = 0.0;
        double slope = 0.0;
        double determinant = 0.0;

        Covariance advanced(double step) const;
    };

    /// How an estimate varies with the offset (x) and the slope (y) at the first knot.
    struct Influence {
        dvec2 on_offset{1.0, 0.0};
        dvec2 on_slope{0.0, 1.0};
    };

    /// Offset and slope, or the multipliers that go with them: minus f''' and f''.
    struct State {
        dvec3 offset{0.0};
        dvec3 slope{0.0};
    };

    class StartEstimate;

    void filter(double stiffness, StartEstimate& start);
    void add_influence(const State& start);
    State meet_far_end(StartEstimate& estimate);
    double smooth(double stiffness, State multipliers);

    std::span<const SmoothingPoint> points_;
    SmoothingEnds ends_;
    std::vector<SplineKnot> knots_;
    std::vector<Covariance> covariances_;
    /// The part of each predicted offset that is left once its point has been seen.
    std::vector<double> kept_;
    /// Stops at the knot where the start no longer matters.
    std::vector<Influence> influences_;
};

/// Leaves the spline solved with this misfit (> 0) and returns the stiffness. Returns nothing if
/// no stiffness strays that far; the spline is then the stiffest there is.
std::optional<double> solve_for_misfit(SmoothingSpline& spline, double misfit);

}  // namespace engine_paths::detail
