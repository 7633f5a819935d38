// Polynomial pieces, read by distance. PathBuilder keeps them short enough that their speed is
// nearly even, so a few Newton steps on a Gauss rule find the parameter.
#include "numerics/quadrature.hpp"
#include "path/piece.hpp"

namespace engine_paths::detail {
namespace {

/// |d position / dt|, from the quartic that is its square.
class Speed {
public:
    explicit Speed(const std::array<dvec3, 4>& c)
        : squared_{glm::dot(c[1], c[1]), 4.0 * glm::dot(c[1], c[2]),
                   4.0 * glm::dot(c[2], c[2]) + 6.0 * glm::dot(c[1], c[3]),
                   12.0 * glm::dot(c[2], c[3]), 9.0 * glm::dot(c[3], c[3])} {}

    double operator()(double t) const {
        const auto& q = squared_;
        return std::sqrt(std::abs(q[0] + t * (q[1] + t * (q[2] + t * (q[3] + t * q[4])))));
    }

private:
    std::array<double, 5> squared_;
};

}  // namespace

double parameter_at(const Cubic& piece, double distance) {
    if (distance <= 0.0) return 0.0;
    if (distance >= piece.length) return 1.0;
    const Speed speed(piece.coefficients);
    // Hermite interpolation of the inverse function is already close.
    const double u = distance / piece.length;
    double t = u + u * (1.0 - u) *
                       ((piece.length / speed(0.0) - 1.0) * (1.0 - u) -
                        (piece.length / speed(1.0) - 1.0) * u);
    double reached = integrate(gauss8, 0.0, t, speed);
    for (int step = 0; step < 8; ++step) {
        const double change = (distance - reached) / speed(t);
        if (std::abs(change) < 1e-8) return t + change;
        reached += integrate(gauss4, t, t + change, speed);
        t += change;
    }
    return t;
}

Sample sample_at_parameter(const Cubic& piece, double t) {
    const auto& c = piece.coefficients;
    const dvec3 velocity = c[1] + t * (2.0 * c[2] + (3.0 * t) * c[3]);
    const dvec3 acceleration = 2.0 * c[2] + (6.0 * t) * c[3];
    const double inverse_speed = 1.0 / glm::length(velocity);
    const dvec3 tangent = velocity * inverse_speed;
    return {c[0] + t * (c[1] + t * (c[2] + t * c[3])), tangent,
            reject(acceleration, tangent) * square(inverse_speed)};
}

Cubic cubic_between(const std::array<dvec3, 4>& coefficients, double from, double to) {
    const auto& c = coefficients;
    const double span = to - from;
    const std::array<dvec3, 4> part{c[0] + from * (c[1] + from * (c[2] + from * c[3])),
                                    span * (c[1] + from * (2.0 * c[2] + (3.0 * from) * c[3])),
                                    (span * span) * (c[2] + (3.0 * from) * c[3]),
                                    (span * span * span) * c[3]};
    return {part, integrate(gauss8, 0.0, 1.0, Speed(part))};
}

}  // namespace engine_paths::detail
