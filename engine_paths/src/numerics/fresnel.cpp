#include "numerics/fresnel.hpp"

#include "numerics/quadrature.hpp"

namespace engine_paths::detail {
namespace {

/// The series for (dZ/dturn) / turn, and for dZ/dramp with its parts exchanged, laid out as
/// fresnel_series::coefficients is.
constexpr auto slope_coefficients = [] {
    using fresnel_series::coefficients;
    std::array<std::remove_const_t<decltype(coefficients)>, 2> tables{};
    for (std::size_t k = 0; k + 1 < fresnel_series::most_rows; ++k) {
        for (std::size_t m = 0; m + 1 < fresnel_series::most_columns; ++m) {
            const auto power = static_cast<double>(2 * m + 2);
            tables[0][k][m] = {power * coefficients[k][m + 1][0],
                               power * coefficients[k][m + 1][1]};
            tables[1][k][m] = {static_cast<double>(2 * k + 1) * coefficients[k][m][1],
                               static_cast<double>(2 * k + 2) * coefficients[k + 1][m][0]};
        }
    }
    return tables;
}();

/// The slopes only steer Newton's method, so they get a shorter series than the value.
template <std::size_t Rows, std::size_t Columns, std::size_t SlopeRows, std::size_t SlopeColumns>
FresnelSlopes by_series(double turn, double ramp) {
    const auto slope = [&](const auto& table) {
        return fresnel_series::sum_table<SlopeRows, SlopeColumns>(table, turn, ramp);
    };
    const dvec2 exchanged = slope(slope_coefficients[1]);
    return {fresnel_series::sum<Rows, Columns>(turn, ramp),
            turn * slope(slope_coefficients[0]),
            {exchanged.y, exchanged.x}};
}

FresnelSlopes by_quadrature(double turn, double ramp) {
    const double rate = std::abs(turn) + std::abs(ramp);
    const int panels = rate < 1000.0 ? 1 + static_cast<int>(rate / 2.0) : 500;
    FresnelSlopes z{};
    for (int panel = 0; panel < panels; ++panel) {
        for (const QuadratureNode& node : gauss8) {
            const double t = (panel + node.at) / panels - 0.5;
            const double bow = t * t - 1.0 / 12.0;
            const dvec2 e = unit_complex(turn * t + ramp * bow) * (node.weight / panels);
            z.value += e;
            z.by_turn += t * dvec2(-e.y, e.x);
            z.by_ramp += bow * dvec2(-e.y, e.x);
        }
    }
    return z;
}

}  // namespace

FresnelSlopes fresnel_slopes(double turn, double ramp) {
    const auto within = [&](double most_turn, double most_ramp) {
        return std::abs(turn) <= most_turn && std::abs(ramp) <= most_ramp;
    };
    if (is_slight(turn, ramp)) return by_series<3, 5, 2, 3>(turn, ramp);
    if (is_moderate(turn, ramp)) return by_series<5, 7, 2, 3>(turn, ramp);
    if (within(2.5, 5.0)) return by_series<8, 11, 4, 5>(turn, ramp);
    if (within(7.0, 16.0)) return by_series<14, 19, 8, 12>(turn, ramp);
    return by_quadrature(turn, ramp);
}

}  // namespace engine_paths::detail
