// How the fitters' costs vary: with size, in space, and with a warm start.
#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#if defined(__linux__) && defined(__GLIBC__)
#include <malloc.h>
#include <sys/prctl.h>
#endif

#include "bench/benchmarks.hpp"
#include "bench/heap.hpp"
#include "engine_paths/relaxed.hpp"

namespace bench {
namespace {

Waypoints planar(std::size_t count) {
    return testing::test_circuit(count);
}

/// The test circuit over hills.
Waypoints hilly(std::size_t count) {
    Waypoints waypoints = testing::test_circuit(count);
    for (ep::Waypoint& waypoint : waypoints) {
        const double angle = std::atan2(waypoint.position.y, waypoint.position.x);
        waypoint.position.z = 40.0 * std::sin(2.0 * angle) + 10.0 * std::sin(7.0 * angle + 1.0);
    }
    return waypoints;
}

/// Grows with its count, so that the noise stays the same part of the spacing.
Waypoints noisy(std::size_t count) {
    const double scale = static_cast<double>(count) / 1000.0;
    return testing::moved(noisy_circuit(count, 0.5 / scale), {1.0, 0.0, 0.0, 0.0}, scale);
}

/// Steps of 5 cm on a grid, weaving between posts that stand 4 m apart along the x axis.
Waypoints slalom(std::size_t count) {
    Waypoints route(count);
    for (std::size_t i = 0; i < count; ++i) {
        const double x = 0.05 * static_cast<double>(i);
        route[i].position = {x, 0.05 * std::round(16.0 * std::cos(testing::pi * x / 4.0)), 0.0};
    }
    return route;
}

/// The test circuit, grown to keep its points 3.5 apart.
Waypoints long_circuit(std::size_t count) {
    return testing::moved(planar(count), {1.0, 0.0, 0.0, 0.0}, static_cast<double>(count) / 1000.0);
}

ep::Fit relaxed_clear(const Waypoints& route, const ep::Fit*) {
    const auto posts = [](const glm::dvec3& p) {
        const double x = p.x - 4.0 * std::round(p.x / 4.0);
        return std::sqrt(x * x + p.y * p.y) - 0.3;
    };
    return checked(ep::fit_relaxed(route, {.radius = 1.0, .obstacles = posts, .clearance = 0.25}));
}

ep::Fit relaxed_within(const Waypoints& route, const ep::Fit*) {
    return checked(ep::fit_relaxed(route, {.within = 0.25}));
}

ep::Fit racing_line(const Waypoints& centre, const ep::Fit*) {
    return checked(ep::fit_relaxed(
        centre,
        {.closed = true, .widths = std::vector(centre.size(), ep::Width(12.0)), .margin = 0.75}));
}

ep::Fit clothoid(const Waypoints& waypoints, const ep::Fit* previous) {
    return checked(ep::fit_clothoid(waypoints, {.closed = true, .previous = previous}));
}

ep::Fit taut(const Waypoints& waypoints, const ep::Fit*) {
    return checked(ep::fit_taut(waypoints, {.closed = true}));
}

ep::Fit rounded(const Waypoints& waypoints, const ep::Fit*) {
    return checked(ep::fit_rounded(waypoints, {.closed = true}));
}

ep::Fit timed(const Waypoints& waypoints, const ep::Fit* previous) {
    return checked(ep::fit_timed(waypoints, {.closed = true, .speed = 1.0, .previous = previous}));
}

ep::Fit smooth(const Waypoints& waypoints, const ep::Fit*) {
    return checked(ep::fit_smooth(waypoints, {.closed = true, .rms = 0.5 * std::numbers::sqrt2}));
}

ep::Fit quadratic(const Waypoints& waypoints, const ep::Fit*) {
    return checked(ep::fit_quadratic(waypoints, {.closed = true}));
}

ep::Fit elastica(const Waypoints& waypoints, const ep::Fit*) {
    return checked(ep::fit_elastica(waypoints, {.closed = true}));
}

struct Job {
    const char* name;
    Waypoints (*input)(std::size_t count);
    ep::Fit (*fit)(const Waypoints& waypoints, const ep::Fit* previous);
    std::size_t largest;

