// The window, its OpenGL context and Dear ImGui's connection to both.
#pragma once

#include <glm/ext/vector_int2.hpp>
#include <memory>
#include <optional>
#include <string>

#include "platform/input_queue.hpp"

struct GLFWwindow;

namespace editor {

class Window {
public:
    /// Throws, saying what to do, when there is no display or no OpenGL 3.3. A hidden window is
    /// drawn at exactly `size`; a visible one is scaled for its display, and by default fits it.
    Window(std::optional<glm::ivec2> size, bool visible);
    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;
    ~Window();

    /// Starts a Dear ImGui frame. With `idle`, first sleeps until something happens.
    void begin_frame(bool idle);
    /// Draws Dear ImGui's frame into the bound framebuffer.
    void draw_interface();
    void present();
    bool events_waiting() const { return !input_.empty(); }

    glm::ivec2 pixels() const;
    /// Pixels for each window unit, and how much larger than usual the interface should be.
    float pixel_density() const;
    float interface_scale() const;
    bool software_rendered() const;

    void set_title(const std::string& title);
    /// Each of these reports an event once.
    bool take_close_request();
    std::optional<std::string> take_dropped_file();

private:
    void listen();

    GLFWwindow* handle_ = nullptr;
    std::optional<glm::ivec2> hidden_size_;
    InputQueue input_;
    int quiet_frames_ = 0;
    std::string title_;
    std::optional<std::string> dropped_;
};

}  // namespace editor
