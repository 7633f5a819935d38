#include "model/earth.hpp"

namespace editor {

double home_height(const Session& session) {
    const auto& mission = session.path().mission;
    return mission ? mission->preview.home.height : session.document().origin->height;
}

ep::io::GeoPoint place_of(const Session& session, const glm::dvec3& position) {
    const Document& document = session.document();
    ep::io::GeoPoint place = ep::io::to_earth(position, *document.origin, document.up);
    place.height -= home_height(session);
    return place;
}

void set_coordinate(Session& session, std::span<const std::size_t> waypoints,
                    double ep::io::GeoPoint::* which, double value) {
    const std::vector<std::size_t> chosen(waypoints.begin(), waypoints.end());
    session.edit("Move waypoints", [&](DocumentPath& path) {
        for (const std::size_t index : chosen) {
            glm::dvec3& position = path.waypoints[index].position;
            ep::io::GeoPoint place = place_of(session, position);
            place.*which = value;
            place.height += home_height(session);
            position = ep::io::from_earth(place, *session.document().origin, session.document().up);
        }
    });
}

}  // namespace editor
