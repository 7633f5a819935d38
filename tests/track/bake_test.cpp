// A Track keeps to its tolerances, and says how closely.
#include <limits>

#include "support/real_data.hpp"
#include "support/track_checks.hpp"

namespace testing {
namespace {

void check_shape(const ep::Path& path, const ep::TrackOptions& options = {},
                 std::size_t count = 4000) {
    const ep::Track track = require(ep::bake(path, options));
    std::vector<double> distances =
        random_numbers(count, -0.1 * path.length(), 1.1 * path.length());
    distances.insert(distances.end(), path.stations().begin(), path.stations().end());
    Poses poses(distances.size());
    REQUIRE_EQ(track.at_distances(distances, poses.batch()), distances.size());
    Worst single;
    Worst batch;
    Worst angle;
    for (std::size_t i = 0; i < distances.size(); ++i) {
        const ep::Sample exact = path.sample(distances[i]);
        single.add(gap(track.sample(distances[i]).position, exact.position));
        batch.add(gap(track.origin() + glm::dvec3(poses.positions[i]), exact.position));
        angle.add(gap(glm::dvec3(poses.tangents[i]), exact.tangent));
    }
    const ep::TrackAccuracy accuracy = track.accuracy();
    CHECK_LE(single.value, accuracy.position);
    CHECK_LE(accuracy.position, options.tolerance);
    CHECK_LE(batch.value, accuracy.batch_position);
    if (path.length() < 4e6 * options.tolerance) {
        CHECK_LE(accuracy.batch_position, options.tolerance);
    }
    CHECK_LE(angle.value, accuracy.angle);
    CHECK_LE(accuracy.angle, options.angle_tolerance);
}

TEST_CASE("the test circuit keeps to each tolerance, and at 1 mm takes under 64 KB") {
    const ep::Path path = clothoid(test_circuit(1000), true);
    for (const double tolerance : {1.0, 1e-2, 1e-3, 2e-5}) {
        CAPTURE(tolerance);
        check_shape(path, {.tolerance = tolerance});
    }
    check_shape(path, {.tolerance = 10.0, .angle_tolerance = 0.1});
    check_shape(path, {.angle_tolerance = 1e-5});
    CHECK_LT(require(ep::bake(path)).memory_size(), 64000);
}

TEST_CASE("real circuits are within 1 mm" * NEEDS_REAL_DATA) {
    for (const char* name : circuit_names) {
        const auto waypoints = real_circuit(name);
        if (!waypoints) continue;
        CAPTURE(name);
        check_shape(clothoid(*waypoints, true), {}, 20000);
    }
}

TEST_CASE("random walks keep to the tolerance, in a plane and in space") {
    Random random(1);
    for (int trial = 0; trial < 40; ++trial) {
        CAPTURE(trial);
        const Waypoints walk =
            random_walk(random, {.max_turn = 150.0 * degree, .in_space = trial % 2 == 1});
        check_shape(clothoid(walk, trial % 4 < 2), {.tolerance = random.log_uniform(1e-5, 1e-1)},
                    1000);
    }
}

TEST_CASE("a curve whose curvature jumps, and a noisy one") {
    check_shape(require(ep::fit_quadratic(test_circuit(41), {.closed = true})).path);
    Random random(2);
    Waypoints noisy = test_circuit(1000);
    for (ep::Waypoint& waypoint : noisy) waypoint.position.x += 0.002 * random.normal();
    check_shape(clothoid(noisy, true), {}, 20000);
}

TEST_CASE("a circle has its closed form") {
    const ep::Track track = require(ep::bake(clothoid(points({{-5, 0}, {5, 0}}), true)));
    CHECK_RELATIVE(track.length(), 10.0 * pi, 1e-9);
    for (const double distance : random_numbers(50, -100.0, 100.0)) {
        const ep::Sample at = track.sample(distance);
        CHECK_NEAR(glm::length(at.position), 5.0, 1e-3);
        CHECK_NEAR(at.position.x, -5.0 * std::cos(distance / 5.0), 1e-3);
        CHECK_NEAR(at.curvature, -at.position / 25.0, 2e-3);
    }
}

TEST_CASE("moving or scaling a path changes nothing") {
    const Waypoints shape = points({{0, 0}, {10, 0}, {12, 3}, {30, 5}});
    const glm::dquat none(1.0, 0.0, 0.0, 0.0);
    const std::size_t size = require(ep::bake(clothoid(shape, false))).memory_size();
    check_shape(clothoid(moved(shape, none, 1.0, glm::dvec3(1e7)), false));
    for (const double scale : {1e-6, 1e6}) {
        const ep::Path path = clothoid(moved(shape, none, scale), false);
        check_shape(path, {.tolerance = 1e-3 * scale});
        CHECK_EQ(require(ep::bake(path, {.tolerance = 1e-3 * scale})).memory_size(), size);
    }
}

TEST_CASE("corners stay sharp, and at one the tangent is the one that leaves") {
    Waypoints square = points({{0, 0}, {7, 0}, {7, 5}, {0, 5}});
    for (ep::Waypoint& waypoint : square) waypoint.corner = waypoint.straight = true;
    const ep::Path path = clothoid(square, true);
    check_shape(path);
    const ep::Track track = require(ep::bake(path));
    CHECK_NEAR(track.sample(7.0 - 1e-7).tangent, heading(0), 1e-6);
    CHECK_NEAR(track.sample(7.0).tangent, heading(90), 1e-6);
    CHECK_NEAR(track.sample(-1e-7).tangent, heading(270), 1e-6);
    CHECK_NEAR(track.sample(24.0).tangent, heading(0), 1e-6);
}

TEST_CASE("centimetre detail on a path of kilometres") {
    Waypoints waypoints = points({{-5000, 0}});
    for (int i = 0; i < 40; ++i) waypoints.push_back({.position = {0.01 * i, 0.004 * (i % 2), 0}});
    waypoints.push_back({.position = {0, 5000, 0}});
    for (ep::Waypoint& waypoint : waypoints) waypoint.corner = waypoint.straight = true;
    const ep::Path path = clothoid(waypoints, false);
    const ep::Track track = require(ep::bake(path));
    Worst worst;
    for (const double distance : random_numbers(2000, 4999.9, 5000.6)) {
        worst.add(gap(track.sample(distance).position, path.sample(distance).position));
    }
    CHECK_LE(worst.value, 1e-3);
    // Equal pieces of that size would take a hundred megabytes.
    CHECK_LT(track.memory_size(), 64000);
}

TEST_CASE("at the far end of 100 km, millimetre steps stay even") {
    const ep::Path path = clothoid(points({{5e5, 4e6}, {5.5e5, 4.01e6}, {6e5, 4e6}}), false);
    check_shape(path);
    const ep::Track track = require(ep::bake(path));
    CHECK_GT(track.accuracy().batch_position, 1e-3);

    std::vector<double> distances(200);
    for (std::size_t i = 0; i < distances.size(); ++i) distances[i] = 1e5 + 1e-3 * double(i);
    const glm::dvec3 camera = path.sample(1e5).position + glm::dvec3(3.3, 0.1, 1.7);
    for (const bool portable : {false, true}) {
        std::vector<glm::vec3> positions(distances.size());
        track.at_distances(distances,
                           {.positions = positions, .origin = camera, .portable = portable});
        Worst error;
        Worst unevenness;
        for (std::size_t i = 1; i < distances.size(); ++i) {
            error.add(gap(camera + glm::dvec3(positions[i]), path.sample(distances[i]).position));
            unevenness.add(gap(glm::distance(positions[i], positions[i - 1]), 1e-3));
        }
        CHECK_LE(error.value, 1e-3);
        CHECK_LE(unevenness.value, 2e-4);
    }
}

TEST_CASE("a tolerance that floats cannot reach is refused, with one that they can") {
    const ep::Path path = clothoid(test_circuit(100), true);
    const auto refused = ep::bake(path, {.tolerance = 1e-9});
    REQUIRE(!refused);
    const std::string& message = refused.error().message;
    REQUIRE(contains(message, "use at least "));
    check_shape(path, {.tolerance = std::stod(message.substr(message.find("at least ") + 9))});

    const auto vast = ep::bake(clothoid(points({{0, 0}, {1e20, 0}}), false), {.tolerance = 1e15});
    REQUIRE(!vast);
    CHECK(contains(vast.error().message, "another unit"));
}

TEST_CASE("options outside their ranges are refused") {
    const ep::Path path = clothoid(points({{0, 0}, {1, 0}}), false);
    for (const double bad : {0.0, -1.0, std::nan(""), std::numeric_limits<double>::infinity()}) {
        for (const ep::TrackOptions& options :
             {ep::TrackOptions{.tolerance = bad}, ep::TrackOptions{.angle_tolerance = bad},
              ep::TrackOptions{.channel_tolerance = bad}}) {
            const auto refused = ep::bake(path, options);
            REQUIRE(!refused);
            CHECK(refused.error().code == ep::ErrorCode::invalid_option);
        }
    }
    check_shape(path, {.tolerance = 1e300});
}

}  // namespace
}  // namespace testing
