#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "model/commands.hpp"
#include "model/text.hpp"

namespace editor {
namespace {

using ep::io::CurveKind;

bool has_closing_waypoint(const DocumentPath& path) {
    return path.waypoints.size() > 2 &&
           path.waypoints.front().position == path.waypoints.back().position;
}

double mean_speed(const Preview* preview) {
    return preview ? preview->path().length() / preview->motion.duration() : 1.0;
}

/// The share of a motion's time that an ease takes, where the last pace did not say.
constexpr double ease_share = 0.15;

/// Leaving out the time spent in holds.
double moving_speed(const DocumentPath& path, const Preview* preview) {
    if (!preview) return 1.0;
    double moving = preview->motion.duration();
    for (const ep::Waypoint& waypoint : path.waypoints) moving -= waypoint.hold;
    return moving > 0.0 ? preview->path().length() / moving : mean_speed(preview);
}

/// Whether a waypoint only waits at the one before. One with an aim of its own is a turn on the
/// spot.
bool repeats_as_wait(const DocumentPath& path, std::size_t index) {
    if (index == 0 ||
        (!follows_times(path) && std::holds_alternative<ep::ConstantSpeed>(path.timing)))
        return false;
    const ep::Waypoint& before = path.waypoints[index - 1];
    const ep::Waypoint& here = path.waypoints[index];
    return here.position == before.position && here.time && before.time && !here.orientation &&
           !here.look_at;
}

/// A wait is a place repeated with a later time, which a constant speed does not read.
void turn_waits_into_holds(DocumentPath& path) {
    std::vector<ep::Waypoint>& all = path.waypoints;
    for (std::size_t first = 0, i = 1; i < all.size(); ++i) {
        if (all[i].position != all[first].position) {
            first = i;
        } else if (all[first].time && all[i].time) {
            all[first].hold = std::max(all[first].hold, *all[i].time - *all[first].time);
            all[i].time.reset();
        }
    }
}

/// Fastest and VehicleLimits name these alike.
template <class From, class To>
void copy_pace_limits(const From& from, To& to) {
    to.max_speed = from.max_speed;
    to.max_accel = from.max_accel;
    to.max_brake = from.max_brake;
    to.max_lateral_accel = from.max_lateral_accel;
    to.max_climb_rate = from.max_climb_rate;
    to.max_descent_rate = from.max_descent_rate;
    to.max_total_accel = from.max_total_accel;
}

bool rests_at_ends(const ep::TimeLaw& law) {
    if (const auto* constant = std::get_if<ep::ConstantSpeed>(&law))
        return constant->ease_in > 0.0 || constant->ease_out > 0.0;
    if (const auto* fastest = std::get_if<ep::Fastest>(&law)) return !fastest->flying;
    return std::get<ep::ArrivalTimes>(law).rest_at_ends;
}

/// A loop's lap time is held by a last waypoint that repeats the first.
void close_with_time(DocumentPath& path, double time) {
    if (!path.curve.closed || path.waypoints.size() < 2 || has_closing_waypoint(path)) return;
    path.waypoints.push_back({.position = path.waypoints.front().position, .time = time});
}

/// Gives the waypoints the times at which the present motion passes them. A path that already
/// follows its times keeps them, and gains only those of its ends.
void key_times(DocumentPath& path, const Preview* preview) {
    std::vector<ep::Waypoint>& waypoints = path.waypoints;
    if (!preview) {
        if (follows_times(path)) return;
        for (std::size_t i = 0; i < waypoints.size(); ++i)
            waypoints[i].time = static_cast<double>(i);
        close_with_time(path, static_cast<double>(waypoints.size()));
        return;
    }
    const auto stations = preview->path().stations();
    const bool keyed = follows_times(path);
    for (std::size_t i = 0; i < waypoints.size(); ++i) {
        const bool last = i + 1 == waypoints.size();
        if (keyed && (waypoints[i].time || (i > 0 && !last))) continue;
        waypoints[i].time = preview->motion.time_at(stations[i]);
        // Repeated points are reached at once, but times must increase.
        if (!keyed && i > 0 && stations[i] == stations[i - 1])
            waypoints[last ? i - 1 : i].time.reset();
    }
    close_with_time(path, preview->motion.end_time());
}

}  // namespace

bool follows_times(const DocumentPath& path) {
    return path.curve.kind == CurveKind::timed ||
           std::holds_alternative<ep::ArrivalTimes>(path.timing);
}

std::optional<double> arrival_time(const Session& session, std::size_t waypoint) {
    const DocumentPath& path = session.path();
    if (follows_times(path) && path.waypoints[waypoint].time) return path.waypoints[waypoint].time;
    const Preview* preview = session.current_preview();
    if (!preview) return std::nullopt;
    return preview->motion.time_at(preview->path().stations()[waypoint]);
}

void follow_present_times(DocumentPath& path, const Preview* preview) {
    if (follows_times(path)) return;
    const bool rests = rests_at_ends(path.timing);
    if (std::holds_alternative<ep::Fastest>(path.timing)) turn_waits_into_holds(path);
    key_times(path, preview);
    path.timing = ep::ArrivalTimes{.rest_at_ends = rests};
}

void set_arrival_time(Session& session, std::size_t waypoint, double time) {
    session.edit("Arrival time", [&](DocumentPath& path) {
        const Preview* preview = session.current_preview();
        follow_present_times(path, preview);
        const double margin = 1e-4 * (preview ? preview->motion.duration() : 1.0);
        double earliest = -std::numeric_limits<double>::infinity();
        double latest = -earliest;
        for (std::size_t i = 0; i < path.waypoints.size(); ++i) {
            const std::optional<double>& other = path.waypoints[i].time;
            if (other && i < waypoint)
                earliest = std::max(earliest, *other + path.waypoints[i].hold);
            if (other && i > waypoint)
                latest = std::min(latest, *other - path.waypoints[waypoint].hold);
        }
        const double gap = std::min(margin, 0.25 * (latest - earliest));
        path.waypoints[waypoint].time = std::min(std::max(time, earliest + gap), latest - gap);
        if (time > earliest && time < latest) return;
        const bool early = time <= earliest;
        session.notify(printed(
            "Waypoint %zu cannot arrive %s the key at %s s, so it stops there. "
            "To retime the whole path, set Duration.",
            waypoint, early ? "before" : "after", rounded(early ? earliest : latest).c_str()));
    });
}

void set_duration(Session& session, double duration) {
    if (!session.current_preview()) return;
    const bool was_fastest = !follows_times(session.path()) &&
                             std::holds_alternative<ep::Fastest>(session.path().timing);
    session.edit("Duration", [&](DocumentPath& path) {
        const Preview* preview = session.current_preview();
        const double start = preview->motion.start_time();
        const double factor = duration / preview->motion.duration();
        if (was_fastest) follow_present_times(path, preview);
        for (ep::Waypoint& waypoint : path.waypoints) {
            if (waypoint.time) waypoint.time = start + (*waypoint.time - start) * factor;
            waypoint.hold *= factor;
        }
        if (path.curve.speed) *path.curve.speed /= factor;
        if (auto* constant = std::get_if<ep::ConstantSpeed>(&path.timing)) {
            constant->speed /= factor;
            constant->ease_in *= factor;
            constant->ease_out *= factor;
            constant->ease_at_stops *= factor;
        }
    });
    if (was_fastest) session.notify("Limits no longer set the pace: it now follows arrival times.");
}

void set_curve_kind(Session& session, CurveKind kind) {
    session.edit("Curve kind", [&](DocumentPath& path) {
        const Preview* preview = session.current_preview();
        if (kind == CurveKind::timed) key_times(path, preview);
        if (kind == CurveKind::smooth && path.curve.rms == 0.0 && preview) {
            path.curve.rms = round_step(0.1 * preview->path().length() /
                                        static_cast<double>(path.waypoints.size()));
        }
        ep::io::CurveOptions& curve = path.curve;
        if (kind == CurveKind::relaxed && std::isinf(curve.within) && !curve.margin &&
            curve.clearance == 0.0) {
            const double length = preview ? preview->path().length() : 10.0;
            curve.within =
                round_step(0.2 * length / static_cast<double>(path.waypoints.size() + 1));
        }
        path.curve.kind = kind;
    });
}

void set_closed(Session& session, bool closed) {
    const double speed = mean_speed(session.preview());
    session.edit(closed ? "Close path" : "Open path", [&](DocumentPath& path) {
        path.curve.closed = closed;
        if (closed && (path.starts_on || path.ends_on)) {
            path.starts_on.reset();
            path.ends_on.reset();
            session.notify("A loop has no ends, so this road is no longer a branch.");
        }
        if (!closed && has_closing_waypoint(path)) path.waypoints.pop_back();
        if (closed && follows_times(path) && !path.waypoints.empty() &&
            path.waypoints.back().time) {
            const ep::Waypoint& last = path.waypoints.back();
            // The way back is longer than its chord, since it has to turn.
            const double way_back =
                1.5 * glm::distance(last.position, path.waypoints.front().position);
            close_with_time(path, *last.time + way_back / speed);
        }
    });
}

void set_timing(Session& session, Timing timing) {
    const bool followed_times = follows_times(session.path());
    session.edit("Timing", [&](DocumentPath& path) {
        const Preview* preview = session.current_preview();
        if (timing == Timing::arrival_times) return follow_present_times(path, preview);
        const bool rests = rests_at_ends(path.timing);
        if (!std::holds_alternative<ep::ConstantSpeed>(path.timing)) turn_waits_into_holds(path);
        const double speed = moving_speed(path, session.preview());
        if (timing == Timing::constant_speed) {
            // Each ease covers half the distance that it would at full speed.
            const double seconds = preview ? preview->path().length() / speed : 0.0;
            const double ease = rests ? ease_share * seconds : 0.0;
            path.timing = ep::ConstantSpeed{.speed = rests ? speed / (1.0 - ease_share) : speed,
                                            .ease_in = ease,
                                            .ease_out = ease};
            return;
        }
        const double reach = preview ? 0.15 * preview->extent : 1.0;
        ep::Fastest pace{.flying = path.curve.closed && !rests};
        copy_pace_limits(path.vehicle, pace);
        // The motion needs these three bounded. Those that the vehicle gives stay as they are.
        const double accel = round_step(speed * speed / reach);
        if (std::isinf(pace.max_speed)) pace.max_speed = round_step(4.0 * speed);
        if (std::isinf(pace.max_accel)) pace.max_accel = accel;
        if (std::isinf(pace.max_lateral_accel)) pace.max_lateral_accel = 2.0 * pace.max_accel;
        path.timing = pace;
    });
    if (followed_times && timing != Timing::arrival_times)
        session.notify("Arrival times no longer set the pace. Holds and eases are kept.");
}

double hold_at(const DocumentPath& path, std::size_t index) {
    const std::vector<ep::Waypoint>& all = path.waypoints;
    while (repeats_as_wait(path, index)) --index;
    double hold = all[index].hold;
    for (std::size_t i = index + 1; i < all.size() && repeats_as_wait(path, i); ++i)
        hold = *all[i].time - *all[index].time + all[i].hold;
    return hold;
}

void set_hold(Session& session, double hold) {
    std::vector<std::size_t> selection;
    session.edit("Hold", [&](DocumentPath& path) {
        std::vector<ep::Waypoint> kept;
        double delay = 0.0;
        for (std::size_t first = 0, end = 0; first < path.waypoints.size(); first = end) {
            bool chosen = session.selected(first);
            for (end = first + 1; end < path.waypoints.size() && repeats_as_wait(path, end); ++end)
                chosen = chosen || session.selected(end);
            // A wait that is chosen becomes one waypoint: its last, whose leg leaves the place.
            for (std::size_t i = chosen ? end - 1 : first; i < end; ++i) {
                kept.push_back(path.waypoints[i]);
                if (kept.back().time)
                    kept.back().time = *path.waypoints[chosen ? first : i].time + delay;
            }
            if (!chosen) continue;
            delay += hold - hold_at(path, first);
            kept.back().hold = hold;
            selection.push_back(kept.size() - 1);
        }
        path.waypoints = std::move(kept);
    });
    session.select(selection);
}

void toggle_eases(Session& session) {
    if (session.selection().empty()) return;
    const bool eases = !session.path().waypoints[session.selection().front()].at_rest;
    edit_selection(session, "Ease", [&](ep::Waypoint& waypoint) { waypoint.at_rest = eases; });
}

ep::VehicleLimits vehicle_limits(const DocumentPath& path) {
    ep::VehicleLimits limits = path.vehicle;
    const auto* pace = std::get_if<ep::Fastest>(&path.timing);
    if (!pace) return limits;
    const ep::VehicleLimits& checked = path.vehicle;
    copy_pace_limits(*pace, limits);
    for (const auto field :
         {&ep::VehicleLimits::max_speed, &ep::VehicleLimits::max_accel,
          &ep::VehicleLimits::max_lateral_accel, &ep::VehicleLimits::max_climb_rate,
          &ep::VehicleLimits::max_descent_rate, &ep::VehicleLimits::max_total_accel})
        limits.*field = std::min(limits.*field, checked.*field);
    if (checked.max_brake)
        limits.max_brake = std::min(*checked.max_brake, pace->max_brake.value_or(pace->max_accel));
    return limits;
}

void set_vehicle_limits(Session& session, const ep::VehicleLimits& limits) {
    session.edit("Vehicle limits", [&](DocumentPath& path) {
        path.vehicle = limits;
        if (auto* pace = std::get_if<ep::Fastest>(&path.timing)) copy_pace_limits(limits, *pace);
    });
}

}  // namespace editor
