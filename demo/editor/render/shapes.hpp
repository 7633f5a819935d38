// The built-in models. Each is one unit long, faces -Z with +Y up, and is flat shaded.
#pragma once

#include <glm/ext/vector_float3.hpp>
#include <vector>

#include "model/colour.hpp"

namespace editor {

enum class Shape { car, drone, camera, dart, building, tree, block };
inline constexpr int shape_count = 7;

struct ShapeVertex {
    glm::vec3 position;
    glm::vec3 normal;
    /// Alpha is the share that an instance's own colour replaces.
    Colour colour;
};

/// Three vertices for each triangle, anticlockwise from outside.
std::vector<ShapeVertex> make_shape(Shape shape);

}  // namespace editor
