#include <algorithm>

#include "motion_checks.hpp"
#include "support/real_data.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

Motion fastest(const Path& path, const Fastest& limits) {
    return require(make_motion(path, {}, {.timing = limits}));
}

double time_on_straight(double length, const Fastest& limits) {
    return fastest(fitted(straight(length)), limits).duration();
}

constexpr Fastest racing_car{
    .max_speed = 90, .max_accel = 12, .max_brake = 35, .max_lateral_accel = 30, .flying = true};

void check_laps(const Path& circuit) {
    Fastest limits = racing_car;
    for (const bool flying : {false, true}) {
        limits.flying = flying;
        limits.max_jerk = racing_car.max_jerk;
        const Motion lap = fastest(circuit, limits);
        const LimitUse use = limit_use(lap, limits, 20'000);
        CHECK_LE(use.most, 1.001);
        CHECK_GE(use.touching, 0.999);
        CHECK_EQ(lap.at_time(0).speed > 0.0, flying);
        CHECK_NEAR(lap.at_time(0).speed, lap.at_time(lap.end_time()).speed, 1e-9);

        limits.max_jerk = 40;
        const Motion gentle = fastest(circuit, limits);
        const LimitUse gentle_use = limit_use(gentle, limits, 20'000);
        CHECK_AUDIT(audit_continuous(gentle));
        CHECK_LE(gentle_use.most, 1.001);
        CHECK_GE(gentle_use.touching, 0.99);
        CHECK_GT(gentle.duration(), lap.duration());
        CHECK_LT(gentle.duration(), 1.1 * lap.duration());
        CHECK_NEAR(gentle.at_time(0).acceleration, gentle.at_time(gentle.end_time()).acceleration,
                   1e-6);
    }
}

/// The least time by the textbook two passes, on an even grid.
double time_on_grid(const Path& path, const Fastest& limits, int steps) {
    const double step = path.length() / steps;
    std::vector<double> speeds(steps + 1, 0.0);
    const auto reach = [step](double speed, double accel) {
        return std::sqrt(speed * speed + 2 * accel * step);
    };
    for (int i = 1; i < steps; ++i) {
        const double curvature = glm::length(path.sample(i * step).curvature);
        speeds[i] = std::min({limits.max_speed, std::sqrt(limits.max_lateral_accel / curvature),
                              reach(speeds[i - 1], limits.max_accel)});
    }
    double time = 0.0;
    for (int i = steps; i-- > 0;) {
        speeds[i] = std::min(speeds[i], reach(speeds[i + 1], *limits.max_brake));
        time += 2 * step / (speeds[i] + speeds[i + 1]);
    }
    return time;
}

}  // namespace

TEST_CASE("closed forms on a straight") {
    CHECK_RELATIVE(time_on_straight(100, {.max_speed = 8}), 12.5, 1e-12);
    CHECK_RELATIVE(time_on_straight(100, {.max_accel = 4}), 10.0, 1e-12);
    CHECK_RELATIVE(time_on_straight(100, {.max_brake = 2}), 10.0, 1e-12);
    CHECK_RELATIVE(time_on_straight(100, {.max_speed = 10, .max_accel = 2, .max_brake = 5}),
                   10.0 + 2.5 + 1.0, 1e-12);
    CHECK_RELATIVE(time_on_straight(100, {.max_speed = 10, .max_accel = 2, .flying = true}), 10.0,
                   1e-12);
}

TEST_CASE("closed forms on a straight under a jerk limit") {
    CHECK_RELATIVE(time_on_straight(10, {.max_jerk = 3}), std::cbrt(32 * 10.0 / 3), 1e-10);
    CHECK_RELATIVE(time_on_straight(100, {.max_speed = 4, .max_jerk = 1}), 25.0 + 4.0, 1e-10);
    CHECK_RELATIVE(time_on_straight(100, {.max_speed = 10, .max_accel = 2, .max_jerk = 4}),
                   10.0 + 5.0 + 0.5, 1e-10);
    CHECK_RELATIVE(time_on_straight(100, {.max_accel = 2, .max_jerk = 4}),
                   0.5 + std::sqrt(0.25 + 200.0), 1e-10);
    for (const double jerk : {1e6, 1e12, 1e20, 1e300}) {
        CHECK_RELATIVE(time_on_straight(100, {.max_speed = 10, .max_accel = 2, .max_jerk = jerk}),
                       15.0 + 2.0 / jerk, 1e-7);
    }
}

TEST_CASE("rest to rest, speed and acceleration start and end at 0") {
    const Fastest limits{.max_speed = 3, .max_accel = 2, .max_jerk = 5};
    const Motion motion = fastest(fitted(straight(10)), limits);
    CHECK_AUDIT(audit_continuous(motion));
    CHECK_LE(limit_use(motion, limits, 1000).most, 1.0 + 1e-9);
    for (const double time : {0.0, motion.end_time()}) {
        CHECK_NEAR(motion.at_time(time).speed, 0.0, 1e-12);
        CHECK_NEAR(motion.at_time(time).acceleration, glm::dvec3(0), 1e-12);
    }
    CHECK_EQ(motion.at_time(motion.end_time()).distance, 10.0);
}

TEST_CASE("closed forms on a circle") {
    const Path path = fitted(circle(50), true);
    const double at_limit = 100 * pi / 20;
    CHECK_RELATIVE(fastest(path, {.max_lateral_accel = 8, .flying = true}).duration(), at_limit,
                   1e-9);
    CHECK_RELATIVE(
        fastest(path, {.max_lateral_accel = 8, .max_jerk = 1, .flying = true}).duration(), at_limit,
        1e-9);
    CHECK_RELATIVE(fastest(path, {.max_accel = 4, .max_lateral_accel = 8}).duration(), at_limit + 5,
                   1e-9);
    CHECK_RELATIVE(
        fastest(path, {.max_accel = 4, .max_lateral_accel = 8, .max_jerk = 2}).duration(),
        at_limit + 5 + 2, 1e-9);
}

TEST_CASE("it stops at corners") {
    Waypoints square = points({{0, 0}, {16, 0}, {16, 16}, {0, 16}});
    for (Waypoint& waypoint : square) waypoint.corner = true;
    const Path path = fitted(square, true);
    CHECK_RELATIVE(fastest(path, {.max_accel = 4, .flying = true}).duration(), 16.0, 1e-12);
    const Motion gentle = fastest(path, {.max_jerk = 1, .flying = true});
    CHECK_RELATIVE(gentle.duration(), 32.0, 1e-10);
    for (const double corner : path.corners())
        CHECK_NEAR(gentle.at_distance(corner).speed, 0.0, 1e-9);
}

TEST_CASE("laps of the test circuit keep every limit, and nearly always touch one") {
    check_laps(fitted(test_circuit(200), true));
}

TEST_CASE("laps of Monza keep every limit, and nearly always touch one" * NEEDS_REAL_DATA) {
    if (const auto monza = real_circuit("Monza")) check_laps(fitted(*monza, true));
}

TEST_CASE("the time agrees with a fine even grid, also where curvature jumps") {
    Random random(5);
    const Fastest limits{.max_speed = 6, .max_accel = 2, .max_brake = 5, .max_lateral_accel = 3};
    const Waypoints walk = random_walk(random, {.max_turn = 50 * degree, .min_chord = 5});
    for (const Path& path : {fitted(walk), require(fit_quadratic(walk)).path}) {
        const Motion motion = fastest(path, limits);
        CHECK_RELATIVE(motion.duration(), time_on_grid(path, limits, 40'000), 3e-4);
        CHECK_LE(limit_use(motion, limits, 5000).most, 1.001);
    }
}

TEST_CASE("any mix of limits is kept on paths with long and tiny legs") {
    Random random(8);
    for (int trial = 0; trial < 60; ++trial) {
        CAPTURE(trial);
        Waypoints walk = random_walk(random, {8, 120 * degree, 0.01, 100.0, trial % 5 == 0});
        walk[3].corner = trial % 4 == 0;
        Fastest limits{.flying = trial % 3 == 0};
        const auto often = [&](double& limit) {
            if (random.uniform(0, 1) < 0.7) limit = random.log_uniform(0.1, 100);
        };
        limits.max_lateral_accel = random.log_uniform(0.1, 100);
        often(limits.max_speed);
        often(limits.max_accel);
        often(limits.max_jerk);
        if (trial % 2 == 0 || std::isinf(limits.max_accel))
            limits.max_brake = random.log_uniform(0.1, 100);
        if (limits.flying) limits.max_speed = std::min(limits.max_speed, 200.0);

        const Motion motion = fastest(fitted(walk, trial % 2 == 1), limits);
        const LimitUse use = limit_use(motion, limits, 1500);
        CHECK_LE(use.most, 1.001);
        CHECK_GE(use.touching, 0.9);
        if (std::isfinite(limits.max_jerk)) CHECK_AUDIT(audit_continuous(motion));
    }
}

TEST_CASE("the time does not depend on units or place") {
    const auto time_at_scale = [](double scale, double shift) {
        const Waypoints lap =
            moved(test_circuit(40), glm::dquat(1, 0, 0, 0), scale, glm::dvec3(shift));
        return fastest(fitted(lap, true),
                       {90 * scale, 12 * scale, 35 * scale, 9 * scale, 20 * scale})
            .duration();
    };
    const double usual = time_at_scale(1, 0);
    CHECK_RELATIVE(time_at_scale(1e-6, 0), usual, 1e-7);
    CHECK_RELATIVE(time_at_scale(1e6, 0), usual, 1e-7);
    CHECK_RELATIVE(time_at_scale(1, 1e7), usual, 1e-7);
}

TEST_CASE("limits that are bad, or that leave the speed unbounded, are refused") {
    const Waypoints s_bend = points({{0, 0}, {10, 3}, {20, -2}, {30, 0}});
    CHECK(contains(refusal(s_bend, {Fastest{}}), "give max_speed"));
    CHECK(contains(refusal(s_bend, {Fastest{.max_lateral_accel = 1}}), "give max_speed"));
    CHECK(contains(refusal(straight(5), {Fastest{.max_accel = 1, .flying = true}}),
                   "give max_speed"));
    CHECK_EQ(refusal(s_bend, {Fastest{.max_accel = 1, .max_lateral_accel = 1, .flying = true}}),
             "accepted");
    CHECK(contains(refusal(s_bend, {Fastest{.max_speed = 0}}), "max_speed is 0"));
    CHECK(contains(refusal(s_bend, {Fastest{.max_brake = -1}}), "max_brake is -1"));
    CHECK(contains(refusal(s_bend, {Fastest{.max_jerk = std::nan("")}}), "max_jerk"));
}
