// The inspector's rows on latitude, longitude and height.
#include "model/earth.hpp"
#include "model/text.hpp"
#include "ui/inspector.hpp"
#include "ui/widgets.hpp"

namespace editor {

using ep::io::GeoPoint;

void draw_earth_section(Session& session) {
    const bool drone = rider_of(session.path(), session.up()) == Rider::drone;
    // A drone has little use without it, so there it starts open.
    const bool wanted = drone && !session.path().mission;
    if (!section(wanted ? "Place on Earth###drone" : "Place on Earth", wanted)) return;
    std::optional<GeoPoint> origin = session.document().origin;
    const auto has_mission = [](const DocumentPath& path) { return path.mission.has_value(); };
    if (origin && std::ranges::any_of(session.document().paths, has_mission)) {
        wrapped(palette::muted,
                printed("The mission puts (0, 0, 0) at %.7f°, %.7f°, %s m.", origin->latitude,
                        origin->longitude, rounded(origin->height).c_str()));
        return;
    }
    bool placed = origin.has_value();
    bool changed =
        check_row("Origin", placed,
                  "Where (0, 0, 0) is: a new mission's home. Missions, GPX and GeoJSON need it.");
    if (changed) origin = placed ? std::optional(GeoPoint{}) : std::nullopt;
    if (origin) {
        changed |= number_row("Its latitude", origin->latitude, degrees_on_earth(90.0));
        changed |= number_row("Its longitude", origin->longitude, degrees_on_earth(180.0));
        changed |= number_row("Above the sea", origin->height, {.unit = "m", .step = 0.2});
    }
    if (changed)
        session.edit_document("Origin", [&](Document& document) { document.origin = origin; });
}

void draw_earth_rows(Session& session) {
    const GeoPoint place =
        place_of(session, session.path().waypoints[session.selection().front()].position);
    const auto coordinate = [&](const char* label, double GeoPoint::* which,
                                const Quantity& quantity, const char* explanation) {
        double value = place.*which;
        if (number_row(label, value, quantity, explanation))
            set_coordinate(session, session.selection(), which, value);
    };
    coordinate("Latitude", &GeoPoint::latitude, degrees_on_earth(90.0), "Positive to the north.");
    coordinate("Longitude", &GeoPoint::longitude, degrees_on_earth(180.0), "Positive to the east.");
    coordinate("Height", &GeoPoint::height, {.unit = "m", .step = 0.2, .format = "%.2f"},
               session.path().mission ? "Above home." : "Above the origin.");
}

}  // namespace editor
