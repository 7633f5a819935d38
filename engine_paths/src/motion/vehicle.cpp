// Each smooth interval of a Motion is probed at even times and at its peaks, and each crossing of
// a limit is then found by bisection. Corners and jumps in speed are looked at on their own.
#include "engine_paths/vehicle.hpp"

#include <array>
#include <utility>

#include "motion/motion_data.hpp"
#include "numerics/roots.hpp"
#include "path/errors.hpp"
#include "path/path_data.hpp"

namespace engine_paths {
namespace detail {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr std::size_t limit_count = static_cast<std::size_t>(Limit::speed_limit) + 1;
/// One number for each Limit, in order. So that more is always worse, the turn is held as a
/// curvature, the floor as a depth, and a waypoint's speed limit as the share of it that is used.
using Measures = std::array<double, limit_count>;

class VehicleCheck {
public:
    VehicleCheck(const MotionData& motion, const Measures& limits)
        : travel_(*motion.travel),
          gravity_(motion.gravity),
          zones_(motion.speed_limits),
          limits_(limits) {
        const double length = travel_.path.length();
        const double speed = length / travel_.clock.duration;
        const double accel = speed / travel_.clock.duration;
        const Measures usual{1.0 / length, speed, accel, accel,  accel,  1.0, 1.0,
                             speed,        speed, accel, length, length, 1.0};
        for (std::size_t i = 0; i < limit_count; ++i) noise_[i] = 1e-8 * usual[i];
    }

    std::vector<Violation> run() && {
        std::vector<double> times = travel_.smooth_intervals();
        for (const double edge : zones_.edges) times.push_back(travel_.schedule.time_at(edge));
        make_increasing(times);
        for (std::size_t i = 1; i < times.size(); ++i) {
            while (travel_.schedule.times()[piece_ + 1] <= times[i - 1]) ++piece_;
            look_for_jumps(times[i - 1]);
            scan(times[i - 1], times[i]);
        }
        for (std::size_t limit = 0; limit < limit_count; ++limit) close(limit, times.back());
        std::sort(found_.begin(), found_.end(), [](const Violation& a, const Violation& b) {
            return std::pair(a.start_time, a.limit) < std::pair(b.start_time, b.limit);
        });
        return std::move(found_);
    }

private:
    struct Reading {
        double time;
        double value;
    };

    /// A stretch that is over its limit and has not ended yet.
    struct Open {
        double start_time;
        Reading worst;
    };

    Measures measure(double time) const {
        const Progress at = travel_.schedule.in_piece(piece_, time);
        const Sample sample = travel_.path.sample(at.distance);
        const double curvature = glm::length(sample.curvature);
        const double rise = at.speed * glm::dot(sample.tangent, gravity_.up);
        const double height = glm::dot(sample.position, gravity_.up);
        return {curvature,
                at.speed,
                at.accel,
                -at.accel,
                square(at.speed) * curvature,
                std::abs(0.5 * pi - angle_between(sample.tangent, gravity_.up)),
                std::abs(gravity_.coordinated_bank(sample, at.speed)),
                rise,
                -rise,
                std::hypot(at.accel, square(at.speed) * curvature),
                -height,
                height,
                at.speed / zones_.at(at.distance)};
    }

    bool is_over(std::size_t limit, double value) const {
        return value > limits_[limit] + 1e-9 * std::abs(limits_[limit]) + noise_[limit];
    }

    void note(std::size_t limit, const Reading& reading, double start_time) {
        std::optional<Open>& open = open_[limit];
        if (!open) open = Open{start_time, reading};
        if (reading.value > open->worst.value) open->worst = reading;
    }

    void close(std::size_t limit, double end_time) {
        const std::optional<Open> open = std::exchange(open_[limit], std::nullopt);
        const auto kind = static_cast<Limit>(limit);
        // A height's zero is arbitrary, so a share of it means nothing.
        const bool is_height = kind == Limit::floor || kind == Limit::ceiling;
        if (!open || (!is_height && open->worst.value <= 1.001 * limits_[limit])) return;
        const auto distance = [this](double time) { return travel_.schedule.at(time).distance; };
        const double start = travel_.clock.start_time;
        double worst = open->worst.value;
        if (kind == Limit::turn_radius) worst = 1.0 / worst;
        if (kind == Limit::floor) worst = -worst;
        if (kind == Limit::speed_limit) worst *= zones_.at(distance(open->worst.time));
        found_.push_back({kind, distance(open->start_time), distance(end_time),
                          start + open->start_time, start + end_time, worst,
                          distance(open->worst.time)});
    }

    void note_jump(Limit kind, double time) {
        const auto limit = static_cast<std::size_t>(kind);
        if (limits_[limit] < infinity) note(limit, {time, infinity}, time);
    }

