#include "ui/timeline.hpp"

#include <algorithm>
#include <cmath>

#include "model/commands.hpp"
#include "model/text.hpp"
#include "ui/widgets.hpp"

namespace editor {
namespace {

constexpr double plot_label_width = 168.0;
constexpr double ruler_height = 16.0;
constexpr double keys_height = 18.0;

bool play_button(bool playing) {
    const bool pressed = ImGui::Button("##play", {px(40), 0.0F});
    tip(playing ? "Pause (Space)" : "Play (Space)");
    const glm::dvec2 centre =
        0.5 * (to_glm(ImGui::GetItemRectMin()) + to_glm(ImGui::GetItemRectMax()));
    const auto at = [&](double x, double y) { return to_imgui(centre + glm::dvec2(px(x), px(y))); };
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    if (playing) {
        for (const double x : {-5.0, 1.5})
            canvas.AddRectFilled(at(x, -5.5), at(x + 3.5, 5.5), palette::text);
    } else {
        canvas.AddTriangleFilled(at(-4, -6), at(6, 0), at(-4, 6), palette::text);
    }
    return pressed;
}

void draw_ruler(const TimeAxis& axis, const Rect& rect) {
    // Logs are stamped with dates, whose labels need more room.
    const double label =
        std::max(px(60), ImGui::CalcTextSize(printed("%.1f s", axis.last).c_str()).x);
    const double step =
        round_step((axis.last - axis.first) * 2.5 * label / (axis.right - axis.left));
    const double first = std::ceil(axis.first / step);
    for (int i = 0; i < 200 && (first + i) * step <= axis.last; ++i) {
        const double time = (first + i) * step + 0.0;
        const double x = std::round(axis.x(time));
        ImGui::GetWindowDrawList()->AddLine(to_imgui({x, rect.corner.y + px(3)}),
                                            to_imgui({x, rect.corner.y + rect.size.y}),
                                            with_alpha(palette::text, 0.08));
        if (x < axis.right - 0.8 * label)
            draw_text({x + px(4), rect.corner.y}, {0.0, 0.0}, Font::small, palette::muted,
                      printed("%.12g s", time));
    }
}

/// Draws a diamond for each waypoint that has room, and returns the one under the pointer.
std::optional<std::size_t> draw_keys(const Session& session, const TimeAxis& axis, double y,
                                     bool hovered) {
    const DocumentPath& path = session.path();
    const glm::dvec2 pointer = to_glm(ImGui::GetIO().MousePos);
    const bool crowded =
        static_cast<double>(path.waypoints.size()) * px(14) > axis.right - axis.left;
    std::optional<std::size_t> hot;
    double reach = px(8);
    const auto draw_key = [&](std::size_t i) {
        const std::optional<double> time = arrival_time(session, i);
        if (!time) return;
        const double x = axis.x(*time);
        if (hovered && std::abs(pointer.y - y) < px(10) && std::abs(pointer.x - x) < reach) {
            reach = std::abs(pointer.x - x);
            hot = i;
        }
        const std::optional<ep::Error>& error = session.outcome(session.active()).error;
        const Colour colour = error && error->waypoint == i ? palette::error
                              : session.selected(i)         ? palette::selected
                                                            : palette::text;
        // Solid for a time that was set, hollow for one that follows from the motion.
        if (follows_times(path) && path.waypoints[i].time) {
            ImGui::GetWindowDrawList()->AddNgonFilled(to_imgui({x, y}), px(6.5), colour, 4);
        } else {
            ImGui::GetWindowDrawList()->AddNgon(to_imgui({x, y}), px(5), with_alpha(colour, 0.75),
                                                4, px(1.3));
        }
    };
    if (!crowded) {
        for (std::size_t i = 0; i < path.waypoints.size(); ++i) draw_key(i);
    } else if (!session.selection().empty()) {
        draw_key(session.selection().front());
    } else {
        draw_text({axis.left + px(4), y}, {0.0, 0.5}, Font::small, palette::muted,
                  "Select a waypoint to retime it");
    }
    return hot;
}

}  // namespace

void Timeline::draw(Workspace& workspace, const Rect& rect) {
    begin_panel("timeline", rect, {10.0, 6.0});
    draw_transport(workspace);
    const Rect rest{to_glm(ImGui::GetCursorScreenPos()), to_glm(ImGui::GetContentRegionAvail())};
    if (show_table_) {
        draw_waypoint_table(workspace.session);
    } else if (workspace.session.preview()) {
        draw_tracks(workspace, rest);
    } else {
        draw_text(rest.centre(), {0.5, 0.5}, Font::body, palette::muted,
                  "The timeline appears once there is a path.");
    }
    ImGui::End();
}

void Timeline::draw_transport(Workspace& workspace) {
    if (play_button(workspace.playing)) workspace.playing = !workspace.playing;
    ImGui::SameLine(0.0F, px(3));
    ImGui::SetNextItemWidth(px(70));
    number_field("##rate", workspace.rate, {"×", 0.01, 1e6});
    tip("Playback speed. Drag it, or click to type.");
    if (const Preview* preview = workspace.session.preview()) {
        const double time = workspace.time_in_pass(preview->motion);
        ImGui::SameLine(px(10 + plot_label_width));
        ImGui::Text("%.2f s", time);
        ImGui::SameLine(
            std::max(px(10 + plot_label_width + 84), ImGui::GetItemRectMax().x + px(16)));
        const double distance = preview->motion.at_time(workspace.clock()).distance;
        if (ImGui::GetWindowWidth() > px(600))
            ImGui::TextDisabled("%s m along", rounded(distance).c_str());
    }
    const float tabs = ImGui::CalcTextSize("TimelineWaypoint table").x +
                       4.0F * ImGui::GetStyle().FramePadding.x + px(3);
    ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - tabs);
    if (toggle_button("Timeline", !show_table_)) show_table_ = false;
    ImGui::SameLine(0.0F, px(3));
    if (toggle_button("Waypoint table", show_table_)) show_table_ = true;
}

