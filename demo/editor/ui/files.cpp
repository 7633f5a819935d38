#include "ui/files.hpp"

#include <array>
#include <chrono>
#include <stdexcept>
#include <utility>

#include "model/backdrop.hpp"
#include "model/text.hpp"
#include "model/wording.hpp"
#include "ui/widgets.hpp"

namespace editor {
namespace {

namespace fs = std::filesystem;

constexpr double seconds_between_recovery_copies = 2.0;
constexpr double seconds_of_status = 3.0;
constexpr double letters_read_each_second = 15.0;
/// The window answers this often while a shot is rendered.
constexpr std::chrono::milliseconds rendering_between_frames{150};

}  // namespace

Files::Files(Workspace& workspace, const std::optional<fs::path>& recovery_folder)
    : workspace_(workspace) {
    if (!recovery_folder) return;
    orphan_ = recovery_.emplace(*recovery_folder).find_orphan();
    if (orphan_) dialog_ = Dialog::recover;
}

void Files::unless_unsaved(std::function<void()> action) {
    pending_ = std::move(action);
    if (workspace_.session.unsaved()) {
        dialog_ = Dialog::unsaved;
    } else {
        proceed();
    }
}

void Files::proceed() {
    dialog_ = Dialog::none;
    if (const auto action = std::exchange(pending_, nullptr)) action();
}

void Files::new_document() {
    unless_unsaved([this] { workspace_ = Workspace::blank(); });
}

void Files::open_scene(const scenes::Entry& scene) {
    unless_unsaved([this, scene] { workspace_ = Workspace::from_scene(scene); });
}

void Files::browse_to_open() {
    unless_unsaved([this] {
        browser_.start(OpenForm::request());
        dialog_ = Dialog::open;
    });
}

void Files::browse_to_open_world() {
    browser_.start({"Open", {world_extensions.begin(), world_extensions.end()}});
    dialog_ = Dialog::open_world;
}

void Files::open(const fs::path& file) {
    if (dialog_open()) return;
    if (is_world_file(file)) return load(file);
    unless_unsaved([this, file] { load(file); });
}

void Files::quit() {
    unless_unsaved([this] {
        if (recovery_) recovery_->forget();
        has_quit_ = true;
    });
}

void Files::load(const fs::path& file) {
    if (is_world_file(file)) {
        dialog_ = Dialog::none;
        // A built-in scene is only there because the editor opens with one.
        if (!workspace_.scene_name.empty() && workspace_.session.revision() == 0)
            workspace_ = Workspace::blank();
        if (const auto fault = open_world(workspace_, file)) tell("Cannot open the world", *fault);
        return;
    }
    auto loaded = ep::io::read_file(file, open_form_.options());
    if (!loaded) return tell("Cannot open the file", loaded.error().message);
    workspace_ = Workspace::from_file(*std::move(loaded), file);
    dialog_ = Dialog::none;
}

std::string Files::suggested_name() const {
    const fs::path& file = workspace_.session.file();
    return file.empty() ? workspace_.session.path().name : file.stem().string();
}

void Files::save() {
    if (workspace_.session.file().empty()) return save_as();
    save_to(workspace_.session.file());
}

void Files::save_as() {
    browser_.start({"Save", {".epath"}, true, suggested_name() + ".epath"},
                   workspace_.session.file().parent_path());
    dialog_ = Dialog::save;
}

void Files::save_to(const fs::path& file) {
    const auto saved = workspace_.session.save(file);
    if (!saved) return tell("The document was not saved", saved.error().message);
    report("Saved " + saved->filename().string());
    proceed();
}

void Files::browse_to_export() {
    if (!workspace_.session.current_preview()) {
        return tell("Nothing to export", "The path has no solution yet. Mend it first.");
    }
    export_form_.start(workspace_.session);
    browser_.start(export_form_.request(suggested_name()));
    dialog_ = Dialog::export_path;
}

void Files::browse_to_render() {
    if (!workspace_.session.current_preview())
        return tell("Nothing to render",
                    "A shot needs a path with a solution. Add two keys first.");
    browser_.start(render_form_.request(suggested_name()));
    dialog_ = Dialog::render;
}

void Files::render_to(const fs::path& file) {
    try {
        film_.emplace(workspace_, render_form_.options(file));
        dialog_ = Dialog::rendering;
    } catch (const std::runtime_error& failure) {
        tell("The shot was not rendered", failure.what());
    }
}

void Files::continue_film(Renderer& renderer) {
    if (dialog_ != Dialog::rendering) film_.reset();
    if (!film_) return;
    try {
        const auto until = std::chrono::steady_clock::now() + rendering_between_frames;
        do {
            film_->render_next(renderer);
        } while (!film_->finished() && std::chrono::steady_clock::now() < until);
        if (film_->finished()) tell("The shot is rendered", film_->summary() + ".");
    } catch (const std::runtime_error& failure) {
        tell("The shot was not rendered", failure.what());
    }
}

void Files::export_to(const fs::path& file) {
    const auto written = export_form_.write(workspace_.session, file);
    if (!written) return tell("The path was not exported", written.error().message);
    report("Exported " + file.filename().string());
    dialog_ = Dialog::none;
    std::string notes = written->summary.empty() ? "" : written->summary + "\n";
    for (const std::string& warning : written->warnings) notes += warning + "\n";
    if (!notes.empty()) tell(status_, notes);
}

void Files::recover() {
    auto loaded = ep::io::read_file(orphan_->copy);
    if (!loaded) return tell("Cannot recover the work", loaded.error().message);
    workspace_ = Workspace::from_file(*std::move(loaded), orphan_->original);
    if (orphan_->original.empty()) workspace_.staging.title = "Recovered work";
    workspace_.session.mark_unsaved();
    // The old copy goes only once there is a new one.
    if (!recovery_->keep(workspace_.session)) Recovery::discard(*orphan_);
    dialog_ = Dialog::none;
}

void Files::tell(std::string heading, const std::string& message) {
    heading_ = std::move(heading);
    message_ = for_editor(message);
    pending_ = nullptr;
    dialog_ = Dialog::message;
}

void Files::report(std::string status) {
    status_ = std::move(status);
    status_revision_ = workspace_.session.revision();
    status_time_ = ImGui::GetTime();
}

std::string Files::status() const {
    if (status_revision_ != workspace_.session.revision()) return "";
    const double reading = static_cast<double>(status_.size()) / letters_read_each_second;
    return ImGui::GetTime() < status_time_ + seconds_of_status + reading ? status_ : "";
}

void Files::update() {
    draw_dialog();
    if (const std::string notice = workspace_.session.take_notice(); !notice.empty())
        report(for_editor(notice));
    if (!recovery_ || has_quit_ || workspace_.session.editing()) return;
    if (workspace_.session.unsaved()) {
        if (ImGui::GetTime() < next_recovery_time_) return;
        next_recovery_time_ = ImGui::GetTime() + seconds_between_recovery_copies;
    }
    if (const auto failure = recovery_->keep(workspace_.session))
        report("No recovery copy: " + failure->message);
}

void Files::draw_dialog() {
    if (!dialog_open()) return;
    const std::array<std::string, 10> headings{"",
                                               "Open",
                                               "Open a world",
                                               "Save as",
                                               "Export",
                                               "Render the shot",
                                               "Rendering",
                                               "Unsaved changes",
                                               "Recover unsaved work",
                                               heading_};
    const std::string title = headings[static_cast<std::size_t>(dialog_)] + "###dialog";
    if (!ImGui::IsPopupOpen(title.c_str())) ImGui::OpenPopup(title.c_str());
    ImGui::SetNextWindowPos(ImGui::GetMainViewport()->GetCenter(), ImGuiCond_Always, {0.5F, 0.5F});
    ImGui::SetNextWindowSize({px(dialog_ == Dialog::export_path ? 720 : 520), 0.0F});
    if (!ImGui::BeginPopupModal(title.c_str(), nullptr,
                                ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove))
        return;

    bool cancelled = ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape), false);
    if (dialog_ == Dialog::unsaved) {
        draw_unsaved_prompt(cancelled);
    } else if (dialog_ == Dialog::recover) {
        draw_recovery_prompt(cancelled);
    } else if (dialog_ == Dialog::rendering) {
        const auto done = static_cast<float>(film_->frames_done());
        ImGui::ProgressBar(
            done / static_cast<float>(film_->frame_count()), {-1.0F, 0.0F},
            printed("%zu of %zu frames", film_->frames_done(), film_->frame_count()).c_str());
        cancelled |= button("Stop");
    } else if (dialog_ == Dialog::message) {
        wrapped(palette::text, message_);
        cancelled |= default_button("OK");
    } else {
        draw_browser(cancelled);
    }
    if (cancelled) {
        pending_ = nullptr;
        dialog_ = Dialog::none;
    }
    if (!dialog_open()) ImGui::CloseCurrentPopup();
    ImGui::EndPopup();
}

