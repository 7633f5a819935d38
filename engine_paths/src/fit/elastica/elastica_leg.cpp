#include "fit/elastica/elastica_leg.hpp"

#include <array>
#include <complex>
#include <glm/matrix.hpp>

namespace engine_paths::detail {
namespace {

using Complex = std::complex<double>;

/// Larkin's λ times the length, over one whole wave of the elastica. No stable leg is so long.
constexpr double whole_wave = 10.488230217168479;
constexpr double angle_tolerance = 1e-11;

/// What a shape does over unit length.
struct ShapeSums {
    /// Kept apart from the starting curvature, which may be far greater.
    double curvature_change = 0.0;
    double slope = 0.0;
    double energy = 0.0;
};

/// Sums the Taylor series of the curvature, in steps well inside its radius of convergence.
ShapeSums run(const dvec2& shape, double wave_number) {
    constexpr std::size_t terms = 20;
    const int steps = 1 + static_cast<int>(wave_number / 0.4);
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
    if (scale < 1e-100) return leg;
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
    const double side = std::copysign(1.0, angles.y);
    if (std::abs(angles.y - angles.x - side * pi) > 1e-14 || std::abs(angles.x + angles.y) > 1e-7) {
        return std::nullopt;
    }
    return measure({0.0, side * 0.5 * square(0.5 * whole_wave)});
}

/// One step of Newton's method, shortened until it brings a stable leg nearer to the angles.
std::optional<ElasticaLeg> improve(const ElasticaLeg& leg, const dvec2& angles) {
    const double miss = glm::length(angles - leg.angles);
    dvec2 step = leg.shape_rate * (angles - leg.angles);
    step *= std::min(1.0, 3.0 / glm::length(step));
    for (int halving = 0; halving < (miss > angle_tolerance ? 4 : 1); ++halving, step *= 0.5) {
        std::optional<ElasticaLeg> next = measure(leg.shape + step);
        if (next && glm::length(angles - next->angles) < 0.95 * miss && find_rates(*next))
            return next;
    }
    return std::nullopt;
}

}  // namespace

std::optional<ElasticaLeg> bend_leg(const ElasticaLeg& from, const dvec2& angles) {
    if (std::optional<ElasticaLeg> leg = half_turn(angles)) return leg;
    ElasticaLeg leg = from;
    for (int i = 0; i < 60 && glm::length(angles - leg.angles) > 2e-15 * glm::length(angles); ++i) {
        const std::optional<ElasticaLeg> next = improve(leg, angles);
        if (!next) break;
        leg = *next;
    }
    if (!(glm::length(angles - leg.angles) <= angle_tolerance)) return std::nullopt;
    return leg;
}

}  // namespace engine_paths::detail
