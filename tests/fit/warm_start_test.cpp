#include "support/checks.hpp"
#include "support/walks.hpp"

using namespace engine_paths;
using namespace testing;
using glm::dvec3;

namespace {

/// Moves, inserts, removes or sets a control on one waypoint; often near an end or the seam.
void edit_somewhere(Waypoints& waypoints, Random& random, double reach) {
    const auto size = static_cast<double>(waypoints.size());
    const double place =
        random.uniform(0, 1) < 0.4 ? size + random.uniform(-3, 3) : random.uniform(0, size);
    const std::size_t i = static_cast<std::size_t>(place) % waypoints.size();
    const std::size_t next = (i + 1) % waypoints.size();
    const dvec3 nudge = reach * heading(random.uniform(0, 360));
    const auto at = waypoints.begin() + static_cast<std::ptrdiff_t>(i);
    switch (static_cast<int>(random.uniform(0, 6))) {
        case 0:
            waypoints.erase(at);
            break;
        case 1:
            waypoints.insert(at + 1, {0.5 * (at->position + waypoints[next].position) + nudge});
            break;
        case 2:
            at->corner = !at->corner;
            break;
        case 3:
            at->direction = waypoints[next].position - at->position + nudge;
            break;
        default:
            at->position += nudge;
    }
}

double bulge_of(const Path& path, std::size_t leg) {
    return path.sample(0.5 * (path.stations()[leg] + path.stations()[leg + 1])).position.y;
}

}  // namespace

TEST_CASE("after small edits a warm clothoid fit equals a cold one") {
    for (int seed = 0; seed < 4; ++seed) {
        Random random(seed);
        const bool closed = seed % 2 == 0;
        Waypoints waypoints = test_circuit(200);
        for (Waypoint& waypoint : waypoints) waypoint.position.z = seed < 2 ? 0.0 : random.normal();
        Fit fit = require(fit_clothoid(waypoints, {.closed = closed}));
        for (int edit = 0; edit < 20; ++edit) {
            INFO("seed ", seed, ", edit ", edit);
            edit_somewhere(waypoints, random, 1.0);
            fit = require(fit_clothoid(waypoints, {.closed = closed, .previous = &fit}));
            const Fit cold = require(fit_clothoid(waypoints, {.closed = closed}));
            CHECK_RELATIVE(fit.path.energy(), cold.path.energy(), 1e-8);
            CHECK_EQ(fit.added_knots, cold.added_knots);
            CHECK_AUDIT(audit_fit(fit, waypoints));
        }
    }
}

TEST_CASE("a hairpin dragged through an about-turn keeps its side") {
    Waypoints waypoints = points({{0, 0}, {10, 0}, {0, 1}});
    Fit fit = require(fit_clothoid(waypoints));
    for (int step = 0; step < 10; ++step) {
        waypoints[2].position.y -= 0.25;
        fit = require(fit_clothoid(waypoints, {.previous = &fit}));
        CHECK_GT(fit.path.sample(fit.path.stations()[1]).tangent.y, 0.9);
    }
    const Path cold = require(fit_clothoid(waypoints)).path;
    CHECK_LT(cold.sample(cold.stations()[1]).tangent.y, -0.9);
}

TEST_CASE("a leg that swings wide keeps its side, until the other is much shorter") {
    // The goal faces the start, so the path overshoots it on the left or on the right.
    Waypoints ends{{.position = {0, 0, 0}, .direction = dvec3(1, 0, 0)},
                   {.position = {2, 0.3, 0}, .direction = dvec3(-1, 0, 0)}};
    const auto fit_from = [&ends](const Fit* previous) {
        return require(fit_clothoid(ends, {.max_curvature = 1.0, .previous = previous}));
    };
    Fit fit = fit_from(nullptr);
    const double first = bulge_of(fit.path, 0);
    for (int step = 0; step < 12; ++step) {
        ends[1].position.y -= 0.05;
        fit = fit_from(&fit);
        CHECK_AUDIT(audit_fit(fit, ends) + audit_curvature_limit(fit.path, 1.0));
        CHECK_GT(bulge_of(fit.path, 0) * first, 0.0);
    }
    CHECK_LT(bulge_of(fit_from(nullptr).path, 0) * first, 0.0);

    for (int step = 0; step < 40; ++step) {
        ends[1].position.y -= 0.25;
        fit = fit_from(&fit);
    }
    CHECK_RELATIVE(fit.path.length(), fit_from(nullptr).path.length(), 1e-3);
}

TEST_CASE("a timed leg keeps its side while a point is dragged") {
    Waypoints waypoints = points({{0, 0}, {10, 1}, {20, 0}});
    for (std::size_t i = 0; i < 3; ++i) waypoints[i].time = 12.0 * static_cast<double>(i);
    Fit fit = require(fit_timed(waypoints, {.speed = 1.0}));
    const double first = bulge_of(fit.path, 0);
    for (int step = 0; step < 10; ++step) {
        waypoints[1].position.y -= 0.2;
        fit = require(fit_timed(waypoints, {.speed = 1.0, .previous = &fit}));
        CHECK_AUDIT(audit_fit(fit, waypoints));
        CHECK_GT(bulge_of(fit.path, 0) * first, 0.0);
    }
}

TEST_CASE("a warm timed fit is on time, and leaves distant legs alone") {
    Random random(1);
    Waypoints lap = timed_lap(test_circuit(60), 0.05);
    Fit fit = require(fit_timed(lap, {.closed = true, .speed = 1.0}));
    for (const std::size_t i : {1, 59, 30, 2, 15}) {
        const double opposite = fit.path.stations()[(i + 30) % 60] + 20.0;
        const dvec3 before = fit.path.sample(opposite).position;
        lap[i].position += heading(random.uniform(0, 360));
        fit = require(fit_timed(lap, {.closed = true, .speed = 1.0, .previous = &fit}));
        CHECK_AUDIT(audit_fit(fit, lap));
        CHECK_NEAR(fit.path.sample(opposite).position, before, 1e-9);
    }
}

TEST_CASE("any earlier fit is a safe start, however unrelated") {
    Random random(5);
    Fit fit = require(fit_clothoid(test_circuit(100)));
    for (int round = 0; round < 40; ++round) {
        const bool closed = round % 8 >= 4;
        const WalkOptions walk{.points = static_cast<int>(random.uniform(2, 14)),
                               .in_space = round % 3 == 0};
        const Waypoints waypoints = with_times(random_walk(random, walk), random, 1.1, 2.0, closed);
        fit =
            require(round % 4 < 2
                        ? fit_clothoid(waypoints, {.closed = closed, .previous = &fit})
                        : fit_timed(waypoints, {.closed = closed, .speed = 1.0, .previous = &fit}));
        CHECK_AUDIT(audit_fit(fit, waypoints));
    }
}