void Files::draw_browser(bool& cancelled) {
    const Session& session = workspace_.session;
    const std::string stem = fs::path(browser_.name()).replace_extension().string();
    if (dialog_ == Dialog::open) open_form_.draw();
    if (dialog_ == Dialog::export_path && export_form_.draw(session, browser_.name()))
        browser_.start(export_form_.request(stem));
    if (dialog_ == Dialog::render && render_form_.draw(session.preview()->motion))
        browser_.start(render_form_.request(stem));
    const std::optional<fs::path> file = browser_.draw(cancelled);
    if (!file) return;
    if (dialog_ == Dialog::open || dialog_ == Dialog::open_world) return load(*file);
    if (dialog_ == Dialog::save) return save_to(*file);
    if (dialog_ == Dialog::render) return render_to(*file);
    export_to(*file);
}

void Files::draw_unsaved_prompt(bool& cancelled) {
    wrapped(palette::text, "Save the changes to " + workspace_.staging.title + " first?");
    if (default_button("Save")) save();
    ImGui::SameLine();
    if (button("Discard changes")) proceed();
    ImGui::SameLine();
    cancelled |= ImGui::Button("Cancel");
}

void Files::draw_recovery_prompt(bool& cancelled) {
    const std::string what =
        orphan_->original.empty() ? "a new document" : orphan_->original.string();
    wrapped(palette::text, "The editor stopped with unsaved changes to " + what + ".");
    if (default_button("Recover")) recover();
    ImGui::SameLine();
    if (ImGui::Button("Discard")) {
        Recovery::discard(*orphan_);
        cancelled = true;
    }
    ImGui::SameLine();
    cancelled |= ImGui::Button("Ask next time");
}

}  // namespace editor
