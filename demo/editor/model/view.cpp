#include "model/view.hpp"

#include <algorithm>
#include <cmath>
#include <glm/ext/matrix_clip_space.hpp>
#include <glm/gtc/quaternion.hpp>
#include <limits>
#include <numbers>

namespace editor {
namespace {

constexpr double right_angle = 0.5 * std::numbers::pi;
constexpr double radians_per_pixel = 0.006;

}  // namespace

bool Rect::contains(const glm::dvec2& point) const {
    const glm::dvec2 inside = point - corner;
    return inside.x >= 0.0 && inside.y >= 0.0 && inside.x <= size.x && inside.y <= size.y;
}

std::optional<glm::dvec3> Ray::meet_plane(const glm::dvec3& point, const glm::dvec3& normal) const {
    const double approach = glm::dot(direction, normal);
    if (std::abs(approach) < 0.01) return std::nullopt;
    const double distance = glm::dot(point - origin, normal) / approach;
    if (!(distance > 0.0)) return std::nullopt;
    const glm::dvec3 hit = origin + distance * direction;
    // Removes the rounding, so that level edits keep a flat path exactly flat.
    glm::dvec3 exact = hit;
    for (int axis = 0; axis < 3; ++axis) {
        if (std::abs(normal[axis]) == 1.0) exact[axis] = point[axis];
    }
    return exact;
}

Ground Ground::with_up(const glm::dvec3& up, double height) {
    const glm::dvec3 east{1.0, 0.0, 0.0};
    return {glm::dmat3(east, glm::cross(up, east), up), height};
}

glm::dvec3 Ground::direction(double heading, double climb) const {
    return axes * glm::dvec3(std::cos(climb) * std::cos(heading),
                             std::cos(climb) * std::sin(heading), std::sin(climb));
}

glm::dvec3 Ground::below(const glm::dvec3& point) const {
    return point + (height - glm::dot(point, up())) * up();
}

glm::dvec3 View::forward() const {
    return orientation * glm::dvec3(0.0, 0.0, -1.0);
}

double View::pixel_size(double depth) const {
    return 2.0 * std::tan(0.5 * field_of_view) * (orthographic ? focus : depth) / rect.size.y;
}

double View::pixel_size(const glm::dvec3& point) const {
    return pixel_size(std::max(glm::dot(point - eye, forward()), near_depth()));
}

std::optional<glm::dvec2> View::project(const glm::dvec3& point) const {
    const glm::dvec3 local = glm::conjugate(orientation) * (point - eye);
    if (!orthographic && -local.z < near_depth()) return std::nullopt;
    return rect.centre() + glm::dvec2(local.x, -local.y) / pixel_size(-local.z);
}

Ray View::ray(const glm::dvec2& pixel) const {
    const glm::dvec2 across = (pixel - rect.centre()) * pixel_size(focus);
    const glm::dvec3 offset = orientation * glm::dvec3(across.x, -across.y, 0.0);
    if (orthographic) return {eye + offset - 100.0 * focus * forward(), forward()};
    return {eye, glm::normalize(offset + focus * forward())};
}

glm::mat4 View::projection() const {
    if (orthographic) {
        const glm::dvec2 half = 0.5 * rect.size * pixel_size(focus);
        return glm::ortho(-half.x, half.x, -half.y, half.y, -100.0 * focus, 100.0 * focus);
    }
    return glm::infinitePerspective(field_of_view, rect.size.x / rect.size.y, near_depth());
}

glm::mat4 View::from_local(const glm::dvec3& origin) const {
    const glm::dquat to_eye = glm::conjugate(orientation);
    glm::dmat4 matrix = glm::mat4_cast(to_eye);
    matrix[3] = glm::dvec4(to_eye * (origin - eye), 1.0);
    return matrix;
}

View OrbitCamera::view(const Rect& rect) const {
    View view{.rect = rect, .field_of_view = field_of_view, .focus = distance, .orthographic = top};
    view.orientation = glm::quat_cast(axes);
    if (!top) {
        view.orientation *= glm::angleAxis(yaw, glm::dvec3(0.0, 0.0, 1.0)) *
                            glm::angleAxis(right_angle - pitch, glm::dvec3(1.0, 0.0, 0.0));
    }
    view.eye = target - distance * view.forward();
    return view;
}

void OrbitCamera::orbit(const glm::dvec2& pixels) {
    if (top) {
        top = false;
        yaw = 0.0;
        pitch = right_angle;
    }
    yaw -= pixels.x * radians_per_pixel;
    pitch = std::clamp(pitch + pixels.y * radians_per_pixel, std::min(pitch, -0.3), right_angle);
}

void OrbitCamera::look(const glm::dvec2& pixels) {
    const glm::dvec3 eye = view({}).eye;
    // A long lens turns slowly, so that the picture moves at one speed.
    const double per_pixel = radians_per_pixel * 0.7 * std::min(field_of_view, 1.0);
    yaw -= pixels.x * per_pixel;
    pitch = std::clamp(pitch + pixels.y * per_pixel, -right_angle, right_angle);
    stand_at(eye, distance);
}

void OrbitCamera::fly(const glm::dvec3& step) {
    target += view({}).orientation * glm::dvec3(step.x, 0.0, -step.z) + step.y * axes[2];
}

void OrbitCamera::stand_at(const glm::dvec3& eye, double focus) {
    distance = focus;
    target = eye + focus * view({}).forward();
}

void OrbitCamera::adopt(const View& view) {
    const glm::dvec3 ahead = view.forward() * axes;
    const double level = std::hypot(ahead.x, ahead.y);
    // Looking straight up or down, only the picture's own right gives a heading.
    const glm::dvec3 right = (view.orientation * glm::dvec3(1.0, 0.0, 0.0)) * axes;
    yaw = level > 1e-6 ? std::atan2(-ahead.x, ahead.y) : std::atan2(right.y, right.x);
    pitch = std::atan2(-ahead.z, level);
    top = false;
    field_of_view = view.field_of_view;
    stand_at(view.eye, view.focus);
}

void OrbitCamera::widen(double factor) {
    field_of_view = std::clamp(field_of_view * factor, glm::radians(5.0), glm::radians(140.0));
}

void OrbitCamera::pan(const Rect& rect, const glm::dvec2& pixels) {
    const View now = view(rect);
    target += now.orientation * glm::dvec3(-pixels.x, pixels.y, 0.0) * now.pixel_size(distance);
}

void OrbitCamera::zoom(const Rect& rect, const glm::dvec2& pixel, double factor) {
    const View now = view(rect);
    const Ray ray = now.ray(pixel);
    const glm::dvec3 anchor =
        ray.meet_plane(target, pitch > 0.4 || top ? axes[2] : now.forward()).value_or(target);
    // Closer than this, doubles could no longer tell one pixel from the next.
    const double nearest = std::max(1e-11 * glm::length(target), 1e-9);
    factor = std::clamp(distance * factor, nearest, 1e15) / distance;
    target = anchor + (target - anchor) * factor;
    distance *= factor;
}

void OrbitCamera::frame(const Rect& rect, const Rect& area, std::span<const glm::dvec3> points) {
    if (points.empty()) return;
    const View now = view(rect);
    const auto slope = [&](double across, double down) {
        const glm::dvec2 pixel = area.corner + glm::dvec2(across, down) * area.size - rect.centre();
        return glm::dvec2(pixel.x, -pixel.y) * now.pixel_size(distance) / distance;
    };
    const glm::dvec2 low_slope = slope(0.0, 1.0);
    const glm::dvec2 high_slope = slope(1.0, 0.0);
    // Each side of the area's frustum is pushed in until it touches a point.
    glm::dvec2 low(std::numeric_limits<double>::infinity());
    glm::dvec2 high = -low;
    double mean_depth = 0.0;
    for (const glm::dvec3& point : points) {
        const glm::dvec3 local = glm::conjugate(now.orientation) * (point - points.front());
        const double depth = top ? 0.0 : local.z;
        low = glm::min(low, glm::dvec2(local) + low_slope * depth);
        high = glm::max(high, glm::dvec2(local) + high_slope * depth);
        mean_depth += local.z / static_cast<double>(points.size());
    }
    const double target_depth = top ? 0.0 : mean_depth;
    const glm::dvec2 back = (high - low) / (high_slope - low_slope) - target_depth;
    if (const double needed = std::max(back.x, back.y); needed > 0.0) distance = needed;
    const glm::dvec2 middle =
        0.5 * (low + high - (low_slope + high_slope) * (distance + target_depth));
    target = points.front() + now.orientation * glm::dvec3(middle, mean_depth);
}

void OrbitCamera::face_broadside(std::span<const glm::dvec3> points) {
    if (points.empty()) return;
    glm::dvec3 mean(0.0);
    for (const glm::dvec3& point : points) mean += point / static_cast<double>(points.size());
    double wider = 0.0;
    double skew = 0.0;
    for (const glm::dvec3& point : points) {
        const glm::dvec3 level = (point - mean) * axes;
        wider += level.x * level.x - level.y * level.y;
        skew += 2.0 * level.x * level.y;
    }
    yaw = 0.5 * std::atan2(skew, wider);
}

double round_step(double limit) {
    const double power = std::pow(10.0, std::floor(std::log10(limit)));
    return power * (limit >= 5.0 * power ? 5.0 : limit >= 2.0 * power ? 2.0 : 1.0);
}

}  // namespace editor
