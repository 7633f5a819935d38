#include <glm/gtc/quaternion.hpp>

#include "engine_paths/queries.hpp"
#include "support/sample_paths.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

/// The largest difference between the path's samples and those expected.
double difference(const Path& path, const std::function<Sample(double)>& expected) {
    Worst worst;
    for (int i = 0; i < 200; ++i) {
        const double s = path.length() * (i + 0.37) / 200.0;
        const Sample got = path.sample(s);
        const Sample wanted = expected(s);
        worst.add(gap(got.position, wanted.position) + gap(got.tangent, wanted.tangent) +
                  gap(got.curvature, wanted.curvature) / (1.0 + glm::length(wanted.curvature)));
    }
    return worst.value;
}

bool same(std::span<const double> got, std::initializer_list<double> wanted) {
    return std::equal(got.begin(), got.end(), wanted.begin(), wanted.end(),
                      [](double a, double b) { return gap(a, b) <= 1e-12; });
}

Path oblong() {
    return polygon({{0, 0}, {4, 0}, {4, 1}, {0, 1}}, true);
}

}  // namespace

TEST_CASE("trim, reverse and transform keep the curve exactly") {
    Random random(6);
    for (const Path& path : assorted_paths()) {
        const double length = path.length();
        const double from = 0.61 * length;
        const Path part = require(trim(path, from, 1.2 * length));
        CHECK_RELATIVE(part.length(), (path.closed() ? 0.59 : 0.39) * length, 1e-13);
        CHECK_LE(difference(part, [&](double s) { return path.sample(from + s); }), 1e-9);

        const Path back = reverse(path);
        CHECK_EQ(back.closed(), path.closed());
        CHECK_LE(difference(back,
                            [&](double s) {
                                const Sample at = path.sample(length - s);
                                return Sample{at.position, -at.tangent, at.curvature};
                            }),
                 1e-9);

        const glm::dquat turn = random.rotation();
        const dvec3 shift(3, -40, 5);
        const Path placed = require(transform(path, 2.0 * turn, shift));
        CHECK_LE(difference(placed,
                            [&](double s) {
                                const Sample at = path.sample(s);
                                return Sample{turn * at.position + shift, turn * at.tangent,
                                              turn * at.curvature};
                            }),
                 1e-11);
        for (const Path& edited : {part, back, placed}) {
            CHECK_AUDIT(audit_smooth(edited, Continuity::tangent));
        }
    }
}

TEST_CASE("joining the parts of a path gives it back") {
    for (const Path& path : assorted_paths()) {
        const double cut = 0.43 * path.length();
        const std::array parts{require(trim(path, 0.0, cut)),
                               require(trim(path, cut, path.length()))};
        const Path whole = require(join(parts, {.closed = path.closed()}));
        CHECK_LE(difference(whole, [&](double s) { return path.sample(s); }), 1e-9);
        CHECK_EQ(whole.corners().size(), path.corners().size());
        CHECK_AUDIT(audit_smooth(whole, Continuity::tangent));
    }
}

TEST_CASE("stations and corners follow a trim across the seam") {
    const Path part = require(trim(oblong(), 8.0, 4.5));
    CHECK_FALSE(part.closed());
    CHECK_NEAR(part.length(), 6.5, 1e-12);
    CHECK(same(part.stations(), {1, 2, 6}));
    CHECK(same(part.corners(), {1, 2, 6}));
    CHECK(same(require(trim(oblong(), -2.0, 4.5)).stations(), {1, 2, 6}));
    CHECK_NEAR(require(trim(oblong(), 0.1, 10.1)).length(), 10.0, 1e-12);
    CHECK_NEAR(require(trim(oblong(), 3.0, 99.0)).length(), 10.0, 1e-12);
}

TEST_CASE("stations and corners follow a reversal") {
    const Path open = reverse(polygon({{0, 0}, {4, 0}, {4, 1}}, false));
    CHECK(same(open.stations(), {0, 1, 5}));
    CHECK(same(open.corners(), {1}));
    CHECK(same(reverse(oblong()).stations(), {0, 1, 5, 6}));
    CHECK(same(reverse(oblong()).corners(), {0, 1, 5, 6}));
}

TEST_CASE("a join has corners where the tangents differ, and one station at each joint") {
    const std::array legs{line({0, 0}, {1, 0}), line({1, 0}, {3, 0}), line({3, 0}, {3, 4}),
                          line({3, 4}, {0, 0})};
    const Path triangle = require(join(legs, {.closed = true}));
    CHECK(same(triangle.stations(), {0, 1, 3, 7, 12}));
    CHECK(same(triangle.corners(), {0, 3, 7}));
}

TEST_CASE("edits refuse what makes no path") {
    const Path road = line({0, 0}, {1, 0});
    for (const auto& [from, to] :
         {std::pair{0.5, 0.5}, {0.7, 0.2}, {2.0, 3.0}, {not_a_number, 1.0}, {0.0, not_a_number}}) {
        CHECK(refused(trim(road, from, to), ErrorCode::invalid_input));
    }
    CHECK(refused(trim(oblong(), 0.0, infinity), ErrorCode::invalid_input));
    CHECK(refused(join({}), ErrorCode::invalid_input));
    CHECK(contains(join(std::array{road, road}).error().message, "path 1 starts 1 from"));
    CHECK(refused(join(std::array{road}, {.closed = true}), ErrorCode::invalid_input));
    CHECK(refused(transform(road, {0, 0, 0, 0}, z_axis), ErrorCode::invalid_input));
    CHECK(refused(transform(road, {1, 0, 0, 0}, dvec3(not_a_number)), ErrorCode::invalid_input));
}
