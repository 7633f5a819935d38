#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <numeric>

#include "model/commands.hpp"

namespace editor {
namespace {

/// The index that a new waypoint takes to lie this far along.
std::size_t slot_at(const ep::Path& path, double distance) {
    const auto stations = path.stations();
    const auto slot =
        static_cast<std::size_t>(std::ranges::upper_bound(stations, distance) - stations.begin());
    const bool ends_on_waypoint = stations.back() == path.length();
    return ends_on_waypoint ? std::min(slot, stations.size() - 1) : slot;
}

/// A time for a new first or last waypoint, at the pace of those that have times.
std::optional<double> time_beyond(const DocumentPath& path, const glm::dvec3& position,
                                  bool at_start) {
    const std::vector<ep::Waypoint>& waypoints = path.waypoints;
    if (!follows_times(path)) return std::nullopt;
    if (waypoints.empty()) return 0.0;
    const ep::Waypoint& end = at_start ? waypoints.front() : waypoints.back();
    if (!end.time) return std::nullopt;
    double chords = 0.0;
    for (std::size_t i = 1; i < waypoints.size(); ++i) {
        chords += glm::distance(waypoints[i - 1].position, waypoints[i].position);
    }
    const double elapsed =
        waypoints.back().time.value_or(0.0) - waypoints.front().time.value_or(0.0);
    const double pace = chords > 0.0 && elapsed > 0.0 ? elapsed / chords : 1.0;
    return *end.time + (at_start ? 0.0 : end.hold) +
           (at_start ? -pace : pace) * glm::distance(end.position, position);
}

/// The width and field of view of a new first or last waypoint: those of the end that it extends.
std::vector<double> keys_beyond(const DocumentPath& path, bool at_start) {
    ep::Waypoint keyed;
    for (const auto& [name, usual] :
         {std::pair{width_channel, default_road_width}, std::pair{fov_channel, default_fov}}) {
        const auto channel = find_channel(path.channels, name);
        if (!channel) continue;
        const std::vector<ep::Waypoint>& all = path.waypoints;
        set_channel(
            keyed, *channel,
            all.empty() ? usual : channel_key(at_start ? all.front() : all.back(), *channel));
    }
    return keyed.channels;
}

void insert_at(Session& session, const char* label, std::size_t slot,
               const ep::Waypoint& waypoint) {
    session.finish_edit();
    session.edit(label, [&](DocumentPath& path) {
        // A road that goes on from the one that it joined now crosses it.
        if (slot == path.waypoints.size()) path.ends_on.reset();
        path.waypoints.insert(path.waypoints.begin() + static_cast<std::ptrdiff_t>(slot), waypoint);
    });
    session.select({slot});
}

}  // namespace

std::vector<std::size_t> waypoints_at(const DocumentPath& path, std::size_t index) {
    const std::size_t count = path.waypoints.size();
    std::vector<std::size_t> found{index};
    for (const std::size_t step : {std::size_t{1}, count - 1}) {
        for (std::size_t at = index; found.size() < count;) {
            const std::size_t end = step == 1 ? count - 1 : 0;
            if (at == end && !path.curve.closed) break;
            at = (at + step) % count;
            if (path.waypoints[at].position != path.waypoints[index].position) break;
            found.push_back(at);
        }
    }
    return found;
}

bool is_rounded(const DocumentPath& path, std::size_t index) {
    const ep::Waypoint& waypoint = path.waypoints[index];
    const bool is_end = !path.curve.closed && (index == 0 || index + 1 == path.waypoints.size());
    if (is_end || waypoint.corner || waypoint.turn_radius == 0.0) return false;
    return path.curve.kind == ep::io::CurveKind::rounded ||
           (path.curve.kind == ep::io::CurveKind::taut && waypoint.turn_radius);
}

bool takes_direction(const DocumentPath& path, std::size_t index) {
    const bool on_trunk =
        (index == 0 && path.starts_on) || (index + 1 == path.waypoints.size() && path.ends_on);
    return !on_trunk && path.curve.kind != ep::io::CurveKind::rounded && !is_rounded(path, index);
}

glm::dvec3 snapped(const glm::dvec3& position, const glm::dvec3& axes, double step) {
    glm::dvec3 result = position;
    for (int axis = 0; axis < 3; ++axis) {
        if (axes[axis] != 0.0) result[axis] = step * std::round(position[axis] / step);
    }
    return result;
}

bool extends_start(const Session& session) {
    return session.path().waypoints.size() > 1 && !session.path().starts_on &&
           session.selection() == std::vector<std::size_t>{0};
}

void add_waypoint(Session& session, const glm::dvec3& position) {
    const DocumentPath& path = session.path();
    const Preview* preview = session.current_preview();
    ep::Waypoint waypoint{.position = position};
    std::size_t slot = path.waypoints.size();
    if (path.curve.closed && preview) {
        slot = slot_at(preview->path(), preview->index.closest(position).distance);
    } else {
        const bool at_start = extends_start(session);
        waypoint.channels = keys_beyond(path, at_start);
        if (at_start) slot = 0;
        waypoint.time = time_beyond(path, position, at_start);
    }
    insert_at(session, "Add waypoint", slot, waypoint);
}

void insert_waypoint(Session& session, double distance) {
    const Preview* preview = session.current_preview();
    if (!preview) return;
    const std::size_t slot = slot_at(preview->path(), distance);
    // No time, roll or channel key: those stay as the neighbours have them.
    ep::Waypoint waypoint{.position = preview->path().sample(distance).position,
                          .straight = slot > 0 && session.path().waypoints[slot - 1].straight};
    if (slot > 0) {
        waypoint.speed_limit = session.path().waypoints[slot - 1].speed_limit;
        waypoint.reverse = session.path().waypoints[slot - 1].reverse;
    }
    insert_at(session, "Insert waypoint", slot, waypoint);
}

void move_selection(Session& session, std::size_t leader, const glm::dvec3& position) {
    const glm::dvec3 from = session.path().waypoints[leader].position;
    if (from == position) return;
    edit_selection(session, "Move waypoints", [&](ep::Waypoint& waypoint) {
        waypoint.position = position + (waypoint.position - from);
    });
}

void delete_selection(Session& session) {
    if (session.selection().empty()) return;
    const bool keeps_ends_timed = follows_times(session.path());
    std::vector<ep::Waypoint> kept;
    std::vector<std::size_t> was;
    for (std::size_t i = 0; i < session.path().waypoints.size(); ++i) {
        if (session.selected(i)) continue;
        kept.push_back(session.path().waypoints[i]);
        was.push_back(i);
    }
    if (keeps_ends_timed && !kept.empty()) {
        kept.front().time = arrival_time(session, was.front());
        kept.back().time = arrival_time(session, was.back());
    }
    const Preview* preview = session.preview();
    const double lap = preview ? preview->motion.duration() : 0.0;
    const bool loses_lap_time = keeps_ends_timed && session.path().curve.closed &&
                                kept.size() > 1 && kept.front().position != kept.back().position;
    if (loses_lap_time && preview && kept.front().time) {
        kept.push_back({.position = kept.front().position, .time = *kept.front().time + lap});
    }
    session.edit("Delete waypoints", [&](DocumentPath& path) {
        if (session.selected(0)) path.starts_on.reset();
        if (session.selected(path.waypoints.size() - 1)) path.ends_on.reset();
        path.waypoints = kept;
    });
    session.select({});
}

void edit_selection(Session& session, const std::string& label,
                    const std::function<void(ep::Waypoint&)>& change) {
    if (session.selection().empty()) return;
    session.edit(label, [&](DocumentPath& path) {
        for (const std::size_t index : session.selection()) change(path.waypoints[index]);
    });
}

void toggle_corners(Session& session) {
    if (session.selection().empty()) return;
    const bool corner = !session.path().waypoints[session.selection().front()].corner;
    edit_selection(session, "Corner", [&](ep::Waypoint& waypoint) { waypoint.corner = corner; });
}

void set_roll(Session& session, std::optional<double> roll) {
    session.edit("Roll", [&](DocumentPath& path) {
        const bool first = std::ranges::none_of(
            path.waypoints, [](const ep::Waypoint& waypoint) { return waypoint.roll.has_value(); });
        for (std::size_t i = 0; i < path.waypoints.size(); ++i) {
            if (session.selected(i)) {
                path.waypoints[i].roll = roll;
            } else if (first && roll) {
                path.waypoints[i].roll = 0.0;
            }
        }
    });
}

void toggle_selected(Session& session, const std::vector<std::size_t>& waypoints) {
    std::vector<std::size_t> selection = session.selection();
    if (session.selected(waypoints.front())) {
        std::erase_if(selection,
                      [&](std::size_t index) { return std::ranges::count(waypoints, index) > 0; });
    } else {
        selection.insert(selection.end(), waypoints.begin(), waypoints.end());
    }
    session.select(std::move(selection));
}

void select_all(Session& session) {
    std::vector<std::size_t> all(session.path().waypoints.size());
    std::iota(all.begin(), all.end(), std::size_t{0});
    session.select(std::move(all));
}

}  // namespace editor
