#include "ui/timeline.hpp"

#include <algorithm>
#include <cmath>

#include "model/commands.hpp"
#include "model/earth.hpp"
#include "model/text.hpp"
#include "model/wording.hpp"
#include "ui/mission_table.hpp"
#include "ui/widgets.hpp"

namespace editor {
namespace {

constexpr double plot_label_width = 168.0;
constexpr double ruler_height = 16.0;
constexpr double keys_height = 18.0;
constexpr double least_row_height = 24.0;
constexpr double least_shown_share = 1e-4;
/// A motion that starts later than this, 11 days, is stamped with dates.
constexpr double earliest_date = 1e6;

/// What the ruler counts from.
double time_zero(const ep::Motion& motion) {
    return std::abs(motion.start_time()) > earliest_date ? motion.start_time() : 0.0;
}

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

void draw_ruler(TimeAxis axis, const Rect& rect, double zero) {
    axis.first -= zero;
    axis.last -= zero;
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
    const double shown = (axis.last - axis.first) / session.preview()->motion.duration();
    const bool crowded =
        shown * static_cast<double>(path.waypoints.size()) * px(14) > axis.right - axis.left;
    std::optional<std::size_t> hot;
    double reach = px(8);
    const auto draw_key = [&](std::size_t i) {
        const std::optional<double> time = arrival_time(session, i);
        if (!time) return;
        const double x = axis.x(*time);
        if (x < axis.left - px(1) || x > axis.right + px(1)) return;
        note_control("key " + std::to_string(i), {x, y});
        if (hovered && std::abs(pointer.y - y) < px(10) && std::abs(pointer.x - x) < reach) {
            reach = std::abs(pointer.x - x);
            hot = i;
        }
        const std::optional<ep::Error>& error = session.outcome(session.active()).error;
        const Colour colour = error && error->waypoint == i ? palette::error
                              : session.selected(i)         ? palette::selected
                                                            : palette::text;
        ImDrawList& canvas = *ImGui::GetWindowDrawList();
        if (const double hold = path.waypoints[i].hold; hold > 0.0) {
            canvas.AddRectFilled(to_imgui({x, y - px(3)}),
                                 to_imgui({std::min(axis.x(*time + hold), axis.right), y + px(3)}),
                                 with_alpha(colour, 0.45), px(2));
        }
        if (path.waypoints[i].at_rest) canvas.AddCircle(to_imgui({x, y}), px(9), colour, 0, px(1));
        // Solid for a time that was set, hollow for one that follows from the motion.
        if (follows_times(path) && path.waypoints[i].time) {
            canvas.AddNgonFilled(to_imgui({x, y}), px(6.5), colour, 4);
        } else {
            canvas.AddNgon(to_imgui({x, y}), px(5), with_alpha(colour, 0.75), 4, px(1.3));
        }
    };
    if (!crowded) {
        for (std::size_t i = 0; i < path.waypoints.size(); ++i) draw_key(i);
    } else if (!session.selection().empty()) {
        draw_key(session.selection().front());
    } else {
        draw_text({axis.left + px(4), y}, {0.0, 0.5}, Font::small, palette::muted,
                  "Zoom in with the wheel, or select a waypoint, to retime it");
    }
    return hot;
}

}  // namespace

void Timeline::draw(Workspace& workspace, const Rect& rect) {
    begin_panel("timeline", rect, {10.0, 6.0});
    draw_top_edge(rect);
    draw_transport(workspace);
    const Rect rest{to_glm(ImGui::GetCursorScreenPos()), to_glm(ImGui::GetContentRegionAvail())};
    if (tab_ == Tab::commands) {
        draw_commands(workspace.session);
    } else if (tab_ == Tab::waypoints) {
        draw_waypoint_table(workspace.session);
    } else if (workspace.session.preview()) {
        draw_tracks(workspace, rest);
    } else {
        draw_text(rest.centre(), {0.5, 0.5}, Font::body, palette::muted,
                  "The timeline appears once there is a path.");
    }
    ImGui::End();
}

double Timeline::height(double window_height) const {
    const double usual = std::clamp<double>(0.3 * window_height, px(176), px(250));
    return std::clamp<double>(chosen_height_.value_or(usual), px(110),
                              std::max<double>(0.7 * window_height, px(110)));
}

void Timeline::draw_top_edge(const Rect& rect) {
    const ImVec2 resume = ImGui::GetCursorScreenPos();
    ImGui::SetCursorScreenPos(to_imgui(rect.corner));
    ImGui::InvisibleButton("edge", to_imgui({rect.size.x, px(5)}));
    if (ImGui::IsItemHovered() || ImGui::IsItemActive())
        ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeNS);
    if (ImGui::IsItemActive()) chosen_height_ = rect.size.y - ImGui::GetIO().MouseDelta.y;
    ImGui::SetCursorScreenPos(resume);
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
        const double zero = time_zero(preview->motion);
        ImGui::Text("%.2f s", time - zero);
        ImGui::SameLine(
            std::max(px(10 + plot_label_width + 84), ImGui::GetItemRectMax().x + px(16)));
        const double distance = preview->motion.at_time(workspace.clock()).distance;
        std::string where = rounded(distance) + " m along";
        const std::optional<double>& epoch = workspace.session.path().epoch;
        if (epoch || zero != 0.0) where += "  ·  " + date_text(epoch.value_or(0.0) + time);
        note_text(where);
        if (ImGui::GetContentRegionAvail().x > ImGui::CalcTextSize(where.c_str()).x + px(290))
            ImGui::TextDisabled("%s", where.c_str());
    }
    std::vector<const char*> tabs{"Timeline", "Waypoint table"};
    const Session& session = workspace.session;
    if (session.document().origin && rider_of(session.path(), session.up()) == Rider::drone)
        tabs.push_back("Commands");
    if (static_cast<std::size_t>(tab_) >= tabs.size()) tab_ = Tab::timeline;
    float start = ImGui::GetWindowContentRegionMax().x + px(3);
    for (const char* name : tabs)
        start -= ImGui::CalcTextSize(name).x + 2.0F * ImGui::GetStyle().FramePadding.x + px(3);
    for (std::size_t i = 0; i < tabs.size(); ++i) {
        ImGui::SameLine(i == 0 ? start : 0.0F, i == 0 ? 0.0F : px(3));
        if (toggle_button(tabs[i], tab_ == static_cast<Tab>(i))) tab_ = static_cast<Tab>(i);
    }
}