    void look_for_jumps(double time) {
        const Schedule& schedule = travel_.schedule;
        const Path& path = travel_.path;
        const double speed = schedule.in_piece(piece_, time).speed;
        const double least = 1e-4 * path.length() / schedule.duration();
        if (piece_ > 0 && schedule.times()[piece_] == time) {
            const double change = speed - schedule.in_piece(piece_ - 1, time).speed;
            if (std::abs(change) > least) {
                note_jump(change > 0 ? Limit::accel : Limit::brake, time);
                note_jump(Limit::total_accel, time);
            }
        }
        const std::span<const double> corners = PathAccess::data(path).corners;
        for (; corner_ < corners.size(); ++corner_) {
            const double corner = corners[corner_];
            if (schedule.time_at(corner) > time) break;
            const double before = corner - 1e-14 * path.length();
            if (angle_between(path.sample(before).tangent, path.sample(corner).tangent) < 1e-6)
                continue;
            note_jump(Limit::turn_radius, time);
            if (speed <= least) continue;
            note_jump(Limit::lateral_accel, time);
            note_jump(Limit::total_accel, time);
        }
    }

    /// Follows one limit through readings in order of time, within the interval from `from`.
    void follow(std::size_t limit, std::span<const Reading> readings, double from) {
        for (std::size_t i = 0; i < readings.size(); ++i) {
            const bool over = is_over(limit, readings[i].value);
            double edge = from;
            if (i > 0 && over != open_[limit].has_value()) {
                edge = bisect({readings[i - 1].time, readings[i].time}, [&](double time) {
                           return is_over(limit, measure(time)[limit]) == over;
                       }).high;
            }
            if (over) {
                note(limit, readings[i], edge);
            } else {
                close(limit, edge);
            }
        }
    }

    void scan(double from, double to) {
        constexpr std::size_t steps = 8;
        // Just inside the ends, since the path or the acceleration may jump at them.
        const double first = from + 1e-7 * (to - from);
        const double step = (to - from) * (1.0 - 2e-7) / steps;
        const auto time_of = [&](double i) { return first + i * step; };
        std::array<Measures, steps + 1> probes{};
        for (std::size_t i = 0; i <= steps; ++i)
            probes[i] = measure(time_of(static_cast<double>(i)));

        for (std::size_t limit = 0; limit < limit_count; ++limit) {
            if (limits_[limit] == infinity) continue;
            readings_.clear();
            for (std::size_t i = 0; i <= steps; ++i) {
                readings_.push_back({time_of(static_cast<double>(i)), probes[i][limit]});
            }
            // A peak may pass the limit between probes: add the top of each parabola near it.
            for (std::size_t i = 1; i < steps; ++i) {
                const double before = probes[i - 1][limit];
                const double after = probes[i + 1][limit];
                const double hump = 2.0 * probes[i][limit] - before - after;
                const double offset = 0.5 * (after - before) / hump;
                if (hump > 0.0 && std::abs(offset) < 1.0 &&
                    is_over(limit, probes[i][limit] + hump)) {
                    const double time = time_of(static_cast<double>(i) + offset);
                    readings_.push_back({time, measure(time)[limit]});
                }
            }
            std::sort(readings_.begin(), readings_.end(),
                      [](const Reading& a, const Reading& b) { return a.time < b.time; });
            follow(limit, readings_, from);
        }
    }

    const Travel& travel_;
    Gravity gravity_;
    const Steps<double>& zones_;
    Measures limits_;
    /// What rounding alone might measure, for limits of zero.
    Measures noise_{};
    std::size_t piece_ = 0;   ///< Of the schedule.
    std::size_t corner_ = 0;  ///< The next to be reached.
    std::array<std::optional<Open>, limit_count> open_;
    std::vector<Reading> readings_;
    std::vector<Violation> found_;
};

}  // namespace
}  // namespace detail

Result<std::vector<Violation>> check_vehicle(const Motion& motion, const VehicleLimits& limits) {
    constexpr std::array names{"min_turn_radius",   "max_speed",      "max_accel", "max_brake",
                               "max_lateral_accel", "max_climb",      "max_bank",  "max_climb_rate",
                               "max_descent_rate",  "max_total_accel"};
    const std::vector<double>& zones = detail::MotionAccess::data(motion).speed_limits.values;
    const bool has_zones = *std::min_element(zones.begin(), zones.end()) < detail::infinity;
    detail::Measures most{limits.min_turn_radius,
                          limits.max_speed,
                          limits.max_accel,
                          limits.max_brake.value_or(limits.max_accel),
                          limits.max_lateral_accel,
                          limits.max_climb,
                          limits.max_bank,
                          limits.max_climb_rate,
                          limits.max_descent_rate,
                          limits.max_total_accel,
                          -limits.floor,
                          limits.ceiling,
                          has_zones ? 1.0 : detail::infinity};
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (!(most[i] >= 0.0)) {
            return detail::make_error(ErrorCode::invalid_option,
                                      std::string(names[i]) + " is " +
                                          detail::number_text(most[i]) +
                                          "; give a limit of 0 or more, or leave it out");
        }
    }
    if (!(limits.floor <= limits.ceiling && limits.floor < detail::infinity &&
          limits.ceiling > -detail::infinity)) {
        return detail::make_error(ErrorCode::invalid_option,
                                  "the floor is " + detail::number_text(limits.floor) +
                                      " and the ceiling " + detail::number_text(limits.ceiling) +
                                      "; give finite heights with the floor lower, or none");
    }
    most[0] = limits.min_turn_radius > 0.0 ? 1.0 / limits.min_turn_radius : detail::infinity;
    if (*std::min_element(most.begin(), most.end()) == detail::infinity) {
        return std::vector<Violation>();
    }
    return detail::VehicleCheck(detail::MotionAccess::data(motion), most).run();
}

}  // namespace engine_paths
