#include <algorithm>
#include <cmath>

#include "model/commands.hpp"
#include "model/text.hpp"
#include "ui/timeline.hpp"
#include "ui/widgets.hpp"

namespace editor {
namespace {

constexpr std::size_t most_channel_keys = 200;

double value_at(std::span<const double> values, double share) {
    const double place = std::clamp(share, 0.0, 1.0) * static_cast<double>(values.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(place), values.size() - 2);
    return std::lerp(values[below], values[below + 1], place - static_cast<double>(below));
}

Colour track_colour(const TimelineTrack& track) {
    constexpr std::array colours{palette::series(4), palette::height,    palette::series(5),
                                 palette::comb,      palette::series(1), palette::series(0)};
    return colours.at(static_cast<std::size_t>(track.kind));
}

double y_in(const TimelineTrack& track, const Rect& rect, double value) {
    return std::lerp(rect.corner.y + rect.size.y - px(4), rect.corner.y + px(4),
                     (value - track.low) / (track.high - track.low));
}

void draw_curves(const TimelineTrack& track, const TimeAxis& axis, const Rect& rect) {
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    const auto rule = [&](double value, Colour colour) {
        const double y = y_in(track, rect, value);
        canvas.AddLine(to_imgui({axis.left, y}), to_imgui({axis.right, y}), colour);
    };
    rule(0.0, with_alpha(palette::text, 0.12));
    for (const auto& [name, value] : track.limits) {
        rule(value, with_alpha(palette::warning, 0.7));
        const double y = y_in(track, rect, value);
        draw_text({axis.right - px(4), y}, {1.0, y < rect.centre().y ? 0.0 : 1.0}, Font::small,
                  palette::warning, name + (" " + rounded(value)) + " " + track.unit);
    }
    const auto trace = [&](std::span<const double> series, Colour colour, double width) {
        for (std::size_t i = 0; i < series.size(); ++i) {
            const double share = static_cast<double>(i) / static_cast<double>(series.size() - 1);
            canvas.PathLineTo(
                to_imgui({std::lerp(axis.left, axis.right, share), y_in(track, rect, series[i])}));
        }
        canvas.PathStroke(colour, 0, px(width));
    };
    trace(track.companion, with_alpha(palette::text, 0.35), 1.0);
    trace(track.values, track_colour(track), 1.5);
}

/// Returns the one under the pointer.
std::optional<std::size_t> draw_channel_keys(const Session& session, const TimelineTrack& track,
                                             const TimeAxis& axis, const Rect& rect) {
    const std::vector<ep::Waypoint>& waypoints = session.path().waypoints;
    std::optional<std::size_t> hot;
    for (std::size_t i = 0; i < waypoints.size() && waypoints.size() <= most_channel_keys; ++i) {
        const auto key = channel_key(waypoints[i], track.channel);
        const auto time = arrival_time(session, i);
        if (!key || !time) continue;
        const glm::dvec2 place{axis.x(*time), y_in(track, rect, *key)};
        ImGui::GetWindowDrawList()->AddNgonFilled(
            to_imgui(place), px(4.5), session.selected(i) ? palette::selected : track_colour(track),
            4);
        note_control(track.name + " key " + std::to_string(i), place);
        if (glm::distance(place, to_glm(ImGui::GetIO().MousePos)) < px(7)) hot = i;
    }
    return hot;
}

void draw_reading(const TimelineTrack& track, const TimeAxis& axis, const Rect& rect, double time) {
    const double share = (time - axis.first) / (axis.last - axis.first);
    const bool in_view = share >= 0.0 && share <= 1.0;
    const auto caption = [&](double y, const std::string& name, Colour colour,
                             std::span<const double> series) {
        draw_text({rect.corner.x + px(2), y}, {0.0, 0.5}, Font::small, colour, name.substr(0, 14));
        const double value = value_at(series, share);
        const std::string number = std::abs(value) < 1e-3 * (track.high - track.low) ? "0"
                                   : std::abs(value) < 1e3 ? printed("%.3g", value)
                                                           : rounded(value);
        if (in_view) {
            draw_text({axis.left - px(10), y}, {1.0, 0.5}, Font::small, palette::text,
                      number + (track.unit == "°" ? "" : " ") + track.unit);
        }
    };
    const bool two_lines = !track.companion.empty() && rect.size.y > px(26);
    const double middle = rect.centre().y - (two_lines ? px(7) : 0.0);
    caption(middle, track.name, track_colour(track), track.values);
    if (two_lines) caption(middle + px(14), "sideways", palette::muted, track.companion);
}

}  // namespace

std::optional<std::size_t> draw_track(const Session& session, const TimelineTrack& track,
                                      const TimeAxis& axis, const Rect& rect, double time) {
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    const double top = rect.corner.y;
    const double bottom = top + rect.size.y;
    canvas.AddRectFilled(to_imgui({axis.left, top}), to_imgui({axis.right, bottom}), palette::well,
                         px(3));
    canvas.PushClipRect(to_imgui({axis.left - px(4), top}), to_imgui({axis.right + px(4), bottom}),
                        true);
    for (const ep::Violation& violation : session.preview()->violations) {
        canvas.AddRectFilled(to_imgui({axis.x(violation.start_time), top}),
                             to_imgui({axis.x(violation.end_time) + 1.0, bottom}),
                             with_alpha(colour_of(violation), 0.2));
    }
    draw_curves(track, axis, rect);
    const auto hot = track.kind == TimelineTrack::Kind::channel
                         ? draw_channel_keys(session, track, axis, rect)
                         : std::nullopt;
    canvas.PopClipRect();
    draw_reading(track, axis, rect, time);
    return hot;
}

}  // namespace editor
