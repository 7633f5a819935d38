#include <limits>

#include "engine_paths/fit.hpp"
#include "path/path_builder.hpp"
#include "support/checks.hpp"

using namespace engine_paths;
using namespace testing;
using detail::dvec3;
using detail::PathBuilder;

namespace {

const detail::SpiralFrame origin{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};

template <class Curve>
Path path_of(const Curve& curve, double length) {
    PathBuilder builder;
    builder.add(curve, length);
    return std::move(builder).finish(false, {0.0, length});
}

Path parabola() {
    PathBuilder builder;
    REQUIRE(builder.add_cubic({{{0, 0, 0}, {2, 0, 0}, {0, 4, 0}, {0, 0, 0}}}));
    return std::move(builder).finish(false, {0.0});
}

std::vector<Path> one_of_each_kind() {
    return {path_of(detail::PlanarSpiral{origin, -1.0, 0.8, 0.0}, 5.0),
            path_of(detail::PlanarSpiral{origin, 1.0, -2.0, 0.5}, 5.0),
            path_of(detail::SpaceSpiral{origin, {1.0, -0.5}, {-0.3, 0.6}}, 5.0),
            path_of(detail::Elastica{origin, 0.5, 0.7}, 5.0), parabola()};
}

}  // namespace

TEST_CASE("Euler's spiral ends at the tabulated Fresnel integrals") {
    const Path path = path_of(detail::PlanarSpiral{origin, 0.0, pi, 0.0}, 2.0);
    CHECK_NEAR(path.sample(1.0).position, dvec3(0.7798934003768228, 0.4382591473903548, 0), 1e-14);
    CHECK_NEAR(path.sample(2.0).position, dvec3(0.4882534060753408, 0.3434156783636982, 0), 1e-14);
    CHECK_RELATIVE(path.energy(), pi * pi * 8.0 / 3.0, 1e-14);
    CHECK_RELATIVE(path.max_curvature(), 2.0 * pi, 1e-14);
}

TEST_CASE("a parabola has its closed-form length and sharpest bend") {
    CHECK_RELATIVE(parabola().length(), std::sqrt(17.0) + std::asinh(4.0) / 4.0, 1e-13);
    CHECK_RELATIVE(parabola().max_curvature(), 2.0, 1e-9);
}

TEST_CASE("a cubic with a cusp is refused") {
    PathBuilder builder;
    CHECK_FALSE(builder.add_cubic({{{0, 0, 0}, {2, 0, 0}, {-3, 0, 0}, {0, 0, 0}}}));
}

TEST_CASE("every kind of piece has unit speed, and the energy and peak that its samples show") {
    for (const Path& path : one_of_each_kind()) {
        CHECK_AUDIT(audit_smooth(path));
        constexpr int steps = 4000;
        double energy = 0.0;
        double peak = 0.0;
        for (int i = 0; i <= steps; ++i) {
            const double curvature = glm::length(path.sample(path.length() * i / steps).curvature);
            energy += curvature * curvature * path.length() / steps * (i % steps == 0 ? 0.5 : 1.0);
            peak = std::max(peak, curvature);
        }
        CHECK_RELATIVE(path.energy(), energy, 1e-5);
        CHECK_RELATIVE(path.max_curvature(), peak, 1e-5);
    }
}

TEST_CASE("a part of a piece, taken backwards, retraces it") {
    for (const Path& path : one_of_each_kind()) {
        const detail::PathData& data = detail::PathAccess::data(path);
        const double length = data.piece_length(1);
        const Sample forward = detail::evaluate(data.pieces[1], 0.5 * length);
        const Sample back = detail::evaluate(
            detail::piece_between(data.pieces[1], 0.9 * length, 0.1 * length), 0.4 * length);
        CHECK_NEAR(back.position, forward.position, 1e-13);
        CHECK_NEAR(back.tangent, -forward.tangent, 1e-12);
        CHECK_NEAR(back.curvature, forward.curvature, 1e-11);
    }
}

TEST_CASE("open paths clamp distances, and closed paths wrap them") {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    const Waypoints square = points({{1, 0}, {0, 1}, {-1, 0}, {0, -1}});
    const Path open = require(fit_clothoid(square)).path;
    for (const double before : {-1.0, -infinity, std::nan("")})
        CHECK_NEAR(open.sample(before).position, square[0].position, 0.0);
    for (const double after : {100.0, infinity})
        CHECK_NEAR(open.sample(after).position, square[3].position, 1e-12);
    const Path circle = require(fit_clothoid(square, {.closed = true})).path;
    for (const double s : {-1e-300, -0.5, -20.0, 2.0 * pi, 100.0}) {
        CHECK_NEAR(circle.sample(s).position, dvec3(std::cos(s), std::sin(s), 0), 1e-9);
    }
    CHECK_NEAR(circle.sample(infinity).position, square[0].position, 0.0);
}

TEST_CASE("the piece at a distance is found however uneven the pieces are") {
    Random random(1);
    PathBuilder builder;
    for (int i = 0; i < 500; ++i)
        builder.add(detail::PlanarSpiral{origin}, random.log_uniform(1e-6, 1e3));
    const Path path = std::move(builder).finish(false, {});
    const detail::PathData& data = detail::PathAccess::data(path);
    for (std::size_t i = 0; i < data.pieces.size(); ++i) {
        CHECK_EQ(data.piece_at(data.starts[i]), i);
        CHECK_EQ(data.piece_at(std::nextafter(data.starts[i + 1], 0.0)), i);
    }
    CHECK_EQ(data.piece_at(path.length()), data.pieces.size() - 1);
}

TEST_CASE("the audit sees a jump in curvature, in tangent and in position") {
    for (const auto& [fault, next] :
         {std::pair{"curvature jump",
                    detail::PlanarSpiral{{{1, 0, 0}, {1, 0, 0}, {0, 1, 0}}, 1e-5}},
          std::pair{"tangent jump", detail::PlanarSpiral{{{1, 0, 0}, heading(1e-5), heading(90)}}},
          std::pair{"position jump", detail::PlanarSpiral{{{1, 1e-8, 0}, {1, 0, 0}, {0, 1, 0}}}}}) {
        PathBuilder builder;
        builder.add(detail::PlanarSpiral{origin}, 1.0);
        builder.add(next, 1.0);
        CHECK(contains(audit_smooth(std::move(builder).finish(false, {})), fault));
    }
}

TEST_CASE("pieces stay in order when they are as short as the rounding of their distances") {
    // Doubles near 1e16 are 2 apart, so each of these steps, if summed, would round up or vanish.
    for (int length = 1; length < 40; ++length) {
        PathBuilder builder;
        builder.add(detail::PlanarSpiral{origin}, 1e16);
        builder.add(detail::PlanarSpiral{origin, 0.6}, length);
        CHECK(std::ranges::is_sorted(builder.data().starts));
        CHECK_EQ(builder.length(), 1e16 + length);
    }
}
