// The inspector's sections on a road and its traffic.
#include "model/commands.hpp"
#include "ui/inspector.hpp"
#include "ui/widgets.hpp"

namespace editor {

void draw_road_section(Workspace& workspace) {
    Session& session = workspace.session;
    if (rider_of(session.path(), session.up()) != Rider::car || session.path().waypoints.empty() ||
        !section("Road", true))
        return;
    const Preview* preview = session.preview();
    const auto channel = find_channel(session.path().channels, width_channel);
    double width =
        preview && preview->road ? preview->road_width
        : channel ? channel_key(session.path().waypoints[0], *channel).value_or(default_road_width)
                  : default_road_width;
    if (number_row("Width", width, positive("m"),
                   "The mean width. Each waypoint can have its own."))
        set_road_width(session, width);
    ep::io::CrossSection edges = session.path().cross_section;
    if (choice_row("Cross-section", edges, "Flat\0Kerbs\0Pavements\0Barriers\0"))
        set_cross_section(session, edges);
    const DocumentPath& path = session.path();
    if (!path.starts_on && !path.ends_on) return;
    row("Branch", "Drag an attached end to slide it along the other road.");
    const bool detaches = button("Detach");
    ImGui::SameLine();
    wrapped(palette::muted, (path.starts_on ? "from " + *path.starts_on + " " : "") +
                                (path.ends_on ? "to " + *path.ends_on : ""));
    if (detaches) detach(session);
}

void draw_traffic_section(Workspace& workspace) {
    if (!section("Traffic", true)) return;
    edit_field(workspace.session, "Traffic", &DocumentPath::traffic, [](int& traffic) {
        double count = traffic;
        const Quantity whole{
            .low = 0.0, .high = max_agents, .step = 0.1 + 0.01 * count, .format = "%.0f"};
        if (!number_row("Vehicles", count, whole, "They run at constant speed on the baked track."))
            return false;
        return std::exchange(traffic, static_cast<int>(count)) != static_cast<int>(count);
    });
    if (workspace.session.path().traffic == 0) return;
    choice_row("Driven by", workspace.staging.agents_on_gpu, "CPU batch kernel\0GPU, track.glsl\0");
}

}  // namespace editor