    Work cold(std::size_t count) const {
        return [this, waypoints = input(count)] { fit(waypoints, nullptr); };
    }
};

constexpr Job clothoid_job{"clothoid", planar, clothoid, 1'000'000};
constexpr Job taut_job{"taut", planar, taut, 1'000'000};
constexpr Job taut_space_job{"taut in space", hilly, taut, 1'000'000};
constexpr Job rounded_job{"rounded", planar, rounded, 1'000'000};
constexpr Job clear_job{"relaxed, obstacles", slalom, relaxed_clear, 100'000};
constexpr Job within_job{"relaxed, within", slalom, relaxed_within, 100'000};
constexpr Job racing_job{"relaxed, road", long_circuit, racing_line, 100'000};
constexpr Job smooth_job{"smooth", noisy, smooth, 1'000'000};
constexpr Job quadratic_job{"quadratic", planar, quadratic, 1'000'000};
constexpr Job elastica_job{"elastica", planar, elastica, 10'000};
constexpr Job timed_job{"timed", [](std::size_t count) { return with_slack_times(planar(count)); },
                        timed, 10'000};
constexpr Job space_job{"clothoid in space", hilly, clothoid, 10'000};
constexpr Job timed_space_job{"timed in space",
                              [](std::size_t count) { return with_slack_times(hilly(count)); },
                              timed, 10'000};

/// glibc keeps small blocks for reuse but takes large ones afresh from the system, so only the
/// largest fits would pay for page faults. It is told to keep them all, and gets no huge pages.
void treat_all_sizes_alike() {
#if defined(__linux__) && defined(__GLIBC__)
    prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, std::numeric_limits<int>::max());
#endif
}

void report_sizes(const Job& job) {
    std::vector<double> times;
    std::vector<double> peaks;
    for (std::size_t count = 1000; count <= job.largest; count *= 10) {
        const Work work = job.cold(count);
        const auto points = static_cast<double>(count);
        peaks.push_back(heap_use(work).peak / points);
        times.push_back(time_interleaved({work}, 0.1)[0] / points);
        print_row(job.name + (", " + std::to_string(count)),
                  time_text(times.back()) + ", " + fixed(peaks.back(), 0) + " B");
    }
    const auto growth = [](const std::vector<double>& costs) {
        double most = 0.0;
        for (std::size_t i = 1; i < costs.size(); ++i)
            most = std::max(most, costs[i] / costs[i - 1]);
        return fixed(most, 2);
    };
    print_row(job.name + std::string(", growth per ten"),
              growth(times) + " in time, " + growth(peaks) + " in memory", "under 2");
}

std::string times_text(const std::vector<double>& seconds) {
    return ratio_text(seconds[0], seconds[1]);
}

}  // namespace

void report_scaling() {
    treat_all_sizes_alike();
    for (const Job* job : {&taut_job, &taut_space_job, &rounded_job, &clear_job, &within_job,
                           &racing_job, &clothoid_job, &smooth_job, &quadratic_job, &timed_job,
                           &elastica_job, &space_job, &timed_space_job}) {
        report_sizes(*job);
    }
    const Waypoints waypoints = planar(1'000'000);
    std::optional<ep::Path> path;
    const HeapUse use = heap_use([&] { path = clothoid(waypoints, nullptr).path; });
    print_row("a million-point clothoid Path", fixed(use.kept / 1e6, 0) + " MB", "under 200 MB");
}

void report_space() {
    for (const auto& [flat, in_space] :
         {std::pair(&clothoid_job, &space_job), std::pair(&timed_job, &timed_space_job)}) {
        print_row(flat->name,
                  times_text(time_interleaved({in_space->cold(1000), flat->cold(1000)}, 0.4)),
                  "at most 10");
    }
}

void report_warm() {
    for (const Job* job : {&clothoid_job, &timed_job, &space_job, &timed_space_job}) {
        Waypoints waypoints = job->input(1000);
        const ep::Fit before = job->fit(waypoints, nullptr);
        // A hundredth of a leg, which the timed fits' slack has room for.
        waypoints[500].position += 0.035 * testing::heading(45.0);
        const std::vector<double> seconds = time_interleaved(
            {[&] { job->fit(waypoints, nullptr); }, [&] { job->fit(waypoints, &before); }}, 0.4);
        print_row(job->name, times_text(seconds), "at least 3");
    }
}

}  // namespace bench
