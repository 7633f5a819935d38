#include "support/path_audit.hpp"

#include <sstream>

#include "path/path_data.hpp"

namespace testing {
namespace {

using engine_paths::Path;
using engine_paths::Sample;
using engine_paths::Waypoint;
using engine_paths::detail::largest_component;
using engine_paths::detail::PathAccess;
using engine_paths::detail::PathData;

constexpr double rounding = 4e-16;

/// Keeps the first error that is over its tolerance, or NaN.
class Faults {
public:
    void expect(double error, double tolerance, const char* what, double where) {
        if (error <= tolerance || !first_.empty()) return;
        std::ostringstream text;
        text << what << " at " << where << ": " << error << " > " << tolerance;
        first_ = text.str();
    }
    const std::string& first() const { return first_; }

private:
    std::string first_;
};

/// Fourth-order central differences inside one piece. Only its extent comes from the inside.
void audit_derivatives(const Path& path, double start, double length, Faults& faults) {
    const double at = start + 0.43 * length;
    const double step = 0.01 * length;
    const Sample middle = path.sample(at);
    glm::dvec3 velocity(0.0);
    glm::dvec3 turning(0.0);
    for (const auto& [offset, weight] : {std::pair{1.0, 8.0 / 12.0}, std::pair{2.0, -1.0 / 12.0}}) {
        const Sample ahead = path.sample(at + offset * step);
        const Sample behind = path.sample(at - offset * step);
        velocity += weight / step * (ahead.position - behind.position);
        turning += weight / step * (ahead.tangent - behind.tangent);
    }
    const double noise = 4.0 * rounding * (largest_component(middle.position) + at) / step;
    faults.expect(std::abs(glm::length(middle.tangent) - 1.0), 1e-12, "tangent length", at);
    faults.expect(glm::length(velocity - middle.tangent), 1e-6 + noise, "velocity", at);
    faults.expect(glm::length(turning - middle.curvature) * length, 1e-6 + noise, "curvature", at);
}

}  // namespace

std::string audit_smooth(const Path& path, Continuity continuity) {
    const PathData& data = PathAccess::data(path);
    const auto corners = path.corners();
    const std::size_t count = data.pieces.size();
    Faults faults;
    for (std::size_t i = 0; i < count; ++i) {
        const double length = data.piece_length(i);
        if (length > 0.0) audit_derivatives(path, data.starts[i], length, faults);
        if (i + 1 == count && !path.closed()) break;

        const double at = data.starts[(i + 1) % count];
        const double just_before = std::nextafter(data.starts[i + 1], 0.0);
        const Sample before = path.sample(just_before);
        const Sample after = path.sample(at);
        // A loop may have been measured from any of its knots.
        const double slip = 4.0 * rounding * (path.closed() ? path.length() : just_before);
        const double coordinate_noise = 40.0 * rounding * largest_component(after.position);
        const double next_length = data.piece_length((i + 1) % count);
        faults.expect(glm::length(after.position - before.position),
                      1e-10 * path.length() + coordinate_noise, "position jump", at);
        if (std::binary_search(corners.begin(), corners.end(), at)) continue;

        const double curvature = glm::length(after.curvature);
        const double size = curvature + 1.0 / std::max(length, next_length);
        faults.expect(glm::length(after.tangent - before.tangent), 2e-8 + slip * curvature,
                      "tangent jump", at);
        if (continuity == Continuity::curvature) {
            faults.expect(glm::length(after.curvature - before.curvature),
                          1e-7 * size + 4.0 * slip / (length * length), "curvature jump", at);
        }
    }
    return faults.first();
}

std::string audit_waypoints(const Path& path, std::span<const Waypoint> waypoints) {
    if (path.stations().size() != waypoints.size()) return "not one station for each waypoint";
    Faults faults;
    for (std::size_t i = 0; i < waypoints.size(); ++i) {
        const double station = path.stations()[i];
        const glm::dvec3& wanted = waypoints[i].position;
        const double tolerance = 1e-9 * path.length() + 40.0 * rounding * largest_component(wanted);
        for (const double at : {station, std::nextafter(station, 0.0)}) {
            faults.expect(glm::length(path.sample(at).position - wanted), tolerance,
                          "miss of the waypoint", static_cast<double>(i));
        }
    }
    return faults.first();
}

std::string audit_stretch(const Path& path, double limit) {
    const auto stations = path.stations();
    Faults faults;
    for (std::size_t i = 0; i < stations.size(); ++i) {
        const double end = i + 1 < stations.size() ? stations[i + 1] : path.length();
        if (end == stations[i]) continue;
        const double chord =
            glm::length(path.sample(end).position - path.sample(stations[i]).position);
        faults.expect((end - stations[i]) / chord, limit * (1.0 + 1e-9), "stretch of the leg",
                      static_cast<double>(i));
    }
    return faults.first();
}

std::string audit_times(const engine_paths::Fit& fit, std::span<const Waypoint> waypoints) {
    if (!fit.speed) return "the fit has no speed";
    Faults faults;
    for (std::size_t i = 0; i < waypoints.size(); ++i) {
        if (!waypoints[i].time) continue;
        const double distance = (*waypoints[i].time - *waypoints[0].time) * *fit.speed;
        // A time since 1970 is itself rounded to 1e-7 s, and a leg straight within that is
        // straight.
        const double time_rounding = rounding * std::abs(*waypoints[i].time);
        const double tolerance = 1e-8 * fit.path.length() + time_rounding * *fit.speed;
        faults.expect(std::abs(fit.path.stations()[i] - distance), tolerance,
                      "lateness at the waypoint", static_cast<double>(i));
        faults.expect(glm::length(fit.path.sample(distance).position - waypoints[i].position),
                      tolerance + 40.0 * rounding * largest_component(waypoints[i].position),
                      "miss on time of the waypoint", static_cast<double>(i));
    }
    return faults.first();
}

std::string audit_curvature_limit(const Path& path, double limit) {
    const PathData& data = PathAccess::data(path);
    Faults faults;
    for (std::size_t i = 0; i < data.pieces.size(); ++i) {
        for (const double fraction : {0.0, 0.25, 0.5, 0.75, 0.999999}) {
            const double at = data.starts[i] + fraction * data.piece_length(i);
            faults.expect(glm::length(path.sample(at).curvature), limit * (1.0 + 1e-9), "curvature",
                          at);
        }
    }
    return faults.first();
}

}  // namespace testing
