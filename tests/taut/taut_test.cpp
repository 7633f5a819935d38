// The taut curve's shape: everyday cases, fairness, and what it does not depend on.
#include <algorithm>
#include <glm/gtc/quaternion.hpp>

#include "support/checks.hpp"
#include "support/real_data.hpp"
#include "support/taut_audit.hpp"
#include "support/walks.hpp"
#include "taut/everyday.hpp"

using namespace engine_paths;
using namespace testing;
using glm::dvec3;

namespace {

Path checked_taut(const Waypoints& waypoints, bool closed = false) {
    const Fit fit = require(fit_taut(waypoints, {.closed = closed}));
    CHECK_AUDIT(audit_fit(fit, waypoints) + audit_taut(fit.path, waypoints));
    CHECK(fit.warnings.empty());
    return fit.path;
}

/// Of centripetal Catmull-Rom, with each end's neighbour mirrored, by the midpoint rule.
double catmull_rom_energy(const Waypoints& waypoints) {
    std::vector<dvec3> chords;
    for (std::size_t i = 1; i < waypoints.size(); ++i) {
        chords.push_back(waypoints[i].position - waypoints[i - 1].position);
    }
    const auto step = [](const dvec3& chord) { return std::sqrt(glm::length(chord)); };
    const auto velocity = [&](const dvec3& in, const dvec3& out) {
        return (in * (step(out) / step(in)) + out * (step(in) / step(out))) /
               (step(in) + step(out));
    };
    constexpr int steps = 200;
    double energy = 0.0;
    for (std::size_t i = 0; i < chords.size(); ++i) {
        const dvec3& chord = chords[i];
        const dvec3 first = step(chord) * velocity(chords[i > 0 ? i - 1 : i], chord);
        const dvec3 last =
            step(chord) * velocity(chord, chords[std::min(i + 1, chords.size() - 1)]);
        const dvec3 second = 3.0 * chord - 2.0 * first - last;
        const dvec3 third = first + last - 2.0 * chord;
        for (int k = 0; k < steps; ++k) {
            const double t = (k + 0.5) / steps;
            const dvec3 speed = first + t * (2.0 * second + 3.0 * t * third);
            const dvec3 area = glm::cross(speed, 2.0 * second + 6.0 * t * third);
            energy += glm::dot(area, area) / std::pow(glm::length(speed), 5.0) / steps;
        }
    }
    return energy;
}

/// The furthest that a leg of one path lies from the same leg of another.
double leg_shift(const Path& a, const Path& b, std::size_t leg) {
    const auto at = [leg](const Path& path, double share) {
        return path.sample(std::lerp(path.stations()[leg], path.stations()[leg + 1], share))
            .position;
    };
    double sum = 0.0;
    for (int i = 0; i <= 8; ++i) sum += gap(at(a, i / 8.0), at(b, i / 8.0));
    return sum;
}

}  // namespace

TEST_CASE("taut: long legs stay straight beside short ones") {
    CHECK_LE(widest_stray(checked_taut(navmesh()), navmesh()), 0.42);
    CHECK_LE(widest_stray(checked_taut(lane_change()), lane_change()), 0.125);
    CHECK_LE(widest_stray(checked_taut(survey()), survey()), 6.0);
}

TEST_CASE("taut: a ramp's level legs are level, and it keeps between floor and top") {
    const Path path = checked_taut(ramp());
    for (std::size_t leg = 0; leg < 5; ++leg) {
        CHECK_LE(leg_extent(path, ramp(), leg).overshoot, leg % 2 == 0 ? 0.0 : 1e-9);
    }
}

TEST_CASE("taut: collinear points give a line, in any direction") {
    Random random(1);
    const Waypoints line = moved(points({{0, 0}, {1, 0}, {50, 0}, {50.01, 0}, {300, 0}}),
                                 random.rotation(), 1.0, {5e5, 4e6, 0.0});
    CHECK_NEAR(checked_taut(line).length(), 300.0, 1e-7);
}

