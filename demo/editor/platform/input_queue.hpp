// Dear ImGui 1.86 sees only the state of the keys and buttons at each frame, so a slow frame
// would swallow a quick click or shortcut. This queue hands events over one change at a time.
#pragma once

#include <array>
#include <deque>
#include <limits>
#include <variant>

struct ImGuiIO;

namespace editor {

struct PointerMove {
    float x, y;
};
struct ButtonChange {
    int button;
    bool down;
};
struct WheelTurn {
    float steps;
};
struct KeyChange {
    /// A GLFW key code.
    int key;
    bool down;
};
struct TypedCharacter {
    unsigned code;
};

class InputQueue {
public:
    using Event = std::variant<PointerMove, ButtonChange, WheelTurn, KeyChange, TypedCharacter>;

    void push(const Event& event) { events_.push_back(event); }
    bool empty() const { return events_.empty(); }
    /// Applies as many events as one frame can show without losing their order.
    void deliver(ImGuiIO& io);

private:
    std::deque<Event> events_;
    PointerMove pointer_{std::numeric_limits<float>::lowest(),
                         std::numeric_limits<float>::lowest()};
    std::array<bool, 3> buttons_{};
};

}  // namespace editor
