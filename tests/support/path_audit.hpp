// Checks of a Path that trust none of the fitters' own sums. Each returns the first fault that
// it finds, or an empty string.
#pragma once

#include <span>
#include <string>

#include "engine_paths/fit.hpp"

namespace testing {

enum class Continuity { tangent, curvature };

/// Everything is finite; by finite differences the speed is within 1e-6 of 1 and the tangent and
/// curvature are the derivatives they claim to be; nothing jumps at any join or at the seam,
/// except at declared corners.
std::string audit_smooth(const engine_paths::Path& path,
                         Continuity continuity = Continuity::curvature);

/// Each waypoint is met, from both sides, to 1e-9 of the length.
std::string audit_waypoints(const engine_paths::Path& path,
                            std::span<const engine_paths::Waypoint> waypoints);

/// No leg is longer than `limit` times its chord.
std::string audit_stretch(const engine_paths::Path& path, double limit);

/// Each timed waypoint is reached on time at the fit's speed, to 1e-8 of the length.
std::string audit_times(const engine_paths::Fit& fit,
                        std::span<const engine_paths::Waypoint> waypoints);

/// Dense samples of the curvature stay within the limit.
std::string audit_curvature_limit(const engine_paths::Path& path, double limit);

}  // namespace testing
