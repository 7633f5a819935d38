// The figures of Coope's "Curve fitting with nonlinear spiral splines", and closed forms.
#include <glm/gtc/quaternion.hpp>

#include "engine_paths/fit.hpp"
#include "support/checks.hpp"
#include "support/real_data.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

void check_plain(const Waypoints& waypoints, const ClothoidOptions& options, double energy,
                 double length) {
    const Fit fit = require(fit_clothoid(waypoints, options));
    CHECK_RELATIVE(fit.path.energy(), energy, 1e-8);
    CHECK_RELATIVE(fit.path.length(), length, 1e-8);
    CHECK_EQ(fit.added_knots, 0);
    // Uneven points rightly get a pointer to the taut curve, which is no fallback.
    for (const std::string& warning : fit.warnings) CHECK(contains(warning, "taut curve"));
    CHECK_AUDIT(audit_smooth(fit.path));
    CHECK_AUDIT(audit_waypoints(fit.path, waypoints));
}

Waypoints level_ends(Waypoints waypoints) {
    waypoints.front().direction = waypoints.back().direction = heading(0.0);
    return waypoints;
}

Waypoints figure_six() {
    return points({{1, 0}, {2, 0}, {0, 2}, {0, 1}});
}

}  // namespace

TEST_CASE("Coope's figures 1 to 3: clamped ends and a choice of winding") {
    check_plain(level_ends(points({{0, 0}, {1, 1}})), {}, 4.863459016, 1.503891092);
    Waypoints peak = level_ends(points({{0, 0}, {1, 1.35}, {2, 0}}));
    check_plain(peak, {}, 11.216294369, 3.664277933);
    peak[1].winding = 1;
    check_plain(peak, {}, 9.842400243, 5.347986470);
}

TEST_CASE("Coope's figures 4 and 5: Reinsch's points") {
    Waypoints reinsch = points({{-184, 44},
                                {-76, 100},
                                {-45, 121},
                                {0, 120},
                                {29, 112},
                                {55, 14},
                                {104, 100},
                                {135, 120}});
    check_plain(reinsch, {}, 0.186045335, 492.919643789);
    reinsch[5].winding = -1;
    check_plain(reinsch, {}, 0.154887863, 572.731140489);
}

TEST_CASE("Coope's figures 6 and 7: sharp and collinear points") {
    check_plain(figure_six(), {}, 2.771493480, 9.350522605);
    check_plain(points({{0, 0}, {0, 4}, {0, 1}, {0, 3}, {0, 2}}), {}, 7.397509399, 16.412685701);
}

TEST_CASE("points on a circle give the circle") {
    check_plain(points({{1, 0}, {0, 1}, {-1, 0}, {0, -1}}), {.closed = true}, 2 * pi, 2 * pi);
    check_plain(points({{1, 0}, {-1, 0}}), {.closed = true}, 2 * pi, 2 * pi);
    check_plain(points({{2, 0}, {0, 2}, {-2, 0}}), {.start_curvature = 0.5, .end_curvature = 0.5},
                pi / 2, 2 * pi);
    check_plain(points({{2, 0}, {0, -2}, {-2, 0}}),
                {.start_curvature = -0.5, .end_curvature = -0.5}, pi / 2, 2 * pi);
}

TEST_CASE("the two reference splines in space") {
    check_plain(points({{0, 0, 0}, {0, 0, 10}, {10, 0, 20}, {30, 15, 20}, {30, 40, 12}}), {},
                0.1577860976, 77.9159119058);
    check_plain(points({{10, 0, 0}, {0, 10, 4}, {-10, 0, 0}, {0, -10, 4}}), {.closed = true},
                0.7333132251, 65.8857354752);
}

TEST_CASE("figure 6 is the same in a tilted plane, and just off one") {
    Random random(1);
    for (int i = 0; i < 10; ++i) {
        const glm::dquat rotation = random.rotation();
        check_plain(moved(figure_six(), rotation), {}, 2.771493480, 9.350522605);
        Waypoints warped = figure_six();
        warped[1].position.z = 1e-7;
        check_plain(moved(warped, rotation), {}, 2.771493480, 9.350522605);
    }
}

TEST_CASE("real circuits are met, smoothly and at unit speed" * NEEDS_REAL_DATA) {
    for (const char* name : circuit_names) {
        const auto circuit = real_circuit(name);
        if (!circuit) continue;
        const Fit fit = require(fit_clothoid(*circuit, {.closed = true}));
        CHECK_EQ(fit.added_knots, 0);
        CHECK_AUDIT(audit_smooth(fit.path));
        CHECK_AUDIT(audit_waypoints(fit.path, *circuit));
    }
}

TEST_CASE("a long run, which is solved in parts, shows no joins") {
    for (const bool closed : {false, true}) {
        const Waypoints circuit = test_circuit(5000);
        const Fit fit = require(fit_clothoid(circuit, {.closed = closed}));
        CHECK_EQ(fit.added_knots, 0);
        CHECK_AUDIT(audit_smooth(fit.path));
        if (closed) CHECK_NEAR(fit.path.length(), 3501.55, 0.01);
    }
}

TEST_CASE("points on a helix give the helix, whether the turns are gentle or not") {
    for (const double step : {0.1, 0.5, 0.9}) {
        const auto helix = [](double a) {
            return glm::dvec3(3 * std::cos(a), 3 * std::sin(a), 4 * a);
        };
        Waypoints waypoints(30);
        for (std::size_t i = 0; i < 30; ++i)
            waypoints[i].position = helix(step * static_cast<double>(i));
        waypoints[0].direction = glm::dvec3(0, 3, 4);
        waypoints[29].direction = glm::dvec3(-3 * std::sin(29 * step), 3 * std::cos(29 * step), 4);
        const Path path = require(fit_clothoid(waypoints)).path;
        CHECK_AUDIT(audit_smooth(path) + audit_waypoints(path, waypoints));
        CHECK_NEAR(path.sample(5 * 10.5 * step).position, helix(10.5 * step),
                   0.02 * std::pow(step, 4));
    }
}
