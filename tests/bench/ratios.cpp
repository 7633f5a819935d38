// The library against what it would replace, on the test circuit.
#include <array>
#include <cmath>
#include <glm/geometric.hpp>

#include "bench/baselines.hpp"
#include "bench/benchmarks.hpp"
#include "engine_paths/closest.hpp"
#include "engine_paths/mesh.hpp"
#include "engine_paths/track.hpp"
#include "support/rooms.hpp"

namespace bench {
namespace {

/// Too many for a branch predictor to learn.
constexpr std::size_t sample_count = 16384;

Comparison compare(const Work& baseline, const Work& ours, std::size_t items = 1) {
    const std::vector<double> seconds = time_interleaved({baseline, ours}, 0.6);
    return {seconds[0] / static_cast<double>(items), seconds[1] / static_cast<double>(items)};
}

void use(const ep::Fit& fit) {
    const ep::Sample sample = fit.path.sample(1.0);
    consume(&sample);
}

template <std::size_t count>
Comparison clothoid_fit() {
    const Waypoints waypoints = testing::test_circuit(count);
    return compare(spiro_fit(waypoints),
                   [&] { use(checked(ep::fit_clothoid(waypoints, {.closed = true}))); });
}

Comparison taut_fit() {
    const Waypoints waypoints = testing::test_circuit(1000);
    return compare(spiro_fit(waypoints),
                   [&] { use(checked(ep::fit_taut(waypoints, {.closed = true}))); });
}

Comparison rounded_fit() {
    const Waypoints waypoints = testing::test_circuit(1000);
    return compare(spiro_fit(waypoints),
                   [&] { use(checked(ep::fit_rounded(waypoints, {.closed = true}))); });
}

Comparison timed_fit() {
    const Waypoints every_tenth = testing::test_circuit(100);
    const Waypoints timed = with_slack_times(every_tenth);
    return compare(spiro_fit(every_tenth),
                   [&] { use(checked(ep::fit_timed(timed, {.closed = true, .speed = 1.0}))); });
}

Comparison smooth_fit() {
    const Waypoints noisy = noisy_circuit(1000, 0.5);
    const ep::SmoothOptions options{.closed = true, .rms = 0.5 * std::numbers::sqrt2};
    return compare(spiro_fit(testing::test_circuit(1000)),
                   [&] { use(checked(ep::fit_smooth(noisy, options))); });
}

/// Eight routes of 50 m, give or take 2, between random cells of a warehouse.
Comparison relaxed_route() {
    testing::Random random(1);
    const testing::CellMap map = testing::warehouse(1000, random);
    testing::GridPlanner planner(map, 0.26);
    std::vector<std::pair<int, int>> ends;
    std::vector<Waypoints> routes;
    while (routes.size() < 8) {
        const auto from = static_cast<int>(random.uniform(0.0, 1e6));
        const auto to = static_cast<int>(random.uniform(0.0, 1e6));
        if (!planner.is_open(from) || !planner.is_open(to) ||
            glm::distance(map.centre(from), map.centre(to)) < 40.0)
            continue;
        Waypoints route = planner.route(from, to);
        double length = 0.0;
        for (std::size_t i = 1; i < route.size(); ++i)
            length += glm::distance(route[i - 1].position, route[i].position);
        if (std::abs(length - 50.0) > 2.0) continue;
        ends.emplace_back(from, to);
        routes.push_back(std::move(route));
    }
    const ep::RelaxedOptions options{.radius = 1.0, .obstacles = map.grid(), .clearance = 0.25};
    const auto search = [&] {
        for (const auto& [from, to] : ends) consume(planner.route(from, to).data());
    };
    const auto relax = [&] {
        for (const Waypoints& route : routes) use(checked(ep::fit_relaxed(route, options)));
    };
    return compare(search, relax, routes.size());
}

/// Both sides of a comparison read the same distances and write to the same arrays.
struct Sampling {
    ep::Path path = circuit_path();
    std::vector<double> distances = random_distances(sample_count, path.length());
    std::vector<glm::vec3> positions{sample_count};
    std::vector<glm::vec3> tangents{sample_count};

