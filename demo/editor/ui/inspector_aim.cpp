// The inspector's rows on which way the vehicle or the camera faces.
#include "engine_paths/queries.hpp"
#include "model/shot.hpp"
#include "ui/inspector.hpp"
#include "ui/widgets.hpp"

namespace editor {
namespace {

void look_at(Session& session, const ep::io::LookTarget& target, bool drops_keys) {
    session.edit("Look at", [&](DocumentPath& path) {
        path.look_at = target;
        for (std::size_t i = 0; drops_keys && i < path.waypoints.size(); ++i) {
            path.waypoints[i].look_at.reset();
            path.waypoints[i].orientation.reset();
        }
    });
}

void look_at_rows(Session& session) {
    constexpr const char* names[] = {"", "A point", "Keyed targets", "Keyed poses",
                                     "The way ahead"};
    const Aim aim = aim_of(session.path());
    const std::string shown = aim == Aim::path ? std::get<std::string>(session.path().look_at)
                                               : names[static_cast<int>(aim)];
    row("Looks at");
    note_text(shown);
    if (ImGui::BeginCombo("##look", shown.c_str())) {
        if (item("The way ahead") && aim != Aim::ahead) look_at(session, {}, true);
        if (item("A point") && aim != Aim::point) {
            const ep::Bounds box =
                session.preview() ? ep::bounds(session.preview()->path()) : ep::Bounds{};
            look_at(session, 0.5 * (box.min + box.max), false);
        }
        if (session.current_preview() && item("Keyed targets") && aim != Aim::keyed_targets)
            key_all_targets(session);
        for (std::size_t i = 0; i < session.document().paths.size(); ++i) {
            const std::string other = session.document().paths[i].name;
            if (i != session.active() && item(other)) look_at(session, other, false);
        }
        ImGui::EndCombo();
    }
    if (const auto* point = std::get_if<glm::dvec3>(&session.path().look_at)) {
        glm::dvec3 moved = *point;
        if (position_row("Target", moved, Typical(session).position_step))
            look_at(session, moved, false);
    }
}

}  // namespace

void draw_orientation_section(Session& session) {
    if (!section("Orientation", false)) return;
    look_at_rows(session);
    if (aim_of(session.path()) != Aim::ahead) return;
    edit_field(session, "Orientation rule", &DocumentPath::frame, [](ep::FrameRule& rule) {
        return choice_row(
            "Rule", rule,
            "Level\0Least twist\0Bank into turns\0Upright\0Multirotor\0Roller coaster\0");
    });
    const ep::FrameRule rule = session.path().frame;
    if (rule == ep::FrameRule::bank || rule == ep::FrameRule::multirotor) {
        edit_field(session, "Bank angle", &DocumentPath::max_bank,
                   [](double& bank) { return number_row("Most bank", bank, angle(0, 90)); });
    }
    if (rule >= ep::FrameRule::bank && rule != ep::FrameRule::upright) {
        edit_field(session, "Gravity", &DocumentPath::gravity, [](double& gravity) {
            return number_row("Gravity", gravity, positive("m/s²"));
        });
    }
    if (rule > ep::FrameRule::bank) {
        edit_field(session, "Settling time", &DocumentPath::settle_time, [](double& time) {
            return number_row("Settles in", time, positive("s"),
                              "A sudden change is spread over this long.");
        });
    }
}

void draw_target_rows(Session& session) {
    if (rider_of(session.path(), session.up()) != Rider::camera) return;
    const auto target = session.path().waypoints[session.selection().front()].look_at;
    bool keyed = target && aim_of(session.path()) == Aim::keyed_targets;
    if (check_row("Own target", keyed,
                  "This key looks at a place. Point at one and press P to set it.")) {
        if (!keyed) {
            edit_selection(session, "Free target",
                           [](ep::Waypoint& waypoint) { waypoint.look_at.reset(); });
        } else if (session.current_preview()) {
            key_all_targets(session);
        }
        return;
    }
    if (glm::dvec3 moved = target.value_or(glm::dvec3(0.0));
        keyed && position_row("Target", moved, Typical(session).position_step))
        key_target(session, moved);
}

}  // namespace editor
