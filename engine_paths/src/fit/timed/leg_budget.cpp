// The knots that have times cut the path into intervals, each as long as the speed times its
// duration. An interval of several legs shares that length out as the untimed spline does.
#include "fit/timed/leg_budget.hpp"

#include "engine_paths/assert.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail {
namespace {

/// A leg within this share of its chord's length is straight.
constexpr double straight_tolerance = 1e-9;
/// No leg may be this many times the whole clothoid spline: its knots would be lost in rounding.
constexpr double longest_leg = 1e6;
/// Nor may a wait's loop be under this share of it: it would be lost in rounding itself.
constexpr double shortest_loop = 1e-9;
/// Rounding in a time, and in a chord, as shares of the largest time and coordinate: one unit in
/// the last place, and two.
constexpr double time_rounding = 2.3e-16;
constexpr double chord_rounding = 4e-16;
/// The most of an interval's length that is put down to them. More would miss its time.
constexpr double most_rounding_share = 1e-6;
/// A wait has no untimed length, but can still bend.
constexpr double length_of_a_wait = 1e-300;

/// The legs between two knots that have times.
struct Interval {
    std::size_t first_leg;
    std::size_t end_leg;
    double duration;
    /// How far rounding in the times can have changed the duration.
    double duration_noise;
    double chords = 0.0;
    double untimed_length = 0.0;
};

bool is_held_straight(const FitRequest& request, std::size_t leg) {
    const Control* const control = request.control(leg);
    return control != nullptr && control->straight;
}

/// Takes the knot after a closed request's last too.
std::optional<double> time_at(std::span<const Waypoint> waypoints, const Knots& knots,
                              std::size_t knot) {
    const std::size_t end = knot < knots.size() ? knots.first_waypoint[knot + 1] : waypoints.size();
    for (std::size_t i = knots.first_waypoint[knot]; i < end; ++i) {
        if (waypoints[i].time) return waypoints[i].time;
    }
    return std::nullopt;
}

Result<std::vector<Interval>> find_intervals(std::span<const Waypoint> waypoints,
                                             const FitRequest& request,
                                             const UntimedLegs& untimed) {
    const Knots& knots = request.knots;
    for (const std::size_t knot : {std::size_t{0}, knots.size() - 1}) {
        // A repeat of the first waypoint cannot stand in for it: motions start at its time.
        const bool timed = knot == 0 ? waypoints[0].time.has_value()
                                     : time_at(waypoints, knots, knot).has_value() ||
                                           time_at(waypoints, knots, knot + 1).has_value();
        if (timed) continue;
        return waypoint_error(ErrorCode::invalid_input, knots.first_waypoint[knot],
                              "it has no time; a timed path needs times at its first and last "
                              "waypoints, at least");
    }
    std::vector<Interval> intervals;
    Interval interval{};
    double start = *time_at(waypoints, knots, 0);
    for (std::size_t leg = 0; leg < knots.leg_count(); ++leg) {
        interval.chords += glm::length(knots.chord(leg));
        interval.untimed_length += untimed.length(leg);
        const std::optional<double> end = time_at(waypoints, knots, leg + 1);
        if (!end) continue;
        interval.end_leg = leg + 1;
        interval.duration = *end - start;
        interval.duration_noise = time_rounding * std::max(std::abs(start), std::abs(*end));
        intervals.push_back(interval);
        interval = {leg + 1};
        start = *end;
    }
    return intervals;
}

Error interval_error(const Knots& knots, const Interval& interval, const std::string& text) {
    if (interval.end_leg == interval.first_leg + 1) {
        return leg_error(ErrorCode::no_solution, knots, interval.first_leg, text);
    }
    return waypoint_error(ErrorCode::no_solution, knots.first_waypoint[interval.end_leg],
                          "the way from waypoint " +
                              std::to_string(knots.first_waypoint[interval.first_leg]) + " " +
                              text);
}

/// The share by which an interval's length may miss its chords, and it still be straight.
double straight_margin(const Knots& knots, const Interval& interval) {
    return straight_tolerance +
           std::min(most_rounding_share, interval.duration_noise / interval.duration +
                                             chord_rounding * knots.magnitude / interval.chords);
}

/// Names the interval that needs the most speed, so that one change is enough.
std::optional<Error> check_speed(const Knots& knots, std::span<const Interval> intervals,
                                 double speed) {
    const Interval* worst = nullptr;
    for (const Interval& interval : intervals) {
        if (speed * interval.duration >= interval.chords * (1.0 - straight_margin(knots, interval)))
            continue;
        if (!worst || interval.chords * worst->duration > worst->chords * interval.duration)
            worst = &interval;
    }
    if (worst == nullptr) return std::nullopt;
    return interval_error(knots, *worst,
                          "is " + number_text(worst->chords) + " long but has " +
                              number_text(worst->duration) +
                              " s, so it needs a speed of at least " +
                              number_text_above(worst->chords / worst->duration) + ", not " +
                              number_text(speed) + "; raise the speed, or allow more time");
}

/// Shares out an interval's spare length: as its clothoids have it, and any more by their lengths.
std::optional<Error> add_lengths(const FitRequest& request, const UntimedLegs& untimed,
                                 const Interval& interval, LegBudget& budget) {
    const Knots& knots = request.knots;
    const double total = budget.speed * interval.duration;
    const bool is_straight = total <= interval.chords * (1.0 + straight_margin(knots, interval));
    double flexible = 0.0;
    for (std::size_t leg = interval.first_leg; leg < interval.end_leg; ++leg) {
        if (!is_held_straight(request, leg))
            flexible += std::max(untimed.length(leg), length_of_a_wait);
    }
    if (!is_straight && flexible == 0.0) {
        return interval_error(knots, interval,
                              "is held straight, so it needs a speed of exactly " +
                                  number_text(interval.chords / interval.duration) + ", not " +
                                  number_text(budget.speed) + "; change its time, or let it bend");
    }
    for (std::size_t leg = interval.first_leg; leg < interval.end_leg; ++leg) {
        const double chord = glm::length(knots.chord(leg));
        const double clothoid = untimed.length(leg);
        double length = total;
        if (is_straight || is_held_straight(request, leg)) {
            length = chord;
        } else if (interval.end_leg > interval.first_leg + 1) {
            const double taken =
                (total - interval.chords) / (interval.untimed_length - interval.chords);
            length = total >= interval.untimed_length
                         ? clothoid + (total - interval.untimed_length) * clothoid / flexible
                         : chord + (clothoid - chord) * taken;
        }
        if (length <= chord * (1.0 + straight_tolerance)) budget.straight_legs.push_back(leg);
        budget.lengths.push_back(length);
    }
    return std::nullopt;
}

}  // namespace

