// A leg is fixed by its curvature and the slope of its curvature at the start. A Taylor series
// gives the end angles that follow from those two, and Newton's method inverts that map, a short
// step at a time from a leg already known, so that it stays on the stable branch.
#include "fit/elastica/elastica_leg.hpp"

#include <array>
#include <complex>
#include <glm/matrix.hpp>

namespace engine_paths::detail {
namespace {

using Complex = std::complex<double>;

/// Larkin's λ times the length, over one whole wave of the elastica. No stable leg is so long.
constexpr double whole_wave = 10.488230217168479;
/// Radians by which a leg may miss its angles. Newton's method goes on to this share of them while
/// it still gains, since the joints' own steps need the digits.
constexpr double angle_tolerance = 1e-11;
constexpr double angle_rounding = 2e-15;
/// A step changes the shape by no more than this, and is halved up to this often until it leaves
/// under this share of the miss. More patience only delays the news that a leg is unstable.
constexpr double most_shape_step = 3.0;
constexpr int most_shape_trials = 4;
constexpr double least_progress = 0.95;
constexpr int most_shape_steps = 60;

/// What a shape does over unit length.
struct ShapeSums {
    /// Kept apart from the starting curvature, which may be far greater.
    double curvature_change = 0.0;
    double slope = 0.0;
    double energy = 0.0;
};

/// Sums the Taylor series of the curvature, in steps well inside its radius of convergence.
ShapeSums run(const dvec2& shape, double wave_number) {
    // This many terms reach rounding error over this much of Larkin's λ times the length.
    constexpr std::size_t terms = 20;
    constexpr double series_reach = 0.4;
    const int steps = 1 + static_cast<int>(wave_number / series_reach);
    const double step = 1.0 / steps;
    ShapeSums total{.slope = shape.y};
    for (int i = 0; i < steps; ++i) {
        std::array<double, terms + 2> k{shape.x + total.curvature_change, total.slope * step};
        std::array<double, terms> k2{};
        double change = k[1];
        double slope = 0.0;
        double energy = 0.0;
        for (std::size_t n = 0; n < terms; ++n) {
            double k3 = 0.0;
            for (std::size_t j = 0; j <= n; ++j) k2[n] += k[j] * k[n - j];
            for (std::size_t j = 0; j <= n; ++j) k3 += k2[j] * k[n - j];
            const double inverse = 1.0 / static_cast<double>(n + 1);
            k[n + 2] = -0.5 * step * step * k3 * inverse / static_cast<double>(n + 2);
            change += k[n + 2];
            slope -= 0.5 * k3 * inverse;
            energy += k2[n] * inverse;
        }
        total.curvature_change += change;
        total.slope += step * slope;
        total.energy += step * energy;
    }
    return total;
}

/// Fills all but the rates. By Larkin's (6), k² - 2ik' is the tangent times a constant, so its
/// integral, energy - 2iΔk, is the chord times the same constant.
std::optional<ElasticaLeg> measure(const dvec2& shape) {
    ElasticaLeg leg{.shape = shape};
    const Complex start(square(shape.x), -2.0 * shape.y);
    const double scale = std::abs(start);
    constexpr double straight = 1e-100;  // Its products would underflow.
    if (scale < straight) return leg;
    if (!(scale < square(whole_wave))) return std::nullopt;
    const ShapeSums total = run(shape, std::sqrt(scale));
    const double end_curvature = shape.x + total.curvature_change;
    const Complex end(square(end_curvature), -2.0 * total.slope);
    const Complex chord = Complex(total.energy, -2.0 * total.curvature_change) / scale;
    const double reach = std::abs(chord);
    leg.angles = {std::arg(start * std::conj(chord)), std::arg(end * std::conj(chord))};
    leg.curvatures = reach * dvec2(shape.x, end_curvature);
    leg.length = 1.0 / reach;
    leg.energy = reach * total.energy;
    return leg;
}

/// Finds the rates by differences. False if the leg is unstable: the map from shapes to angles
/// folds over where stability ends.
bool find_rates(ElasticaLeg& leg) {
    // Near the root of the rounding error, where differences are best.
    constexpr double nudge = 1e-7;
    glm::dmat2 angles(0.0);
    glm::dmat2 curvatures(0.0);
    for (int axis = 0; axis < 2; ++axis) {
        dvec2 shape = leg.shape;
        shape[axis] += nudge;
        const std::optional<ElasticaLeg> near = measure(shape);
        if (!near) return false;
        angles[axis] = (near->angles - leg.angles) / nudge;
        curvatures[axis] = (near->curvatures - leg.curvatures) / nudge;
    }
    if (!(glm::determinant(angles) < 0.0)) return false;
    leg.shape_rate = glm::inverse(angles);
    leg.curvature_rate = curvatures * leg.shape_rate;
    return true;
}

/// A half turn between two points of zero curvature. It lies on the fold, where Newton's method
/// would find only half of the digits.
std::optional<ElasticaLeg> half_turn(const dvec2& angles) {
    // Radians. On the fold, an error in the turn shows as its square root in the symmetry.
    constexpr double turn_rounding = 1e-14;
    constexpr double symmetry_rounding = 1e-7;
    const double side = std::copysign(1.0, angles.y);
    if (std::abs(angles.y - angles.x - side * pi) > turn_rounding ||
        std::abs(angles.x + angles.y) > symmetry_rounding) {
        return std::nullopt;
    }
    return measure({0.0, side * 0.5 * square(0.5 * whole_wave)});
}

/// One step of Newton's method, shortened until it brings a stable leg nearer to the angles.
std::optional<ElasticaLeg> improve(const ElasticaLeg& leg, const dvec2& angles) {
    const double miss = glm::length(angles - leg.angles);
    dvec2 step = leg.shape_rate * (angles - leg.angles);
    step *= std::min(1.0, most_shape_step / glm::length(step));
    const int trials = miss > angle_tolerance ? most_shape_trials : 1;
    for (int trial = 0; trial < trials; ++trial, step *= 0.5) {
        std::optional<ElasticaLeg> next = measure(leg.shape + step);
        if (next && glm::length(angles - next->angles) < least_progress * miss && find_rates(*next))
            return next;
    }
    return std::nullopt;
}

}  // namespace

std::optional<ElasticaLeg> bend_leg(const ElasticaLeg& from, const dvec2& angles) {
    if (std::optional<ElasticaLeg> leg = half_turn(angles)) return leg;
    ElasticaLeg leg = from;
    for (int i = 0; i < most_shape_steps; ++i) {
        if (!(glm::length(angles - leg.angles) > angle_rounding * glm::length(angles))) break;
        const std::optional<ElasticaLeg> next = improve(leg, angles);
        if (!next) break;
        leg = *next;
    }
    if (!(glm::length(angles - leg.angles) <= angle_tolerance)) return std::nullopt;
    return leg;
}

}  // namespace engine_paths::detail
