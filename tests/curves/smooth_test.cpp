
#include "fit/smooth/smoothing_spline.hpp"
#include "support/checks.hpp"
#include "support/real_data.hpp"

using namespace engine_paths;
using namespace testing;

namespace {

double measured_rms(const Path& path, std::span<const Waypoint> waypoints) {
    double sum = 0.0;
    for (std::size_t i = 0; i < waypoints.size(); ++i) {
        sum += std::pow(gap(path.sample(path.stations()[i]).position, waypoints[i].position), 2);
    }
    return std::sqrt(sum / static_cast<double>(waypoints.size()));
}

Waypoints with_noise(Waypoints waypoints, double noise) {
    Random random(7);
    for (Waypoint& waypoint : waypoints) waypoint.position += noise * random.direction();
    return waypoints;
}

Path check_smoothing(const Waypoints& waypoints, const SmoothOptions& options) {
    const Path path = require(fit_smooth(waypoints, options)).path;
    CHECK_RELATIVE(measured_rms(path, waypoints), options.rms, 1e-7);
    CHECK_AUDIT(audit_smooth(path));
    return path;
}

}  // namespace

TEST_CASE("smoothing gives the reference values for Graham's spline") {
    const double knots[] = {0, 1, 2.5, 3, 4.5, 6, 7};
    const double y[] = {1, 2.2, 0.4, -0.9, -1.6, 0.3, 1};
    const double w[] = {1, 0.5, 1, 2, 1, 0.5};
    const double a[] = {1.3887821892,  2.0293664186,  0.4323554058,
                        -0.3017257335, -1.2437432131, 0.2388928443};
    std::vector<detail::SmoothingPoint> data;
    for (int i = 0; i < 6; ++i) {
        data.push_back(
            {{y[i + 1] - y[i], 0, 0}, knots[i + 1] - knots[i], w[i] * w[i], 1 / (w[i] * w[i])});
    }
    detail::SmoothingSpline spline(data, {.closed = true});
    CHECK_RELATIVE(1 / solve_for_misfit(spline, 0.5).value(), 4.7155051845, 1e-9);
    double total_curvature = 0.0;
    for (int i = 0; i < 6; ++i) {
        CHECK_NEAR(y[i] + spline.knots()[i].offset.x, a[i], 2e-10);
        const double from = spline.knots()[i].bend.x;
        const double to = spline.knots()[(i + 1) % 6].bend.x;
        total_curvature += data[i].step * (from * from + from * to + to * to) / 3;
    }
    CHECK_RELATIVE(total_curvature, 6.4970339870, 1e-9);
    CHECK_NEAR(spline.solve(1e20), 15.4931111, 1e-7);
    CHECK_FALSE(solve_for_misfit(spline, 15.5));
}

TEST_CASE("an open smoothing spline meets the conditions that define it") {
    Random random(3);
    std::vector<detail::SmoothingPoint> data;
    for (int i = 0; i < 40; ++i) {
        data.push_back({random.direction(), random.log_uniform(0.1, 3), random.uniform(1, 5), 1});
    }
    detail::SmoothingSpline spline(data, {});
    const double stiffness = 2.5;
    spline.solve(stiffness);
    const auto knots = spline.knots();
    const glm::dvec3 zero(0.0);
    CHECK_NEAR(knots.front().bend, zero, 1e-12);
    CHECK_NEAR(knots.back().bend, zero, 1e-12);
    glm::dvec3 third_before = zero;
    for (std::size_t i = 0; i + 1 < data.size(); ++i) {
        const double h = data[i].step;
        const auto& [offset, slope, bend] = knots[i];
        const glm::dvec3 third = (knots[i + 1].bend - bend) / h;
        CHECK_NEAR(stiffness * data[i].leeway * (third - third_before), -offset, 1e-11);
        CHECK_NEAR(slope + h * (bend + h / 2 * third), knots[i + 1].slope, 1e-12);
        CHECK_NEAR(offset + h * (slope + h / 2 * (bend + h / 3 * third)),
                   data[i].chord + knots[i + 1].offset, 1e-12);
        third_before = third;
    }
}

TEST_CASE("smoothing meets the rms in space, from slight to heavy") {
    const Waypoints noisy = with_noise(test_circuit(200), 2.0);
    for (const bool closed : {false, true}) {
        double last_energy = INFINITY;
        for (const double rms : {1e-4, 0.5, 2.0, 20.0, 100.0}) {
            CAPTURE(rms);
            const double energy = check_smoothing(noisy, {.closed = closed, .rms = rms}).energy();
            CHECK_LT(energy, last_energy);
            last_energy = energy;
        }
    }
}

TEST_CASE("smoothing recovers a circuit from noise") {
    const Path path = check_smoothing(with_noise(test_circuit(1000), 0.5), {true, 0.38});
    CHECK_RELATIVE(path.length(), 3501.55, 1e-3);
}

TEST_CASE("an rms of zero, or next to it, interpolates") {
    const Waypoints noisy = with_noise(test_circuit(30), 5.0);
    for (const bool closed : {false, true}) {
        for (const double rms : {0.0, 1e-300, 1e-100, 1e-13}) {
            const Fit fit = require(fit_smooth(noisy, {.closed = closed, .rms = rms}));
            CHECK_AUDIT(audit_waypoints(fit.path, noisy));
            CHECK_AUDIT(audit_smooth(fit.path));
            CHECK(fit.warnings.empty());
        }
    }
}

