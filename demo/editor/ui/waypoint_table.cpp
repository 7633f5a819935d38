#include <algorithm>

#include "model/commands.hpp"
#include "model/earth.hpp"
#include "ui/inspector.hpp"
#include "ui/timeline.hpp"
#include "ui/widgets.hpp"

namespace editor {
namespace {

/// Dear ImGui's tables hold 64 columns at most.
constexpr std::size_t most_channel_columns = 50;

/// An unset value is shown dimly as `implied`, and becomes set once it is changed.
bool cell(std::optional<double>& value, double implied, const Quantity& quantity) {
    ImGui::TableNextColumn();
    ImGui::PushID(ImGui::TableGetColumnIndex());
    ImGui::SetNextItemWidth(-1.0F);
    ImGui::PushStyleColor(ImGuiCol_Text, value ? palette::text : with_alpha(palette::muted, 0.7));
    double shown = value.value_or(implied);
    const bool changed = number_field("##cell", shown, quantity);
    ImGui::PopStyleColor();
    ImGui::PopID();
    if (changed) value = shown;
    return changed;
}

void earth_cells(Session& session, std::size_t index) {
    using ep::io::GeoPoint;
    const GeoPoint place = place_of(session, session.path().waypoints[index].position);
    for (const auto& [which, quantity] :
         {std::pair{&GeoPoint::latitude, degrees_on_earth(90.0)},
          std::pair{&GeoPoint::longitude, degrees_on_earth(180.0)},
          std::pair{&GeoPoint::height, Quantity{.unit = "m", .step = 0.2, .format = "%.2f"}}}) {
        if (std::optional<double> value = place.*which; cell(value, 0.0, quantity))
            set_coordinate(session, waypoints_at(session.path(), index), which, *value);
    }
}

void draw_row(Session& session, std::size_t index, std::size_t channels) {
    const ep::Waypoint waypoint = session.path().waypoints[index];
    const auto edit = [&](const char* label, const std::function<void(ep::Waypoint&)>& change) {
        session.edit(label, [&](DocumentPath& path) { change(path.waypoints[index]); });
    };
    ImGui::TableNextColumn();
    ImGui::AlignTextToFramePadding();
    if (ImGui::Selectable(std::to_string(index).c_str(), session.selected(index))) {
        if (!ImGui::GetIO().KeyShift && !ImGui::GetIO().KeyCtrl) session.select({});
        toggle_selected(session, {index});
    }
    if (session.document().origin) earth_cells(session, index);
    for (int axis = 0; axis < 3 && !session.document().origin; ++axis) {
        std::optional<double> value = waypoint.position[axis];
        if (cell(value, 0.0, {.step = Typical(session).position_step}))
            edit("Move waypoint", [&](ep::Waypoint& edited) { edited.position[axis] = *value; });
    }
    std::optional<double> time = follows_times(session.path()) ? waypoint.time : std::nullopt;
    if (cell(time, arrival_time(session, index).value_or(0.0), seconds()))
        set_arrival_time(session, index, *time);
    std::optional<double> roll = waypoint.roll;
    if (cell(roll, 0.0, angle(-720, 720))) {
        session.select({index});
        set_roll(session, roll);
    }
    for (std::size_t channel = 0; channel < channels; ++channel) {
        const Preview* preview = session.current_preview();
        const double implied = preview ? preview->motion.channel_at_distance(
                                             channel, preview->path().stations()[index])
                                       : 0.0;
        std::optional<double> key = channel_key(waypoint, channel);
        if (cell(key, implied, {}))
            edit("Channel", [&](ep::Waypoint& edited) { set_channel(edited, channel, key); });
    }
    ImGui::TableNextColumn();
    if (bool corner = waypoint.corner; ImGui::Checkbox("##corner", &corner))
        edit("Corner", [&](ep::Waypoint& edited) { edited.corner = corner; });
}

}  // namespace

void draw_waypoint_table(Session& session) {
    const std::size_t channels = std::min(session.path().channels.size(), most_channel_columns);
    const int columns = 7 + static_cast<int>(channels);
    if (!ImGui::BeginTable(
            "waypoints", columns,
            ImGuiTableFlags_ScrollX | ImGuiTableFlags_ScrollY | ImGuiTableFlags_SizingFixedFit))
        return;
    ImGui::TableSetupScrollFreeze(1, 1);
    const auto column = [](const char* name, double width) {
        ImGui::TableSetupColumn(name, ImGuiTableColumnFlags_WidthFixed, px(width));
    };
    column("#", 48);
    for (const char* name : session.document().origin
                                ? std::array{"Latitude", "Longitude", "Height"}
                                : std::array{"x", "y", "z"})
        column(name, 110);
    for (const char* name : {"Time", "Roll"}) column(name, 100);
    for (std::size_t i = 0; i < channels; ++i) column(session.path().channels[i].c_str(), 100);
    column("Corner", 56);
    ImGui::TableHeadersRow();

    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {px(6), px(2)});
    ImGuiListClipper visible;
    visible.Begin(static_cast<int>(session.path().waypoints.size()));
    while (visible.Step()) {
        for (int i = visible.DisplayStart; i < visible.DisplayEnd; ++i) {
            ImGui::TableNextRow();
            ImGui::PushID(i);
            draw_row(session, static_cast<std::size_t>(i), channels);
            ImGui::PopID();
        }
    }
    ImGui::PopStyleVar();
    ImGui::EndTable();
}

}  // namespace editor
