// The examples of Noakes's "Second order spiral splines", and timed fits of other data.
#include <functional>

#include "support/checks.hpp"
#include "support/real_data.hpp"
#include "support/walks.hpp"

using namespace engine_paths;
using namespace testing;
using glm::dvec3;

namespace {

using Heading = std::function<double(double)>;

dvec3 along(double angle) {
    return {std::cos(angle), std::sin(angle), 0.0};
}

/// Points of the unit-speed curve with this heading, by Simpson's rule, with its end directions.
Waypoints generated(const Heading& angle, const std::vector<double>& times, int steps) {
    Waypoints waypoints{{.time = times[0], .direction = along(angle(times[0]))}};
    for (std::size_t i = 1; i < times.size(); ++i) {
        const double h = (times[i] - times[i - 1]) / steps;
        dvec3 chord(0.0);
        for (int k = 0; k < steps; ++k) {
            const double t = times[i - 1] + k * h;
            chord +=
                h / 6 * (along(angle(t)) + 4.0 * along(angle(t + h / 2)) + along(angle(t + h)));
        }
        waypoints.push_back({waypoints.back().position + chord, times[i]});
    }
    waypoints.back().direction = along(angle(times.back()));
    return waypoints;
}

Waypoints example(const Heading& angle, double end) {
    std::vector<double> times{0, 0.25, 0.4, 0.55, 0.6, 0.7, 0.78, 0.85, 0.9, 0.95, 1};
    for (double& time : times) time *= end;
    return generated(angle, times, 1000);
}

Fit on_time(const Waypoints& waypoints, const TimedOptions& options) {
    Fit fit = require(fit_timed(waypoints, options));
    CHECK_AUDIT(audit_fit(fit, waypoints));
    return fit;
}

Waypoints at_times(Waypoints waypoints, std::initializer_list<double> times) {
    std::size_t i = 0;
    for (const double time : times) waypoints[i++].time = time;
    return waypoints;
}

Waypoints line_at(double middle, double end) {
    return at_times(points({{0, 0}, {10, 0}, {20, 0}}), {0, middle, end});
}

}  // namespace

TEST_CASE("Noakes's first example recovers its generator") {
    const Heading angle = [](double t) { return t + t * t + t * t * t; };
    const Waypoints waypoints = example(angle, 2.3);
    CHECK_NEAR(waypoints.back().position, dvec3(0.348435, 0.395382, 0), 1e-6);
    const Fit fit = on_time(waypoints, {.speed = 1.0});
    CHECK_EQ(fit.added_knots, 0);
    CHECK_RELATIVE(fit.path.energy(), 253.243140667, 1e-9);
    for (int i = 0; i <= 230; ++i)
        CHECK_NEAR(fit.path.sample(0.01 * i).tangent, along(angle(0.01 * i)), 1e-10);
}

TEST_CASE("Noakes's second and third examples") {
    const Heading angle = [](double t) { return std::exp(t) + t * (1 + std::sin(5 * t) / 2); };
    CHECK_NEAR(example(angle, 2.4).back().position, dvec3(-0.648040, 0.685558, 0), 1e-6);
    CHECK_NEAR(example(angle, 2.7).back().position, dvec3(-0.662710, 0.694490, 0), 1e-6);
    CHECK_RELATIVE(on_time(example(angle, 2.4), {.speed = 1.0}).path.energy(), 85.159582964, 1e-8);
    CHECK_RELATIVE(on_time(example(angle, 2.7), {.speed = 1.0}).path.energy(), 200.998824854, 1e-8);
}

TEST_CASE("the estimate converges at fourth order") {
    const Heading angle = [](double t) { return t + t * t / 2 + 0.3 * std::sin(2 * t); };
    for (const auto& [legs, expected] : {std::pair{32, 1.86e-7}, {64, 1.41e-8}, {128, 9.64e-10}}) {
        std::vector<double> times;
        for (int i = 0; i <= legs; ++i) times.push_back(2.0 * i / legs);
        const Waypoints waypoints = generated(angle, times, 200);
        const Path estimate = require(estimate_timed(waypoints, 1.0));
        const Path exact = on_time(waypoints, {.speed = 1.0}).path;
        double error = 0.0;
        for (const double t : times)
            error = std::max(error, gap(estimate.sample(t).tangent, exact.sample(t).tangent));
        CHECK_RELATIVE(error, expected, 0.004);
        CHECK_AUDIT(audit_smooth(estimate));
    }
}

TEST_CASE("the estimate refuses data that is not convex") {
    Waypoints bend = at_times(points({{0, 0}, {1, 1}, {2, 1}, {3, 2}}), {0, 2, 4, 6});
    bend[0].direction = bend[3].direction = heading(80);
    const auto estimate = estimate_timed(bend, 1.0);
    REQUIRE_FALSE(estimate);
    CHECK(estimate.error().waypoint == 2);
}

TEST_CASE("an impossible speed is refused, with the leg and the speed that it needs") {
    const Waypoints waypoints = at_times(points({{0, 0}, {10, 0}, {10, 10}}), {0, 2, 3});
    const auto slow = fit_timed(waypoints, {.speed = 5.0});
    REQUIRE_FALSE(slow);
    CHECK(slow.error().waypoint == 2);
    CHECK(contains(slow.error().message, "from waypoint 1"));
    CHECK(contains(slow.error().message, "at least 10,"));
    on_time(waypoints, {.speed = 10.0});
    CHECK_RELATIVE(on_time(waypoints, {.speed = 12.0}).path.length(), 36.0, 1e-14);
    const Path clothoid = require(fit_clothoid(waypoints)).path;
    CHECK_RELATIVE(*on_time(waypoints, {}).speed, clothoid.length() - clothoid.stations()[1],
                   1e-14);
}

