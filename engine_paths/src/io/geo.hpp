// Between WGS84 and a document's local metres.
#pragma once

#include <GeographicLib/LocalCartesian.hpp>
#include <glm/ext/vector_double3.hpp>
#include <string>

#include "engine_paths/io/earth.hpp"

namespace engine_paths::io::detail {

/// Longitudes from 0 to 360 are accepted too. False for NaN.
bool on_earth(double latitude, double longitude);
/// The sentence for a position that on_earth refuses.
std::string off_earth(double latitude, double longitude);

/// The rotation of a vector between z-up and y-up axes: (x, y, z) with z up is (x, z, -y).
glm::dvec3 change_up(const glm::dvec3& vector, UpAxis from, UpAxis to);

class LocalFrame {
public:
    LocalFrame(const GeoOrigin& origin, UpAxis up);

    glm::dvec3 to_local(const GeoPoint& point) const;
    /// Where the vertical through the point meets the origin's level plane. For data without
    /// heights, which stays planar and still maps back to its own latitude and longitude.
    glm::dvec3 to_level_plane(const GeoPoint& point) const;
    GeoPoint to_earth(const glm::dvec3& position) const;

private:
    glm::dvec3 east_north_up(const GeoPoint& point) const;

    GeographicLib::LocalCartesian frame_;
    UpAxis up_;
};

/// The straight line between two places at sea level, in metres.
double ground_chord(const GeoPoint& a, const GeoPoint& b);

}  // namespace engine_paths::io::detail
