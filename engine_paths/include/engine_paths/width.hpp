// A road's width, which its mesh and its racing line share.
#pragma once

namespace engine_paths {

/// How far a road reaches to each side of its path. A negative reach crosses to the other side.
struct Width {
    /// Half to each side.
    Width(double whole = 1.0) : left(whole / 2.0), right(whole / 2.0) {}
    Width(double to_left, double to_right) : left(to_left), right(to_right) {}

    double left;
    double right;
};

}  // namespace engine_paths
