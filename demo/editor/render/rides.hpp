// What the steering and coaster scenes draw over their paths.
#pragma once

#include "render/draw_list.hpp"

namespace editor {

/// Simulated cars of this length, each with the trail of its last knock.
void draw_drivers(DrawList& list, const ep::Motion& motion, std::size_t count, double size,
                  double time);
/// Rails on posts, and a train whose front is where the motion is.
void draw_train(DrawList& list, const ep::Motion& motion, std::size_t cars, double time);

}  // namespace editor