void Timeline::draw_commands(Session& session) {
    const auto& preview = session.outcome(session.active()).preview;
    if (!preview) return wrapped(palette::muted, "The commands appear once there is a path.");
    if (preview != commands_for_ && session.current_preview() &&
        (!session.editing() || !commands_)) {
        commands_for_ = preview;
        commands_ =
            ep::io::mission_to_export(session.document(), session.active(), preview->motion);
    }
    if (!commands_) return;
    if (!*commands_) return wrapped(palette::warning, for_editor(commands_->error().message));
    const ep::io::Mission& mission = (*commands_)->mission;
    const auto clicked = draw_mission_table(mission, 0.0F);
    if (!clicked) return;
    // Degrees: about 10 cm.
    constexpr double same_place = 1e-6;
    const std::array<double, 7>& params = mission.items[*clicked].params;
    std::vector<std::size_t> there;
    for (std::size_t i = 0; i < session.path().waypoints.size(); ++i) {
        const ep::io::GeoPoint place = place_of(session, session.path().waypoints[i].position);
        if (std::hypot(place.latitude - params[4], place.longitude - params[5]) < same_place)
            there.push_back(i);
    }
    session.select(there);
}

void Timeline::lay_out_axis(const Session& session, const Rect& rect) {
    double first = session.preview()->motion.start_time();
    double last = session.preview()->motion.end_time();
    // A time that has no solution may lie outside the last good motion.
    const std::vector<ep::Waypoint>& waypoints = session.path().waypoints;
    if (!session.current_preview() && follows_times(session.path()) && !waypoints.empty()) {
        first = std::min(first, waypoints.front().time.value_or(first));
        last = std::max(last, waypoints.back().time.value_or(last));
    }
    axis_ = {std::lerp(first, last, shown_from_), std::lerp(first, last, shown_to_),
             rect.corner.x + px(plot_label_width), rect.corner.x + rect.size.x - px(8)};
}

