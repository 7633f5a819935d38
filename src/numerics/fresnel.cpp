#include "numerics/fresnel.hpp"

#include "numerics/quadrature.hpp"

namespace engine_paths::detail {
namespace {

template <std::size_t Rows, std::size_t Columns>
FresnelSlopes by_series(double turn, double twist) {
    const double turn2 = turn * turn;
    const double twist2 = twist * twist;
    dvec2 sum(0.0);
    dvec2 by_turn2(0.0);
    dvec2 by_twist2(0.0);
    for (std::size_t k = Rows; k-- > 0;) {
        dvec2 row(0.0);
        dvec2 row_slope(0.0);
        for (std::size_t m = Columns - k; m-- > 0;) {
            const fresnel_series::Pair& term = fresnel_series::coefficients[k][m];
            row_slope = row + turn2 * row_slope;
            row = dvec2(term[0], term[1]) + turn2 * row;
        }
        by_twist2 = sum + twist2 * by_twist2;
        sum = row + twist2 * sum;
        by_turn2 = row_slope + twist2 * by_turn2;
    }
    const dvec2 odd(1.0, twist);
    return {sum * odd, 2.0 * turn * by_turn2 * odd,
            2.0 * twist * by_twist2 * odd + dvec2(0.0, sum.y)};
}

FresnelSlopes by_quadrature(double turn, double twist) {
    const double rate = std::abs(turn) + std::abs(twist);
    const int panels = rate < 1000.0 ? 1 + static_cast<int>(rate / 2.0) : 500;
    FresnelSlopes z{};
    for (int panel = 0; panel < panels; ++panel) {
        for (const QuadratureNode& node : gauss8) {
            const double t = (panel + node.at) / panels - 0.5;
            const double bow = t * t - 1.0 / 12.0;
            const dvec2 e = unit_complex(turn * t + twist * bow) * (node.weight / panels);
            z.value += e;
            z.by_turn += t * dvec2(-e.y, e.x);
            z.by_twist += bow * dvec2(-e.y, e.x);
        }
    }
    return z;
}

}  // namespace

FresnelSlopes fresnel_slopes(double turn, double twist) {
    const auto within = [&](double most_turn, double most_twist) {
        return std::abs(turn) <= most_turn && std::abs(twist) <= most_twist;
    };
    if (within(0.25, 0.06)) return by_series<3, 5>(turn, twist);
    if (within(0.8, 0.8)) return by_series<5, 7>(turn, twist);
    if (within(2.5, 5.0)) return by_series<8, 11>(turn, twist);
    if (within(7.0, 16.0)) return by_series<14, 19>(turn, twist);
    return by_quadrature(turn, twist);
}

}  // namespace engine_paths::detail
