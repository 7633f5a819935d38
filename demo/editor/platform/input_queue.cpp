#include "platform/input_queue.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <imgui.h>

#include <algorithm>

namespace editor {

void InputQueue::deliver(ImGuiIO& io) {
    bool moved = false;
    bool changed = false;
    while (!events_.empty() && !changed) {
        const Event event = events_.front();
        if (const auto* move = std::get_if<PointerMove>(&event)) {
            pointer_ = *move;
            moved = true;
        } else if (const auto* wheel = std::get_if<WheelTurn>(&event)) {
            io.MouseWheel += wheel->steps;
        } else if (const auto* typed = std::get_if<TypedCharacter>(&event)) {
            io.AddInputCharacter(typed->code);
        } else if (moved) {
            // What is under the pointer must be known before it is pressed or let go.
            break;
        } else if (const auto* button = std::get_if<ButtonChange>(&event)) {
            if (button->button < static_cast<int>(buttons_.size()))
                buttons_[button->button] = button->down;
            changed = true;
        } else if (const auto* key = std::get_if<KeyChange>(&event)) {
            io.KeysDown[key->key] = key->down;
            changed = true;
        }
        events_.pop_front();
    }
    io.MousePos = {pointer_.x, pointer_.y};
    std::copy(buttons_.begin(), buttons_.end(), io.MouseDown);
    const auto either = [&](int left, int right) {
        return io.KeysDown[left] || io.KeysDown[right];
    };
    io.KeyCtrl = either(GLFW_KEY_LEFT_CONTROL, GLFW_KEY_RIGHT_CONTROL);
    io.KeyShift = either(GLFW_KEY_LEFT_SHIFT, GLFW_KEY_RIGHT_SHIFT);
    io.KeyAlt = either(GLFW_KEY_LEFT_ALT, GLFW_KEY_RIGHT_ALT);
}

}  // namespace editor