void Timeline::zoom_and_pan() {
    const ImGuiIO& io = ImGui::GetIO();
    const double width = axis_.right - axis_.left;
    double span = shown_to_ - shown_from_;
    if (ImGui::IsItemHovered() && io.MouseWheel != 0.0F) {
        const double across = std::clamp((io.MousePos.x - axis_.left) / width, 0.0, 1.0);
        const double anchor = shown_from_ + across * span;
        span = std::clamp(span * std::pow(0.8, io.MouseWheel), least_shown_share, 1.0);
        shown_from_ = anchor - across * span;
    }
    if (ImGui::IsItemActive() && !ImGui::IsMouseDown(ImGuiMouseButton_Left))
        shown_from_ -= span * io.MouseDelta.x / width;
    shown_from_ = std::clamp(shown_from_, 0.0, 1.0 - span);
    shown_to_ = shown_from_ + span;
}

std::optional<Timeline::Key> Timeline::draw_rows(const Session& session, const Rect& rect,
                                                 double time) {
    const auto& preview = session.outcome(session.active()).preview;
    if (preview != sampled_ || std::pair(axis_.first, axis_.last) != sampled_times_) {
        sampled_ = preview;
        sampled_times_ = {axis_.first, axis_.last};
        tracks_ = sample_tracks(session, axis_.first, axis_.last);
    }
    // A row with limits needs room for their names.
    const auto weight = [](const TimelineTrack& track) { return track.limits.empty() ? 1.0 : 2.0; };
    double rows = 0.0;
    for (const TimelineTrack& track : tracks_) rows += weight(track);
    const double pitch = std::max<double>(rect.size.y / rows, px(least_row_height));
    const double hidden = std::max(rows * pitch - rect.size.y, 0.0);
    if (ImGui::IsWindowHovered() && ImGui::GetIO().MousePos.x < axis_.left - px(8))
        scroll_ -= pitch * ImGui::GetIO().MouseWheel;
    scroll_ = std::clamp(scroll_, 0.0, hidden);

    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    canvas.PushClipRect(to_imgui(rect.corner), to_imgui(rect.corner + rect.size), true);
    std::optional<Key> hot;
    Rect row{rect.corner - glm::dvec2(0.0, scroll_), rect.size};
    for (const TimelineTrack& track : tracks_) {
        row.size.y = weight(track) * pitch - px(2);
        if (ImGui::IsRectVisible(to_imgui(row.corner), to_imgui(row.corner + row.size))) {
            if (const auto waypoint = draw_track(session, track, axis_, row, time))
                hot = {*waypoint, track.channel};
        }
        row.corner.y += weight(track) * pitch;
    }
    if (hidden > 1.0) {
        const double shrink = rect.size.y / (rect.size.y + hidden);
        const glm::dvec2 thumb = rect.corner + glm::dvec2(rect.size.x - px(3), scroll_ * shrink);
        canvas.AddRectFilled(to_imgui(thumb),
                             to_imgui(thumb + glm::dvec2(px(3), rect.size.y * shrink)),
                             palette::muted, px(2));
    }
    canvas.PopClipRect();
    return hot;
}

