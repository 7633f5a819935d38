// The panel along the bottom: the transport, and the timeline or the table of waypoints.
#pragma once

#include "model/workspace.hpp"

namespace editor {

/// Maps times to window x.
struct TimeAxis {
    double first = 0.0;
    double last = 1.0;
    double left = 0.0;
    double right = 1.0;

    double x(double time) const { return left + (right - left) * (time - first) / (last - first); }
    double time(double at_x) const {
        return first + (last - first) * (at_x - left) / (right - left);
    }
};

class Timeline {
public:
    void draw(Workspace& workspace, const Rect& rect);

private:
    void draw_transport(Workspace& workspace);
    void draw_tracks(Workspace& workspace, const Rect& rect);
    /// Scrubs, or drags the arrival time that was under the pointer.
    void handle_mouse(Workspace& workspace, std::optional<std::size_t> hot_key);

    bool show_table_ = false;
    /// Held still during a drag, which may change the duration.
    TimeAxis axis_;
    std::optional<std::size_t> dragged_key_;
    double grab_offset_ = 0.0;
};

/// Curvature, speed and acceleration, one above another, with their values at `time`.
void draw_plots(const Preview& preview, const TimeAxis& axis, const Rect& rect, double time);
void draw_waypoint_table(Session& session);

}  // namespace editor
