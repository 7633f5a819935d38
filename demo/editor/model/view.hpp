// Cameras. All of it is in doubles; only offsets from the eye ever become floats.
#pragma once

#include <glm/ext/matrix_double3x3.hpp>
#include <glm/ext/matrix_float4x4.hpp>
#include <glm/ext/quaternion_double.hpp>
#include <glm/ext/vector_double2.hpp>
#include <glm/ext/vector_double3.hpp>
#include <optional>
#include <span>

namespace editor {

/// In window units, from the top left.
struct Rect {
    glm::dvec2 corner{0.0};
    glm::dvec2 size{1.0};

    glm::dvec2 centre() const { return corner + 0.5 * size; }
    bool contains(const glm::dvec2& point) const;
};

struct Ray {
    glm::dvec3 origin{0.0};
    /// Unit length.
    glm::dvec3 direction{0.0, 0.0, -1.0};

    /// Nothing when the plane is behind the ray or nearly along it.
    std::optional<glm::dvec3> meet_plane(const glm::dvec3& point, const glm::dvec3& normal) const;
};

/// The level plane on which the grid lies.
struct Ground {
    /// Columns: east, north, up.
    glm::dmat3 axes{1.0};
    double height = 0.0;

    static Ground with_up(const glm::dvec3& up, double height = 0.0);
    glm::dvec3 up() const { return axes[2]; }
    /// Heading is anticlockwise from east, and climb is above level.
    glm::dvec3 direction(double heading, double climb) const;
    glm::dvec3 below(const glm::dvec3& point) const;
};

struct View {
    Rect rect;
    glm::dvec3 eye{0.0};
    /// Looks along local -Z.
    glm::dquat orientation{1.0, 0.0, 0.0, 0.0};
    /// Vertical, in radians.
    double field_of_view = 0.7;
    /// How far away the subject is. Sets the depth range, and an orthographic view's scale.
    double focus = 10.0;
    bool orthographic = false;
    /// The height above which the world is cut away.
    std::optional<double> cut;

    glm::dvec3 forward() const;
    /// Nothing for a point behind the eye.
    std::optional<glm::dvec2> project(const glm::dvec3& point) const;
    Ray ray(const glm::dvec2& pixel) const;
    /// The length that one pixel covers at this depth, or at this point.
    double pixel_size(double depth) const;
    double pixel_size(const glm::dvec3& point) const;

    double near_depth() const { return 0.01 * focus; }
    glm::mat4 projection() const;
    /// Takes offsets from `origin` to eye space.
    glm::mat4 from_local(const glm::dvec3& origin) const;
};

/// The editing camera: circles a target, or flies.
struct OrbitCamera {
    glm::dmat3 axes{1.0};
    glm::dvec3 target{0.0};
    double distance = 100.0;
    /// Anticlockwise from looking north.
    double yaw = 0.0;
    /// Down from level.
    double pitch = 0.8;
    /// Straight down, north up and without perspective. Orbiting leaves it.
    bool top = false;
    /// Vertical, in radians.
    double field_of_view = 0.7;

    View view(const Rect& rect) const;
    void orbit(const glm::dvec2& pixels);
    /// Turns about the eye.
    void look(const glm::dvec2& pixels);
    /// Moves the eye: x to the right, y up from the ground, and z where it looks.
    void fly(const glm::dvec3& step);
    /// Looks from `eye`, as now, at a target this far away.
    void stand_at(const glm::dvec3& eye, double focus);
    /// Takes over a view, apart from its roll.
    void adopt(const View& view);
    void widen(double factor);
    void pan(const Rect& rect, const glm::dvec2& pixels);
    /// Scales the distance, keeping what is under the pixel in place.
    void zoom(const Rect& rect, const glm::dvec2& pixel, double factor);
    /// Fills `area`, which is part of the view, with the points. A lone point is only centred.
    void frame(const Rect& rect, const Rect& area, std::span<const glm::dvec3> points);
    /// Turns so that the points' longest level extent runs across the view.
    void face_broadside(std::span<const glm::dvec3> points);
};

/// The largest of 1, 2 or 5 times a power of ten that is at most `limit`.
double round_step(double limit);

}  // namespace editor