void Timeline::draw_tracks(Workspace& workspace, const Rect& rect) {
    const Session& session = workspace.session;
    if (!dragged_key_) lay_out_axis(session, rect);
    ImGui::SetCursorScreenPos(to_imgui({axis_.left - px(8), rect.corner.y}));
    ImGui::InvisibleButton("tracks", to_imgui({axis_.right - axis_.left + px(16), rect.size.y}),
                           ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight |
                               ImGuiButtonFlags_MouseButtonMiddle);
    note_control("tracks");
    if (!dragged_key_) zoom_and_pan();

    const double keys_y = rect.corner.y + px(ruler_height + 0.5 * keys_height);
    const glm::dvec2 header{0.0, px(ruler_height + keys_height + 2)};
    const double time = workspace.time_in_pass(session.preview()->motion);
    std::optional<Key> hot_key =
        draw_rows(session, {rect.corner + header, rect.size - header}, time);
    draw_ruler(axis_, rect, time_zero(session.preview()->motion));
    draw_text({rect.corner.x + px(2), keys_y}, {0.0, 0.5}, Font::small, palette::muted,
              "Arrival times");
    if (const auto waypoint = draw_keys(session, axis_, keys_y, ImGui::IsItemHovered()))
        hot_key = {*waypoint};

    const double x = axis_.x(time);
    const double top = rect.corner.y;
    if (x > axis_.left - 1.0 && x < axis_.right + 1.0) {
        ImDrawList& canvas = *ImGui::GetWindowDrawList();
        canvas.AddLine(to_imgui({x, top}), to_imgui({x, top + rect.size.y}), palette::selected,
                       px(1.5));
        canvas.AddTriangleFilled(to_imgui({x - px(4.5), top}), to_imgui({x + px(5.5), top}),
                                 to_imgui({x + px(0.5), top + px(7)}), palette::selected);
    }
    handle_mouse(workspace, ImGui::IsItemHovered() ? hot_key : std::nullopt);
}

void Timeline::handle_mouse(Workspace& workspace, std::optional<Key> hot_key) {
    Session& session = workspace.session;
    const double pointed = axis_.time(ImGui::GetIO().MousePos.x);
    const auto value_of = [&](const Key& key) {
        return channel_key(session.path().waypoints[key.waypoint], *key.channel).value_or(0.0);
    };
    if (const auto shown = dragged_key_ ? dragged_key_ : hot_key) {
        ImGui::SetMouseCursor(shown->channel ? ImGuiMouseCursor_ResizeNS
                                             : ImGuiMouseCursor_ResizeEW);
        const double time = arrival_time(session, shown->waypoint).value_or(0.0);
        ImGui::SetTooltip("Waypoint %zu at %.2f s%s", shown->waypoint,
                          time - time_zero(session.preview()->motion),
                          shown->channel ? (": " + rounded(value_of(*shown))).c_str() : "");
    }
    const bool held = ImGui::IsItemActive() && ImGui::IsMouseDown(ImGuiMouseButton_Left);
    if (held && ImGui::IsItemActivated() && hot_key) {
        dragged_key_ = hot_key;
        const double time = *arrival_time(session, hot_key->waypoint);
        grabbed_ = hot_key->channel ? value_of(*hot_key) : time - pointed;
        session.select({hot_key->waypoint});
        // A camera's key is chosen to be looked through.
        if (session.preview()->rider == Rider::camera) {
            workspace.playing = false;
            workspace.seek(time);
        }
    }
    if (!held) {
        dragged_key_.reset();
    } else if (!dragged_key_) {
        workspace.playing = false;
        workspace.seek(
            std::clamp(pointed, axis_.first, std::lerp(axis_.first, axis_.last, 1.0 - 1e-9)));
    } else if (ImGui::IsMouseDragging(ImGuiMouseButton_Left, px(2))) {
        drag_key(workspace);
    }
}

void Timeline::drag_key(Workspace& workspace) const {
    const ImGuiIO& io = ImGui::GetIO();
    const Key key = *dragged_key_;
    if (key.channel && io.MouseDelta.y != 0.0F) {
        // By the value's own size, since the row's scale changes as the key moves.
        const double step = round_step(grabbed_ == 0.0 ? 0.01 : 0.01 * std::abs(grabbed_));
        const double value =
            grabbed_ - step * std::round(ImGui::GetMouseDragDelta(0, 0.0F).y / px(1));
        workspace.session.edit("Channel", [&](DocumentPath& path) {
            set_channel(path.waypoints[key.waypoint], *key.channel, value);
        });
    } else if (!key.channel && io.MouseDelta.x != 0.0F) {
        const double step = round_step((axis_.last - axis_.first) /
                                       (workspace.snapping != io.KeyCtrl ? 30.0 : 1000.0));
        set_arrival_time(workspace.session, key.waypoint,
                         step * std::round((axis_.time(io.MousePos.x) + grabbed_) / step));
    }
}

}  // namespace editor
