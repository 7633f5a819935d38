// The up vector that Godot gives a Curve3D before its tilts, which reading and writing both need.
#pragma once

#include <glm/ext/vector_double3.hpp>
#include <span>
#include <vector>

#include "engine_paths/io/earth.hpp"
#include "engine_paths/motion.hpp"

namespace engine_paths::io::detail {

/// Godot carries an up vector along the curve without twisting it. This gives the angle, about the
/// direction of travel, from that vector to the up of the motion's frame, free of jumps of a turn.
/// `distances` increase from 0 to the length, in steps that turn by only a few degrees.
std::vector<double> angles_from_godot_up(const Motion& motion, std::span<const double> distances,
                                         UpAxis up, bool godot4);

/// How far a curve of this length is written from its path, unless told otherwise.
double usual_godot_tolerance(double length);

}  // namespace engine_paths::io::detail
