// The mouse and keys that fly a camera, as in the common game editors.
#pragma once

#include "model/shot.hpp"

namespace editor {

/// For each frame that the right button is held: the mouse turns, W, A, S and D move, Q and E sink
/// and rise, Shift hurries, and Z and C widen and narrow the lens. `speed` is length per second.
Steering read_flight(double speed);

}  // namespace editor
