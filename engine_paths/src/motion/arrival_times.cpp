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

/// The stops at distances in [from, to).
std::span<const Stop> stops_between(std::span<const Stop> stops, double from, double to) {
    const auto first_at = [stops](double distance) {
        return std::partition_point(stops.begin(), stops.end(),
                                    [=](const Stop& stop) { return stop.distance < distance; });
    };
    return {first_at(from), first_at(to)};
}

double time_held(std::span<const Stop> stops, double from, double to) {
    double held = 0.0;
    for (const Stop& stop : stops_between(stops, from, to)) held += stop.hold;
    return held;
}

std::optional<Error> check_holds(const Timetable& table, std::span<const Stop> stops) {
    for (std::size_t i = 1; i < table.size(); ++i) {
        const double duration = table[i].time - table[i - 1].time;
        double held = 0.0;
        for (const Stop& stop : stops_between(stops, table[i - 1].distance, table[i].distance)) {
            held += stop.hold;
            if (held < duration) continue;
            return waypoint_error(ErrorCode::no_solution, stop.waypoint,
                                  "its hold leaves none of the " + number_text(duration) +
                                      " s between the times on either side for moving; shorten "
                                      "it, or make the later times later");
        }
    }
    return std::nullopt;
}

/// Extends the timetable to both ends of the path, at the average speed while moving, and counts
/// its times from the start. Returns the start time.
double cover_path(Timetable& table, std::span<const Stop> stops, double length) {
    const double first = table.front().distance;
    const double last = table.back().distance;
    double moving_time = -time_held(stops, first, last);
    for (std::size_t i = 1; i < table.size(); ++i) {
        if (table[i].distance > table[i - 1].distance) {
            moving_time += table[i].time - table[i - 1].time;
        }
    }
    const double pace = moving_time / (last - first);
    const double first_time = table.front().time;
    const double lead = pace * first + time_held(stops, 0.0, first);
    for (Arrival& arrival : table) arrival.time = (arrival.time - first_time) + lead;
    if (lead > 0.0) table.insert(table.begin(), {0.0, 0.0});

    const double end_time =
        table.back().time + pace * (length - last) + time_held(stops, last, length);
    if (end_time > table.back().time) table.push_back({end_time, length});
    table.back().distance = length;
    return first_time - lead;
}

/// A stop with no time of its own is reached at its leg's mean speed while moving.
Timetable with_stops(const Timetable& table, std::span<const Stop> stops) {
    Timetable merged{table.front()};
    merged.reserve(table.size() + 2 * stops.size());
    const auto stand = [&merged](const Stop& stop, double latest) {
        merged.back().at_rest = true;
        const double time = merged.back().time + stop.hold;
        if (time > merged.back().time && time < latest) {
            merged.push_back({time, stop.distance, true});
        }
    };
    for (std::size_t i = 1; i < table.size(); ++i) {
        const Arrival& from = table[i - 1];
        const Arrival& to = table[i];
        const double moving = to.time - from.time - time_held(stops, from.distance, to.distance);
        for (const Stop& stop : stops_between(stops, from.distance, to.distance)) {
            if (stop.distance > from.distance) {
                const Arrival& last = merged.back();
                const double time = last.time + moving * (stop.distance - last.distance) /
                                                    (to.distance - from.distance);
                if (!(time > last.time && time < to.time)) continue;
                merged.push_back({time, stop.distance});
            }
            stand(stop, to.time);
        }
        merged.push_back(to);
    }
    if (!stops.empty() && stops.back().distance == merged.back().distance) {
        stand(stops.back(), unlimited);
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
        start.at_rest |= end.at_rest;
        pass_through(start, leg(last - 1), leg(0));
        end.speed = start.speed;
        end.accel = start.accel;
        return;
    }
    if (last == 1 && !end.at_rest) end.speed = leg(0).mean_speed;
    free_end(start, table[1].speed, leg(0), 1.0);
    free_end(end, table[last - 1].speed, leg(last - 1), -1.0);
}

/// Starts at a given speed. One too high for the first leg is shed over an extra, short one.
void start_at(Timetable& table, double speed) {
    const TimedLeg leg = leg_between(table[0], table[1]);
    table[0].speed = speed;
    table[0].accel = 0.0;
    if (speed <= 2.0 * leg.mean_speed) return;
    // Slowing evenly to half the mean speed, it covers half the distance in under half the time.
    Arrival slowed{.distance = 0.5 * table[1].distance, .speed = 0.5 * leg.mean_speed};
    slowed.time = 2.0 * slowed.distance / (speed + slowed.speed);
    table.insert(table.begin() + 1, slowed);
    const TimedLeg rest = leg_between(table[1], table[2]);
    table[2].speed = std::min(table[2].speed, 2.0 * rest.mean_speed);
    table[2].accel = 0.0;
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

Result<Timing> make_timing(const Path& path, const ArrivalTimes& law, const Orders& orders,
                           std::span<const Waypoint> waypoints) {
    Result<Timetable> given = given_times(path, waypoints);
    if (!given) return given.error();
    if (auto error = check_holds(*given, orders.stops)) return *error;
    Timing timing{.start_time = cover_path(*given, orders.stops, path.length())};
    // Velocity can be continuous at a corner only by stopping there.
    Timetable table = with_stops(*given, with_corners(orders.stops, path.corners()));
    if (law.rest_at_ends) table.front().at_rest = table.back().at_rest = true;
    choose_speeds(table, path.closed());
    if (orders.start_speed && table[1].distance > 0.0) start_at(table, *orders.start_speed);
    for (std::size_t i = 1; i < table.size(); ++i) add_leg(timing.schedule, table[i - 1], table[i]);
    return timing;
}

}  // namespace engine_paths::detail
