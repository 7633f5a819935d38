// Lays out the panels and runs the frames.
#pragma once

#include <chrono>

#include "platform/window.hpp"
#include "render/canvas.hpp"
#include "render/renderer.hpp"
#include "ui/files.hpp"
#include "ui/snapshot.hpp"
#include "ui/timeline.hpp"
#include "ui/viewport.hpp"

namespace editor {

struct AppOptions {
    std::optional<glm::ivec2> size;
    /// Draws one still into this file, with no visible window, dialogs or recovery files.
    std::optional<std::string> screenshot;
    /// Without them there is only the 3D view.
    bool panels = true;
    /// Renders the shot instead, just as unseen.
    std::optional<FilmOptions> film;
    /// Where F12 saves snapshots.
    std::optional<std::string> snapshots;

    bool interactive() const { return !screenshot && !film; }
};

class App {
public:
    /// This and run() throw std::runtime_error, with a message for the user.
    App(Workspace workspace, AppOptions options);
    void run();

private:
    using Clock = std::chrono::steady_clock;

    void lay_out_interface();
    void draw_frame();
    void take_screenshot();
    void render_film();
    void run_frame();

    AppOptions options_;
    Workspace workspace_;
    // Declared before everything that holds OpenGL objects, so that it outlives them.
    Window window_;
    Canvas canvas_;
    Renderer renderer_;
    Files files_;
    Viewport viewport_;
    Timeline timeline_;
    std::optional<Snapshots> snapshots_;
    Rect view_rect_;
    Clock::time_point last_drawn_;
    bool help_open_ = false;
};

}  // namespace editor
