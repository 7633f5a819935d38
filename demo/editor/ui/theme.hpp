// Fonts, colours and spacing.
#pragma once

#include <imgui.h>

#include <glm/ext/vector_double2.hpp>

#include "model/view.hpp"

namespace editor {

/// Call once, before the first frame. `density` is pixels for each window unit.
void apply_theme(float scale, float density);

enum class Font { body, small, strong, title };
ImFont* font(Font which);

/// A length designed for a 96 dpi display, at this display's scale.
float px(double length);

inline ImVec2 to_imgui(const glm::dvec2& point) {
    return {static_cast<float>(point.x), static_cast<float>(point.y)};
}

inline glm::dvec2 to_glm(const ImVec2& point) {
    return {point.x, point.y};
}

}  // namespace editor
