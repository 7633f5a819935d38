// Every fallback is named in the fit's warnings, and nothing else is.
#include <algorithm>

#include "support/checks.hpp"
#include "support/walks.hpp"

using namespace engine_paths;
using namespace testing;
using glm::dvec3;

namespace {

std::size_t warnings_with(const Fit& fit, const char* words) {
    return std::count_if(fit.warnings.begin(), fit.warnings.end(),
                         [words](const std::string& text) { return contains(text, words); });
}

/// For unit speed, with each leg a fifth longer than its chord.
Waypoints with_time_to_spare(Waypoints waypoints) {
    Random random(0);
    return with_times(std::move(waypoints), random, 1.2, 1.2);
}

Waypoints timed_pentagon() {
    return with_time_to_spare(points({{0, 0}, {10, 0}, {13, 9}, {5, 15}, {-3, 9}, {0, 0}}));
}

}  // namespace

TEST_CASE("a previous fit that cannot be used is reported, and the result is the cold one") {
    const Waypoints waypoints = timed_pentagon();
    for (const bool timed : {false, true}) {
        const auto fit = [&](bool as_timed, bool closed, const Fit* previous) {
            return require(
                as_timed
                    ? fit_timed(waypoints, {.closed = closed, .speed = 1.0, .previous = previous})
                    : fit_clothoid(waypoints, {.closed = closed, .previous = previous}));
        };
        for (const bool closed : {false, true}) {
            const Fit cold = fit(timed, closed, nullptr);
            CHECK(cold.warnings.empty());
            CHECK(fit(timed, closed, &cold).warnings.empty());

            const std::pair<Fit, const char*> unusable[] = {
                {fit(!timed, closed, nullptr), "not of this kind"},
                {require(fit_smooth(waypoints, {.closed = closed})), "not of this kind"},
                {Fit{cold.path}, "not of this kind"},
                {fit(timed, !closed, nullptr), closed ? "was open" : "was closed"}};
            for (const auto& [previous, words] : unusable) {
                const Fit warm = fit(timed, closed, &previous);
                CHECK_EQ(warm.warnings.size(), 1);
                CHECK_EQ(warnings_with(warm, words), 1);
                CHECK_EQ(warm.path.energy(), cold.path.energy());
                // The warning is about this fit, and is not handed on to the next.
                CHECK(fit(timed, closed, &warm).warnings.empty());
            }
        }
    }
}

TEST_CASE("a timed fit reports the knots added to the clothoid spline that set its lengths") {
    Waypoints waypoints = with_time_to_spare(points({{-1, 0.1}, {0, 0}, {-10, 0}, {-9, 0.1}}));
    REQUIRE_EQ(warnings_with(require(fit_clothoid(waypoints)), "has knots added"), 1);
    const auto reports = [&waypoints](std::optional<double> speed) {
        return warnings_with(require(fit_timed(waypoints, {.speed = speed})), "has knots added");
    };
    CHECK_EQ(reports(std::nullopt), 1);
    CHECK_EQ(reports(2.0), 0);  // The times and the speed leave it no say.
    waypoints[2].time.reset();
    CHECK_EQ(reports(2.0), 1);

    // Once is enough where that spline is itself on time, and for a repeated point.
    waypoints.insert(waypoints.begin() + 2, waypoints[2]);
    waypoints[1].time.reset();
    const Fit on_time = require(fit_timed(waypoints));
    CHECK_EQ(warnings_with(on_time, "has knots added"), 1);
    CHECK_EQ(warnings_with(on_time, "repeats the position"), 1);
}

TEST_CASE("a timed fit reports the reshaping that decided when an untimed waypoint is passed") {
    Waypoints lap = timed_lap(test_circuit(60), 0.01);
    lap[1].time.reset();
    const double limit = 0.9 * require(fit_clothoid(lap, {.closed = true})).path.max_curvature();
    CHECK(require(fit_timed(lap, {.closed = true, .speed = 1.0})).warnings.empty());
    const Fit limited =
        require(fit_timed(lap, {.closed = true, .speed = 1.0, .max_curvature = limit}));
    CHECK_EQ(warnings_with(limited, "reshaped to keep to the curvature limit"), 1);
}

TEST_CASE("a warm start that leads to no path is given up, with a warning") {
    // The middle waypoint jumps to where its legs cannot keep both their sides and the limit.
    struct Jump {
        Waypoints before;
        dvec3 to;
        double limit;
    };
    for (const Jump& jump :
         {Jump{{{{2, 0, 0}, 0.0}, {{4, 3, 0}, 13.0}, {{3, 2, 0}, 19.0}}, {0, 6, 0}, 1.125},
          Jump{{{{3, 2, 0}, 0.0}, {{3, 1, 0}, 9.0}, {{2, 0, 0}, 17.0}}, {1, 2, 0}, 0.75}}) {
        TimedOptions options{.speed = 1.0, .max_curvature = jump.limit};
        const Fit earlier = require(fit_timed(jump.before, options));
        Waypoints waypoints = jump.before;
        waypoints[1].position = jump.to;

        options.previous = &earlier;
        const Fit warm = require(fit_timed(waypoints, options));
        CHECK_EQ(warnings_with(warm, "the previous fit led to no path"), 1);
        CHECK_AUDIT(audit_fit(warm, waypoints) + audit_curvature_limit(warm.path, jump.limit));
    }
}

TEST_CASE("data of Noakes's form that does not get his spline is reported") {
    const auto fit_between = [](Waypoints waypoints, double first, double last) {
        waypoints.front().direction = heading(first);
        waypoints.back().direction = heading(last);
        return require(fit_timed(waypoints, {.speed = 1.0}));
    };
    Waypoints arc;
    for (const double angle : {0.0, 30.0, 60.0, 90.0}) {
        arc.push_back({heading(angle), angle * degree});
    }
    const Fit convex = fit_between(arc, 90, 180);
    CHECK_EQ(convex.added_knots, 0);
    CHECK(convex.warnings.empty());

    const Fit wavy =
        fit_between(with_time_to_spare(points({{0, 0}, {5, 2}, {10, -2}, {15, 0}})), 0, 0);
    CHECK_GT(wavy.added_knots, 0);
    CHECK_EQ(warnings_with(wavy, "Noakes"), 1);
}

TEST_CASE("the clothoid and timed fits name the settings that they do not honour") {
    Waypoints waypoints = timed_pentagon();
    waypoints[1].bulge = Side::right;
    waypoints[2].winding = 1;
    waypoints[3].weight = 2.0;
    const Fit clothoid = require(fit_clothoid(waypoints));
    CHECK_EQ(warnings_with(clothoid, "waypoint 1: the clothoid curve ignores the bulge"), 1);
    CHECK_EQ(warnings_with(clothoid, "winding"), 0);
    CHECK_EQ(warnings_with(clothoid, "waypoint 3: the clothoid curve ignores the weight"), 1);
    const Fit timed = require(fit_timed(waypoints));
    CHECK_EQ(warnings_with(timed, "bulge"), 0);
    CHECK_EQ(warnings_with(timed, "waypoint 2: the timed curve may not follow the winding"), 1);
    CHECK_EQ(warnings_with(timed, "weight"), 1);
}
