#include <algorithm>
#include <cmath>

#include "model/commands.hpp"

namespace editor {
namespace {

constexpr double no_key = std::numeric_limits<double>::quiet_NaN();

void append_path(Session& session, const char* label, DocumentPath path, const std::string& stem) {
    int number = 2;
    do {
        path.name = stem + " " + std::to_string(number++);
    } while (find_path(session.document(), path.name));
    session.finish_edit();
    session.edit_document(label, [&](Document& document) { document.paths.push_back(path); });
    session.activate(session.document().paths.size() - 1);
}

/// Whatever referred to the path `name` refers to `instead`, or to nothing.
void retarget(Document& document, const std::string& name,
              const std::optional<std::string>& instead) {
    for (DocumentPath& path : document.paths) {
        const auto* target = std::get_if<std::string>(&path.look_at);
        if (target && *target == name)
            path.look_at = instead ? ep::io::LookTarget(*instead) : ep::io::LookTarget();
        if (path.starts_on == name) path.starts_on = instead;
        if (path.ends_on == name) path.ends_on = instead;
    }
}

void drop_channel(DocumentPath& path, std::optional<std::size_t> channel) {
    if (!channel) return;
    const auto offset = static_cast<std::ptrdiff_t>(*channel);
    path.channels.erase(path.channels.begin() + offset);
    for (ep::Waypoint& waypoint : path.waypoints) {
        if (*channel < waypoint.channels.size())
            waypoint.channels.erase(waypoint.channels.begin() + offset);
    }
}

}  // namespace

std::size_t give_channel(DocumentPath& path, const std::string& name, double value) {
    if (const auto known = find_channel(path.channels, name)) return *known;
    for (ep::Waypoint& waypoint : path.waypoints)
        set_channel(waypoint, path.channels.size(), value);
    path.channels.push_back(name);
    return path.channels.size() - 1;
}

void set_channel(ep::Waypoint& waypoint, std::size_t channel, std::optional<double> key) {
    if (channel >= waypoint.channels.size()) waypoint.channels.resize(channel + 1, no_key);
    waypoint.channels[channel] = key.value_or(no_key);
}

std::optional<double> channel_key(const ep::Waypoint& waypoint, std::size_t channel) {
    if (channel >= waypoint.channels.size() || std::isnan(waypoint.channels[channel]))
        return std::nullopt;
    return waypoint.channels[channel];
}

void set_rider(Session& session, Rider rider) {
    const double width =
        session.preview() ? round_step(2.5 * session.preview()->rider_size) : default_road_width;
    session.edit("Vehicle", [&](DocumentPath& path) {
        if (session.document().world) path.curve.ground = rider == Rider::car;
        if (rider != Rider::car) path.cross_section = ep::io::CrossSection::flat;
        if (rider == Rider::camera) {
            give_channel(path, fov_channel, default_fov);
            return;
        }
        drop_channel(path, find_channel(path.channels, fov_channel));
        path.look_at = {};
        for (ep::Waypoint& waypoint : path.waypoints) waypoint.look_at.reset();
        if (rider == Rider::car) {
            give_channel(path, width_channel, width);
            path.frame = ep::FrameRule::level;
        } else {
            drop_channel(path, find_channel(path.channels, width_channel));
            path.frame = ep::FrameRule::multirotor;
        }
    });
}

void add_channel(Session& session, const std::string& name, double value) {
    if (name.empty() || find_channel(session.path().channels, name)) return;
    session.edit("Add channel", [&](DocumentPath& path) { give_channel(path, name, value); });
}

void remove_channel(Session& session, std::size_t channel) {
    session.edit("Remove channel", [&](DocumentPath& path) { drop_channel(path, channel); });
}

void add_path(Session& session) {
    const Preview* like = session.preview();
    DocumentPath path = empty_path();
    if (like) path.timing = ep::ConstantSpeed{.speed = round_step(like->highest_speed)};
    path.curve.clearance = session.path().curve.clearance;
    path.curve.ground = session.document().world.has_value();
    append_path(session, "Add path", path, "Path");
}

void duplicate_path(Session& session) {
    DocumentPath copy = session.path();
    copy.starts_on.reset();
    copy.ends_on.reset();
    // To one side, so that it can be seen and picked.
    const double shift = session.preview() ? round_step(0.08 * session.preview()->extent) : 1.0;
    for (ep::Waypoint& waypoint : copy.waypoints) waypoint.position.x += shift;
    append_path(session, "Duplicate path", copy, session.path().name);
}

void remove_path(Session& session) {
    const std::string name = session.path().name;
    session.edit_document("Remove path", [&](Document& document) {
        document.paths.erase(document.paths.begin() +
                             static_cast<std::ptrdiff_t>(session.active()));
        retarget(document, name, std::nullopt);
        if (document.paths.empty()) document.paths.push_back(empty_path());
    });
    session.select({});
}

void rename_path(Session& session, const std::string& name) {
    if (name.empty() || find_path(session.document(), name)) return;
    const std::string old_name = session.path().name;
    session.edit_document("Rename path", [&](Document& document) {
        document.paths[session.active()].name = name;
        retarget(document, old_name, name);
    });
}

}  // namespace editor
