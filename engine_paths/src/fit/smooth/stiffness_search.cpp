// Finds the stiffness that gives a misfit. Their logarithms lie on a gentle curve, whose slope is
// at most 2, so the search works with those.
#include <array>
#include <limits>

#include "fit/smooth/smoothing_spline.hpp"

namespace engine_paths::detail {
namespace {

/// On the logarithm of the misfit, or of the stiffness where the misfit is too flat to tell.
constexpr double tolerance = 1e-9;
/// The slope for the first step: where the misfit is about that of the noise, which is what most
/// callers ask for.
constexpr double usual_slope = 0.2;
/// The first log stiffness, which averages over a few points, and how far the search may move
/// from it before the root is bracketed. That reach doubles each time it is used up.
constexpr double first_log_stiffness = 3.0;
constexpr double opening_reach = 4.0;
/// Interpolation gives way to bisection unless two trials cut the error to this share.
constexpr double slowest_progress = 0.7;
/// Far more than bisection needs over the whole range.
constexpr int max_trials = 200;
/// Below this the offsets are far under the rounding error of the points.
constexpr double least_log_stiffness = -200.0;
constexpr double unbounded = std::numeric_limits<double>::infinity();

struct Trial {
    double at;     ///< log stiffness
    double error;  ///< log (misfit / target)
};

/// Where the parabola, or else the line, through the latest trials (newest first) reaches zero.
double interpolate_root(const std::array<Trial, 3>& trials, int count) {
    const auto& [a, b, c] = trials;
    if (count == 1) return a.at - a.error / usual_slope;
    const double chord = (a.error - b.error) / (a.at - b.at);
    if (count == 2) return a.at - a.error / chord;
    const double bend = (chord - (b.error - c.error) / (b.at - c.at)) / (a.at - c.at);
    const double slope = chord + bend * (a.at - b.at);
    const double discriminant = slope * slope - 4.0 * bend * a.error;
    if (!(slope > 0.0 && discriminant > 0.0)) return a.at - a.error / chord;
    return a.at - 2.0 * a.error / (slope + std::sqrt(discriminant));
}

/// The stiffness past which the spline no longer changes, to rounding error.
double greatest_log_stiffness(std::span<const SmoothingPoint> points) {
    double period = 0.0;
    double pull = 0.0;
    for (const SmoothingPoint& point : points) {
        period += point.step;
        pull += 1.0 / point.leeway;
    }
    constexpr double past_rounding = 1e16;
    return std::log(past_rounding * pull * period * period * period);
}

}  // namespace

std::optional<double> solve_for_misfit(SmoothingSpline& spline, double misfit) {
    const double greatest = greatest_log_stiffness(spline.points());
    std::array<Trial, 3> trials{};
    double too_soft = -unbounded;
    double too_stiff = unbounded;
    double reach = opening_reach;
    double at = first_log_stiffness;
    for (int count = 1;; ++count) {
        const double error = std::log(spline.solve(std::exp(at)) / misfit);
        (error > 0.0 ? too_stiff : too_soft) = at;
        if (std::abs(error) <= tolerance || too_stiff - too_soft <= tolerance ||
            too_stiff <= least_log_stiffness || count == max_trials) {
            return std::exp(at);
        }
        if (too_soft >= greatest) return std::nullopt;

        trials = {Trial{at, error}, trials[0], trials[1]};
        const double guess = interpolate_root(trials, count);
        const bool plausible = guess > too_soft && guess < too_stiff;
        if (too_stiff - too_soft < unbounded) {
            const bool progressing = count <= std::ssize(trials) ||
                                     std::abs(error) < slowest_progress * std::abs(trials[2].error);
            at = plausible && progressing ? guess : 0.5 * (too_soft + too_stiff);
        } else {
            const double distance = plausible ? std::min(std::abs(guess - at), reach) : reach;
            at = std::clamp(at - std::copysign(distance, error), least_log_stiffness, greatest);
            if (distance == reach) reach *= 2.0;
        }
    }
}

}  // namespace engine_paths::detail