void Timeline::draw_tracks(Workspace& workspace, const Rect& rect) {
    const Session& session = workspace.session;
    if (!dragged_key_) {
        const ep::Motion& motion = session.preview()->motion;
        axis_ = {motion.start_time(), motion.end_time(), rect.corner.x + px(plot_label_width),
                 rect.corner.x + rect.size.x - px(8)};
        // A time that has no solution may lie outside the last good motion.
        if (!session.current_preview() && follows_times(session.path()) &&
            !session.path().waypoints.empty()) {
            axis_.first =
                std::min(axis_.first, session.path().waypoints.front().time.value_or(axis_.first));
            axis_.last =
                std::max(axis_.last, session.path().waypoints.back().time.value_or(axis_.last));
        }
    }
    ImGui::SetCursorScreenPos(to_imgui({axis_.left - px(8), rect.corner.y}));
    ImGui::InvisibleButton("tracks", to_imgui({axis_.right - axis_.left + px(16), rect.size.y}));

    const double keys_y = rect.corner.y + px(ruler_height + 0.5 * keys_height);
    const double header = px(ruler_height + keys_height + 2);
    const double time = workspace.time_in_pass(session.preview()->motion);
    draw_plots(*session.preview(), axis_,
               {rect.corner + glm::dvec2(0.0, header), rect.size - glm::dvec2(0.0, header)}, time);
    draw_ruler(axis_, rect);
    draw_text({rect.corner.x + px(2), keys_y}, {0.0, 0.5}, Font::small, palette::muted,
              "Arrival times");
    const auto hot_key = draw_keys(session, axis_, keys_y, ImGui::IsItemHovered());

    const double x = axis_.x(time);
    const double top = rect.corner.y;
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    canvas.AddLine(to_imgui({x, top}), to_imgui({x, top + rect.size.y}), palette::selected,
                   px(1.5));
    canvas.AddTriangleFilled(to_imgui({x - px(4.5), top}), to_imgui({x + px(5.5), top}),
                             to_imgui({x + px(0.5), top + px(7)}), palette::selected);
    handle_mouse(workspace, hot_key);
}

void Timeline::handle_mouse(Workspace& workspace, std::optional<std::size_t> hot_key) {
    Session& session = workspace.session;
    const ImGuiIO& io = ImGui::GetIO();
    const double pointed = axis_.time(io.MousePos.x);
    if (hot_key || dragged_key_) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
    if (const auto shown = dragged_key_ ? dragged_key_ : hot_key) {
        ImGui::SetTooltip("Waypoint %zu at %.2f s", *shown,
                          arrival_time(session, *shown).value_or(0.0));
    }
    if (ImGui::IsItemActivated() && hot_key) {
        dragged_key_ = hot_key;
        grab_offset_ = *arrival_time(session, *hot_key) - pointed;
        session.select({*hot_key});
    }
    if (!ImGui::IsItemActive()) {
        dragged_key_.reset();
    } else if (!dragged_key_) {
        workspace.playing = false;
        workspace.seek(
            std::clamp(pointed, axis_.first, std::lerp(axis_.first, axis_.last, 1.0 - 1e-9)));
    } else if (io.MouseDelta.x != 0.0F && ImGui::IsMouseDragging(ImGuiMouseButton_Left, px(2))) {
        const double step = round_step((axis_.last - axis_.first) /
                                       (workspace.snapping != io.KeyCtrl ? 30.0 : 1000.0));
        set_arrival_time(session, *dragged_key_,
                         step * std::round((pointed + grab_offset_) / step));
    }
}

}  // namespace editor
