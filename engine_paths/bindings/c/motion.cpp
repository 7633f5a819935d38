// Motions, and the check of a vehicle against one.
#include "bridge.hpp"
#include "engine_paths/vehicle.hpp"

using namespace engine_paths;
using namespace engine_paths::c;

namespace {

/// Far more than a Motion is used with; it stops a stray count from being read.
constexpr std::size_t most_channel_names = 4096;

static_assert(static_cast<int>(FrameRule::coaster) == EP_FRAME_COASTER);
static_assert(static_cast<int>(Playback::ping_pong) == EP_PLAY_PING_PONG - EP_PLAY_ONCE);
static_assert(static_cast<int>(Limit::speed_limit) == EP_LIMIT_SPEED_LIMIT);
static_assert(sizeof(ep_event) == sizeof(WaypointEvent) &&
              offsetof(ep_event, time) == offsetof(WaypointEvent, time));

Result<TimeLaw> time_law(const ep_motion_options& given, std::optional<double> timed_speed) {
    switch (given.timing) {
        case EP_TIMING_CONSTANT_SPEED: {
            ConstantSpeed law{timed_speed.value_or(1.0), number(given.ease_in),
                              number(given.ease_out), number(given.start_time)};
            set_unless_zero(law.speed, given.speed);
            set_unless_zero(law.ease_at_stops, given.ease_at_stops);
            return TimeLaw(law);
        }
        case EP_TIMING_ARRIVAL_TIMES:
            return TimeLaw(ArrivalTimes{.rest_at_ends = given.rest_at_ends});
        case EP_TIMING_FASTEST: {
            Fastest law{.flying = given.flying, .start_time = number(given.start_time)};
            set_unless_zero(law.max_speed, given.max_speed);
            set_unless_zero(law.max_accel, given.max_accel);
            set_unless_zero(law.max_brake, given.max_brake);
            set_unless_zero(law.max_lateral_accel, given.max_lateral_accel);
            set_unless_zero(law.max_jerk, given.max_jerk);
            set_unless_zero(law.start_speed, given.start_speed);
            set_unless_zero(law.end_speed, given.end_speed);
            set_unless_zero(law.max_climb_rate, given.max_climb_rate);
            set_unless_zero(law.max_descent_rate, given.max_descent_rate);
            set_unless_zero(law.max_total_accel, given.max_total_accel);
            return TimeLaw(law);
        }
        case EP_TIMING_AUTO:
            return MotionOptions{}.timing;
        default:
            return unknown_choice("timing", "EP_TIMING_");
    }
}

std::optional<Error> read_orientation(const ep_motion_options& given, OrientationOptions& options) {
    if (given.frame < EP_FRAME_LEVEL || given.frame > EP_FRAME_COASTER) {
        return unknown_choice("frame", "EP_FRAME_");
    }
    if (given.look_at_point && given.look_at_motion) {
        return Error{ErrorCode::invalid_option, std::nullopt,
                     "set look_at_point or look_at_motion, not both"};
    }
    options.rule = static_cast<FrameRule>(given.frame);
    set_unless_zero(options.up, given.up);
    set_unless_zero(options.gravity, given.gravity);
    set_unless_zero(options.max_bank, given.max_bank);
    set_unless_zero(options.settle_time, given.settle_time);
    if (given.look_at_point) options.look_at = from_c(*given.look_at_point);
    if (given.look_at_motion) options.look_at = given.look_at_motion->value;
    return std::nullopt;
}

VehicleLimits read_vehicle(const ep_vehicle_limits& given) {
    VehicleLimits limits;
    set_unless_zero(limits.min_turn_radius, given.min_turn_radius);
    set_unless_zero(limits.max_speed, given.max_speed);
    set_unless_zero(limits.max_accel, given.max_accel);
    set_unless_zero(limits.max_brake, given.max_brake);
    set_unless_zero(limits.max_lateral_accel, given.max_lateral_accel);
    set_unless_zero(limits.max_climb, given.max_climb);
    set_unless_zero(limits.max_bank, given.max_bank);
    set_unless_zero(limits.max_climb_rate, given.max_climb_rate);
    set_unless_zero(limits.max_descent_rate, given.max_descent_rate);
    set_unless_zero(limits.max_total_accel, given.max_total_accel);
    set_unless_zero(limits.floor, given.floor);
    set_unless_zero(limits.ceiling, given.ceiling);
    return limits;
}

}  // namespace

