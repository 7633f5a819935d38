#include "render/shapes.hpp"

#include <cmath>
#include <glm/geometric.hpp>
#include <numbers>

namespace editor {
namespace {

using Vertices = std::vector<ShapeVertex>;
using Ring = std::vector<glm::vec3>;

constexpr Colour fixed(std::uint32_t code) {
    return with_alpha(rgb(code), 0.0);
}

constexpr Colour paint = rgb(0xffffff);
constexpr Colour dark = fixed(0x1b1d22);
constexpr Colour glass = fixed(0x1d2f45);
constexpr Colour metal = fixed(0xc5ccd8);
constexpr glm::vec3 x_axis{1, 0, 0};
constexpr glm::vec3 y_axis{0, 1, 0};
constexpr glm::vec3 z_axis{0, 0, 1};

/// Wound to face away from `inside`. Triangles without area are left out.
void triangle(Vertices& out, glm::vec3 a, glm::vec3 b, glm::vec3 c, glm::vec3 inside,
              Colour colour) {
    glm::vec3 normal = glm::cross(b - a, c - a);
    if (glm::length(normal) < 1e-7F) return;
    if (glm::dot(normal, a - inside) < 0.0F) {
        std::swap(b, c);
        normal = -normal;
    }
    for (const glm::vec3& corner : {a, b, c})
        out.push_back({corner, glm::normalize(normal), colour});
}

/// The convex solid between two rings with equally many corners.
void loft(Vertices& out, const Ring& from, const Ring& to, Colour colour) {
    const std::size_t count = from.size();
    glm::vec3 inside(0.0F);
    for (std::size_t i = 0; i < count; ++i)
        inside += (from[i] + to[i]) / static_cast<float>(2 * count);
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t next = (i + 1) % count;
        triangle(out, from[i], from[next], to[next], inside, colour);
        triangle(out, from[i], to[next], to[i], inside, colour);
        triangle(out, from[0], from[i], from[next], inside, colour);
        triangle(out, to[0], to[i], to[next], inside, colour);
    }
}

/// A level rectangle, centred on x = 0 unless moved.
Ring deck(float y, float half_width, float front, float back, float x = 0.0F) {
    return {{x - half_width, y, front},
            {x + half_width, y, front},
            {x + half_width, y, back},
            {x - half_width, y, back}};
}

void box(Vertices& out, glm::vec3 centre, glm::vec3 half, Colour colour) {
    const auto level = [&](float y) {
        return deck(y, half.x, centre.z - half.z, centre.z + half.z, centre.x);
    };
    loft(out, level(centre.y - half.y), level(centre.y + half.y), colour);
}

Ring circle(glm::vec3 centre, glm::vec3 axis, float radius, int sides) {
    const glm::vec3 u = glm::normalize(glm::cross(axis, axis.y == 0.0F ? y_axis : x_axis));
    const glm::vec3 v = glm::normalize(glm::cross(axis, u));
    Ring ring;
    for (int i = 0; i < sides; ++i) {
        const float angle =
            2.0F * std::numbers::pi_v<float> * static_cast<float>(i) / static_cast<float>(sides);
        ring.push_back(centre + radius * (std::cos(angle) * u + std::sin(angle) * v));
    }
    return ring;
}

void cone(Vertices& out, glm::vec3 base, glm::vec3 axis, float base_radius, float tip_radius,
          Colour colour, int sides = 10) {
    loft(out, circle(base, axis, base_radius, sides), circle(base + axis, axis, tip_radius, sides),
         colour);
}

void car(Vertices& out) {
    loft(out, deck(0.04F, 0.2F, -0.5F, 0.48F), deck(0.12F, 0.21F, -0.5F, 0.5F), paint);
    loft(out, deck(0.12F, 0.21F, -0.5F, 0.5F), deck(0.18F, 0.19F, -0.3F, 0.47F), paint);
    loft(out, deck(0.18F, 0.18F, -0.2F, 0.36F), deck(0.28F, 0.14F, -0.04F, 0.2F), glass);
    box(out, {0.0F, 0.285F, 0.08F}, {0.14F, 0.006F, 0.12F}, paint);
    box(out, {0.0F, 0.27F, 0.47F}, {0.21F, 0.008F, 0.045F}, metal);
    for (const float side : {-1.0F, 1.0F}) {
        box(out, {0.12F * side, 0.22F, 0.46F}, {0.01F, 0.045F, 0.02F}, dark);
        box(out, {0.14F * side, 0.105F, -0.497F}, {0.045F, 0.016F, 0.008F}, fixed(0xfff6d0));
        box(out, {0.13F * side, 0.13F, 0.497F}, {0.06F, 0.014F, 0.008F}, fixed(0xff2a2a));
        for (const float z : {-0.3F, 0.3F}) {
            cone(out, {0.15F * side, 0.085F, z}, 0.085F * side * x_axis, 0.085F, 0.085F, dark, 8);
        }
    }
}

void drone(Vertices& out) {
    loft(out, deck(-0.05F, 0.08F, -0.15F, 0.15F), deck(0.02F, 0.12F, -0.24F, 0.2F), paint);
    loft(out, deck(0.02F, 0.12F, -0.24F, 0.2F), deck(0.08F, 0.07F, -0.1F, 0.14F), paint);
    cone(out, {0.0F, -0.07F, -0.12F}, -0.1F * z_axis, 0.04F, 0.045F, dark, 8);
    for (const float x : {-0.32F, 0.32F}) {
        for (const float z : {-0.32F, 0.32F}) {
            cone(out, glm::vec3(0.0F), {x, 0.0F, z}, 0.035F, 0.025F, metal, 4);
            cone(out, {x, -0.12F, z}, 0.18F * y_axis, 0.012F, 0.04F, dark, 6);
            cone(out, {x, 0.06F, z}, 0.008F * y_axis, 0.19F, 0.19F, z < 0.0F ? paint : metal, 14);
            cone(out, {x, 0.06F, z}, 0.03F * y_axis, 0.04F, 0.03F, dark, 6);
        }
    }
}

/// The lens is at the origin, where the frustum starts.
void camera(Vertices& out) {
    box(out, {0.0F, 0.0F, 0.65F}, {0.16F, 0.2F, 0.35F}, paint);
    cone(out, glm::vec3(0.0F), 0.3F * z_axis, 0.19F, 0.1F, metal);
    for (const float z : {0.45F, 0.86F})
        cone(out, {-0.06F, 0.38F, z}, 0.12F * x_axis, 0.2F, 0.2F, metal, 12);
}

/// Three triangles, for crowds.
void dart(Vertices& out) {
    const glm::vec3 nose{0.0F, 0.05F, -0.5F};
    const glm::vec3 left{-0.28F, 0.05F, 0.5F};
    const glm::vec3 right{0.28F, 0.05F, 0.5F};
    const glm::vec3 fin{0.0F, 0.3F, 0.35F};
    const glm::vec3 inside = 0.25F * (nose + left + right + fin);
    triangle(out, nose, left, fin, inside, paint);
    triangle(out, nose, right, fin, inside, paint);
    triangle(out, left, right, fin, inside, paint);
}

/// One storey, standing on y = 0; a building is a stack of them.
void storey(Vertices& out) {
    box(out, {0.0F, 0.15F, 0.0F}, {0.5F, 0.15F, 0.5F}, paint);
    box(out, {0.0F, 0.55F, 0.0F}, {0.485F, 0.25F, 0.485F}, with_alpha(rgb(0x24364d), 0.2));
    box(out, {0.0F, 0.9F, 0.0F}, {0.5F, 0.1F, 0.5F}, paint);
    for (const float place : {-0.17F, 0.17F}) {
        box(out, {place, 0.55F, 0.0F}, {0.025F, 0.25F, 0.498F}, paint);
        box(out, {0.0F, 0.55F, place}, {0.498F, 0.25F, 0.025F}, paint);
    }
    for (const float x : {-0.47F, 0.47F}) {
        for (const float z : {-0.47F, 0.47F}) box(out, {x, 0.55F, z}, {0.03F, 0.25F, 0.03F}, paint);
    }
}

void tree(Vertices& out) {
    cone(out, glm::vec3(0.0F), 0.2F * y_axis, 0.07F, 0.07F, fixed(0x54422f), 5);
    cone(out, 0.18F * y_axis, 0.55F * y_axis, 0.5F, 0.12F, paint, 7);
    cone(out, 0.52F * y_axis, 0.48F * y_axis, 0.36F, 0.0F, paint, 7);
}

}  // namespace

std::vector<ShapeVertex> make_shape(Shape shape) {
    Vertices out;
    switch (shape) {
        case Shape::car:
            car(out);
            break;
        case Shape::drone:
            drone(out);
            break;
        case Shape::camera:
            camera(out);
            break;
        case Shape::dart:
            dart(out);
            break;
        case Shape::building:
            storey(out);
            break;
        case Shape::tree:
            tree(out);
            break;
        case Shape::block:
            box(out, 0.5F * y_axis, glm::vec3(0.5F), paint);
            break;
    }
    return out;
}

}  // namespace editor