    Work by_track() {
        return [this, track = checked(ep::bake(path))] {
            track.at_distances(distances, {.positions = positions, .tangents = tangents});
            consume(this);
        };
    }
    Work by_table() {
        return [this, table = SearchedTable(path)] {
            table.sample(distances, positions.data(), tangents.data());
            consume(this);
        };
    }
    Work by_catmull_rom() {
        return [this, spline = CatmullRom(testing::test_circuit(1000), path.length()),
                floats = std::vector<float>(distances.begin(), distances.end())] {
            spline.sample(floats, positions.data(), tangents.data());
            consume(this);
        };
    }
};

Comparison track_sample() {
    Sampling sampling;
    return compare(sampling.by_catmull_rom(), sampling.by_track(), sample_count);
}

Comparison track_sample_table() {
    Sampling sampling;
    return compare(sampling.by_table(), sampling.by_track(), sample_count);
}

Comparison track_sample_time() {
    Sampling sampling;
    const ep::Fastest racing{.max_speed = 60.0,
                             .max_accel = 6.0,
                             .max_brake = 12.0,
                             .max_lateral_accel = 15.0,
                             .flying = true};
    const ep::Track lap =
        checked(ep::bake(checked(ep::make_motion(sampling.path, {}, {.timing = racing}))));
    const std::vector<double> times = random_distances(sample_count, lap.duration());
    const auto by_time = [&] {
        lap.at_times(times, {.positions = sampling.positions, .tangents = sampling.tangents});
        consume(&sampling);
    };
    return compare(sampling.by_catmull_rom(), by_time, sample_count);
}

Comparison bake() {
    const ep::Path path = circuit_path();
    return compare(spiro_fit(testing::test_circuit(1000)),
                   [&] { checked(ep::bake(path, {.tolerance = 1e-3})); });
}

Comparison ribbon() {
    const ep::Motion motion = checked(ep::make_motion(circuit_path()));
    const ep::MeshOptions road{.width = 12.0,
                               .frames = [&](double distance) { return motion.frame(distance); }};
    return compare(spiro_fit(testing::test_circuit(1000)),
                   [&] { checked(ep::ribbon(motion.path(), road)); });
}

Comparison path_sample() {
    Sampling sampling;
    const auto by_path = [&] {
        for (const double distance : sampling.distances) {
            const ep::Sample sample = sampling.path.sample(distance);
            consume(&sample);
        }
    };
    return compare(sampling.by_table(), by_path, sample_count);
}

Comparison closest() {
    const ep::Path path = circuit_path();
    testing::Random random(3);
    std::vector<glm::dvec3> queries;
    for (const double distance : random_distances(4096, path.length())) {
        const double reach = random.uniform(0.0, 10.0);
        queries.push_back(path.sample(distance).position +
                          reach * testing::heading(random.uniform(0.0, 360.0)));
    }
    std::vector<double> found(queries.size());
    const ChordScan scan(testing::test_circuit(1000));
    const ep::PathIndex index(path);
    const auto by_scan = [&] {
        scan.closest(queries, found.data());
        consume(found.data());
    };
    const auto by_index = [&] {
        for (std::size_t i = 0; i < queries.size(); ++i) {
            found[i] = index.closest(queries[i]).distance;
        }
        consume(found.data());
    };
    return compare(by_scan, by_index, queries.size());
}

}  // namespace

std::span<const Ratio> ratios() {
    static constexpr Ratio all[] = {
        {"clothoid_fit", "20, toward 40", clothoid_fit<1000>},
        {"clothoid_fit_small", "10, toward 15", clothoid_fit<10>},
        {"timed_fit", "0.8, toward 2", timed_fit},
        {"smooth_fit", "10, toward 20", smooth_fit},
        {"taut_fit", "5, toward 20", taut_fit},
        {"rounded_fit", "20, toward 50", rounded_fit},
        {"relaxed_route", "1, toward 4", relaxed_route},
        {"track_sample", "3.5, toward 6", track_sample},
        {"track_sample_table", "30, toward 60", track_sample_table},
        {"track_sample_time", "1.7, toward 3", track_sample_time},
        {"path_sample", "4, toward 8", path_sample},
        {"closest", "15, toward 30", closest},
        {"bake", "10, toward 20", bake},
        {"ribbon", "10, toward 20", ribbon},
    };
    return all;
}

}  // namespace bench
