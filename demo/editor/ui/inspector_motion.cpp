// The inspector's rows on timing and on the vehicle's limits.
#include <glm/trigonometric.hpp>

#include "model/text.hpp"
#include "ui/inspector.hpp"
#include "ui/widgets.hpp"

namespace editor {
namespace {

constexpr std::size_t most_violations_listed = 8;
constexpr Quantity span_of_time{.unit = "s", .low = 0.0, .step = 0.02};

bool law_rows(ep::ConstantSpeed& law, const DocumentPath& path, const Typical&) {
    bool changed = number_row("Speed", law.speed, positive("m/s"));
    changed |= number_row("Ease in", law.ease_in, span_of_time, "Time taken to get up to speed.");
    changed |= number_row("Ease out", law.ease_out, span_of_time, "Time taken to stop.");
    const auto stops = [](const ep::Waypoint& at) {
        return at.at_rest || at.hold > 0.0 || at.reverse;
    };
    if (std::ranges::any_of(path.waypoints, stops))
        changed |= number_row("Ease at stops", law.ease_at_stops, span_of_time);
    return changed;
}

bool law_rows(ep::ArrivalTimes& law, const DocumentPath&, const Typical&) {
    return check_row("Rest at ends", law.rest_at_ends,
                     "Start and end at rest, not already under way.");
}

/// The other limits are the vehicle's.
bool law_rows(ep::Fastest& law, const DocumentPath& path, const Typical& typical) {
    bool changed = limit_row("Jerk", law.max_jerk, typical.accel, positive("m/s³"),
                             "How fast acceleration may change.");
    changed |= check_row("Flying start", law.flying, "Do not stop at the ends.");
    if (path.curve.closed && !law.start_speed && !law.end_speed) return changed;
    const Quantity speed{.unit = "m/s", .low = 0.0, .step = 0.05};
    const char* unset = law.flying ? "flying" : "at rest";
    changed |= optional_row("Start speed", law.start_speed, 0.0, speed, unset);
    changed |= optional_row("End speed", law.end_speed, 0.0, speed, unset);
    return changed;
}

bool pace_limit_rows(ep::VehicleLimits& limits, const Typical& typical, bool flies) {
    const Quantity accel = positive("m/s²");
    bool changed = limit_row("Top speed", limits.max_speed, typical.speed, positive("m/s"));
    changed |= limit_row("Acceleration", limits.max_accel, typical.accel, accel);
    changed |= optional_row("Braking", limits.max_brake, typical.accel, accel, "as acceleration");
    changed |= limit_row("Cornering", limits.max_lateral_accel, typical.accel, accel,
                         "Sideways acceleration.");
    changed |= limit_row("Grip", limits.max_total_accel, typical.accel, accel,
                         "All acceleration together: a friction circle.");
    if (!flies && std::isinf(limits.max_climb_rate) && std::isinf(limits.max_descent_rate))
        return changed;
    const double rate = round_step(0.3 * typical.speed);
    changed |= limit_row("Climb rate", limits.max_climb_rate, rate, positive("m/s"));
    changed |= limit_row("Descent rate", limits.max_descent_rate, rate, positive("m/s"));
    return changed;
}

bool shape_limit_rows(ep::VehicleLimits& limits, const Typical& typical) {
    constexpr const char* only_marks = "This only marks the path. It does not change it.";
    constexpr double legal_ceiling = 120.0;
    const Quantity height{.unit = "m", .step = typical.position_step};
    bool changed =
        limit_row("Floor", limits.floor, 0.0, height, only_marks, ep::VehicleLimits{}.floor);
    changed |= limit_row("Ceiling", limits.ceiling, legal_ceiling, height, only_marks);
    changed |= limit_row("Tightest turn", limits.min_turn_radius, typical.radius, positive("m"),
                         only_marks, 0.0);
    changed |= limit_row("Climb", limits.max_climb, glm::radians(20.0), angle(0, 90), only_marks);
    changed |= limit_row("Bank", limits.max_bank, glm::radians(30.0), angle(0, 90), only_marks);
    return changed;
}

std::pair<const char*, const char*> name_and_unit(ep::Limit limit) {
    using enum ep::Limit;
    switch (limit) {
        case turn_radius:
            return {"Radius", " m"};
        case speed:
            return {"Speed", " m/s"};
        case accel:
            return {"Acceleration", " m/s²"};
        case brake:
            return {"Braking", " m/s²"};
        case lateral_accel:
            return {"Cornering", " m/s²"};
        case climb:
            return {"Climb", "°"};
        case bank:
            return {"Bank", "°"};
        case clearance:
            return {"Clearance", " m"};
        case climb_rate:
            return {"Climb rate", " m/s"};
        case descent_rate:
            return {"Descent rate", " m/s"};
        case total_accel:
            return {"Grip", " m/s²"};
        case floor:
            return {"Under the floor at", " m"};
        case ceiling:
            return {"Over the ceiling at", " m"};
        case speed_limit:
            return {"Over the leg's limit at", " m/s"};
    }
    return {"", ""};
}

std::string describe(const ep::Violation& violation) {
    const auto [name, unit] = name_and_unit(violation.limit);
    const bool is_angle = violation.limit == ep::Limit::climb || violation.limit == ep::Limit::bank;
    return printed("%s %.3g%s, from %.1f s", name,
                   is_angle ? glm::degrees(violation.worst) : violation.worst, unit,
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
            return std::visit(
                [&](auto& chosen) { return law_rows(chosen, session.path(), typical); }, law);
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

void draw_limits_section(Workspace& workspace) {
    Session& session = workspace.session;
    const std::size_t broken = session.preview() ? session.preview()->violations.size() : 0;
    const bool sets_pace = !follows_times(session.path()) &&
                           std::holds_alternative<ep::Fastest>(session.path().timing);
    // It remembers apart whether it is open when it sets the pace, and starts so.
    const std::string title =
        (broken > 0 ? printed("Vehicle limits: %zu broken", broken) : "Vehicle limits") +
        (sets_pace ? "###pace" : "###limits");
    ImGui::PushStyleColor(ImGuiCol_Text, broken > 0 ? palette::warning : palette::text);
    const bool open = section(title.c_str(), sets_pace);
    ImGui::PopStyleColor();
    if (!open) return;
    ImGui::PushID("limits");
    ep::VehicleLimits limits = vehicle_limits(session.path());
    const Typical typical(session);
    bool changed =
        pace_limit_rows(limits, typical, rider_of(session.path(), session.up()) == Rider::drone);
    changed |= shape_limit_rows(limits, typical);
    if (changed) set_vehicle_limits(session, limits);
    if (!sets_pace && session.path().curve.kind != ep::io::CurveKind::timed &&
        button("Set the pace by these limits", "Until then they are only checked."))
        set_timing(session, Timing::fastest);
    const Preview* preview = session.preview();
    for (std::size_t i = 0;
         preview && i < std::min(preview->violations.size(), most_violations_listed); ++i) {
        ImGui::PushID(static_cast<int>(i));
        if (item(describe(preview->violations[i]))) {
            workspace.seek(preview->motion.time_at(preview->violations[i].worst_distance));
            workspace.playing = false;
        }
        ImGui::PopID();
    }
    ImGui::PopID();
}

void draw_stop_rows(Session& session) {
    double hold = hold_at(session.path(), session.selection().front());
    if (number_row("Hold", hold, span_of_time, "How long it stands here (H)."))
        set_hold(session, hold);
    edit_selected(session, "Ease", &ep::Waypoint::at_rest, [](bool& eases) {
        return check_row("Ease to rest", eases, "Slows to a stop here, and sets off gently (E).");
    });
}

void draw_leg_rows(Session& session) {
    const Rider rider = rider_of(session.path(), session.up());
    if (rider == Rider::camera) return;
    edit_selected(session, "Speed limit", &ep::Waypoint::speed_limit, [&](auto& limit) {
        return optional_row(
            "Speed limit", limit, Typical(session).speed, positive("m/s"), "none",
            "On the next leg. The fastest pace keeps to it, and any other is checked.");
    });
    if (rider != Rider::car) return;
    edit_selected(session, "Reverse", &ep::Waypoint::reverse, [](bool& reverse) {
        return check_row("In reverse", reverse, "The next leg is driven backwards.");
    });
}

}  // namespace editor
