// Inputs of the kinds that trouble path libraries, and bad input.
#include <glm/gtc/quaternion.hpp>

#include "support/checks.hpp"
#include "support/walks.hpp"

using namespace engine_paths;
using namespace testing;
using glm::dvec3;

namespace {

Fit audited(const Waypoints& waypoints, const ClothoidOptions& options = {}) {
    Fit fit = require(fit_clothoid(waypoints, options));
    CHECK_AUDIT(audit_fit(fit, waypoints));
    return fit;
}

void check_refused(const Result<Fit>& fit, std::optional<std::size_t> waypoint, const char* words) {
    REQUIRE_FALSE(fit);
    INFO(fit.error().message);
    CHECK(fit.error().waypoint == waypoint);
    CHECK(contains(fit.error().message, words));
    if (waypoint) CHECK(fit.error().message.starts_with("waypoint " + std::to_string(*waypoint)));
}

}  // namespace

TEST_CASE("a repeated point shares a station, with one warning") {
    const Fit fit = audited(points({{1, 1}, {1, 1}, {2, 2}}));
    CHECK_EQ(fit.warnings.size(), 1);
    CHECK_EQ(fit.path.stations()[1], 0.0);
    CHECK_NEAR(fit.path.stations()[2], std::sqrt(2.0), 1e-15);
}

TEST_CASE("a closing waypoint stands at the end of the lap") {
    const Fit fit = audited(points({{1, 0}, {0, 1}, {-1, 0}, {1, 0}}), {.closed = true});
    CHECK(fit.warnings.empty());
    CHECK_EQ(fit.path.stations()[3], fit.path.length());
}

TEST_CASE("bad input is refused, and the waypoint named") {
    check_refused(fit_clothoid({}), std::nullopt, "too few");
    check_refused(fit_clothoid(points({{1, 2}})), std::nullopt, "too few");
    check_refused(fit_clothoid(points({{1, 2}, {1, 2}, {1, 2}})), std::nullopt, "same place");
    const Waypoints good = points({{0, 0}, {1, 0}, {2, 1}, {3, 0}});
    const auto with = [&good](const auto& change) {
        Waypoints waypoints = good;
        change(waypoints);
        return fit_clothoid(waypoints);
    };
    for (const double bad : {std::nan(""), HUGE_VAL, 1e200}) {
        check_refused(with([bad](Waypoints& w) { w[2].position.y = bad; }), 2, "position");
    }
    check_refused(with([](Waypoints& w) { w[1].time = w[3].time = 5.0; }), 3, "must increase");
    check_refused(with([](Waypoints& w) { w[1].time = std::nan(""); }), 1, "time");
    check_refused(with([](Waypoints& w) { w[1].direction = dvec3(0.0); }), 1, "direction");
    check_refused(with([](Waypoints& w) { w[1].winding = 9; }), 1, "winding");
    check_refused(with([](Waypoints& w) { w[0].straight = w[1].straight = true; }), 1, "corner");
    check_refused(with([](Waypoints& w) {
                      w[0].straight = true;
                      w[1].direction = heading(20);
                  }),
                  1, "direction");
    check_refused(fit_clothoid(good, {.max_stretch = 1.0}), std::nullopt, "stretch");
    check_refused(fit_clothoid(good, {.max_curvature = std::nan("")}), std::nullopt, "curvature");
    check_refused(fit_clothoid(good, {.up = dvec3(0.0)}), std::nullopt, "up");
    check_refused(connect({}, {{5, 0, 0}, {1, 0, 0}, dvec3(0, 2, 0)}, {.max_curvature = 1.0}), 1,
                  "limit");
}

TEST_CASE("two points give a line, however long") {
    const Fit fit = audited(points({{0, 0}, {10000, 0}}));
    CHECK_EQ(fit.path.length(), 10000.0);
    CHECK_EQ(fit.path.energy(), 0.0);
    CHECK_NEAR(fit.path.sample(5000.0).position, dvec3(5000, 0, 0), 1e-12);
}

TEST_CASE("the tangent at the very end is the same from either side") {
    const Path path = audited(points({{0, 0}, {10, 0}, {12, 3}, {30, 5}})).path;
    const dvec3 tangent = path.sample(path.length()).tangent;
    CHECK_NEAR(path.sample(std::nextafter(path.length(), 0.0)).tangent, tangent, 1e-14);
    CHECK_NEAR(path.sample(std::nextafter(path.length(), 1e9)).tangent, tangent, 0.0);
}

