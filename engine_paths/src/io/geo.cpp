#include "io/geo.hpp"

#include <cmath>
#include <glm/geometric.hpp>

#include "io/numbers.hpp"

namespace engine_paths::io {
namespace detail {

bool on_earth(double latitude, double longitude) {
    return std::abs(latitude) <= 90.0 && longitude >= -180.0 && longitude <= 360.0;
}

std::string off_earth(double latitude, double longitude) {
    return "latitude " + short_text(latitude) + ", longitude " + short_text(longitude) +
           " is not on Earth; give WGS84 degrees, and check that the two are not swapped";
}

glm::dvec3 change_up(const glm::dvec3& vector, UpAxis from, UpAxis to) {
    if (from == to) return vector;
    return to == UpAxis::y ? glm::dvec3(vector.x, vector.z, -vector.y)
                           : glm::dvec3(vector.x, -vector.z, vector.y);
}

LocalFrame::LocalFrame(const GeoOrigin& origin, UpAxis up)
    : frame_(origin.latitude, origin.longitude, origin.height), up_(up) {}

glm::dvec3 LocalFrame::east_north_up(const GeoPoint& point) const {
    glm::dvec3 local;
    frame_.Forward(point.latitude, point.longitude, point.height, local.x, local.y, local.z);
    return local;
}

glm::dvec3 LocalFrame::to_local(const GeoPoint& point) const {
    return change_up(east_north_up(point), UpAxis::z, up_);
}

glm::dvec3 LocalFrame::to_level_plane(const GeoPoint& point) const {
    const double level = frame_.HeightOrigin();
    const glm::dvec3 foot = east_north_up({point.latitude, point.longitude, level});
    const glm::dvec3 vertical =
        east_north_up({point.latitude, point.longitude, level + 1e6}) - foot;
    const glm::dvec3 met = foot - vertical * (foot.z / vertical.z);
    return change_up({met.x, met.y, 0.0}, UpAxis::z, up_);
}

GeoPoint LocalFrame::to_earth(const glm::dvec3& position) const {
    const glm::dvec3 local = change_up(position, up_, UpAxis::z);
    GeoPoint point;
    frame_.Reverse(local.x, local.y, local.z, point.latitude, point.longitude, point.height);
    return point;
}

double ground_chord(const GeoPoint& a, const GeoPoint& b) {
    const auto centred = [](const GeoPoint& point) {
        glm::dvec3 at;
        GeographicLib::Geocentric::WGS84().Forward(point.latitude, point.longitude, 0.0, at.x, at.y,
                                                   at.z);
        return at;
    };
    return glm::distance(centred(a), centred(b));
}

}  // namespace detail

GeoPoint to_earth(const glm::dvec3& position, const GeoOrigin& origin, UpAxis up) {
    return detail::LocalFrame(origin, up).to_earth(position);
}

glm::dvec3 from_earth(const GeoPoint& place, const GeoOrigin& origin, UpAxis up) {
    return detail::LocalFrame(origin, up).to_local(place);
}

}  // namespace engine_paths::io
