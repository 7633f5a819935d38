#include "world/triangle_index.hpp"

#include <algorithm>
#include <cmath>
#include <glm/ext/vector_float3.hpp>
#include <glm/geometric.hpp>
#include <limits>
#include <stdexcept>

namespace engine_paths::world::detail {
namespace {

using glm::dvec3;

/// In Embree's coordinates: more than rounding to floats can move a point or a vertex.
constexpr double float_error = 1e-6;
/// A query from further off is brought this near, which only lets more triangles through.
constexpr double farthest_query = 1e6;

double edge_distance2(const dvec3& from_start, const dvec3& edge) {
    const double length2 = glm::dot(edge, edge);
    const double t =
        length2 > 0.0 ? std::clamp(glm::dot(from_start, edge) / length2, 0.0, 1.0) : 0.0;
    return glm::dot(from_start - t * edge, from_start - t * edge);
}

/// Also right for a triangle with no area.
double triangle_distance(const dvec3& point, const std::array<dvec3, 3>& corners) {
    const dvec3 normal = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
    const double normal2 = glm::dot(normal, normal);
    double least2 = std::numeric_limits<double>::infinity();
    for (std::size_t i = 0; i < 3; ++i) {
        const dvec3 edge = corners[(i + 1) % 3] - corners[i];
        const dvec3 offset = point - corners[i];
        // The nearest point is on an edge that has the point outside it, if any has.
        const bool is_sliver = normal2 <= 1e-20 * glm::dot(edge, edge) * glm::dot(edge, edge);
        if (is_sliver || glm::dot(glm::cross(edge, offset), normal) <= 0.0) {
            least2 = std::min(least2, edge_distance2(offset, edge));
        }
    }
    if (std::isfinite(least2)) return std::sqrt(least2);
    return std::abs(glm::dot(point - corners[0], normal)) / std::sqrt(normal2);
}

}  // namespace

TriangleIndex::TriangleIndex(const TriangleMesh& mesh, const Bounds& bounds,
                             std::vector<std::uint32_t> chosen)
    : mesh_(mesh),
      chosen_(std::move(chosen)),
      centre_(0.5 * (bounds.min + bounds.max)),
      scale_(2.0 / std::max(glm::length(bounds.max - bounds.min), 1e-30)),
      device_(rtcNewDevice(nullptr), rtcReleaseDevice),
      scene_(device_ ? rtcNewScene(device_.get()) : nullptr, rtcReleaseScene) {
    if (!scene_) throw std::runtime_error("Embree cannot run on this processor");
    rtcSetSceneFlags(scene_.get(), RTC_SCENE_FLAG_ROBUST);
    if (!chosen_.empty()) {
        const std::unique_ptr<RTCGeometryTy, void (*)(RTCGeometry)> geometry(
            rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_TRIANGLE), rtcReleaseGeometry);
        auto* const vertices = static_cast<float*>(
            rtcSetNewGeometryBuffer(geometry.get(), RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                                    3 * sizeof(float), mesh.vertices.size()));
        auto* const indices = static_cast<std::uint32_t*>(
            rtcSetNewGeometryBuffer(geometry.get(), RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                                    3 * sizeof(std::uint32_t), chosen_.size()));
        if (vertices == nullptr || indices == nullptr) throw std::bad_alloc();
        for (std::size_t i = 0; i < mesh.vertices.size(); ++i) {
            const glm::vec3 vertex(local(mesh.vertices[i]));
            for (int axis = 0; axis < 3; ++axis) vertices[3 * i + axis] = vertex[axis];
        }
        for (std::size_t i = 0; i < chosen_.size(); ++i) {
            std::copy_n(mesh.triangles[chosen_[i]].begin(), 3, indices + 3 * i);
        }
        rtcCommitGeometry(geometry.get());
        rtcAttachGeometry(scene_.get(), geometry.get());
    }
    rtcCommitScene(scene_.get());
    if (rtcGetDeviceError(device_.get()) != RTC_ERROR_NONE) throw std::bad_alloc();
}

TriangleIndex::Corners TriangleIndex::corners(std::uint32_t index) const {
    const auto& triangle = mesh_.triangles[chosen_[index]];
    return {mesh_.vertices[triangle[0]], mesh_.vertices[triangle[1]], mesh_.vertices[triangle[2]]};
}

double TriangleIndex::distance(const dvec3& point) const {
    struct Search {
        const TriangleIndex& index;
        dvec3 point;
        double best = std::numeric_limits<double>::infinity();
    } search{*this, point};
    const auto visit = [](RTCPointQueryFunctionArguments* found) {
        Search& own = *static_cast<Search*>(found->userPtr);
        const double distance = triangle_distance(own.point, own.index.corners(found->primID));
        if (!(distance < own.best)) return false;
        own.best = distance;
        const double radius = distance * own.index.scale_ * (1.0 + float_error) + float_error;
        found->query->radius = static_cast<float>(std::min(radius, 10.0 * farthest_query));
        return true;
    };
    const dvec3 at = local(point);
    const auto near = [](double x) {
        return static_cast<float>(std::clamp(x, -farthest_query, farthest_query));
    };
    RTCPointQuery query{near(at.x), near(at.y), near(at.z), 0.0F,
                        std::numeric_limits<float>::infinity()};
    RTCPointQueryContext context;
    rtcInitPointQueryContext(&context);
    rtcPointQuery(scene_.get(), &query, &context, visit, &search);
    return search.best;
}

std::optional<RayHit> TriangleIndex::cast_ray(const dvec3& origin, const dvec3& direction) const {
    // Floats cannot aim from afar, so the ray starts again just outside the mesh.
    const double skipped = std::max(-glm::dot(local(origin), direction) - 2.0, 0.0);
    const dvec3 start = local(origin) + skipped * direction;
    if (!(glm::length(start) < 4.0)) return std::nullopt;
    const glm::vec3 from(start);
    const glm::vec3 way(direction);
    RTCRayHit ray{};
    ray.ray = {from.x, from.y, from.z,
               0.0F,   way.x,  way.y,
               way.z,  0.0F,   std::numeric_limits<float>::infinity(),
               ~0U,    0,      0};
    ray.hit.geomID = RTC_INVALID_GEOMETRY_ID;
    RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    rtcIntersect1(scene_.get(), &context, &ray);
    if (ray.hit.geomID == RTC_INVALID_GEOMETRY_ID) return std::nullopt;

    const Corners hit = corners(ray.hit.primID);
    const dvec3 normal = glm::cross(hit[1] - hit[0], hit[2] - hit[0]);
    const double facing = glm::dot(normal, direction);
    if (std::abs(facing) <= float_error * glm::length(normal)) {
        const double grazing = (skipped + ray.ray.tfar) / scale_;
        return RayHit{grazing, origin + grazing * direction, -direction};
    }
    const double distance = std::max(glm::dot(hit[0] - origin, normal) / facing, 0.0);
    return RayHit{distance, origin + distance * direction,
                  glm::normalize(facing < 0.0 ? normal : -normal)};
}

}  // namespace engine_paths::world::detail