Result<MotionOptions> engine_paths::c::read_motion(const ep_motion_options& given,
                                                   std::optional<double> timed_speed) {
    MotionOptions options;
    const Result<TimeLaw> law = time_law(given, timed_speed);
    if (!law) return law.error();
    options.timing = *law;
    if (given.playback < EP_PLAY_DEFAULT || given.playback > EP_PLAY_PING_PONG) {
        return unknown_choice("playback", "EP_PLAY_");
    }
    if (given.playback != EP_PLAY_DEFAULT) {
        options.playback = static_cast<Playback>(given.playback - EP_PLAY_ONCE);
    }
    if (given.channel_count > most_channel_names) {
        return Error{ErrorCode::too_large, std::nullopt,
                     "channel_count is too large; give the number of channel_names"};
    }
    for (std::size_t i = 0; i < given.channel_count; ++i) {
        if (!given.channel_names || !given.channel_names[i]) return null_argument("channel_names");
        options.channels.emplace_back(given.channel_names[i]);
    }
    if (auto failure = read_orientation(given, options.orientation)) return *failure;
    return options;
}

ep_motion* ep_motion_make(const ep_path* path, const ep_waypoint* waypoints, size_t count,
                          size_t waypoint_size, const ep_motion_options* options, ep_error* error) {
    return make_handle<ep_motion>(error, [&]() -> Result<Motion> {
        if (!path) return null_argument("path");
        const auto given = read_options(options);
        if (!given) return given.error();
        const auto settings = read_motion(*given, path->value.speed);
        if (!settings) return settings.error();
        const auto points = read_waypoints(waypoints, count, waypoint_size, given->channel_count);
        if (!points) return points.error();
        if (given->timing == EP_TIMING_AUTO) return make_motion(path->value, *points, *settings);
        return make_motion(path->value.path, *points, *settings);
    });
}

void ep_motion_free(ep_motion* motion) {
    delete motion;
}

double ep_motion_start_time(const ep_motion* motion) {
    return motion ? motion->value.start_time() : 0.0;
}

double ep_motion_duration(const ep_motion* motion) {
    return motion ? motion->value.duration() : 0.0;
}

ep_state ep_motion_at_time(const ep_motion* motion, double time) {
    return motion ? to_c(motion->value.at_time(time)) : ep_state{};
}

ep_state ep_motion_at_distance(const ep_motion* motion, double distance) {
    return motion ? to_c(motion->value.at_distance(distance)) : ep_state{};
}

double ep_motion_channel_at_time(const ep_motion* motion, size_t channel, double time) {
    return motion ? motion->value.channel_at_time(channel, time) : 0.0;
}

size_t ep_motion_waypoints_passed(const ep_motion* motion, double from, double to, ep_event* events,
                                  size_t capacity) {
    if (!motion) return 0;
    return motion->value.waypoints_passed(from, to,
                                          view(reinterpret_cast<WaypointEvent*>(events), capacity));
}

size_t ep_motion_at_times(const ep_motion* motion, const double* times, size_t count,
                          ep_state* states) {
    return evaluate_many(motion, times, count, states,
                         [&](double time) { return ep_motion_at_time(motion, time); });
}

size_t ep_motion_at_distances(const ep_motion* motion, const double* distances, size_t count,
                              ep_state* states) {
    return evaluate_many(motion, distances, count, states,
                         [&](double distance) { return ep_motion_at_distance(motion, distance); });
}

double ep_motion_time_at(const ep_motion* motion, double distance) {
    return motion ? motion->value.time_at(distance) : 0.0;
}

bool ep_motion_in_reverse(const ep_motion* motion, double distance) {
    return motion && motion->value.in_reverse(distance);
}

int32_t ep_motion_playback(const ep_motion* motion) {
    return motion ? to_c(motion->value.playback()) : 0;
}

ep_path* ep_motion_path(const ep_motion* motion, ep_error* error) {
    return make_handle<ep_path>(error, [&]() -> Result<Fit> {
        if (!motion) return null_argument("motion");
        return Fit{.path = motion->value.path(), .warnings = motion->warnings};
    });
}

size_t ep_motion_channel_count(const ep_motion* motion) {
    return motion ? motion->value.channel_names().size() : 0;
}

const char* ep_motion_channel_name(const ep_motion* motion, size_t channel) {
    if (channel >= ep_motion_channel_count(motion)) return nullptr;
    return motion->value.channel_names()[channel].c_str();
}

double ep_motion_channel_at_distance(const ep_motion* motion, size_t channel, double distance) {
    return motion ? motion->value.channel_at_distance(channel, distance) : 0.0;
}

ep_violation* ep_motion_check_vehicle(const ep_motion* motion, const ep_vehicle_limits* limits,
                                      size_t* count, ep_error* error) {
    return make_array<ep_violation>(
        count, error,
        [&]() -> Result<std::vector<Violation>> {
            if (!motion) return null_argument("motion");
            const auto given = read_options(limits);
            if (!given) return given.error();
            return check_vehicle(motion->value, read_vehicle(*given));
        },
        [](const Violation& found) {
            return ep_violation{static_cast<std::int32_t>(found.limit),
                                found.start_distance,
                                found.end_distance,
                                found.start_time,
                                found.end_time,
                                found.worst,
                                found.worst_distance};
        });
}
