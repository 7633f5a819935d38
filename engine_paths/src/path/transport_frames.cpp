#include "path/transport_frames.hpp"

#include <limits>

#include "engine_paths/assert.hpp"
#include "path/level_frames.hpp"
#include "path/path_data.hpp"

namespace engine_paths::detail {

/// The least rotation between the tangents is exact for a plane curve. In space it is out by the
/// area between the tangent's track on the sphere and the great circle, which is added back.
TransportFrames::Node TransportFrames::carried(const Node& from, const Sample& to, double step) {
    const dvec3 sum = from.tangent + to.tangent;
    const double sum2 = glm::dot(sum, sum);
    // A corner that turns straight back has no least rotation: keep up as it is.
    const dvec3 right =
        sum2 > 1e-12 ? from.right - (2.0 * glm::dot(from.right, sum) / sum2) * sum : -from.right;
    const double area =
        glm::dot(glm::cross(step * from.curvature, step * to.curvature), 0.5 * sum) / 12.0;
    return {to.tangent, to.curvature,
            glm::normalize(reject(rotated(right, area * to.tangent), to.tangent))};
}

/// Halves [from, to] until one step agrees with two. Returns the state at `to`.
template <class Curve>
TransportFrames::Node TransportFrames::add_nodes(const Curve& curve, const Node& start, double from,
                                                 double to, int depth) {
    constexpr double tolerance = 1e-9;
    constexpr int deepest = 6;
    const double middle = 0.5 * (from + to);
    const Sample end = curve(to);
    const Node whole = carried(start, end, to - from);
    const Node halves = carried(carried(start, curve(middle), middle - from), end, to - middle);
    if (depth < deepest && glm::distance(whole.right, halves.right) > tolerance) {
        const Node half_way = add_nodes(curve, start, from, middle, depth + 1);
        return add_nodes(curve, half_way, middle, to, depth + 1);
    }
    distances_.push_back(from);
    nodes_.push_back(start);
    return whole;
}

TransportFrames::TransportFrames(const Path& path, const dvec3& up)
    : seam_(path.closed() ? path.length() : std::numeric_limits<double>::infinity()) {
    ENGINE_PATHS_ASSERT(std::abs(glm::length(up) - 1.0) < 1e-9, "up has unit length");
    const PathData& data = PathAccess::data(path);
    const Sample start = path.sample(0.0);
    Node node{start.tangent, start.curvature, any_perpendicular(start.tangent)};
    for (std::size_t i = 0; i < data.pieces.size(); ++i) {
        const auto curve = [&](double s) { return evaluate(data.pieces[i], s - data.starts[i]); };
        node = carried(node, curve(data.starts[i]), 0.0);
        node = add_nodes(curve, node, data.starts[i], data.starts[i + 1], 0);
    }
    if (path.closed()) {
        const dvec3 after_lap = carried(node, start, 0.0).right;
        roll_per_length_ =
            steady_angle_about(start.tangent, after_lap, nodes_.front().right) / path.length();
    }
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
        const dvec3 level = glm::cross(nodes_[i].tangent, up);
        if (glm::length(level) < vertical_sine) continue;
        start_roll_ = angle_about(nodes_[i].tangent, nodes_[i].right, level) -
                      roll_per_length_ * distances_[i];
        break;
    }
}

Frame TransportFrames::at(double distance, const Sample& sample) const {
    if (distance >= seam_) distance = 0.0;
    const auto after = std::upper_bound(distances_.begin(), distances_.end(), distance);
    const std::size_t index = after - distances_.begin() - 1;
    const Node node = carried(nodes_[index], sample, distance - distances_[index]);
    return rolled({sample.tangent, node.right}, start_roll_ + roll_per_length_ * distance);
}

}  // namespace engine_paths::detail
