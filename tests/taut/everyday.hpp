// Everyday inputs on which an interpolating spline balloons.
#pragma once

#include <cmath>

#include "support/taut_audit.hpp"

namespace testing {

/// Long legs, and short cuts round the corners.
inline Waypoints navmesh() {
    return points({{0, 0}, {30, 0}, {30.5, 0.5}, {30.5, 12}, {31, 12.5}, {55, 12.5}});
}

inline Waypoints lane_change() {
    return points({{0, 0}, {100, 0}, {100.05, 0.02}, {200, 0}, {300, 0}});
}

inline Waypoints ramp() {
    return points({{0, 0, 0}, {60, 0, 0}, {64, 0, 2}, {76, 0, 2}, {80, 0, 0}, {140, 0, 0}});
}

/// Six lanes, 300 long and 20 apart.
inline Waypoints survey() {
    Waypoints waypoints;
    for (int lane = 0; lane < 6; ++lane) {
        for (const int end : {0, 1})
            waypoints.push_back({{300.0 * (end ^ lane % 2), 20.0 * lane, 0}});
    }
    return waypoints;
}

/// Up, a wait, and down.
inline Waypoints lift() {
    return {{{0, 0, 0}, 0.0}, {{0, 0, 10}, 5.0}, {{0, 0, 10}, 8.0}, {{0, 0, 0}, 13.0}};
}

/// Of an open path. NaN is kept.
inline double widest_stray(const engine_paths::Path& path, const Waypoints& waypoints) {
    double most = 0.0;
    for (std::size_t leg = 0; leg + 1 < waypoints.size() && !std::isnan(most); ++leg) {
        const double stray = leg_extent(path, waypoints, leg).stray;
        if (!(stray <= most)) most = stray;
    }
    return most;
}

inline bool warns(const engine_paths::Fit& fit, std::initializer_list<const char*> parts) {
    for (const std::string& warning : fit.warnings) {
        bool has_all = true;
        for (const char* part : parts) has_all &= warning.find(part) != std::string::npos;
        if (has_all) return true;
    }
    return false;
}

}  // namespace testing
