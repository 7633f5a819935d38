#include "app.hpp"

#include <algorithm>
#include <cstdio>
#include <stdexcept>

#include "model/text.hpp"
#include "render/compose.hpp"
#include "ui/actions.hpp"
#include "ui/inspector.hpp"
#include "ui/widgets.hpp"

namespace editor {
namespace {

constexpr double inspector_width = 316.0;
constexpr double toolbar_height = 35.0;
/// A stall, such as a long fit, is not played back.
constexpr double longest_step = 0.25;
/// While events wait, frames that only take them in are not drawn, for this long.
constexpr std::chrono::milliseconds longest_undrawn{100};

}  // namespace

App::App(Workspace workspace, AppOptions options)
    : options_(std::move(options)),
      workspace_(std::move(workspace)),
      window_(options_.size, options_.interactive()),
      // In software, multisampling costs more than a live view can spare.
      canvas_(options_.screenshot || !window_.software_rendered() ? 4 : 0),
      files_(workspace_,
             options_.interactive() ? std::optional(Recovery::default_folder()) : std::nullopt) {
    apply_theme(window_.interface_scale(), window_.pixel_density());
    if (!options_.snapshots) return;
    std::filesystem::create_directories(*options_.snapshots);
    snapshots_.emplace(*options_.snapshots);
}

void App::lay_out_interface() {
    const glm::dvec2 size =
        glm::max(to_glm(ImGui::GetIO().DisplaySize), glm::dvec2(px(480), px(320)));
    const std::vector<Action> actions = list_actions(workspace_, files_, help_open_);
    close_menu_on_escape();
    // Not during a drag or typing, whose subject a command could take away.
    if (!files_.dialog_open() && !ImGui::IsAnyItemActive()) run_shortcut(actions);

    view_rect_ = {{0.0, 0.0}, size};
    if (options_.panels) {
        const double top =
            draw_menu_bar(list_actions(workspace_, files_, help_open_), workspace_, files_);
        const double width = std::round(size.x - px(inspector_width));
        const double view_top = std::round(top + px(toolbar_height));
        const double view_bottom = std::round(size.y - timeline_.height(size.y));
        view_rect_ = {{0.0, view_top}, {width, view_bottom - view_top}};
        draw_toolbar(workspace_, {{0.0, top}, {width, view_top - top}});
        draw_inspector(workspace_, {{width, top}, {size.x - width, size.y - top}});
        timeline_.draw(workspace_, {{0.0, view_bottom}, {width, size.y - view_bottom}});
    }
    viewport_.draw(workspace_, view_rect_, files_.status(), options_.panels);
    if (help_open_) draw_help(actions, help_open_);
    if (!ImGui::IsAnyItemActive()) workspace_.session.finish_edit();
    files_.update();
    // Shows this frame's edits and framing, whichever panel made them.
    workspace_.update(0.0);
}

void App::draw_frame() {
    const Surface surface{window_.pixels().y, window_.pixel_density(), px(1)};
    canvas_.begin(window_.pixels());
    renderer_.draw(compose(workspace_, workspace_.view(view_rect_), workspace_.mode, surface.scale),
                   surface);
    if (const auto inset = Viewport::inset(workspace_, view_rect_)) {
        renderer_.draw(
            compose(workspace_, workspace_.rail_view(*inset), ViewMode::rail, surface.scale),
            surface);
    }
    window_.draw_interface();
}

void App::take_screenshot() {
    // Dear ImGui measures panels in one frame and places them in the next.
    for (int frame = 0; frame < 3; ++frame) {
        if (frame > 0) ImGui::EndFrame();
        window_.begin_frame(false);
        lay_out_interface();
    }
    draw_frame();
    canvas_.save_png(*options_.screenshot);
    if (const GLenum error = glGetError(); error != GL_NO_ERROR) {
        throw std::runtime_error(printed("OpenGL reported error 0x%04x", error));
    }
}

void App::render_film() {
    Film film(workspace_, *options_.film);
    for (auto reported = Clock::now(); !film.finished();) {
        film.render_next(renderer_);
        if (Clock::now() - reported < std::chrono::seconds(2)) continue;
        reported = Clock::now();
        std::fprintf(stderr, "%zu of %zu frames\n", film.frames_done(), film.frame_count());
    }
    std::fprintf(stderr, "%s\n", film.summary().c_str());
}

void App::run_frame() {
    const bool animating =
        workspace_.playing && workspace_.session.preview() && !files_.dialog_open();
    const bool snapshot_pending = snapshots_ && snapshots_->pending();
    window_.begin_frame(!animating && !viewport_.flying() && !files_.rendering() &&
                        !snapshot_pending);
    if (snapshots_) snapshots_->begin_frame();
    if (window_.take_close_request()) files_.quit();
    if (const auto file = window_.take_dropped_file()) files_.open(*file);
    files_.continue_film(renderer_);
    workspace_.update(animating ? std::min<double>(ImGui::GetIO().DeltaTime, longest_step) : 0.0);
    lay_out_interface();

    const bool snapshot_due = snapshots_ && snapshots_->due();
    const bool pictured = snapshot_due && !snapshots_->picture_file().empty();
    const bool behind = window_.events_waiting() || (snapshots_ && snapshots_->pending());
    if (behind && !pictured && Clock::now() < last_drawn_ + longest_undrawn) {
        ImGui::EndFrame();
    } else {
        draw_frame();
        if (pictured) canvas_.save_png(snapshots_->picture_file());
        canvas_.copy_to_window();
        window_.present();
        last_drawn_ = Clock::now();
    }
    if (snapshot_due) snapshots_->save(workspace_, workspace_.view(view_rect_));
}

void App::run() {
    if (options_.film) return render_film();
    if (options_.screenshot) return take_screenshot();
    while (!files_.has_quit()) {
        run_frame();
        const Session& session = workspace_.session;
        const std::string name =
            session.file().empty() ? workspace_.staging.title : session.file().filename().string();
        window_.set_title((session.unsaved() ? "*" : "") + name + " - epaths-demo");
    }
}

}  // namespace editor
