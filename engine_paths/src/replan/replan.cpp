// The new path is a taut fit whose first knot is held to the agent's direction and curvature.
//
// If the agent is too fast for that path, it first runs on along a spiral that unwinds its turn.
// The run doubles until the limits can be kept, which they can once it is long enough to stop in.
#include "engine_paths/replan.hpp"

#include "fit/taut/setup.hpp"
#include "motion/motion_data.hpp"
#include "path/errors.hpp"
#include "path/path_builder.hpp"

namespace engine_paths {
namespace detail {
namespace {

/// The runs that are tried, in stopping distances. Past 1, they allow for the grip that turning
/// takes.
constexpr double shortest_run = 1.0 / 16.0;
constexpr int run_doublings = 8;

struct Departure {
    SpiralFrame frame;
    double curvature;
    double speed;
};

Result<Departure> read_departure(const MotionState& now) {
    const dvec3 along = is_direction(now.velocity) ? now.velocity : now.tangent;
    if (!is_finite(now.position) || !is_finite(now.velocity) || !is_direction(along) ||
        !(glm::length(now.curvature) <= 1e30) || !std::isfinite(now.time)) {
        return waypoint_error(ErrorCode::invalid_input, 0,
                              "the agent's state must be finite, with a velocity or a tangent");
    }
    const dvec3 tangent = unit(along);
    const dvec3 bend = reject(now.curvature, tangent);
    const dvec3 normal = is_direction(bend) ? unit(bend) : any_perpendicular(tangent);
    const double speed = is_direction(now.velocity) ? glm::length(now.velocity) : now.speed;
    if (!(speed >= 0.0 && speed <= 1e30)) {
        return waypoint_error(ErrorCode::invalid_input, 0,
                              "the agent's speed must be a finite number, 0 or more");
    }
    return Departure{{now.position, tangent, normal}, glm::length(bend), speed};
}

Result<TimeLaw> continued_law(const TimeLaw& given, std::span<const Waypoint> ahead, double time,
                              double speed) {
    TimeLaw law = given;
    if (is_unset(given)) {
        const auto has_time = [](const Waypoint& waypoint) { return waypoint.time.has_value(); };
        if (std::any_of(ahead.begin(), ahead.end(), has_time)) return TimeLaw(ArrivalTimes{});
        if (speed == 0.0) {
            return make_error(ErrorCode::invalid_option,
                              "the agent is at rest, so it has no speed to keep; set the timing");
        }
        law = ConstantSpeed{.speed = speed};
    }
    if (auto* constant = std::get_if<ConstantSpeed>(&law)) constant->start_time = time;
    if (auto* fastest = std::get_if<Fastest>(&law)) fastest->start_time = time;
    return law;
}

/// 0 for a law that can shed any speed.
double stopping_distance(const TimeLaw& law, double speed) {
    const auto* fastest = std::get_if<Fastest>(&law);
    if (fastest == nullptr) return 0.0;
    const double brake =
        std::min(fastest->max_brake.value_or(fastest->max_accel), fastest->max_total_accel);
    return std::max(0.5 * square(speed) / brake, speed * std::sqrt(speed / fastest->max_jerk));
}

/// `waypoints` starts with a place for the agent.
Result<Replanned> plan_with_run(const Departure& from, double run, std::vector<Waypoint> waypoints,
                                const ReplanOptions& options) {
    TautOptions shape{.max_curvature = options.max_curvature, .up = options.motion.orientation.up};
    std::optional<dvec3> curvature;
    std::optional<Path> lead;
    if (run > 0.0) {
        PathBuilder builder;
        builder.add(PlanarSpiral{from.frame, from.curvature, -from.curvature / run, 0.0}, run);
        lead = std::move(builder).finish(false, {0.0});
        shape.keep = &*lead;
        // A route that starts where the agent is must not bring it back there.
        waypoints[0].position = from.frame.position;
        for (Waypoint& waypoint : waypoints) {
            if (waypoint.position != from.frame.position) break;
            waypoint.position = lead->sample(run).position;
        }
    } else {
        waypoints[0].position = from.frame.position;
        waypoints[0].direction = from.frame.tangent;
        curvature = from.curvature * from.frame.normal;
    }
    Result<Fit> fit = fit_taut_from(waypoints, shape, curvature);
    if (!fit) return fit.error();
    const Result<Motion> motion =
        make_motion_from(fit->path, waypoints, options.motion, from.speed);
    if (!motion) return motion.error();
    return Replanned{*std::move(fit), *motion};
}

}  // namespace
}  // namespace detail

Result<Replanned> replan(const MotionState& now, std::span<const Waypoint> ahead,
                         const ReplanOptions& options) {
    using namespace detail;
    const Result<Departure> from = read_departure(now);
    if (!from) return from.error();
    if (from->curvature > options.max_curvature * (1.0 + limit_tolerance) &&
        options.max_curvature > 0.0) {
        return waypoint_error(ErrorCode::no_solution, 0,
                              "the agent's curvature is " + number_text_above(from->curvature) +
                                  "; raise the limit to that");
    }
    // A planner's route often starts where the agent is, and must not stop or turn it there.
    if (!ahead.empty() && from->speed > 0.0 && ahead[0].position == now.position &&
        (ahead[0].at_rest || ahead[0].hold > 0.0 || ahead[0].time || ahead[0].direction ||
         ahead[0].reverse != options.reverse)) {
        return waypoint_error(ErrorCode::invalid_input, 1,
                              "the agent is passing it now, so it cannot stop, turn or wait there; "
                              "leave it out");
    }
    const Result<TimeLaw> law = continued_law(options.motion.timing, ahead, now.time, from->speed);
    if (!law) return law.error();
    ReplanOptions chosen = options;
    chosen.motion.timing = *law;

    std::vector<Waypoint> waypoints{{.time = now.time, .reverse = options.reverse}};
    waypoints.insert(waypoints.end(), ahead.begin(), ahead.end());
    Result<Replanned> direct = plan_with_run(*from, 0.0, waypoints, chosen);
    double run = shortest_run * stopping_distance(*law, from->speed);
    if (direct || direct.error().code != ErrorCode::no_solution) return direct;
    for (int i = 0; i < run_doublings && run > 0.0 && run < 1e30; ++i, run *= 2.0) {
        Result<Replanned> later = plan_with_run(*from, run, waypoints, chosen);
        if (!later) continue;
        later->fit.warnings.push_back(about_waypoint(
            0, "the agent is too fast to turn at once, so it runs on for " + number_text(run)));
        return later;
    }
    return direct;
}

}  // namespace engine_paths