Result<LegBudget> make_leg_budget(std::span<const Waypoint> waypoints, const FitRequest& request,
                                  const UntimedLegs& untimed, std::optional<double> speed) {
    if (speed && !(*speed > 0.0 && std::isfinite(*speed))) {
        return make_error(ErrorCode::invalid_option, "the speed must be finite and greater than 0");
    }
    const Knots& knots = request.knots;
    auto intervals = find_intervals(waypoints, request, untimed);
    if (!intervals) return intervals.error();
    LegBudget budget{.speed = speed.value_or(0.0),
                     .follows_untimed = !speed || intervals->size() < knots.leg_count()};
    for (const Interval& interval : *intervals) {
        if (!speed)
            budget.speed = std::max(budget.speed, interval.untimed_length / interval.duration);
    }
    if (auto error = check_speed(knots, *intervals, budget.speed)) return *error;

    if (const std::size_t last = intervals->back().end_leg; last < knots.leg_count()) {
        // A lap with no closing time: the last leg is as much longer than its clothoid as the rest.
        const double lap = *time_at(waypoints, knots, last) - *time_at(waypoints, knots, 0);
        const double pace = lap / (untimed.fit().path.length() - untimed.length(last));
        const double chord = glm::length(knots.chord(last));
        const double duration = is_held_straight(request, last)
                                    ? chord / budget.speed
                                    : untimed.length(last) * std::max(pace, 1.0 / budget.speed);
        intervals->push_back({last, last + 1, duration, 0.0, chord, untimed.length(last)});
        budget.warnings.push_back("the lap has no end time, so the closing leg was given " +
                                  number_text(duration) +
                                  " s; to choose, repeat the first waypoint last, with a time");
    }
    for (const Interval& interval : *intervals) {
        const double length = budget.speed * interval.duration;
        if (!(length <= longest_leg * untimed.fit().path.length())) {
            return interval_error(knots, interval,
                                  "would be " + number_text(length) +
                                      " long, over a million times the path through all the "
                                      "waypoints; lower the speed, or check the times");
        }
        if (!(length > shortest_loop * untimed.fit().path.length()) && interval.chords == 0.0) {
            return interval_error(knots, interval,
                                  "is too short a wait to fly as a loop; remove it");
        }
        if (auto error = add_lengths(request, untimed, interval, budget)) return *error;
    }
    ENGINE_PATHS_ASSERT(budget.lengths.size() == knots.leg_count(),
                        "the intervals cover every leg once");
    return budget;
}

}  // namespace engine_paths::detail
