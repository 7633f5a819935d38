// Rotation-minimising frames along a Path.
#pragma once

#include <vector>

#include "engine_paths/path.hpp"
#include "path/frame.hpp"

namespace engine_paths::detail {

/// Level at the start, or at the first place that is not vertical. On a closed path the twist that
/// is left after a lap is undone at an even rate.
class TransportFrames {
public:
    /// `up` is a unit vector.
    TransportFrames(const Path& path, const dvec3& up);

    /// `sample` is the path's, at a distance in [0, length].
    Frame at(double distance, const Sample& sample) const;

private:
    struct Node {
        dvec3 tangent;
        dvec3 curvature;
        dvec3 right;
    };

    static Node carried(const Node& from, const Sample& to, double step);
    template <class Curve>
    Node add_nodes(const Curve& curve, const Node& start, double from, double to, int depth);

    std::vector<double> distances_;
    std::vector<Node> nodes_;
    double start_roll_ = 0.0;
    double roll_per_length_ = 0.0;
    /// The distance at which a closed path is back at its start; infinite for an open one.
    double seam_;
};

}  // namespace engine_paths::detail
