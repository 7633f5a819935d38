#include "fit/timed/leg_budget.hpp"

#include "path/errors.hpp"

namespace engine_paths::detail {
namespace {

/// A leg within this share of its chord's length is straight.
constexpr double straight_tolerance = 1e-9;
/// No leg may be this many times the whole clothoid spline: its knots would be lost in rounding.
constexpr double longest_leg = 1e6;

/// The legs between two knots that have times.
struct Stage {
    std::size_t first_leg;
    std::size_t end_leg;
    double duration;
    /// How far rounding in the times can have changed the duration.
    double duration_noise;
    double chords = 0.0;
    double guide_length = 0.0;
};

bool is_held_straight(const Course& course, std::size_t leg) {
    const Control* const control = course.control(leg);
    return control != nullptr && control->straight;
}

/// Takes the knot after a closed course's last too.
std::optional<double> time_at(std::span<const Waypoint> waypoints, const Knots& knots,
                              std::size_t knot) {
    const std::size_t end = knot < knots.size() ? knots.first_waypoint[knot + 1] : waypoints.size();
    for (std::size_t i = knots.first_waypoint[knot]; i < end; ++i) {
        if (waypoints[i].time) return waypoints[i].time;
    }
    return std::nullopt;
}

Result<std::vector<Stage>> find_stages(std::span<const Waypoint> waypoints, const Course& course,
                                       const Guide& guide) {
    const Knots& knots = course.knots;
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
    std::vector<Stage> stages;
    Stage stage{};
    double start = *time_at(waypoints, knots, 0);
    for (std::size_t leg = 0; leg < knots.leg_count(); ++leg) {
        stage.chords += glm::length(knots.chord(leg));
        stage.guide_length += guide.length(leg);
        const std::optional<double> end = time_at(waypoints, knots, leg + 1);
        if (!end) continue;
        stage.end_leg = leg + 1;
        stage.duration = *end - start;
        stage.duration_noise = 2.3e-16 * std::max(std::abs(start), std::abs(*end));
        stages.push_back(stage);
        stage = {leg + 1};
        start = *end;
    }
    return stages;
}

Error stage_error(const Knots& knots, const Stage& stage, const std::string& text) {
    if (stage.end_leg == stage.first_leg + 1) {
        return leg_error(ErrorCode::no_solution, knots, stage.first_leg, text);
    }
    return waypoint_error(ErrorCode::no_solution, knots.first_waypoint[stage.end_leg],
                          "the way from waypoint " +
                              std::to_string(knots.first_waypoint[stage.first_leg]) + " " + text);
}

/// The share by which a stage's length may miss its chords, and it still be straight.
double straight_margin(const Knots& knots, const Stage& stage) {
    return straight_tolerance + std::min(1e-6, stage.duration_noise / stage.duration +
                                                   4e-16 * knots.magnitude / stage.chords);
}

/// Names the stage that needs the most speed, so that one change is enough.
std::optional<Error> check_speed(const Knots& knots, std::span<const Stage> stages, double speed) {
    const Stage* worst = nullptr;
    for (const Stage& stage : stages) {
        if (speed * stage.duration >= stage.chords * (1.0 - straight_margin(knots, stage)))
            continue;
        if (!worst || stage.chords * worst->duration > worst->chords * stage.duration)
            worst = &stage;
    }
    if (worst == nullptr) return std::nullopt;
    return stage_error(knots, *worst,
                       "is " + number_text(worst->chords) + " long but has " +
                           number_text(worst->duration) + " s, so it needs a speed of at least " +
                           number_text_above(worst->chords / worst->duration) + ", not " +
                           number_text(speed) + "; raise the speed, or allow more time");
}

/// Shares out a stage's spare length: as its clothoids have it, and any more by their lengths.
std::optional<Error> add_lengths(const Course& course, const Guide& guide, const Stage& stage,
                                 LegBudget& budget) {
    const Knots& knots = course.knots;
    const double total = budget.speed * stage.duration;
    const bool is_straight = total <= stage.chords * (1.0 + straight_margin(knots, stage));
    double flexible = 0.0;
    for (std::size_t leg = stage.first_leg; leg < stage.end_leg; ++leg) {
        if (!is_held_straight(course, leg)) flexible += std::max(guide.length(leg), 1e-300);
    }
    if (!is_straight && flexible == 0.0) {
        return stage_error(knots, stage,
                           "is held straight, so it needs a speed of exactly " +
                               number_text(stage.chords / stage.duration) + ", not " +
                               number_text(budget.speed) + "; change its time, or let it bend");
    }
    for (std::size_t leg = stage.first_leg; leg < stage.end_leg; ++leg) {
        const double chord = glm::length(knots.chord(leg));
        const double clothoid = guide.length(leg);
        double length = total;
        if (is_straight || is_held_straight(course, leg)) {
            length = chord;
        } else if (stage.end_leg > stage.first_leg + 1) {
            const double taken = (total - stage.chords) / (stage.guide_length - stage.chords);
            length = total >= stage.guide_length
                         ? clothoid + (total - stage.guide_length) * clothoid / flexible
                         : chord + (clothoid - chord) * taken;
        }
        if (length <= chord * (1.0 + straight_tolerance)) budget.straight_legs.push_back(leg);
        budget.lengths.push_back(length);
    }
    return std::nullopt;
}

}  // namespace

Result<LegBudget> make_leg_budget(std::span<const Waypoint> waypoints, const Course& course,
                                  const Guide& guide, std::optional<double> speed) {
    if (speed && !(*speed > 0.0 && std::isfinite(*speed))) {
        return make_error(ErrorCode::invalid_option, "the speed must be finite and greater than 0");
    }
    const Knots& knots = course.knots;
    auto stages = find_stages(waypoints, course, guide);
    if (!stages) return stages.error();
    LegBudget budget{speed.value_or(0.0)};
    for (const Stage& stage : *stages) {
        if (!speed) budget.speed = std::max(budget.speed, stage.guide_length / stage.duration);
    }
    if (auto error = check_speed(knots, *stages, budget.speed)) return *error;

    if (const std::size_t last = stages->back().end_leg; last < knots.leg_count()) {
        // A lap with no closing time: the last leg is as much longer than its clothoid as the rest.
        const double lap = *time_at(waypoints, knots, last) - *time_at(waypoints, knots, 0);
        const double pace = lap / (guide.fit().path.length() - guide.length(last));
        const double chord = glm::length(knots.chord(last));
        const double duration = is_held_straight(course, last)
                                    ? chord / budget.speed
                                    : guide.length(last) * std::max(pace, 1.0 / budget.speed);
        stages->push_back({last, last + 1, duration, 0.0, chord, guide.length(last)});
        budget.warnings.push_back("the lap has no end time, so the closing leg was given " +
                                  number_text(duration) +
                                  " s; to choose, repeat the first waypoint last, with a time");
    }
    for (const Stage& stage : *stages) {
        const double length = budget.speed * stage.duration;
        if (!(length <= longest_leg * guide.fit().path.length())) {
            return stage_error(knots, stage,
                               "would be " + number_text(length) +
                                   " long, over a million times the path through all the "
                                   "waypoints; lower the speed, or check the times");
        }
        if (!(length > 1e-9 * guide.fit().path.length()) && stage.chords == 0.0) {
            return stage_error(knots, stage, "is too short a wait to fly as a loop; remove it");
        }
        if (auto error = add_lengths(course, guide, stage, budget)) return *error;
    }
    return budget;
}

}  // namespace engine_paths::detail
