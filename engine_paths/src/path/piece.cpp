#include "path/piece.hpp"

#include "numerics/quadrature.hpp"
#include "path/planar_spiral.hpp"

namespace engine_paths::detail {
namespace {

Sample sample_at_start(const PlanarSpiral& piece) {
    return {piece.start.position, piece.start.tangent, piece.curvature * piece.start.normal};
}

Sample sample_at_start(const Elastica& piece) {
    return {piece.start.position, piece.start.tangent, piece.curvature * piece.start.normal};
}

Sample sample_at_start(const SpaceSpiral& piece) {
    return {piece.start.position, piece.start.tangent, in_world(piece.curvature, piece.start)};
}

/// Turns a curve round at its start. The normal stays, so tangent × normal changes sign.
template <class Curve>
Curve turned_round(Curve curve) {
    curve.start.tangent = -curve.start.tangent;
    curve.slope = -curve.slope;
    if constexpr (std::is_same_v<Curve, SpaceSpiral>) {
        curve.curvature.y = -curve.curvature.y;
        curve.slope.y = -curve.slope.y;
    }
    return curve;
}

/// The largest value of a function with at most a few gentle humps on [0, 1].
template <class Function>
double highest(const Function& f) {
    constexpr int steps = 8;
    std::array<double, steps + 1> values{};
    for (int i = 0; i <= steps; ++i) values[i] = f(static_cast<double>(i) / steps);
    const auto best = std::max_element(values.begin(), values.end());
    double at = static_cast<double>(best - values.begin()) / steps;
    double top = *best;
    for (double reach = 0.5 / steps; reach > 1e-6; reach *= 0.5) {
        for (const double t : {std::max(at - reach, 0.0), std::min(at + reach, 1.0)}) {
            if (const double value = f(t); value > top) {
                top = value;
                at = t;
                break;
            }
        }
    }
    return top;
}

}  // namespace

Sample evaluate(const Piece& piece, double distance) {
    return evaluate_in_line(piece, distance);
}

Sample evaluate_rarer(const Piece& piece, double distance) {
    return std::visit(
        [distance]<class Kind>(const Kind& curve) {
            if constexpr (std::is_same_v<Kind, Cubic>) {
                return sample_at_parameter(curve, parameter_at(curve, distance));
            } else {
                return sample_at_start(advanced(curve, distance));
            }
        },
        piece);
}

double piece_energy(const Piece& piece, double length) {
    if (const auto* spiral = std::get_if<PlanarSpiral>(&piece)) {
        return integrate(gauss4, 0.0, length, [spiral](double s) {
            return square(spiral->curvature + s * (spiral->slope + s * spiral->bend));
        });
    }
    if (const auto* spiral = std::get_if<SpaceSpiral>(&piece)) {
        return integrate(gauss4, 0.0, length, [spiral](double s) {
            const dvec2 curvature = spiral->curvature + s * spiral->slope;
            return glm::dot(curvature, curvature);
        });
    }
    if (const auto* cubic = std::get_if<Cubic>(&piece)) {
        return integrate(gauss8, 0.0, 1.0, [cubic](double t) {
            const auto& c = cubic->coefficients;
            const dvec3 curvature = sample_at_parameter(*cubic, t).curvature;
            return glm::dot(curvature, curvature) *
                   glm::length(c[1] + t * (2.0 * c[2] + (3.0 * t) * c[3]));
        });
    }
    return integrate(gauss8, 0.0, length, [&piece](double s) {
        return square(advanced(*std::get_if<Elastica>(&piece), s).curvature);
    });
}

double piece_max_curvature(const Piece& piece, double length) {
    if (const auto* spiral = std::get_if<PlanarSpiral>(&piece)) {
        const auto size_at = [spiral](double s) {
            return std::abs(spiral->curvature + s * (spiral->slope + s * spiral->bend));
        };
        const double vertex = spiral->bend == 0.0 ? 0.0 : -0.5 * spiral->slope / spiral->bend;
        return std::max({size_at(0.0), size_at(length), size_at(std::clamp(vertex, 0.0, length))});
    }
    if (const auto* spiral = std::get_if<SpaceSpiral>(&piece)) {
        return std::max(glm::length(spiral->curvature),
                        glm::length(spiral->curvature + length * spiral->slope));
    }
    if (const auto* cubic = std::get_if<Cubic>(&piece)) {
        return highest(
            [cubic](double t) { return glm::length(sample_at_parameter(*cubic, t).curvature); });
    }
    const Elastica& start = *std::get_if<Elastica>(&piece);
    const Elastica end = advanced(start, length);
    if (start.slope * end.slope < 0.0) return peak_curvature(start);
    return std::max(std::abs(start.curvature), std::abs(end.curvature));
}

Piece piece_between(const Piece& piece, double from, double to) {
    return std::visit(
        [from, to]<class Kind>(const Kind& curve) -> Piece {
            if constexpr (std::is_same_v<Kind, Cubic>) {
                const double first = parameter_at(curve, from);
                const double last = parameter_at(curve, to);
                // A cubic of no extent would have no tangent.
                const double least = to < from ? -1e-15 : 1e-15;
                return cubic_between(curve.coefficients, first,
                                     first == last ? first + least : last);
            } else {
                const Kind part = advanced(curve, from);
                return to < from ? turned_round(part) : part;
            }
        },
        piece);
}

}  // namespace engine_paths::detail
