// The panel along the bottom: the transport, and the timeline or the table of waypoints.
#pragma once

#include "engine_paths/io/write.hpp"
#include "model/tracks.hpp"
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
    /// What suits a window of this height, until its top edge is dragged.
    double height(double window_height) const;

private:
    void draw_transport(Workspace& workspace);
    void draw_tracks(Workspace& workspace, const Rect& rect);
    void draw_commands(Session& session);
    void draw_top_edge(const Rect& rect);
    void lay_out_axis(const Session& session, const Rect& rect);
    void zoom_and_pan();

    /// A waypoint's arrival time, or its key in a channel.
    struct Key {
        std::size_t waypoint = 0;
        std::optional<std::size_t> channel;
    };
    /// Returns the channel's key that is under the pointer.
    std::optional<Key> draw_rows(const Session& session, const Rect& rect, double time);
    /// Scrubs, or drags the key that was under the pointer.
    void handle_mouse(Workspace& workspace, std::optional<Key> hot_key);
    void drag_key(Workspace& workspace) const;

    enum class Tab { timeline, waypoints, commands };
    Tab tab_ = Tab::timeline;
    /// The mission as it would be exported, and the preview that it was made from.
    std::optional<ep::Result<ep::io::MissionExport>> commands_;
    std::shared_ptr<const Preview> commands_for_;
    std::optional<double> chosen_height_;
    /// The part of the pass that is shown, as shares of it.
    double shown_from_ = 0.0;
    double shown_to_ = 1.0;
    /// Held still during a drag, which may change the duration.
    TimeAxis axis_;
    /// How far the rows are scrolled, when they do not all fit.
    double scroll_ = 0.0;
    std::optional<Key> dragged_key_;
    /// The key's time less the pointer's, or the key's value.
    double grabbed_ = 0.0;

    /// Sampled again only when the preview or the axis changes.
    std::vector<TimelineTrack> tracks_;
    std::shared_ptr<const Preview> sampled_;
    std::pair<double, double> sampled_times_;
};

/// One row, with its value at `time`. Returns the waypoint whose key is under the pointer.
std::optional<std::size_t> draw_track(const Session& session, const TimelineTrack& track,
                                      const TimeAxis& axis, const Rect& rect, double time);
void draw_waypoint_table(Session& session);

}  // namespace editor
