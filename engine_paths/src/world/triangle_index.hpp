// Nearest points and rays on a set of triangles.
//
// Embree holds floats about the mesh's centre, and only says which triangles are worth a look. The
// distances come from the doubles, so a level in map coordinates loses nothing.
#pragma once

#include <embree3/rtcore.h>

#include <memory>

#include "engine_paths/world/world.hpp"

namespace engine_paths::world::detail {

class TriangleIndex {
public:
    /// Indexes the `chosen` triangles of a mesh that outlives it. Throws if Embree fails.
    TriangleIndex(const TriangleMesh& mesh, const Bounds& bounds,
                  std::vector<std::uint32_t> chosen);

    /// Infinite if there are no triangles.
    double distance(const glm::dvec3& point) const;
    /// `direction` has unit length.
    std::optional<RayHit> cast_ray(const glm::dvec3& origin, const glm::dvec3& direction) const;

private:
    using Corners = std::array<glm::dvec3, 3>;

    Corners corners(std::uint32_t index) const;
    /// In Embree's coordinates, in which the mesh fills [-1, 1].
    glm::dvec3 local(const glm::dvec3& point) const { return (point - centre_) * scale_; }

    const TriangleMesh& mesh_;
    std::vector<std::uint32_t> chosen_;
    glm::dvec3 centre_;
    double scale_;
    std::unique_ptr<RTCDeviceTy, void (*)(RTCDevice)> device_;
    std::unique_ptr<RTCSceneTy, void (*)(RTCScene)> scene_;
};

}  // namespace engine_paths::world::detail
