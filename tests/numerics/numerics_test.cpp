#include <complex>

#include "numerics/banded.hpp"
#include "numerics/block_tridiagonal.hpp"
#include "numerics/fresnel.hpp"
#include "numerics/quadrature.hpp"
#include "numerics/tridiagonal.hpp"
#include "support/checks.hpp"

using namespace engine_paths::detail;
using testing::Random;

namespace {

/// Romberg's first step on Simpson's rule: shares nothing with the code under test.
dvec3 brute_fresnel(double turn, double ramp) {
    const auto simpson = [&](int steps) {
        std::complex<long double> sum = 0.0;
        for (int i = 0; i <= steps; ++i) {
            const long double t = static_cast<long double>(i) / steps - 0.5L;
            const long double weight = i == 0 || i == steps ? 1.0L : i % 2 == 1 ? 4.0L : 2.0L;
            sum += std::polar(weight, turn * t + ramp * (t * t - 1.0L / 12.0L));
        }
        return sum / (3.0L * steps);
    };
    const std::complex<long double> z = (16.0L * simpson(4000) - simpson(2000)) / 15.0L;
    return {z.real(), z.imag(), 0.0};
}

dvec3 lifted(const dvec2& z) {
    return {z, 0.0};
}

}  // namespace

TEST_CASE("Fresnel integrals are right at the edge of every range of the series") {
    for (const dvec2 edge : {dvec2(0, 0), dvec2(0.25, 0.06), dvec2(0.8, 0.8), dvec2(2.5, 5),
                             dvec2(7, 16), dvec2(20, 30)}) {
        for (const dvec2 at : {edge, dvec2(-edge.x, 0), dvec2(0, -edge.y)}) {
            CHECK_NEAR(lifted(fresnel(at.x, at.y)), brute_fresnel(at.x, at.y), 2e-14);
            const FresnelSlopes z = fresnel_slopes(at.x, at.y);
            const double h = 1e-5;
            CHECK_NEAR(lifted(z.by_turn),
                       lifted(fresnel(at.x + h, at.y) - fresnel(at.x - h, at.y)) / (2 * h), 1e-5);
            CHECK_NEAR(lifted(z.by_ramp),
                       lifted(fresnel(at.x, at.y + h) - fresnel(at.x, at.y - h)) / (2 * h), 1e-5);
        }
    }
}

TEST_CASE("the short series for angles agree with the standard library") {
    for (int i = -300; i <= 300; ++i) {
        const double angle = 0.01 * i;
        const dvec2 exact(std::cos(angle), std::sin(angle));
        CHECK_NEAR(lifted(unit_complex(angle)), lifted(exact), 5e-16);
        CHECK_NEAR(argument(exact), angle, 1e-15);
    }
}

TEST_CASE("Gauss rules are exact to their degrees") {
    CHECK_RELATIVE(integrate(gauss4, 0.0, 2.0, [](double x) { return std::pow(x, 7); }), 32.0,
                   1e-14);
    CHECK_RELATIVE(integrate(gauss8, 0.0, 2.0, [](double x) { return std::pow(x, 15); }), 4096.0,
                   1e-14);
}

TEST_CASE("tridiagonal solutions satisfy their equations") {
    Random random(1);
    for (const std::size_t n : {1, 2, 3, 4, 500}) {
        std::vector<TridiagonalRow<double>> rows(n);
        for (auto& row : rows)
            row = {random.uniform(-1, 1), random.uniform(3, 4), random.uniform(-1, 1),
                   random.normal()};
        auto x = rows;
        solve_tridiagonal(std::span(x));
        for (std::size_t i = 0; i < n; ++i) {
            CHECK_NEAR(rows[i].below * x[(i + n - 1) % n].value + rows[i].diagonal * x[i].value +
                           rows[i].above * x[(i + 1) % n].value,
                       rows[i].value, 1e-14);
        }
    }
}

TEST_CASE("block tridiagonal solutions satisfy their equations") {
    Random random(2);
    for (const bool cyclic : {false, true}) {
        for (const std::size_t n : {2, 3, 4, 100}) {
            std::vector<BlockRow<2>> rows(n);
            for (auto& row : rows) {
                row.diagonal = {{{6.0, 1.0}, {1.0, 7.0}}};
                row.value = {random.normal(), random.normal()};
                if (!cyclic && &row == &rows.back()) break;
                for (auto& line : row.above) line = {random.uniform(-1, 1), random.uniform(-1, 1)};
            }
            auto x = rows;
            REQUIRE(solve_block_tridiagonal(std::span(x), cyclic));
            for (std::size_t i = 0; i < 2 * n; ++i) {
                const std::size_t r = i / 2;
                const std::size_t c = i % 2;
                const std::size_t before = (r + n - 1) % n;
                const Column<2> below{rows[before].above[0][c], rows[before].above[1][c]};
                CHECK_NEAR(dot(below, x[before].value) + dot(rows[r].diagonal[c], x[r].value) +
                               dot(rows[r].above[c], x[(r + 1) % n].value),
                           rows[r].value[c], 1e-14);
            }
        }
    }
    std::vector<BlockRow<1>> indefinite{{{{{1.0}}}, {{{2.0}}}}, {{{{1.0}}}}};
    CHECK_FALSE(solve_block_tridiagonal(std::span(indefinite), false));
}

TEST_CASE("a banded system with zeros on its diagonal is solved by exchanging rows") {
    constexpr std::size_t n = 30;
    Random random(3);
    BandedSystem<2> system(n);
    for (std::size_t r = 0; r < n; ++r) {
        for (std::size_t c = r < 2 ? 0 : r - 2; c < std::min(r + 3, n); ++c) {
            system.at(r, c) = r == c ? 0.0 : random.normal();
            system.value(r) += system.at(r, c) * static_cast<double>(c);
        }
    }
    REQUIRE(system.solve());
    for (std::size_t r = 0; r < n; ++r) CHECK_NEAR(system.value(r), static_cast<double>(r), 1e-9);
    CHECK_FALSE(BandedSystem<2>(3).solve());
}
