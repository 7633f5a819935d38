#include "model/shot.hpp"

#include <algorithm>
#include <cmath>
#include <glm/gtc/quaternion.hpp>

#include "model/commands.hpp"
#include "model/text.hpp"

namespace editor {
namespace {

/// From the first key to the second, which sets the pace of those that follow.
constexpr double first_leg_seconds = 3.0;
constexpr double shortest_leg_seconds = 1.0;
/// The playhead is at a key within this share of the shot: about a diamond's width.
constexpr double at_key_share = 0.012;

/// One keyed aim would hold for the whole shot, so the other waypoints first get those they have.
void key_present_aims(DocumentPath& path, const Preview* preview) {
    const auto keyed = [](const ep::Waypoint& waypoint) {
        return waypoint.orientation.has_value();
    };
    if (!preview || std::ranges::any_of(path.waypoints, keyed)) return;
    const auto stations = preview->path().stations();
    for (std::size_t i = 0; i < path.waypoints.size(); ++i) {
        ep::Waypoint& waypoint = path.waypoints[i];
        waypoint.orientation = preview->motion.at_distance(stations[i]).orientation;
        // It is part of the aim now.
        waypoint.roll.reset();
    }
}

bool aims_by_keys(const DocumentPath& path) {
    return aim_of(path) > Aim::keyed_targets;
}

/// On the world if that is in sight, and otherwise `usual` away.
glm::dvec3 target_ahead(const Session& session, const glm::dvec3& eye, const glm::dvec3& forward,
                        double usual) {
    const auto hit = session.scenery() ? session.world()->cast_ray(eye, forward) : std::nullopt;
    return eye + forward * (hit && hit->distance > 0.2 * usual ? hit->distance : usual);
}

/// Part of an edit.
void turn_aims_into_targets(DocumentPath& path, const Session& session) {
    const Preview* preview = session.current_preview();
    const auto* point = std::get_if<glm::dvec3>(&path.look_at);
    for (std::size_t i = 0; preview && i < path.waypoints.size(); ++i) {
        ep::Waypoint& key = path.waypoints[i];
        const ep::MotionState state = preview->motion.at_time(*arrival_time(session, i));
        key.look_at =
            point ? *point
                  : target_ahead(session, state.position, state.orientation * glm::dvec3(0, 0, -1),
                                 0.4 * preview->extent);
        key.orientation.reset();
    }
    path.look_at = {};
}

void key_view(DocumentPath& path, std::size_t index, const View& view, const Session& session) {
    ep::Waypoint& key = path.waypoints[index];
    if (aim_of(path) == Aim::keyed_targets) {
        key.look_at = key.look_at
                          ? view.eye + glm::distance(*key.look_at, key.position) * view.forward()
                          : target_ahead(session, view.eye, view.forward(), view.focus);
    }
    key.position = view.eye;
    if (path.curve.kind == ep::io::CurveKind::relaxed) key.pinned = true;
    if (aims_by_keys(path)) key.orientation = view.orientation;
    set_channel(key, give_channel(path, fov_channel, default_fov),
                glm::degrees(view.field_of_view));
}

double time_after_last_key(const DocumentPath& path, const glm::dvec3& position) {
    const std::vector<ep::Waypoint>& keys = path.waypoints;
    if (keys.empty()) return 0.0;
    double travelled = 0.0;
    for (std::size_t i = 1; i < keys.size(); ++i)
        travelled += glm::distance(keys[i - 1].position, keys[i].position);
    const double last = keys.back().time.value_or(0.0) + keys.back().hold;
    if (travelled == 0.0) return last + first_leg_seconds;
    const double pace = (last - keys.front().time.value_or(0.0)) / travelled;
    return last +
           std::max(pace * glm::distance(keys.back().position, position), shortest_leg_seconds);
}

bool refuses_view(Session& session, const View& view) {
    if (view.orthographic) session.notify("The top view has no lens. Press T, then make the key.");
    return view.orthographic;
}

void show_key(Workspace& workspace, std::size_t index) {
    workspace.session.select({index});
    workspace.playing = false;
    if (const auto time = arrival_time(workspace.session, index)) workspace.seek(*time);
}

void report_key(Session& session, const char* done, std::size_t index) {
    session.notify(
        printed("Key %zu %s%s", index, done,
                aim_of(session.path()) > Aim::point ? "." : ". The target sets its aim."));
}

std::optional<std::size_t> key_at(const Session& session, double time) {
    std::optional<std::size_t> nearest;
    double reach = at_key_share * session.preview()->motion.duration();
    for (std::size_t i = 0; i < session.path().waypoints.size(); ++i) {
        const double away = std::abs(*arrival_time(session, i) - time);
        if (away > reach) continue;
        reach = away;
        nearest = i;
    }
    return nearest;
}

/// Returns its index.
std::size_t insert_key(DocumentPath& path, const Preview& preview, double time) {
    const ep::MotionState state = preview.motion.at_time(time);
    const auto stations = preview.path().stations();
    std::size_t slot = 1;
    while (slot < stations.size() &&
           (follows_times(path) && path.waypoints[slot].time ? *path.waypoints[slot].time < time
                                                             : stations[slot] < state.distance))
        ++slot;
    ep::Waypoint key{.position = state.position};
    if (follows_times(path)) key.time = time;
    path.waypoints.insert(path.waypoints.begin() + static_cast<std::ptrdiff_t>(slot), key);
    return slot;
}

}  // namespace

Aim aim_of(const DocumentPath& path) {
    if (std::holds_alternative<std::string>(path.look_at)) return Aim::path;
    if (std::holds_alternative<glm::dvec3>(path.look_at)) return Aim::point;
    Aim aim = Aim::ahead;
    for (const ep::Waypoint& waypoint : path.waypoints) {
        if (waypoint.look_at) return Aim::keyed_targets;
        if (waypoint.orientation) aim = Aim::keyed_poses;
    }
    return aim;
}

void key_all_targets(Session& session) {
    session.edit("Key targets", [&](DocumentPath& path) { turn_aims_into_targets(path, session); });
}

void key_target(Session& session, const glm::dvec3& target) {
    if (session.selection().empty())
        return session.notify("Select the key that is to look there first.");
    session.edit("Key target", [&](DocumentPath& path) {
        if (aim_of(path) != Aim::keyed_targets) turn_aims_into_targets(path, session);
        for (const std::size_t index : session.selection()) path.waypoints[index].look_at = target;
    });
}

void add_key(Workspace& workspace, const View& view) {
    Session& session = workspace.session;
    if (refuses_view(session, view)) return;
    if (!session.path().waypoints.empty() &&
        rider_of(session.path(), session.up()) != Rider::camera)
        add_path(session);
    const std::size_t count = session.path().waypoints.size();
    std::size_t slot = session.selection().empty() ? count : session.selection().back() + 1;
    // A loop's lap time stays last.
    if (count > 2 && slot == count && waypoints_at(session.path(), 0).back() == count - 1 &&
        session.path().curve.closed)
        --slot;
    session.finish_edit();
    session.edit("Add key", [&](DocumentPath& path) {
        if (count == 0) {
            path.timing = ep::ArrivalTimes{.rest_at_ends = true};
            path.curve.ground = false;
        }
        if (aims_by_keys(path)) key_present_aims(path, session.current_preview());
        ep::Waypoint key;
        if (slot == count && follows_times(path)) key.time = time_after_last_key(path, view.eye);
        path.waypoints.insert(path.waypoints.begin() + static_cast<std::ptrdiff_t>(slot), key);
        key_view(path, slot, view, session);
    });
    workspace.adding = false;
    show_key(workspace, slot);
    report_key(session, "added", slot);
}

void replace_key(Workspace& workspace, const View& view) {
    Session& session = workspace.session;
    if (refuses_view(session, view)) return;
    if (session.selection().empty()) return session.notify("Select the key to replace first.");
    const std::size_t index = session.selection().front();
    session.finish_edit();
    session.edit("Replace key", [&](DocumentPath& path) {
        if (aims_by_keys(path)) key_present_aims(path, session.current_preview());
        for (const std::size_t i : waypoints_at(path, index)) key_view(path, i, view, session);
    });
    show_key(workspace, index);
    report_key(session, "replaced", index);
}

void steer_camera(Workspace& workspace, const Steering& steering) {
    Session& session = workspace.session;
    if (!steering.any() || !session.current_preview()) return;
    const double time = workspace.time_in_pass(session.preview()->motion);
    std::optional<std::size_t> index = key_at(session, time);
    workspace.seek(index ? *arrival_time(session, *index) : time);

    const View before = workspace.rail_view({});
    OrbitCamera camera{.axes = workspace.ground().axes};
    camera.adopt(before);
    const glm::dquat roll = glm::conjugate(camera.view({}).orientation) * before.orientation;
    camera.look(steering.turn_pixels);
    camera.fly(steering.step);
    camera.widen(steering.widen);
    View after = camera.view({});
    after.orientation *= roll;
    // Exactly, so that keys which share a place still do.
    const bool turns_only = steering.step == glm::dvec3(0.0);

    session.edit("Steer camera", [&](DocumentPath& path) {
        const Preview& preview = *session.preview();
        if (aims_by_keys(path)) key_present_aims(path, &preview);
        if (!index) index = insert_key(path, preview, time);
        const glm::dvec3 place = path.waypoints[*index].position;
        after.eye = turns_only ? place : place + after.eye - before.eye;
        for (const std::size_t i : waypoints_at(path, *index))
            path.waypoints[i].position = after.eye;
        key_view(path, *index, after, session);
        auto* target = std::get_if<glm::dvec3>(&path.look_at);
        if (target && steering.turn_pixels != glm::dvec2(0.0))
            *target = after.eye + glm::distance(*target, before.eye) * after.forward();
    });
    show_key(workspace, *index);
}

}  // namespace editor