TEST_CASE("heavy smoothing of many points loses no accuracy") {
    // By symmetry, evenly spaced points on a circle smooth to a circle that is smaller by the rms.
    Waypoints circle(50'000);
    for (std::size_t i = 0; i < circle.size(); ++i) {
        circle[i].position = 100.0 * heading(360.0 * static_cast<double>(i) / 50'000);
    }
    const Path path = require(fit_smooth(circle, {.closed = true, .rms = 60.0})).path;
    for (int i = 0; i < 97; ++i) {
        const Sample at = path.sample(path.length() * i / 97);
        CHECK_NEAR(glm::length(at.position), 40.0, 1e-7);
        CHECK_NEAR(glm::length(at.curvature), 1 / 40.0, 1e-9);
    }
}

TEST_CASE("smoothing takes spacings that differ by a factor of ten million") {
    Random random(11);
    for (int trial = 0; trial < 10; ++trial) {
        const Waypoints walk = random_walk(random, {40, 60 * degree, 1e-6, 10.0, true});
        check_smoothing(walk, {.closed = trial % 2 == 1, .rms = 0.05});
    }
}

TEST_CASE("nearly interpolating stays continuous beside a tight cluster, at a seam too") {
    Waypoints loop = points({{0, 0}, {1e-6, 0}, {2e-6, 1e-6}, {5, 1}, {4, 6}, {-3, 2}});
    for (std::size_t turn = 0; turn < loop.size(); ++turn) {
        std::rotate(loop.begin(), loop.begin() + 1, loop.end());
        for (const bool closed : {false, true}) {
            CHECK_AUDIT(audit_smooth(require(fit_smooth(loop, {.closed = closed})).path));
        }
    }
}

TEST_CASE("a repeated point counts each time, but a closing row only once") {
    Waypoints waypoints = with_noise(test_circuit(20), 10.0);
    waypoints.insert(waypoints.begin() + 5, 3, Waypoint(waypoints[5]));
    const Path path = check_smoothing(waypoints, {.closed = true, .rms = 15.0});
    waypoints.push_back(waypoints.front());
    const Path again = require(fit_smooth(waypoints, {.closed = true, .rms = 15.0})).path;
    CHECK_EQ(again.length(), path.length());
    CHECK_EQ(again.stations().back(), again.length());
}

TEST_CASE("a heavier point pulls the path nearer, and the rms stays") {
    Waypoints waypoints = with_noise(test_circuit(40), 20.0);
    double last_miss = INFINITY;
    for (const double weight : {1e-20, 0.3, 1.0, 4.0, 1e4}) {
        waypoints[9].weight = weight;
        const Path path = check_smoothing(waypoints, {.closed = true, .rms = 25.0});
        const double miss = gap(path.sample(path.stations()[9]).position, waypoints[9].position);
        CHECK_LT(miss, last_miss);
        last_miss = miss;
    }
    CHECK_LT(last_miss, 1e-4);
}

TEST_CASE("too large an rms gives an open path the line, and a loop the largest there is") {
    const Waypoints diamond = points({{3, 0}, {0, 3}, {-3, 0}, {0, -3}});
    for (const double rms : {3.0, 1e300}) {
        const Fit open = require(fit_smooth(diamond, {.rms = rms}));
        CHECK_LE(open.path.max_curvature(), 1e-12);
        CHECK_RELATIVE(open.path.length(), 3.6 * std::sqrt(2.0), 1e-12);
        REQUIRE_EQ(open.warnings.size(), 1);
        CHECK(contains(open.warnings[0], "straight line"));

        const Result<Fit> loop = fit_smooth(diamond, {.closed = true, .rms = rms});
        REQUIRE_FALSE(loop);
        CHECK(contains(loop.error().message, "just under 3,"));
    }
    check_smoothing(diamond, {.closed = true, .rms = 2.999});
}

TEST_CASE("smoothing refuses an rms that is no distance") {
    for (const double rms : {-1.0, double(NAN), double(INFINITY)}) {
        const Result<Fit> fit = fit_smooth(test_circuit(8), {.rms = rms});
        REQUIRE_FALSE(fit);
        CHECK(fit.error().code == ErrorCode::invalid_option);
    }
}

TEST_CASE("smoothing two closed points shrinks their circle") {
    const Path path = check_smoothing(points({{0, 0}, {4, 0}}), {.closed = true, .rms = 0.5});
    CHECK_RELATIVE(path.length(), 3 * pi, 1e-12);
}

TEST_CASE("smoothing keeps its rms between given end directions") {
    Waypoints waypoints = with_noise(test_circuit(60), 8.0);
    waypoints.resize(20);
    waypoints.front().direction = heading(20);
    waypoints.back().direction = heading(200);
    const Path path = check_smoothing(waypoints, {.rms = 8.0});
    CHECK_NEAR(path.sample(0).tangent, heading(20), 1e-10);
    CHECK_NEAR(path.sample(path.length()).tangent, heading(200), 1e-10);
}

TEST_CASE("smoothing fits the real circuits" * NEEDS_REAL_DATA) {
    for (const char* name : circuit_names) {
        if (const auto circuit = real_circuit(name)) check_smoothing(*circuit, {true, 0.25});
    }
}
