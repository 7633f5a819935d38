// The inspector's sections on timing, orientation and the vehicle's limits.
#include <glm/trigonometric.hpp>

#include "engine_paths/queries.hpp"
#include "model/commands.hpp"
#include "model/text.hpp"
#include "ui/inspector.hpp"
#include "ui/widgets.hpp"

namespace editor {
namespace {

constexpr std::size_t most_violations_listed = 8;

bool law_rows(ep::ConstantSpeed& law, const Typical&) {
    const Quantity ease{.unit = "s", .low = 0.0, .step = 0.02};
    bool changed = number_row("Speed", law.speed, positive("m/s"));
    changed |= number_row("Ease in", law.ease_in, ease, "Time taken to get up to speed.");
    changed |= number_row("Ease out", law.ease_out, ease, "Time taken to stop.");
    return changed;
}

bool law_rows(ep::ArrivalTimes& law, const Typical&) {
    return check_row("Rest at ends", law.rest_at_ends,
                     "Start and end at rest, not already under way.");
}

/// Fastest and VehicleLimits name these four alike.
template <class Limits>
bool pace_limit_rows(Limits& limits, const Typical& typical) {
    const Quantity accel = positive("m/s²");
    bool changed = limit_row("Top speed", limits.max_speed, typical.speed, positive("m/s"));
    changed |= limit_row("Acceleration", limits.max_accel, typical.accel, accel);
    changed |= optional_row("Braking", limits.max_brake, typical.accel, accel, "as acceleration");
    changed |= limit_row("Cornering", limits.max_lateral_accel, typical.accel, accel,
                         "Sideways acceleration.");
    return changed;
}

bool law_rows(ep::Fastest& law, const Typical& typical) {
    bool changed = pace_limit_rows(law, typical);
    changed |= limit_row("Jerk", law.max_jerk, typical.accel, positive("m/s³"),
                         "How fast acceleration may change.");
    changed |= check_row("Flying start", law.flying, "Do not stop at the ends.");
    return changed;
}

void look_at_rows(Session& session) {
    const ep::io::LookTarget now = session.path().look_at;
    const auto* name = std::get_if<std::string>(&now);
    const auto* point = std::get_if<glm::dvec3>(&now);
    std::optional<ep::io::LookTarget> chosen;
    row("Looks at");
    if (ImGui::BeginCombo("##look", name ? name->c_str() : point ? "A point" : "The way ahead")) {
        if (ImGui::Selectable("The way ahead")) chosen.emplace();
        if (ImGui::Selectable("A point") && !point) {
            const ep::Bounds box =
                session.preview() ? ep::bounds(session.preview()->path()) : ep::Bounds{};
            chosen = 0.5 * (box.min + box.max);
        }
        for (const DocumentPath& other : session.document().paths) {
            if (&other != &session.path() && ImGui::Selectable(other.name.c_str()))
                chosen = other.name;
        }
        ImGui::EndCombo();
    }
    if (point) {
        glm::dvec3 moved = *point;
        if (position_row("Target", moved, Typical(session).position_step)) chosen = moved;
    }
    if (chosen) session.edit("Look at", [&](DocumentPath& path) { path.look_at = *chosen; });
}

std::string describe(const ep::Violation& violation) {
    constexpr const char* names[] = {
        "Radius",     "Speed",        "Acceleration", "Braking", "Cornering", "Climb", "Bank",
        "Climb rate", "Descent rate", "Grip",         "Height",  "Height",    "Speed", "Clearance"};
    constexpr const char* units[] = {" m",   " m/s", " m/s²", " m/s²", " m/s²", "°",   "°",
                                     " m/s", " m/s", " m/s²", " m",    " m",    " m/s", " m"};
    const bool is_angle = violation.limit == ep::Limit::climb || violation.limit == ep::Limit::bank;
    const auto which = static_cast<std::size_t>(violation.limit);
    return printed("%s %.3g%s, from %.1f s", names[which],
                   is_angle ? glm::degrees(violation.worst) : violation.worst, units[which],
                   violation.start_time);
}

}  // namespace

void draw_timing_section(Session& session) {
    if (!section("Timing", true)) return;
    const Typical typical(session);
    if (session.path().curve.kind == ep::io::CurveKind::timed) {
        const double now = session.preview() ? session.preview()->highest_speed : typical.speed;
        edit_field(session, "Speed", &DocumentPath::curve, [&](ep::io::CurveOptions& curve) {
            return optional_row("Speed", curve.speed, now, positive("m/s"),
                                ("lowest: " + rounded(now) + " m/s").c_str());
        });
    } else {
        auto timing = static_cast<Timing>(session.path().timing.index());
        if (choice_row("Pace", timing, "Constant speed\0Arrival times\0Fastest within limits\0"))
            set_timing(session, timing);
        edit_field(session, "Timing options", &DocumentPath::timing, [&](ep::TimeLaw& law) {
            return std::visit([&](auto& chosen) { return law_rows(chosen, typical); }, law);
        });
    }
    if (const Preview* preview = session.current_preview()) {
        double duration = preview->motion.duration();
        if (number_row("Duration", duration, {.unit = "s", .low = 1e-3},
                       "Retimes the whole path in proportion."))
            set_duration(session, duration);
    }
    edit_field(session, "Playback", &DocumentPath::playback,
               [&](std::optional<ep::Playback>& playback) {
                   playback = playback.value_or(session.path().curve.closed ? ep::Playback::loop
                                                                            : ep::Playback::once);
                   return choice_row("Plays", *playback, "Once\0In a loop\0There and back\0");
               });
}

void draw_orientation_section(Session& session) {
    if (!section("Orientation", false)) return;
    edit_field(session, "Orientation rule", &DocumentPath::frame, [](ep::FrameRule& rule) {
        return choice_row("Rule", rule,
                          "Level\0Least twist\0Bank into turns\0Upright\0Multirotor\0Coaster\0");
    });
    if (session.path().frame == ep::FrameRule::bank) {
        edit_field(session, "Bank angle", &DocumentPath::max_bank,
                   [](double& bank) { return number_row("Most bank", bank, angle(0, 90)); });
        edit_field(session, "Gravity", &DocumentPath::gravity, [](double& gravity) {
            return number_row("Gravity", gravity, positive("m/s²"));
        });
    }
    look_at_rows(session);
}

void draw_limits_section(Workspace& workspace) {
    Session& session = workspace.session;
    const std::size_t broken = session.preview() ? session.preview()->violations.size() : 0;
    const std::string title = broken > 0 ? printed("Vehicle limits: %zu broken###limits", broken)
                                         : "Vehicle limits###limits";
    ImGui::PushStyleColor(ImGuiCol_Text, broken > 0 ? palette::warning : palette::text);
    const bool open = section(title.c_str(), false);
    ImGui::PopStyleColor();
    if (!open) return;
    ImGui::PushID("limits");
    edit_field(session, "Vehicle limits", &DocumentPath::vehicle, [&](ep::VehicleLimits& limits) {
        const Typical typical(session);
        bool changed =
            limit_row("Turn radius", limits.min_turn_radius, typical.radius, positive("m"),
                      "These only mark the path. They do not change it.", 0.0);
        changed |= pace_limit_rows(limits, typical);
        changed |= limit_row("Climb", limits.max_climb, glm::radians(20.0), angle(0, 90));
        changed |= limit_row("Bank", limits.max_bank, glm::radians(30.0), angle(0, 90));
        return changed;
    });
    const Preview* preview = session.preview();
    for (std::size_t i = 0;
         preview && i < std::min(preview->violations.size(), most_violations_listed); ++i) {
        ImGui::PushID(static_cast<int>(i));
        if (ImGui::Selectable(describe(preview->violations[i]).c_str())) {
            workspace.seek(preview->motion.time_at(preview->violations[i].worst_distance));
            workspace.playing = false;
        }
        ImGui::PopID();
    }
    ImGui::PopID();
}

}  // namespace editor