TEST_CASE("two legs with nothing to spare cannot turn, unless at a corner") {
    Waypoints waypoints = at_times(points({{0, 0}, {10, 0}, {10, 10}}), {0, 1, 2});
    const auto fit = fit_timed(waypoints, {.speed = 10.0});
    REQUIRE_FALSE(fit);
    CHECK(fit.error().waypoint == 1);
    waypoints[1].corner = true;
    CHECK_EQ(on_time(waypoints, {.speed = 10.0}).path.energy(), 0.0);
}

TEST_CASE("a line with no slack is the line; with slack, it buckles as Euler's strut does") {
    CHECK_EQ(on_time(line_at(10, 20), {.speed = 1.0}).path.energy(), 0.0);
    // Each leg is half a wave: the heading is a cos(pi s / L), and the slack is a² / 4.
    const double slack = 1e-4;
    const Path weave = on_time(line_at(10 * (1 + slack), 20 * (1 + slack)), {.speed = 1.0}).path;
    CHECK_RELATIVE(weave.energy(), 2 * (4 * slack) * pi * pi / (2 * 10), 0.005);
    const Path first = on_time(line_at(11, 22), {.speed = 1.0}).path;
    CHECK_GT(std::abs(first.sample(5.5).position.y), 1.0);
    CHECK_EQ(on_time(line_at(11, 22), {.speed = 1.0}).path.energy(), first.energy());
}

TEST_CASE("the author chooses the side of each bulge") {
    Waypoints waypoints = line_at(11, 22);
    waypoints[0].bulge = waypoints[1].bulge = Side::right;
    const Path path = on_time(waypoints, {.speed = 1.0}).path;
    CHECK_LT(path.sample(5.5).position.y, -1.0);
    CHECK_LT(path.sample(16.5).position.y, -1.0);
}

TEST_CASE("a lap as long as the circle through its points is the circle") {
    const Waypoints lap = timed_lap(points({{1, 0}, {0, 1}, {-1, 0}, {0, -1}}), 0.0);
    CHECK_RELATIVE(on_time(lap, {.closed = true}).path.max_curvature(), 1.0, 1e-9);
}

TEST_CASE("a wait is flown as a loop") {
    const Waypoints waypoints = at_times(points({{0, 0}, {3, 0}, {3, 0}, {6, 0}}), {0, 3, 5, 8});
    const Path path = on_time(waypoints, {.speed = 1.0}).path;
    CHECK_NEAR(path.stations()[2] - path.stations()[1], 2.0, 1e-12);
    CHECK_GT(gap(path.sample(4.0).position, dvec3(3, 0, 0)), 0.4);
}

TEST_CASE("times may be left out in the middle, or at the end of a lap, but not at the ends") {
    Waypoints waypoints = at_times(points({{0, 0}, {5, 2}, {9, 0}, {7, -6}}), {0, 1, 12, 20});
    waypoints[1].time.reset();
    CHECK(on_time(waypoints, {.speed = 1.0}).warnings.empty());
    CHECK_EQ(on_time(waypoints, {.closed = true, .speed = 1.0}).warnings.size(), 1);
    waypoints[3].time.reset();
    REQUIRE_FALSE(fit_timed(waypoints));
    CHECK(fit_timed(waypoints).error().waypoint == 3);
}

TEST_CASE("a timed leg can be held straight only if its time agrees") {
    Waypoints waypoints = at_times(points({{0, 0}, {10, 0}, {15, 5}}), {0, 10, 20});
    waypoints[0].straight = true;
    on_time(waypoints, {.speed = 1.0});
    const auto fast = fit_timed(waypoints, {.speed = 2.0});
    REQUIRE_FALSE(fast);
    CHECK(contains(fast.error().message, "exactly 1,"));
}

TEST_CASE("a timed fit keeps a curvature limit, or names the leg that cannot") {
    const Waypoints waypoints = at_times(points({{0, 0}, {10, 0}, {10, 10}}), {0, 1, 2});
    const double free = on_time(waypoints, {.speed = 10.5}).path.max_curvature();
    CHECK_AUDIT(audit_curvature_limit(
        on_time(waypoints, {.speed = 10.5, .max_curvature = 0.85 * free}).path, 0.85 * free));
    CHECK_AUDIT(audit_curvature_limit(on_time(waypoints, {.max_curvature = 0.12}).path, 0.12));
    const auto tight = fit_timed(waypoints, {.speed = 10.1, .max_curvature = 0.1});
    REQUIRE_FALSE(tight);
    CHECK(contains(tight.error().message, "curvature limit"));
}

TEST_CASE("real circuits, at every 12th point with 1% slack, are on time" * NEEDS_REAL_DATA) {
    for (const char* name : circuit_names) {
        const auto circuit = real_circuit(name);
        if (!circuit) continue;
        Waypoints sparse;
        for (std::size_t i = 0; i < circuit->size(); i += 12) sparse.push_back((*circuit)[i]);
        on_time(timed_lap(sparse, 0.01), {.closed = true, .speed = 1.0});
        Random unused(0);
        on_time(with_times(sparse, unused, 1.01, 1.01, true), {.closed = true, .speed = 1.0});
    }
}