TEST_CASE("nearly equal end curvatures tend to the arc or the line") {
    for (const double apart : {0.0, 1e-14, -1e-14}) {
        const Waypoints ends = points({{0, 0}, {1, 0}});
        const Fit arc = audited(ends, {.start_curvature = 1.0, .end_curvature = 1.0 + apart});
        CHECK_NEAR(arc.path.length(), pi / 3.0, 1e-10);
        CHECK_NEAR(audited(ends, {.start_curvature = 0.0, .end_curvature = apart}).path.length(),
                   1.0, 1e-14);
    }
}

TEST_CASE("given end curvatures are met, with or without directions, in space too") {
    for (const double height : {0.0, 2.0}) {
        for (const bool directed : {false, true}) {
            Waypoints waypoints = points({{0, 0}, {5, 1, height}, {9, 5}, {12, 4}});
            if (directed) waypoints[0].direction = waypoints[3].direction = heading(-20);
            const Path path =
                audited(waypoints, {.start_curvature = 0.3, .end_curvature = -0.2}).path;
            for (const auto& [at, leftward] : {std::pair{0.0, 0.3}, {path.length(), -0.2}}) {
                const Sample end = path.sample(at);
                CHECK_NEAR(end.curvature,
                           leftward * glm::normalize(glm::cross(dvec3(0, 0, 1), end.tangent)),
                           1e-9);
            }
        }
    }
}

TEST_CASE("a hairpin stays within the stretch limit") {
    for (const bool closed : {false, true}) {
        CHECK_AUDIT(audit_stretch(
            audited(points({{0, 0}, {10, 0}, {0, 0.1}}), {.closed = closed}).path, 3.0));
    }
}

TEST_CASE("knots added for the stretch limit are reported") {
    const Fit fit = audited(points({{-1, 0.1}, {0, 0}, {-10, 0}, {-9, 0.1}}));
    CHECK_AUDIT(audit_stretch(fit.path, 3.0));
    CHECK_GT(fit.added_knots, 0);
    REQUIRE_EQ(fit.warnings.size(), 2);
    CHECK(contains(fit.warnings[0], "from waypoint 1 has knots added"));
    CHECK(contains(fit.warnings[1], "taut curve"));
}

TEST_CASE("a goal straight behind is reached the same way for either sign of a tiny curvature") {
    std::vector<double> lengths;
    for (const double tiny : {1e-15, -1e-15}) {
        const dvec3 curvature(0, tiny, 0);
        const Fit fit = require(
            connect({{0, 0, 0}, heading(0), curvature}, {{-10, 0, 0}, heading(0), curvature}));
        CHECK_AUDIT(audit_smooth(fit.path));
        CHECK_NEAR(fit.path.sample(fit.path.length()).position, dvec3(-10, 0, 0), 1e-9);
        lengths.push_back(fit.path.length());
    }
    CHECK_LT(lengths[0], 50.0);
    CHECK_RELATIVE(lengths[0], lengths[1], 1e-9);
}

TEST_CASE("a tight U-turn swings wide, and is not much longer than it must be") {
    const Fit fit = require(
        connect({{0, 0, 0}, heading(0)}, {{0, 2, 0}, heading(180)}, {.max_curvature = 0.2}));
    CHECK_AUDIT(audit_smooth(fit.path) + audit_curvature_limit(fit.path, 0.2));
    CHECK_NEAR(fit.path.sample(fit.path.length()).tangent, heading(180), 1e-9);
    const double shortest = 5.0 * (pi + 4.0 * std::acos(0.6));  // Three arcs of radius 5.
    CHECK_GE(fit.path.length(), shortest);
    CHECK_LE(fit.path.length(), 1.2 * shortest);
}

TEST_CASE("a limit that is already kept changes nothing, and one that is not changes little") {
    const Waypoints circuit = test_circuit(60);
    const Path free = audited(circuit, {.closed = true}).path;
    CHECK_EQ(audited(circuit, {.closed = true, .max_curvature = free.max_curvature()}).added_knots,
             0);
    const double limit = 0.85 * free.max_curvature();
    const Fit eased = audited(circuit, {.closed = true, .max_curvature = limit});
    CHECK_AUDIT(audit_curvature_limit(eased.path, limit));
    CHECK_RELATIVE(eased.path.length(), free.length(), 0.005);
}