TEST_CASE("taut: going straight back is a stop on the line") {
    const Fit fit = require(fit_taut(lift()));
    CHECK_NEAR(fit.path.length(), 20.0, 1e-12);
    CHECK_NEAR(fit.path.max_curvature(), 0.0, 0.0);
    REQUIRE_EQ(fit.path.corners().size(), 1);
    CHECK_NEAR(fit.path.corners()[0], 10.0, 1e-12);
    CHECK(fit.warnings.empty());
    CHECK_NEAR(checked_taut(points({{0, 0}, {7, 0}})).length(), 7.0, 1e-14);
    CHECK_NEAR(require(fit_taut(points({{0, 0}, {7, 0}}), {.closed = true})).path.length(), 14.0,
               1e-14);

    // Between bends, it arrives and leaves along the line.
    const Path spur = require(fit_taut(points({{0, -9}, {0, 0}, {20, 0}, {5, 0}, {5, 30}}))).path;
    CHECK_NEAR(spur.sample(spur.stations()[2] - 1e-9).tangent, dvec3(1, 0, 0), 1e-8);
    CHECK_NEAR(spur.sample(spur.stations()[2]).tangent, dvec3(-1, 0, 0), 1e-8);
}

TEST_CASE("taut: a hairpin narrows into that stop, and never opens into a loop") {
    for (const double aside : {3.0, 0.3, 0.06}) {
        const Waypoints hairpin = points({{0, 0}, {30, 0}, {0, aside}});
        CHECK_LE(widest_stray(checked_taut(hairpin), hairpin), aside);
    }
}

TEST_CASE("taut: even points on a circle give that circle, open or closed, flat or upright") {
    for (const int count : {3, 4, 5, 6, 8, 12, 50}) {
        for (const double tilt : {0.0, 0.6, 0.5 * pi}) {
            // A leg may not pass its ends' heights, so the top and bottom must be points.
            if (tilt != 0.0 && count % 2 == 1) continue;
            Waypoints circle;
            for (int i = 0; i < count; ++i) {
                const dvec3 flat = 7.0 * heading(90.0 + 360.0 * i / count);
                circle.push_back({{flat.x, flat.y * std::cos(tilt), flat.y * std::sin(tilt)}});
            }
            for (const bool closed : {false, true}) {
                const Path path = checked_taut(circle, closed);
                CHECK_RELATIVE(path.length(), 14.0 * pi * (closed ? 1.0 : 1.0 - 1.0 / count), 1e-9);
                CHECK_RELATIVE(path.max_curvature(), 1.0 / 7.0, 1e-8);
            }
        }
    }
}

TEST_CASE("taut: a spiral ramp and a road of hairpins climb steadily") {
    const auto slopes = [](const Waypoints& waypoints, std::size_t first, std::size_t last) {
        const Path path = checked_taut(waypoints);
        std::vector<double> found;
        for (int i = 0; i <= 400; ++i) {
            found.push_back(
                path.sample(std::lerp(path.stations()[first], path.stations()[last], i / 400.0))
                    .tangent.z);
        }
        return std::ranges::minmax(found);
    };
    Waypoints helix;
    for (int i = 0; i < 14; ++i)
        helix.push_back({10.0 * heading(60.0 * i) + dvec3(0, 0, i * pi / 3)});
    const auto spiral = slopes(helix, 3, 10);
    CHECK_RELATIVE(spiral.min, 1.0 / std::sqrt(101.0), 0.005);
    CHECK_RELATIVE(spiral.max, 1.0 / std::sqrt(101.0), 0.005);
    const auto road = slopes(points({{0, 0, 0}, {50, 0, 4}, {0, 8, 8}, {50, 16, 12}}), 0, 3);
    CHECK_GT(road.min, 0.06);
    CHECK_LT(road.max, 0.1);
}

