#include "ui/inspector.hpp"

#include <imgui.h>
#include <imgui_stdlib.h>

#include <algorithm>

#include "model/commands.hpp"
#include "model/text.hpp"
#include "model/wording.hpp"
#include "ui/widgets.hpp"

namespace editor {
namespace {

void draw_path_picker(Workspace& workspace) {
    Session& session = workspace.session;
    const float button = ImGui::GetFrameHeight();
    std::string name = session.path().name;
    ImGui::SetNextItemWidth(-2.0F * (button + px(3)));
    ImGui::PushFont(font(Font::strong));
    ImGui::PushStyleColor(ImGuiCol_Text, palette::series(session.active()));
    ImGui::PushID(static_cast<int>(session.active()));
    if (ImGui::InputText("##name", &name)) rename_path(session, name);
    ImGui::PopID();
    ImGui::PopStyleColor();
    ImGui::PopFont();
    tip("The path being edited. Type to rename it.");

    ImGui::SameLine(0.0F, px(3));
    note_control("paths", to_glm(ImGui::GetCursorScreenPos()) + 0.5 * button);
    if (ImGui::BeginCombo("##paths", nullptr,
                          ImGuiComboFlags_NoPreview | ImGuiComboFlags_PopupAlignLeft)) {
        for (std::size_t i = 0; i < session.document().paths.size(); ++i) {
            ImGui::PushID(static_cast<int>(i));
            if (item(session.document().paths[i].name, i == session.active())) session.activate(i);
            ImGui::PopID();
        }
        ImGui::Separator();
        if (ImGui::Selectable("Duplicate this path")) duplicate_path(session);
        if (ImGui::Selectable("Remove this path")) remove_path(session);
        ImGui::EndCombo();
    }
    ImGui::SameLine(0.0F, px(3));
    if (ImGui::Button("+", {button, button})) {
        add_path(session);
        workspace.adding = true;
    }
    tip("Start another path, or a branch (N)");
}

void draw_summary(const Workspace& workspace) {
    const Session& session = workspace.session;
    const Preview* preview = session.preview();
    ImGui::PushFont(font(Font::small));
    const std::size_t count = session.path().waypoints.size();
    std::string summary = grouped(count) + (count == 1 ? " waypoint" : " waypoints");
    if (preview)
        summary += "  ·  " + rounded(preview->path().length()) + " m  ·  " +
                   rounded(preview->motion.duration()) + " s";
    wrapped(palette::muted, summary);
    ImGui::PopFont();
}

/// Last, so that the controls above do not move as notes come and go during a drag.
void draw_notes(const Workspace& workspace) {
    std::vector<std::string> notes = workspace.import_notes;
    for (const std::string& note : workspace.session.world_notes()) {
        // The command line has said it already, if the document came from there.
        const auto repeats = [&](const std::string& said) {
            return said.find(note) != std::string::npos;
        };
        if (std::ranges::none_of(notes, repeats)) notes.push_back(note);
    }
    if (const Preview* preview = workspace.session.current_preview())
        notes.insert(notes.end(), preview->notes.begin(), preview->notes.end());
    if (!workspace.crowd().problem().empty())
        notes.push_back("no agents: " + workspace.crowd().problem());
    if (notes.empty() || !section(printed("Notes (%zu)###notes", notes.size()).c_str(), true))
        return;
    ImGui::PushFont(font(Font::small));
    for (const std::string& note : notes) wrapped(palette::warning, for_editor(note));
    ImGui::PopFont();
}

void draw_channels_section(Session& session) {
    if (!section("Channels", false)) return;
    for (std::size_t i = 0; i < session.path().channels.size(); ++i) {
        ImGui::PushID(static_cast<int>(i));
        row(session.path().channels[i].c_str());
        if (ImGui::Button("Remove")) remove_channel(session, i);
        ImGui::PopID();
    }
    row("New channel",
        "A number that varies along the path. \"width\" sets the road's and \"fov\" the camera's "
        "field of view.");
    std::string name;
    if (ImGui::InputTextWithHint("##channel", "Name, then Enter", &name,
                                 ImGuiInputTextFlags_EnterReturnsTrue)) {
        add_channel(session, name, name == fov_channel ? default_fov : 1.0);
    }
}

}  // namespace

Typical::Typical(const Session& session) {
    const Preview* preview = session.preview();
    if (!preview) return;
    radius = round_step(0.05 * preview->extent);
    speed = round_step(preview->highest_speed);
    accel = round_step(0.25 * speed * speed / radius);
    position_step = preview->extent / 2000.0;
}

void draw_inspector(Workspace& workspace, const Rect& rect) {
    Session& session = workspace.session;
    begin_panel("inspector", rect, {12.0, 6.0});
    ImGui::GetWindowDrawList()->AddLine(to_imgui(rect.corner),
                                        to_imgui(rect.corner + glm::dvec2(0.0, rect.size.y)),
                                        palette::well, px(2));
    draw_path_picker(workspace);
    draw_summary(workspace);

    const bool any_selected = !session.selection().empty();
    ImGui::BeginChild("path",
                      {0.0F, any_selected ? 0.5F * ImGui::GetContentRegionAvail().y : 0.0F});
    if (workspace.is_fresh()) ImGui::SetScrollY(0.0F);
    Rider rider = rider_of(session.path(), session.up());
    if (choice_row("Vehicle", rider, "Car\0Drone\0Camera\0",
                   "A car has a road, a drone tilts, and a camera has a field of view."))
        set_rider(session, rider);
    draw_world_section(workspace);
    if (rider == Rider::drone) draw_earth_section(session);
    draw_curve_section(session);
    draw_road_section(workspace);
    draw_timing_section(session);
    draw_limits_section(workspace);
    draw_orientation_section(session);
    draw_channels_section(session);
    if (rider != Rider::drone) draw_earth_section(session);
    draw_traffic_section(workspace);
    draw_notes(workspace);
    ImGui::EndChild();

    if (!session.selection().empty()) {
        ImGui::Separator();
        ImGui::BeginChild("waypoint");
        draw_waypoint_section(session);
        ImGui::EndChild();
    }
    ImGui::End();
}

}  // namespace editor
