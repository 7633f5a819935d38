#include "platform/window.hpp"

#include <epoxy/gl.h>
// Epoxy must come before any other OpenGL header.
#include <GLFW/glfw3.h>
#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>
#include <imgui.h>

#include <algorithm>
#include <stdexcept>
#include <string_view>
#include <utility>

namespace editor {
namespace {

/// Dear ImGui takes a few frames to settle after an event.
constexpr int frames_to_settle = 3;

[[noreturn]] void fail(const std::string& problem, const std::string& advice) {
    const char* cause = nullptr;
    glfwGetError(&cause);
    const std::string message =
        problem + " (" + (cause ? cause : "no cause given") + "). " + advice;
    glfwTerminate();
    throw std::runtime_error(message);
}

glm::ivec2 comfortable_size() {
    GLFWmonitor* monitor = glfwGetPrimaryMonitor();
    if (!monitor) return {1280, 720};
    glm::ivec2 room(0);
    float scale = 1.0F;
    glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &room.x, &room.y);
    glfwGetMonitorContentScale(monitor, &scale, nullptr);
    const auto share = [&](int length) {
        return static_cast<int>(0.9F * static_cast<float>(length) / scale);
    };
    return {std::clamp(share(room.x), 960, 1600), std::clamp(share(room.y), 600, 900)};
}

Window& owner(GLFWwindow* handle) {
    return *static_cast<Window*>(glfwGetWindowUserPointer(handle));
}

}  // namespace

Window::Window(std::optional<glm::ivec2> size, bool visible) {
    if (!glfwInit()) {
        fail("there is no display",
             "Run it on a desktop; or, for a picture, use ./run demo or "
             "xvfb-run -a epaths-demo --screenshot FILE.png");
    }
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
    glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
    glfwWindowHint(GLFW_VISIBLE, visible);
    if (!visible) hidden_size_ = size.value_or(glm::ivec2(1280, 720));
    const glm::ivec2 first = visible ? size.value_or(comfortable_size()) : glm::ivec2(64);
    handle_ = glfwCreateWindow(first.x, first.y, "epaths-demo", nullptr, nullptr);
    if (!handle_)
        fail("OpenGL 3.3 is not available", "Update the graphics driver, or install Mesa");
    glfwSetWindowSizeLimits(handle_, 800, 500, GLFW_DONT_CARE, GLFW_DONT_CARE);
    glfwMakeContextCurrent(handle_);
    glfwSwapInterval(1);

    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui_ImplGlfw_InitForOpenGL(handle_, false);
    ImGui_ImplOpenGL3_Init("#version 330 core");
    if (visible) listen();
}

Window::~Window() {
    ImGui_ImplOpenGL3_Shutdown();
    ImGui_ImplGlfw_Shutdown();
    ImGui::DestroyContext();
    glfwTerminate();
}

void Window::listen() {
    glfwSetWindowUserPointer(handle_, this);
    glfwSetCursorPosCallback(handle_, [](GLFWwindow* handle, double x, double y) {
        owner(handle).input_.push(PointerMove{static_cast<float>(x), static_cast<float>(y)});
    });
    glfwSetMouseButtonCallback(handle_, [](GLFWwindow* handle, int button, int action, int) {
        owner(handle).input_.push(ButtonChange{button, action == GLFW_PRESS});
    });
    glfwSetScrollCallback(handle_, [](GLFWwindow* handle, double, double steps) {
        owner(handle).input_.push(WheelTurn{static_cast<float>(steps)});
    });
    glfwSetKeyCallback(handle_, [](GLFWwindow* handle, int key, int, int action, int) {
        if (action == GLFW_REPEAT || key == GLFW_KEY_UNKNOWN) return;
        // Shortcuts follow the letter on the key, not its place on an American keyboard.
        const char* name = glfwGetKeyName(key, 0);
        if (name && name[0] >= 'a' && name[0] <= 'z') key = GLFW_KEY_A + (name[0] - 'a');
        owner(handle).input_.push(KeyChange{key, action == GLFW_PRESS});
    });
    glfwSetCharCallback(handle_, [](GLFWwindow* handle, unsigned character) {
        owner(handle).input_.push(TypedCharacter{character});
    });
    glfwSetDropCallback(handle_, [](GLFWwindow* handle, int count, const char** files) {
        if (count > 0) owner(handle).dropped_ = files[0];
    });
}

void Window::begin_frame(bool idle) {
    if (idle && input_.empty() && quiet_frames_ >= frames_to_settle) {
        glfwWaitEventsTimeout(0.5);
    } else {
        glfwPollEvents();
    }
    quiet_frames_ = input_.empty() ? std::min(quiet_frames_ + 1, frames_to_settle) : 0;
    ImGui_ImplOpenGL3_NewFrame();
    ImGui_ImplGlfw_NewFrame();
    ImGuiIO& io = ImGui::GetIO();
    if (hidden_size_) {
        io.DisplaySize = {static_cast<float>(hidden_size_->x), static_cast<float>(hidden_size_->y)};
        io.DisplayFramebufferScale = {1.0F, 1.0F};
    }
    input_.deliver(io);
    ImGui::NewFrame();
}

void Window::draw_interface() {
    ImGui::Render();
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

void Window::present() {
    glfwSwapBuffers(handle_);
}

glm::ivec2 Window::pixels() const {
    if (hidden_size_) return *hidden_size_;
    glm::ivec2 size(0);
    glfwGetFramebufferSize(handle_, &size.x, &size.y);
    return {std::max(size.x, 1), std::max(size.y, 1)};
}

float Window::pixel_density() const {
    if (hidden_size_) return 1.0F;
    int width = 0;
    glfwGetWindowSize(handle_, &width, nullptr);
    return static_cast<float>(pixels().x) / static_cast<float>(std::max(width, 1));
}

float Window::interface_scale() const {
    if (hidden_size_) {
        const float room = std::min(static_cast<float>(hidden_size_->x) / 1600.0F,
                                    static_cast<float>(hidden_size_->y) / 900.0F);
        return std::max(room, 1.0F);
    }
    float scale = 1.0F;
    glfwGetWindowContentScale(handle_, &scale, nullptr);
    return std::max(scale / pixel_density(), 1.0F);
}

bool Window::software_rendered() const {
    const std::string_view name = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
    return name.starts_with("llvmpipe") || name.starts_with("softpipe");
}

void Window::set_title(const std::string& title) {
    if (title == title_) return;
    title_ = title;
    glfwSetWindowTitle(handle_, title_.c_str());
}

bool Window::take_close_request() {
    const bool asked = glfwWindowShouldClose(handle_);
    glfwSetWindowShouldClose(handle_, GLFW_FALSE);
    return asked;
}

std::optional<std::string> Window::take_dropped_file() {
    return std::exchange(dropped_, std::nullopt);
}

}  // namespace editor
