#include "io/read/times.hpp"

#include <algorithm>

#include "io/numbers.hpp"

namespace engine_paths::io::detail {
namespace {

// Marks a longest run of increasing times, by patience sorting. One wild time then costs only
// itself, where dropping whatever fails to increase would lose all that follows it.
std::vector<bool> increasing_times(const std::vector<Waypoint>& waypoints) {
    const std::size_t none = waypoints.size();
    std::vector<std::size_t> run_ends;
    std::vector<std::size_t> before(waypoints.size(), none);
    for (std::size_t i = 0; i < waypoints.size(); ++i) {
        const auto& time = waypoints[i].time;
        if (!time) continue;
        const auto slot = std::partition_point(run_ends.begin(), run_ends.end(), [&](auto end) {
            return *waypoints[end].time < *time;
        });
        if (slot != run_ends.begin()) before[i] = *(slot - 1);
        if (slot == run_ends.end()) {
            run_ends.push_back(i);
        } else if (*waypoints[*slot].time > *time) {
            *slot = i;
        }
    }
    std::vector<bool> kept(waypoints.size());
    for (std::size_t i = run_ends.empty() ? none : run_ends.back(); i != none; i = before[i]) {
        kept[i] = true;
    }
    return kept;
}

// A receiver without a fix stamps its first points with a date such as 1901 or 1970. They are in
// order, but would make the first leg last for decades. The same can happen at the end.
void drop_stray_ends(const std::vector<Waypoint>& waypoints, std::vector<bool>& kept) {
    constexpr double year = 365.0 * 86400.0;
    std::vector<double> times;
    for (std::size_t i = 0; i < kept.size(); ++i) {
        if (kept[i]) times.push_back(*waypoints[i].time);
    }
    if (times.size() < 3) return;
    std::vector<double> steps;
    for (std::size_t i = 1; i < times.size(); ++i) steps.push_back(times[i] - times[i - 1]);
    const auto median = steps.begin() + static_cast<std::ptrdiff_t>((steps.size() - 1) / 2);
    std::nth_element(steps.begin(), median, steps.end());
    const double gap = std::max(year, 1000.0 * *median);
    std::size_t first = times.size() / 2;
    std::size_t last = first;
    while (first > 0 && times[first] - times[first - 1] < gap) --first;
    while (last + 1 < times.size() && times[last + 1] - times[last] < gap) ++last;
    for (std::size_t i = 0; i < kept.size(); ++i) {
        kept[i] =
            kept[i] && *waypoints[i].time >= times[first] && *waypoints[i].time <= times[last];
    }
}

}  // namespace

void convert_epoch_times(std::vector<Waypoint>& waypoints, const std::string& what,
                         Warnings& warnings) {
    std::vector<double> times;
    for (const Waypoint& waypoint : waypoints) {
        if (waypoint.time) times.push_back(*waypoint.time);
    }
    if (times.empty()) return;
    // The median, since a log may start with zeros.
    const auto middle = times.begin() + static_cast<std::ptrdiff_t>(times.size() / 2);
    std::nth_element(times.begin(), middle, times.end());
    // Seconds since 1970 in the years 1973 to 2286. No two units' ranges overlap.
    constexpr double earliest = 1e8;
    constexpr double latest = 1e10;
    if (*middle < latest) return;
    constexpr std::pair<double, const char*> units[] = {
        {1e3, "milliseconds (ms)"}, {1e6, "microseconds (us)"}, {1e9, "nanoseconds (ns)"}};
    for (const auto& [per_second, name] : units) {
        if (*middle < earliest * per_second || *middle >= latest * per_second) continue;
        for (Waypoint& waypoint : waypoints) {
            if (waypoint.time) *waypoint.time /= per_second;
        }
        warnings.push_back("by its size, " + what + " is in " + name +
                           " since 1970, so it was converted to seconds");
        return;
    }
    warnings.push_back(what +
                       " is very large for seconds; if it has another unit, name the column "
                       "t_ms, t_us or t_ns with --columns");
}

std::optional<Error> check_times(const Points& points) {
    const Waypoint* last = nullptr;
    for (std::size_t i = 0; i < points.waypoints.size(); ++i) {
        const Waypoint& waypoint = points.waypoints[i];
        if (!waypoint.time) continue;
        const bool repeated_row =
            last != nullptr && waypoint.time == last->time && waypoint.position == last->position;
        if (last != nullptr && *waypoint.time <= *last->time && !repeated_row) {
            const std::string text = "waypoint " + std::to_string(i) + ": its time, " +
                                     exact_text(*waypoint.time) + ", is not after " +
                                     exact_text(*last->time) +
                                     "; make the times increase, or give --ignore-times";
            return Error{ErrorCode::invalid_input, i, line_error(points.lines[i], text).message};
        }
        last = &waypoint;
    }
    return std::nullopt;
}

void repair_times(std::vector<Waypoint>& waypoints, Warnings& warnings) {
    std::vector<bool> kept = increasing_times(waypoints);
    drop_stray_ends(waypoints, kept);
    const auto usable = static_cast<std::size_t>(std::count(kept.begin(), kept.end(), true));
    if (usable == waypoints.size()) return;
    std::size_t given = 0;
    for (std::size_t i = 0; i < waypoints.size(); ++i) {
        given += waypoints[i].time ? 1 : 0;
        if (!kept[i] || usable < 2) waypoints[i].time.reset();
    }
    if (given == 0) return;
    if (usable < 2) {
        warnings.emplace_back("the times are missing or do not increase, so none is used");
        return;
    }
    const auto first = std::find(kept.begin(), kept.end(), false) - kept.begin();
    warnings.push_back("the time is missing, repeated or out of order at " +
                       counted(waypoints.size() - usable, "point") + ", first at waypoint " +
                       std::to_string(first) + "; they are timed from the points around them");
}

void report_standstills(const std::vector<Waypoint>& waypoints, Warnings& warnings) {
    std::vector<std::string> repeats;
    for (std::size_t i = 1; i < waypoints.size(); ++i) {
        const Waypoint& before = waypoints[i - 1];
        if (waypoints[i].position == before.position && waypoints[i].time && before.time) {
            repeats.push_back(std::to_string(i));
        }
    }
    if (repeats.empty()) return;
    warnings.push_back("kept standstills as waits, at waypoint " + listed(repeats));
}

}  // namespace engine_paths::io::detail
