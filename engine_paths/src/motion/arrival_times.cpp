// Distance through given times: a quintic for each leg, from a speed and an acceleration at each
// stop on the timetable. Those come from the parabola through its neighbours, and are then held
// to a range in which no leg can run backwards. So an edit moves only the legs near it.
#include <algorithm>
#include <cmath>

#include "motion/time_laws.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail {
namespace {

struct Arrival {
    double time;
    double distance;
    bool at_rest = false;
    double speed = 0.0;
    double accel = 0.0;
};
using Timetable = std::vector<Arrival>;

struct TimedLeg {
    double duration;
    double mean_speed;
};

TimedLeg leg_between(const Arrival& from, const Arrival& to) {
    const double duration = to.time - from.time;
    return {duration, (to.distance - from.distance) / duration};
}

Result<Timetable> given_times(const Path& path, std::span<const Waypoint> waypoints) {
    Timetable table;
    for (std::size_t i = 0; i < waypoints.size(); ++i) {
        if (!waypoints[i].time) continue;
        const double time = *waypoints[i].time;
        if (!std::isfinite(time)) {
            return waypoint_error(ErrorCode::invalid_input, i,
                                  "its time is not a finite number; correct or remove it");
        }
        const double distance = path.stations()[i];
        if (!table.empty() && time <= table.back().time) {
            if (time == table.back().time && distance == table.back().distance) continue;
            return waypoint_error(ErrorCode::invalid_input, i,
                                  "its time is not after the one before; times must increase");
        }
        table.push_back({time, distance});
    }
    if (table.size() < 2 || table.front().distance == table.back().distance) {
        return make_error(ErrorCode::invalid_input,
                          "arrival times need waypoints with times at two or more different "
                          "places; add times, or choose another time law");
    }
    return table;
}

/// Extends the timetable to both ends of the path, at the average speed while moving, and counts
/// its times from the start. Returns the start time.
double cover_path(Timetable& table, double length) {
    double moving_time = 0.0;
    for (std::size_t i = 1; i < table.size(); ++i) {
        if (table[i].distance > table[i - 1].distance) {
            moving_time += table[i].time - table[i - 1].time;
        }
    }
    const double pace = moving_time / (table.back().distance - table.front().distance);
    const double first_time = table.front().time;
    const double lead = pace * table.front().distance;
    for (Arrival& arrival : table) arrival.time = (arrival.time - first_time) + lead;
    if (lead > 0.0) table.insert(table.begin(), {0.0, 0.0});

    const double end_time = table.back().time + pace * (length - table.back().distance);
    if (end_time > table.back().time) table.push_back({end_time, length});
    table.back().distance = length;
    return first_time - lead;
}

/// Velocity can be continuous at a corner only by stopping there.
Timetable with_corner_stops(const Timetable& table, std::span<const double> corners) {
    Timetable merged;
    merged.reserve(table.size() + corners.size());
    auto corner = corners.begin();
    for (Arrival arrival : table) {
        for (; corner != corners.end() && *corner <= arrival.distance; ++corner) {
            if (*corner == arrival.distance) {
                arrival.at_rest = true;
                continue;
            }
            const Arrival& last = merged.back();
            const double time =
                last.time + (*corner - last.distance) / leg_between(last, arrival).mean_speed;
            if (time > last.time && time < arrival.time) merged.push_back({time, *corner, true});
        }
        merged.push_back(arrival);
    }
    return merged;
}

// A leg's speed is a quartic. In Bernstein form, with m the mean speed, its first two coefficients
// are p = speed and q = speed + accel * duration / 4. It stays positive whenever, at both ends,
// 0 <= p <= 2m, q >= 0 and p + q <= 4m. No acceleration always meets these.

/// The nearest acceleration that a leg can leave with.
double allowed_accel(double accel, double speed, const TimedLeg& leg) {
    const double scale = 4.0 / leg.duration;
    return std::clamp(accel, -speed * scale, (4.0 * leg.mean_speed - 2.0 * speed) * scale);
}

void pass_through(Arrival& arrival, const TimedLeg& before, const TimedLeg& after) {
    if (arrival.at_rest) return;
    const double total = before.duration + after.duration;
    const double speed =
        (before.mean_speed * after.duration + after.mean_speed * before.duration) / total;
    arrival.speed = std::min(speed, 2.0 * std::min(before.mean_speed, after.mean_speed));
    const double accel = 2.0 * (after.mean_speed - before.mean_speed) / total;
    arrival.accel =
        -allowed_accel(-allowed_accel(accel, arrival.speed, after), arrival.speed, before);
}

/// A free end takes the parabola that meets the speed at the leg's other end.
void free_end(Arrival& end, double other_speed, const TimedLeg& leg, double direction) {
    if (end.at_rest) return;
    end.speed = 2.0 * leg.mean_speed - other_speed;
    end.accel = direction * (other_speed - end.speed) / leg.duration;
}

void choose_speeds(Timetable& table, bool closed) {
    const std::size_t last = table.size() - 1;
    const auto leg = [&table](std::size_t i) { return leg_between(table[i], table[i + 1]); };
    for (std::size_t i = 1; i < last; ++i) pass_through(table[i], leg(i - 1), leg(i));
    Arrival& start = table.front();
    Arrival& end = table.back();
    if (closed) {
        pass_through(start, leg(last - 1), leg(0));
        end.speed = start.speed;
        end.accel = start.accel;
        return;
    }
    if (last == 1 && !end.at_rest) end.speed = leg(0).mean_speed;
    free_end(start, table[1].speed, leg(0), 1.0);
    free_end(end, table[last - 1].speed, leg(last - 1), -1.0);
}

void add_leg(Schedule& schedule, const Arrival& from, const Arrival& to) {
    const double duration = to.time - from.time;
    const double first = from.speed * duration;
    const double second = 0.5 * from.accel * duration * duration;
    // What the first two powers leave to do, in distance and its two derivatives.
    const double s = (to.distance - from.distance) - first - second;
    const double v = to.speed * duration - first - 2.0 * second;
    const double a = 0.5 * to.accel * duration * duration - second;
    schedule.add(to.time, to.distance, duration,
                 {first, second, 10.0 * s - 4.0 * v + a, 7.0 * v - 15.0 * s - 2.0 * a,
                  6.0 * s - 3.0 * v + a});
}

}  // namespace

Result<Timing> make_timing(const Path& path, const ArrivalTimes& law,
                           std::span<const Waypoint> waypoints) {
    Result<Timetable> given = given_times(path, waypoints);
    if (!given) return given.error();
    Timing timing{.start_time = cover_path(*given, path.length())};
    Timetable table = with_corner_stops(*given, path.corners());
    if (law.rest_at_ends) table.front().at_rest = table.back().at_rest = true;
    choose_speeds(table, path.closed());
    for (std::size_t i = 1; i < table.size(); ++i) add_leg(timing.schedule, table[i - 1], table[i]);
    return timing;
}

}  // namespace engine_paths::detail
