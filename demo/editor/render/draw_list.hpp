// What one view shows, as plain data. Positions are floats about a point near the camera, which
// is what keeps map coordinates from jittering.
#pragma once

#include <array>
#include <glm/ext/quaternion_float.hpp>
#include <memory>
#include <vector>

#include "model/crowd.hpp"
#include "model/scenery.hpp"
#include "model/view.hpp"
#include "render/shapes.hpp"

namespace editor {

struct Segment {
    glm::vec3 from;
    glm::vec3 to;
    Colour colour;
    /// In pixels at 96 dpi.
    float width;
};

struct Instance {
    glm::vec3 position;
    glm::quat orientation;
    glm::vec3 size;
    Colour colour;
};

struct DrawList {
    DrawList(const View& seen_by, const Ground& on)
        : view(seen_by), ground(on), origin(view.eye + view.focus * view.forward()) {}

    void line(const glm::dvec3& from, const glm::dvec3& to, Colour colour, double width) {
        segments.push_back({from - origin, to - origin, colour, static_cast<float>(width)});
    }
    void model(Shape shape, const glm::dvec3& position, const glm::dquat& orientation,
               const glm::dvec3& size, Colour colour) {
        instances[static_cast<std::size_t>(shape)].push_back(
            {position - origin, glm::quat(orientation), size, colour});
    }

    View view;
    Ground ground;
    glm::dvec3 origin;
    double grid_step = 1.0;
    std::vector<Segment> segments;
    std::array<std::vector<Instance>, shape_count> instances;
    std::vector<std::shared_ptr<const Preview>> roads;
    std::span<Crowd> crowds;
    std::shared_ptr<const Scenery> scenery;
    /// The diagonal of its bounds.
    double scenery_extent = 0.0;
};

inline Shape shape_of(Rider rider) {
    return rider == Rider::car ? Shape::car : rider == Rider::drone ? Shape::drone : Shape::camera;
}

}  // namespace editor
