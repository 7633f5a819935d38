// Queries on a path's height in one direction: its bounds, and where it meets a plane.
#include <glm/common.hpp>

#include "engine_paths/queries.hpp"
#include "path/errors.hpp"
#include "query/gap.hpp"

namespace engine_paths {
namespace detail {
namespace {

/// The height of a segment above the plane through `base`, as a function for visit_extremes.
struct Height {
    const PathData& data;
    Segment segment;
    dvec3 base;
    dvec3 normal;

    Jet operator()(double along) const {
        const Sample at = sample_on(data, segment, along);
        return {along, glm::dot(at.position - base, normal), glm::dot(at.tangent, normal),
                glm::dot(at.curvature, normal)};
    }

    /// Where it is zero, between two places on opposite sides of the plane.
    double root(const Jet& low, const Jet& high) const {
        const auto as_slope = [](const Jet& jet) { return Jet{jet.at, 0.0, jet.value, jet.slope}; };
        return level_point([&](double along) { return as_slope((*this)(along)); }, as_slope(low),
                           as_slope(high))
            .at;
    }
};

/// A place at which the path moves to a side of the plane: 1, -1, or 0 for in it.
struct SideChange {
    double distance;
    int side;
};

std::vector<SideChange> side_changes(const Path& path, const dvec3& point, const dvec3& normal) {
    const PathData& data = PathAccess::data(path);
    const double thickness = touching_gap(path);
    const double noise = position_noise(path) + 1e-15 * largest_component(point);
    std::vector<SideChange> changes;
    for_each_segment(data, [&](const Segment& segment) {
        const Height height{data, segment, point, normal};
        Jet last;
        visit_extremes(height, segment.from, segment.to, noise, [&](const Jet& jet) {
            const int side = std::abs(jet.value) <= thickness ? 0 : (jet.value > 0.0 ? 1 : -1);
            if (changes.empty() || side != changes.back().side) {
                if (!changes.empty() && side * changes.back().side < 0) {
                    const double root = jet.at > segment.from ? height.root(last, jet) : jet.at;
                    changes.push_back({path_distance(data, segment, root), 0});
                }
                changes.push_back({path_distance(data, segment, jet.at), side});
            }
            last = jet;
            return true;
        });
    });
    return changes;
}

}  // namespace
}  // namespace detail

Bounds bounds(const Path& path) {
    const detail::PathData& data = detail::PathAccess::data(path);
    const double noise = detail::position_noise(path);
    const glm::dvec3 start = path.sample(0.0).position;
    Bounds box{start, start};
    detail::for_each_segment(data, [&](const detail::Segment& segment) {
        const Sample end = detail::sample_on(data, segment, segment.to);
        box = {glm::min(box.min, end.position), glm::max(box.max, end.position)};
        for (int axis = 0; axis < 3; ++axis) {
            // A coordinate turns back only where the tangent has none of it.
            if (std::abs(end.tangent[axis]) >= segment.curvature * segment.length()) continue;
            detail::Height height{data, segment, glm::dvec3(0.0), glm::dvec3(0.0)};
            height.normal[axis] = 1.0;
            detail::visit_extremes(height, segment.from, segment.to, noise,
                                   [&](const detail::Jet& jet) {
                                       box.min[axis] = std::min(box.min[axis], jet.value);
                                       box.max[axis] = std::max(box.max[axis], jet.value);
                                       return true;
                                   });
        }
    });
    return box;
}

Result<std::vector<PlaneCrossing>> plane_crossings(const Path& path, const glm::dvec3& point,
                                                   const glm::dvec3& normal) {
    if (!detail::can_measure_from(point) || !detail::is_direction(normal)) {
        return detail::make_error(ErrorCode::invalid_input,
                                  "give the plane a finite point, and a finite normal that is not "
                                  "zero");
    }
    std::vector<detail::SideChange> changes =
        detail::side_changes(path, point, detail::unit(normal));
    if (path.closed() && changes.size() > 1 && changes.front().side == changes.back().side) {
        // One state spans the seam. It starts at 0 if only the very end of the lap is in it.
        if (changes.back().distance >= path.length() - detail::touching_gap(path)) {
            changes.pop_back();
        } else {
            changes.erase(changes.begin());
        }
    }

    std::vector<PlaneCrossing> found;
    const std::size_t count = changes.size();
    for (std::size_t i = 0; i < count; ++i) {
        if (changes[i].side != 0) continue;
        const int before = i > 0 || path.closed() ? changes[(i + count - 1) % count].side : 0;
        const int after = i + 1 < count || path.closed() ? changes[(i + 1) % count].side : 0;
        found.push_back({changes[i].distance, std::clamp(after - before, -1, 1)});
    }
    return found;
}

}  // namespace engine_paths
