#include "bench/measure.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>

namespace bench {
namespace {

/// Long enough to dwarf the clock's own cost, and to refill the caches after the other side.
constexpr double turn_seconds = 2e-3;

double thread_seconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

double time_calls(const Work& work, int calls) {
    const double start = thread_seconds();
    for (int call = 0; call < calls; ++call) work();
    return (thread_seconds() - start) / calls;
}

std::vector<double> medians_of(std::vector<std::vector<double>> turns) {
    std::vector<double> medians;
    for (std::vector<double>& times : turns) {
        std::sort(times.begin(), times.end());
        medians.push_back(times[times.size() / 2]);
    }
    return medians;
}

}  // namespace

std::vector<double> time_interleaved(const std::vector<Work>& works, double budget) {
    std::vector<int> calls;
    for (const Work& work : works) {
        double seconds = time_calls(work, 1);
        if (seconds < turn_seconds) seconds = time_calls(work, 3);
        calls.push_back(static_cast<int>(std::ceil(turn_seconds / std::max(seconds, 1e-8))));
    }
    std::vector<std::vector<double>> turns(works.size());
    const double end = thread_seconds() + budget;
    while (turns[0].size() < 3 || thread_seconds() < end) {
        for (std::size_t i = 0; i < works.size(); ++i) {
            turns[i].push_back(time_calls(works[i], calls[i]));
        }
    }
    return medians_of(std::move(turns));
}

std::vector<double> wall_time_interleaved(const std::vector<Work>& works, int turn_count) {
    std::vector<std::vector<double>> turns(works.size());
    for (int turn = 0; turn < turn_count; ++turn) {
        for (std::size_t i = 0; i < works.size(); ++i) {
            const auto start = std::chrono::steady_clock::now();
            works[i]();
            const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
            turns[i].push_back(taken.count());
        }
    }
    return medians_of(std::move(turns));
}

void consume(const void* result) {
    asm volatile("" : : "r"(result) : "memory");
}

void fail(const std::string& message) {
    std::fprintf(stderr, "epaths-bench: %s\n", message.c_str());
    std::exit(1);
}

ep::Path circuit_path() {
    return checked(ep::fit_clothoid(testing::test_circuit(1000), {.closed = true})).path;
}

Waypoints noisy_circuit(std::size_t count, double deviation) {
    testing::Random random(1);
    Waypoints waypoints = testing::test_circuit(count);
    for (ep::Waypoint& waypoint : waypoints) {
        waypoint.position += deviation * glm::dvec3{random.normal(), random.normal(), 0.0};
    }
    return waypoints;
}

Waypoints with_slack_times(Waypoints waypoints) {
    waypoints.push_back(waypoints.front());
    const ep::Path path = checked(ep::fit_clothoid(waypoints, {.closed = true})).path;
    for (std::size_t i = 0; i < waypoints.size(); ++i) {
        waypoints[i].time = 1.02 * path.stations()[i];
    }
    return waypoints;
}

std::vector<double> random_distances(std::size_t count, double length) {
    testing::Random random(2);
    std::vector<double> distances(count);
    for (double& distance : distances) distance = random.uniform(0.0, length);
    return distances;
}

std::string fixed(double value, int decimals) {
    std::array<char, 64> text{};
    std::snprintf(text.data(), text.size(), "%.*f", decimals, value);
    return text.data();
}

std::string time_text(double seconds) {
    const std::array units{" ns", " us", " ms", " s"};
    double value = seconds * 1e9;
    std::size_t unit = 0;
    for (; value >= 1000.0 && unit + 1 < units.size(); ++unit) value /= 1000.0;
    return fixed(value, value < 10.0 ? 2 : value < 100.0 ? 1 : 0) + units[unit];
}

std::string ratio_text(double seconds, double over) {
    return fixed(seconds / over, 2) + " (" + time_text(seconds) + " / " + time_text(over) + ")";
}

void print_row(const std::string& name, const std::string& figure, const std::string& goal) {
    std::printf("  %-36s %-*s%s\n", name.c_str(), goal.empty() ? 0 : 42, figure.c_str(),
                goal.c_str());
    std::fflush(stdout);
}

}  // namespace bench
