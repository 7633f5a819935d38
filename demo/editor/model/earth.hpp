// Waypoints as places on Earth. All of this needs the document to have an origin.
#pragma once

#include "model/session.hpp"

namespace editor {

/// Its height is above the active path's home: a mission's own, or else the origin.
ep::io::GeoPoint place_of(const Session& session, const glm::dvec3& position);
/// The height of that home, as the document's origin measures it.
double home_height(const Session& session);
/// Sets the latitude, longitude or height above home of some waypoints, and keeps their other two.
void set_coordinate(Session& session, std::span<const std::size_t> waypoints,
                    double ep::io::GeoPoint::* which, double value);

}  // namespace editor
