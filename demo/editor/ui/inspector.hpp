// The panel on the right: the active path's settings, and the selected waypoints'.
#pragma once

#include "model/commands.hpp"
#include "model/workspace.hpp"

namespace editor {

void draw_inspector(Workspace& workspace, const Rect& rect);

// Its sections.
void draw_curve_section(Session& session);
void draw_world_section(Workspace& workspace);
void draw_earth_section(Session& session);
void draw_road_section(Workspace& workspace);
void draw_traffic_section(Workspace& workspace);
void draw_timing_section(Session& session);
void draw_orientation_section(Session& session);
void draw_limits_section(Workspace& workspace);
void draw_waypoint_section(Session& session);
// Parts of that last one.
void draw_earth_rows(Session& session);
void draw_stop_rows(Session& session);
void draw_leg_rows(Session& session);
void draw_target_rows(Session& session);

/// Lets `rows` change a copy of one of the active path's fields, and makes any change an edit.
template <class Field, class Rows>
void edit_field(Session& session, const char* label, Field DocumentPath::* field,
                const Rows& rows) {
    Field copy = session.path().*field;
    if (rows(copy)) session.edit(label, [&](DocumentPath& path) { path.*field = copy; });
}

/// Shows the first selected waypoint's value of a field, and gives any change to all of them.
template <class Field, class Rows>
void edit_selected(Session& session, const char* label, Field ep::Waypoint::* field,
                   const Rows& rows) {
    Field copy = session.path().waypoints[session.selection().front()].*field;
    if (rows(copy))
        edit_selection(session, label, [&](ep::Waypoint& waypoint) { waypoint.*field = copy; });
}

/// Round figures that suit the path, for settings that have just been switched on.
struct Typical {
    explicit Typical(const Session& session);

    double radius = 10.0;
    double speed = 10.0;
    double accel = 5.0;
    /// For each pixel that a coordinate is dragged.
    double position_step = 0.1;
};

}  // namespace editor