TEST_CASE("a corner is listed, and its two sides are fitted apart") {
    Waypoints waypoints = points({{0, 0}, {4, 0}, {4, 3}});
    waypoints[1].corner = true;
    const Path path = audited(waypoints).path;
    CHECK_NEAR(path.length(), 7.0, 1e-14);
    REQUIRE_EQ(path.corners().size(), 1);
    CHECK_NEAR(path.sample(path.corners()[0]).tangent, heading(90), 1e-15);
}

TEST_CASE("far away, tiny or huge, the shape is the same and small steps stay even") {
    const glm::dquat unturned(1, 0, 0, 0);
    for (const Waypoints& shape :
         {points({{0, 0}, {10, 0}, {0, 0.1}}), points({{0, 0}, {10, 0}, {10, 10}, {0, 10}}),
          points({{-1, 0.1}, {0, 0}, {-10, 0}, {-9, 0.1}}),
          points({{0, 0}, {10, 0, 3}, {12, 7}, {4, 10, 6}})}) {
        const double length = audited(shape, {.closed = true}).path.length();
        for (const double scale : {1e-6, 1e6}) {
            CHECK_RELATIVE(audited(moved(shape, unturned, scale), {.closed = true}).path.length(),
                           scale * length, 1e-9);
        }
        const Path far = audited(moved(shape, unturned, 1.0, dvec3(1e7)), {.closed = true}).path;
        CHECK_RELATIVE(far.length(), length, 1e-7);
        for (int i = 0; i < 100; ++i) {
            const double s = length * i / 100.0;
            CHECK_RELATIVE(gap(far.sample(s).position, far.sample(s + 1e-3).position), 1e-3, 2e-5);
        }
    }
}

TEST_CASE("under a curvature limit, legs far shorter than the radius take few loops") {
    constexpr double radius = 10.0;
    constexpr double loop = 2.0 * pi * radius;
    const Waypoints twins = points({{0, 0}, {40, 5}, {40 + 4e-12, 5 - 3e-12}, {80, 0}});
    const Path past_twins = require(fit_clothoid(twins, {.max_curvature = 1.0 / radius})).path;
    CHECK_AUDIT(audit_curvature_limit(past_twins, 1.0 / radius));
    CHECK_LT(past_twins.length(), 80.0 + 2.0 * loop);

    // A loop on every other leg is enough to line up the legs between.
    Random random(3);
    const Waypoints jitter = random_walk(
        random, {.points = 21, .max_turn = 40.0 * degree, .min_chord = 0.003, .max_chord = 0.01});
    const Path path = require(fit_clothoid(jitter, {.max_curvature = 1.0 / radius})).path;
    CHECK_AUDIT(audit_smooth(path));
    CHECK_AUDIT(audit_waypoints(path, jitter));
    CHECK_AUDIT(audit_curvature_limit(path, 1.0 / radius));
    CHECK_LT(path.length(), 15.0 * loop);
}

TEST_CASE("a timed path's first waypoint needs its own time, even if the next repeats it") {
    const Waypoints waypoints{{{0, 0, 0}}, {{0, 0, 0}, 100.0}, {{4, 0, 0}, 104.0}};
    const auto fit = fit_timed(waypoints);
    REQUIRE(!fit);
    CHECK(contains(fit.error().message, "waypoint 0: it has no time"));
}

TEST_CASE("a rod that cannot keep to the curvature limit gives up, and does not refine for ever") {
    const Waypoints waypoints{{{0, 0, 0}, 0.0},
                              {{8e-11, 1e-11, 4e-10}, 6e-10},
                              {{-1.8, 1.3, 0.4}, 3.5},
                              {{-0.9, -1, 0.6}, 8.8},
                              {{1.2, 2, -3.4}, 17.0}};
    const auto fit = fit_timed(waypoints, {.speed = 1.75, .max_curvature = 0.95});
    REQUIRE(!fit);
    CHECK(contains(fit.error().message, "curvature limit"));
}
