#include "support/sample_paths.hpp"

#include "path/path_builder.hpp"

namespace testing {

using namespace engine_paths;

Path fitted(const Waypoints& waypoints, bool closed) {
    return require(fit_clothoid(waypoints, {.closed = closed})).path;
}

Path line(Point from, Point to) {
    return fitted(points({from, to}));
}

Path polygon(std::initializer_list<Point> corners, bool closed) {
    Waypoints waypoints = points(corners);
    for (Waypoint& waypoint : waypoints) waypoint.corner = true;
    return fitted(waypoints, closed);
}

Path arc(double radius, double angle, const dvec3& centre) {
    detail::PathBuilder builder;
    const detail::SpiralFrame start{centre + dvec3(radius, 0, 0), {0, 1, 0}, {-1, 0, 0}};
    builder.add(detail::PlanarSpiral{start, 1.0 / radius, 0.0, 0.0}, radius * angle);
    return std::move(builder).finish(angle == 2.0 * pi, {0.0});
}

Path figure_of_eight(double rise) {
    Waypoints waypoints;
    for (int i = 0; i < 16; ++i) {
        const double a = 2.0 * pi * i / 16.0;
        waypoints.push_back(
            {{20.0 * std::cos(a), 8.0 * std::sin(2.0 * a), -0.5 * rise * std::sin(a)}});
    }
    return fitted(waypoints, true);
}

const std::vector<Path>& assorted_paths() {
    static const std::vector<Path> paths = [] {
        Random random(11);
        std::vector<Path> list;
        for (int i = 0; i < 8; ++i) {
            Waypoints walk = random_walk(random, {.points = 7, .in_space = i % 2 == 1});
            if (i >= 6) walk[0].corner = walk[3].corner = true;
            list.push_back(fitted(walk, i % 4 >= 2));
        }
        const WalkOptions gentle{.points = 7, .max_turn = 40.0 * degree, .min_chord = 5.0};
        detail::PathBuilder spiral;
        spiral.add(detail::PlanarSpiral{{dvec3(0.0), {1, 0, 0}, {0, 1, 0}}, 0.6, -0.15, 0.007},
                   20.0);
        list.push_back(std::move(spiral).finish(false, {0.0}));
        list.push_back(require(fit_elastica(random_walk(random, gentle))).path);
        list.push_back(require(fit_quadratic(random_walk(random, gentle))).path);
        const Waypoints wild = random_walk(random, {.points = 7, .in_space = true});
        list.push_back(require(fit_smooth(wild, {.closed = true, .rms = 0.1})).path);
        return list;
    }();
    return paths;
}

std::vector<dvec3> dense_positions(const Path& path, int steps) {
    std::vector<dvec3> positions;
    for (int i = 0; i <= steps; ++i) {
        positions.push_back(path.sample(path.length() * i / steps).position);
    }
    return positions;
}

double brute_force(const Path& path, const std::vector<dvec3>& dense,
                   const std::function<double(const dvec3&)>& gap) {
    const double step = path.length() / static_cast<double>(dense.size() - 1);
    double best = infinity;
    double at = 0.0;
    const auto consider = [&](double distance, const dvec3& position) {
        if (const double here = gap(position); here < best) {
            best = here;
            at = distance;
        }
    };
    for (std::size_t i = 0; i < dense.size(); ++i)
        consider(static_cast<double>(i) * step, dense[i]);
    for (double reach = 0.5 * step; reach > 1e-9 * step; reach *= 0.5) {
        for (const double s : {at - reach, at + reach}) consider(s, path.sample(s).position);
    }
    return best;
}

double gap_to_segment(const dvec3& point, const dvec3& from, const dvec3& to) {
    const dvec3 chord = to - from;
    const double t = std::clamp(glm::dot(point - from, chord) / glm::dot(chord, chord), 0.0, 1.0);
    return gap(point, from + t * chord);
}

}  // namespace testing
