// One speed, with an ease at each end and on each side of a stop. While easing, the speed follows
// 3x² - 2x³, so acceleration is continuous.
#include <algorithm>
#include <cmath>

#include "motion/time_laws.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail {
namespace {

/// From one stop, or the start, to the next.
struct SteadyRun {
    double end;
    double start_speed;
    double ease_in;
    double ease_out;
};

/// Shortens the eases in proportion if they do not fit.
void add_run(Schedule& schedule, double speed, SteadyRun run) {
    const double start = schedule.distances().back();
    const double length = run.end - start;
    if (!(length > 0.0)) return;
    const double eased = 0.5 * ((run.start_speed + speed) * run.ease_in + speed * run.ease_out);
    if (eased > length) {
        run.ease_in *= length / eased;
        run.ease_out *= length / eased;
    }
    const auto add = [&](double end, double duration, const std::array<double, 5>& powers) {
        schedule.add(schedule.duration() + duration, end, duration, powers);
    };
    const double carried = run.start_speed * run.ease_in;
    const double in = speed * run.ease_in - carried;
    const double out = speed * run.ease_out;
    const double cruise = length - carried - 0.5 * (in + out);
    add(std::min(start + carried + 0.5 * in, run.end), run.ease_in, {carried, 0.0, in, -0.5 * in});
    add(run.end - 0.5 * out, cruise / speed, {cruise});
    add(run.end, run.ease_out, {out, 0.0, -out, 0.5 * out});
}

}  // namespace

Result<Timing> make_timing(const Path& path, const ConstantSpeed& law, const Orders& orders) {
    if (!(law.speed > 0.0 && std::isfinite(law.speed))) {
        return make_error(ErrorCode::invalid_option,
                          "speed is " + number_text(law.speed) + "; give a finite speed above 0");
    }
    if (!(law.ease_in >= 0.0 && law.ease_out >= 0.0)) {
        return make_error(ErrorCode::invalid_option,
                          "ease_in and ease_out must each be 0 seconds or more");
    }
    if (!(law.ease_at_stops >= 0.0 && law.ease_at_stops <= 1e30)) {
        return make_error(ErrorCode::invalid_option,
                          "ease_at_stops must be a finite number of seconds, 0 or more");
    }
    const double length = path.length();
    if (!(length - 0.5 * law.speed * (law.ease_in + law.ease_out) >= -1e-12 * length)) {
        return make_error(ErrorCode::no_solution,
                          "easing in and out takes " + number_text(law.ease_in + law.ease_out) +
                              " s, but at this speed the path has room for " +
                              number_text(2.0 * length / law.speed) +
                              " s; shorten the easing or lower the speed");
    }

    const std::vector<Stop>& stops = orders.stops;
    const bool rests_first = !stops.empty() && stops.front().distance == 0.0;
    const bool rests_last = !stops.empty() && stops.back().distance == length;
    const bool rests_at_seam = path.closed() && (rests_first || rests_last);
    const auto end_ease = [&](double given, bool rests) {
        return given == 0.0 && (rests || rests_at_seam) ? law.ease_at_stops : given;
    };
    const double start_speed = orders.start_speed.value_or(0.0);
    const bool changes_speed = orders.start_speed && start_speed != law.speed;
    SteadyRun run{.start_speed = start_speed,
                  .ease_in = end_ease(law.ease_in, rests_first || changes_speed)};
    const double last_ease = end_ease(law.ease_out, rests_last);

    Timing timing{.start_time = law.start_time};
    for (const Stop& stop : stops) {
        run.end = stop.distance;
        run.ease_out = stop.distance == length ? last_ease : law.ease_at_stops;
        add_run(timing.schedule, law.speed, run);
        timing.schedule.stand(stop.hold, stop.distance);
        if (stop.distance > 0.0) run = {.ease_in = law.ease_at_stops};
    }
    run.end = length;
    run.ease_out = last_ease;
    add_run(timing.schedule, law.speed, run);
    return timing;
}

}  // namespace engine_paths::detail
