// Between a document's local metres and places on Earth.
#pragma once

#include <glm/ext/vector_double3.hpp>

namespace engine_paths::io {

enum class UpAxis { z, y };

/// The unit vector along the axis.
glm::dvec3 up_vector(UpAxis up);

/// Where (0, 0, 0) is on the WGS84 ellipsoid. Lengths are then metres, and x is east. With z up,
/// y is north; with y up, -z is.
struct GeoOrigin {
    /// Degrees, as every map gives them: -90 to 90, and -180 to 180.
    double latitude = 0.0;
    double longitude = 0.0;
    /// Metres, above whatever the source file measured from.
    double height = 0.0;
};

/// Any place on Earth, not only an origin.
using GeoPoint = GeoOrigin;

/// The height allows for the Earth's curve, which the position's own up coordinate does not: level
/// flight drops 8 cm below the origin's plane in 1 km, and 8 m in 10 km.
GeoPoint to_earth(const glm::dvec3& position, const GeoOrigin& origin, UpAxis up);
glm::dvec3 from_earth(const GeoPoint& place, const GeoOrigin& origin, UpAxis up);

/// What heights are measured from.
enum class HeightReference {
    home,  ///< The ground where the vehicle starts: a mission's home, or else the origin.
    sea,
    terrain,
    unknown,
};

}  // namespace engine_paths::io
