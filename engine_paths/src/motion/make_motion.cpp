// Checking a Motion's inputs, and putting its parts together.
#include <string_view>

#include "engine_paths/fit.hpp"
#include "engine_paths/motion.hpp"
#include "motion/motion_data.hpp"
#include "motion/time_laws.hpp"
#include "path/errors.hpp"
#include "path/up.hpp"

namespace engine_paths {
namespace detail {
namespace {

/// As for coordinates: leaves room to square and sum without overflow.
constexpr double largest_value = 1e30;

std::optional<Error> check_options(const MotionOptions& options) {
    const auto refuse = [](std::string text) {
        return make_error(ErrorCode::invalid_option, std::move(text));
    };
    const OrientationOptions& orientation = options.orientation;
    if (!is_direction(orientation.up)) return refuse("up must be a finite vector other than zero");
    if (!(orientation.gravity > 0.0 && orientation.gravity <= largest_value)) {
        return refuse("gravity is " + number_text(orientation.gravity) +
                      "; give its strength, a finite number above 0");
    }
    if (!(orientation.max_bank >= 0.0 && orientation.max_bank <= 0.5 * pi + 1e-6)) {
        return refuse("max_bank must be from 0 to a right angle");
    }
    if (!(orientation.settle_time >= 1e-30 && orientation.settle_time <= largest_value)) {
        return refuse("settle_time must be a finite number of seconds above 0");
    }
    const dvec3* point = std::get_if<dvec3>(&orientation.look_at);
    if (point != nullptr && !(is_finite(*point) && largest_component(*point) <= largest_value)) {
        return refuse("the point to look at must have coordinates within ±1e30");
    }
    std::vector<std::string_view> names(options.channels.begin(), options.channels.end());
    std::sort(names.begin(), names.end());
    if (const auto twin = std::adjacent_find(names.begin(), names.end()); twin != names.end()) {
        return refuse("two channels are named \"" + std::string(*twin) + "\"; rename one");
    }
    return std::nullopt;
}

std::optional<Error> check_waypoints(const Path& path, std::span<const Waypoint> waypoints,
                                     std::span<const std::string> channels) {
    if (!waypoints.empty() && waypoints.size() != path.stations().size()) {
        return make_error(ErrorCode::invalid_input,
                          "there are " + std::to_string(waypoints.size()) +
                              " waypoints, but the path has " +
                              std::to_string(path.stations().size()) +
                              " stations; give the waypoints that it was fitted to, or none");
    }
    for (std::size_t i = 0; i < waypoints.size(); ++i) {
        const Waypoint& waypoint = waypoints[i];
        if (waypoint.roll && !(std::abs(*waypoint.roll) <= largest_value)) {
            return waypoint_error(ErrorCode::invalid_input, i,
                                  "its roll is not a number within ±1e30; correct or remove it");
        }
        if (waypoint.orientation && !std::isnormal(glm::length(*waypoint.orientation))) {
            return waypoint_error(ErrorCode::invalid_input, i,
                                  "its orientation is zero or not finite; give a unit quaternion");
        }
        if (waypoint.look_at && !(is_finite(*waypoint.look_at) &&
                                  largest_component(*waypoint.look_at) <= largest_value)) {
            return waypoint_error(ErrorCode::invalid_input, i,
                                  "its point to look at must have coordinates within ±1e30");
        }
        for (std::size_t c = 0; c < std::min(channels.size(), waypoint.channels.size()); ++c) {
            if (std::abs(waypoint.channels[c]) > largest_value) {
                return waypoint_error(
                    ErrorCode::invalid_input, i,
                    "its value for \"" + channels[c] + "\" is beyond ±1e30; correct or remove it");
            }
        }
    }
    return std::nullopt;
}

Result<Timing> timing_for(const Path& path, std::span<const Waypoint> waypoints, const TimeLaw& law,
                          const Orders& orders, const dvec3& up) {
    if (const auto* times = std::get_if<ArrivalTimes>(&law)) {
        return make_timing(path, *times, orders, waypoints);
    }
    if (const auto* fastest = std::get_if<Fastest>(&law)) {
        return make_timing(path, *fastest, orders, up);
    }
    return make_timing(path, *std::get_if<ConstantSpeed>(&law), orders);
}

std::optional<Error> check_timing(const Timing& timing) {
    const double duration = timing.schedule.duration();
    if (!timing.schedule.is_sound()) {
        return make_error(ErrorCode::invalid_option,
                          "the speeds or times are too large or too small for a path of this "
                          "length; check their units");
    }
    if (!(timing.start_time + duration > timing.start_time) || std::isinf(timing.start_time)) {
        return make_error(ErrorCode::invalid_option,
                          "start_time is " + number_text(timing.start_time) +
                              "; give a finite time small enough to count " +
                              number_text(duration) + " s from");
    }
    return std::nullopt;
}

/// When each station is reached, from the start of the pass. Within a wait only the waypoints'
/// own times and holds can tell.
std::vector<double> station_times(const Path& path, const Timing& timing, const Orders& orders,
                                  std::span<const Waypoint> timed_waypoints) {
    const std::span<const double> stations = path.stations();
    std::vector<double> times(stations.size());
    double latest = 0.0;
    double arrival = 0.0;
    for (std::size_t i = 0; i < stations.size(); ++i) {
        const bool given = i < timed_waypoints.size() && timed_waypoints[i].time;
        if (i == 0 || stations[i] > stations[i - 1]) arrival = timing.schedule.time_at(stations[i]);
        if (given) arrival = *timed_waypoints[i].time - timing.start_time;
        const double time = arrival + orders.delays[i];
        times[i] = latest = std::clamp(time, latest, timing.schedule.duration());
    }
    return times;
}

Keys make_keys(const Path& path, std::span<const Waypoint> waypoints, std::span<const double> times,
               std::size_t channel_count) {
    const KeyPlaces none{.length = path.length(), .closed = path.closed()};
    KeyList<double> rolls{none};
    KeyList<glm::dquat> orientations{none};
    std::vector<KeyList<double>> channels(channel_count, {none});
    const std::span<const double> stations = path.stations();
    for (std::size_t i = 0; i < waypoints.size(); ++i) {
        const Waypoint& waypoint = waypoints[i];
        const KeyPlace place{stations[i], times[i]};
        if (waypoint.roll) rolls.add(place, *waypoint.roll);
        if (waypoint.orientation) orientations.add(place, glm::normalize(*waypoint.orientation));
        for (std::size_t c = 0; c < std::min(channel_count, waypoint.channels.size()); ++c) {
            if (!std::isnan(waypoint.channels[c])) channels[c].add(place, waypoint.channels[c]);
        }
    }
    Keys keys{NumberKeys(std::move(rolls), NumberKeys::Kind::angle),
              OrientationKeys(std::move(orientations))};
    for (KeyList<double>& channel : channels) {
        keys.channels.emplace_back(std::move(channel), NumberKeys::Kind::plain);
    }
    return keys;
}

std::optional<Gaze> make_gaze(const Travel& viewer, const LookAt& look_at,
                              std::span<const Waypoint> waypoints, std::span<const double> times,
                              const dvec3& up) {
    if (const auto* point = std::get_if<dvec3>(&look_at)) return Gaze(viewer, {*point}, up);
    if (const auto* other = std::get_if<Motion>(&look_at)) {
        return Gaze(viewer, {.mover = MotionAccess::data(*other).travel}, up);
    }
    KeyList<dvec3> keys{{.length = viewer.path.length(), .closed = viewer.path.closed()}};
    const std::span<const double> stations = viewer.path.stations();
    for (std::size_t i = 0; i < waypoints.size(); ++i) {
        if (waypoints[i].look_at) keys.add({stations[i], times[i]}, *waypoints[i].look_at);
    }
    if (keys.values.empty()) return std::nullopt;
    return Gaze(viewer, {.keys = PointKeys(std::move(keys))}, up);
}

std::optional<Upright> make_upright(const Travel& travel, const Gravity& gravity,
                                    const OrientationOptions& options) {
    if (options.rule != FrameRule::upright && options.rule != FrameRule::multirotor) {
        return std::nullopt;
    }
    return Upright(travel, gravity, options);
}

/// The law that meets the waypoints' times.
TimeLaw timing_of(const Fit& fit, std::span<const Waypoint> waypoints) {
    if (fit.speed) {
        const double start = waypoints.empty() ? 0.0 : waypoints.front().time.value_or(0.0);
        return ConstantSpeed{.speed = *fit.speed, .start_time = start};
    }
    const auto has_time = [](const Waypoint& waypoint) { return waypoint.time.has_value(); };
    if (std::count_if(waypoints.begin(), waypoints.end(), has_time) >= 2) return ArrivalTimes{};
    const auto has_limit = [](const Waypoint& waypoint) {
        return waypoint.speed_limit.has_value();
    };
    if (std::any_of(waypoints.begin(), waypoints.end(), has_limit)) return Fastest{};
    return ConstantSpeed{};
}

}  // namespace

bool is_unset(const TimeLaw& timing) {
    const auto* law = std::get_if<ConstantSpeed>(&timing);
    return law != nullptr && law->speed == 1.0 && law->ease_in == 0.0 && law->ease_out == 0.0 &&
           law->ease_at_stops == ConstantSpeed{}.ease_at_stops && law->start_time == 0.0 &&
           std::signbit(law->start_time);
}

// Not in a header, where a caller's -ffast-math could drop the sign.
TimeLaw unset_timing() {
    return ConstantSpeed{.start_time = -0.0};
}

}  // namespace detail

Result<Motion> make_motion(const Fit& fit, std::span<const Waypoint> waypoints,
                           const MotionOptions& options) {
    MotionOptions chosen = options;
    if (detail::is_unset(options.timing)) chosen.timing = detail::timing_of(fit, waypoints);
    return make_motion(fit.path, waypoints, chosen);
}

Result<Motion> make_motion(const Path& path, std::span<const Waypoint> waypoints,
                           const MotionOptions& options) {
    return detail::make_motion_from(path, waypoints, options, std::nullopt);
}

Result<Motion> detail::make_motion_from(const Path& path, std::span<const Waypoint> waypoints,
                                        const MotionOptions& options,
                                        std::optional<double> start_speed) {
    if (auto error = check_options(options)) return *error;
    if (auto error = check_waypoints(path, waypoints, options.channels)) return *error;
    Result<Orders> orders = read_orders(path, waypoints, options.timing);
    if (!orders) return orders.error();
    orders->start_speed = start_speed;
    const OrientationOptions& orientation = options.orientation;
    const Gravity gravity{chosen_up(path, orientation.up), orientation.gravity};
    Result<Timing> timing = timing_for(path, waypoints, options.timing, *orders, gravity.up);
    if (!timing) return timing.error();
    if (auto error = check_timing(*timing)) return *error;

    const bool by_waypoint = std::holds_alternative<ArrivalTimes>(options.timing);
    const std::vector<double> times = station_times(
        path, *timing, *orders, by_waypoint ? waypoints : std::span<const Waypoint>());
    // Adding zero clears the sign of unset_timing()'s start.
    const Clock clock{timing->start_time + 0.0, timing->schedule.duration(),
                      options.playback.value_or(path.closed() ? Playback::loop : Playback::once)};
    const auto travel = std::make_shared<const Travel>(
        Travel{path, std::move(timing->schedule), clock, std::move(orders->reverse)});
    return MotionAccess::make({
        .travel = travel,
        .arrivals = Arrivals(clock, times),
        .gravity = gravity,
        .road = Road(*travel, gravity, orientation),
        .upright = make_upright(*travel, gravity, orientation),
        .gaze = make_gaze(*travel, orientation.look_at, waypoints, times, gravity.up),
        .keys = make_keys(path, waypoints, times, options.channels.size()),
        .channel_names = options.channels,
        .speed_limits = std::move(orders->speed_limits),
        .stops = with_corners(std::move(orders->stops), path.corners()),
    });
}

}  // namespace engine_paths