TEST_CASE("taut: it is as fair as centripetal Catmull-Rom") {
    std::vector<double> ratios;
    for (int seed = 0; seed < 201; ++seed) {
        Random random(seed);
        const Waypoints walk = random_walk(random, {.max_turn = 120 * degree, .max_chord = 100.0});
        ratios.push_back(require(fit_taut(walk)).path.energy() / catmull_rom_energy(walk));
        REQUIRE(std::isfinite(ratios.back()));
    }
    std::ranges::sort(ratios);
    CHECK_LE(ratios[100], 1.0);
    CHECK_LE(ratios.back(), 2.0);
}

TEST_CASE("taut: on real circuits it is all but as fair as the clothoid" * NEEDS_REAL_DATA) {
    for (const char* name : circuit_names) {
        const auto circuit = real_circuit(name);
        if (!circuit) return;
        const Fit clothoid = require(fit_clothoid(*circuit, {.closed = true}));
        CHECK_LE(checked_taut(*circuit, true).energy(), 1.02 * clothoid.path.energy());
        CHECK(clothoid.warnings.empty());
    }
}

TEST_CASE("taut: an edit moves the three legs on each side of its point, and no more") {
    for (int seed = 0; seed < 60; ++seed) {
        INFO("seed ", seed);
        Random random(seed);
        Waypoints walk =
            random_walk(random, {.points = 14, .max_chord = 100.0, .in_space = seed % 2 == 1});
        for (Waypoint& waypoint : walk) {
            if (seed % 3 == 0 && random.uniform(0, 1) < 0.5) waypoint.turn_radius = 8.0;
        }
        const Path before = require(fit_taut(walk)).path;
        const std::size_t point = seed % 14;
        walk[point].position += 3.0 * random.direction();
        const Path after = require(fit_taut(walk)).path;
        for (std::size_t leg = 0; leg < 13; ++leg) {
            if (leg + 3 < point || leg > point + 2) CHECK_LE(leg_shift(before, after, leg), 1e-10);
        }
    }
}

TEST_CASE("taut: turning, scaling, shifting and reversing the input does the same to the path") {
    for (int seed = 0; seed < 100; ++seed) {
        INFO("seed ", seed);
        Random random(seed);
        Waypoints walk = random_walk(random, {.max_chord = 100.0, .in_space = seed % 2 == 1});
        walk[5].turn_radius = 4.0;
        const Path path = require(fit_taut(walk)).path;
        const glm::dquat rotation = random.rotation();
        const double scale = random.log_uniform(1e-6, 1e6);
        const dvec3 shift = 20.0 * scale * random.direction();
        const Path other = require(fit_taut(moved(walk, rotation, scale, shift),
                                            {.up = rotation * dvec3(0, 0, 3)}))
                               .path;
        const Path back = require(fit_taut(Waypoints(walk.rbegin(), walk.rend()))).path;
        double error = 0.0;
        for (int i = 0; i <= 50; ++i) {
            const double s = path.length() * i / 50.0;
            const dvec3 position = path.sample(s).position;
            error +=
                gap(other.sample(scale * s).position, rotation * position * scale + shift) / scale;
            error += gap(back.sample(path.length() - s).position, position);
        }
        CHECK_LE(error / 51.0, 1e-8);
    }
}

TEST_CASE("taut: a dragged point moves the path without jumps") {
    Random random(7);
    Waypoints walk = random_walk(random, {.points = 7, .max_turn = 2.0, .max_chord = 30.0});
    for (Waypoint& waypoint : walk) waypoint.position.z = random.normal();
    const dvec3 step(0.004, 0.003, -0.004);
    walk[3].position -= 500.0 * step;
    Path last = require(fit_taut(walk)).path;
    for (int i = 0; i < 1000; ++i) {
        walk[3].position += step;
        const Path path = require(fit_taut(walk)).path;
        for (std::size_t leg = 0; leg < 6; ++leg)
            REQUIRE_LE(leg_shift(last, path, leg) / 9.0, 0.05);
        last = path;
    }
}
