// From the workspace to what a view of it shows.
#pragma once

#include "model/workspace.hpp"
#include "render/draw_list.hpp"

namespace editor {

/// `scale` is window units for each pixel at 96 dpi. `mode` is the view's own: the guides for
/// editing are left out of the rail camera's picture.
DrawList compose(Workspace& workspace, const View& view, ViewMode mode, double scale);

/// A point of the comparison curve, if the scene has one. `share` runs from 0 to 1.
std::optional<glm::dvec3> catmull_rom_point(const Workspace& workspace, double share);
inline constexpr Colour catmull_rom_colour = rgb(0xb9c2d0);

}  // namespace editor
