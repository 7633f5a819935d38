// The library against what it would replace, on the test circuit.
#include <array>

#include "bench/baselines.hpp"
#include "bench/benchmarks.hpp"
#include "engine_paths/closest.hpp"
#include "engine_paths/track.hpp"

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
    static constexpr std::array<Ratio, 10> all{{
        {"clothoid_fit", "10, toward 20", clothoid_fit<1000>},
        {"clothoid_fit_small", "5, toward 10", clothoid_fit<10>},
        {"timed_fit", "0.25, toward 1", timed_fit},
        {"smooth_fit", "3, toward 8", smooth_fit},
        {"taut_fit", "5, toward 20", taut_fit},
        {"rounded_fit", "20, toward 50", rounded_fit},
        {"track_sample", "2, toward 4", track_sample},
        {"track_sample_table", "15, toward 30", track_sample_table},
        {"path_sample", "1.5, toward 4", path_sample},
        {"closest", "5, toward 15", closest},
    }};
    return all;
}

}  // namespace bench
