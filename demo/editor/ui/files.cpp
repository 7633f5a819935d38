#include "ui/files.hpp"

#include <array>
#include <utility>

#include "engine_paths/io/write.hpp"
#include "ui/widgets.hpp"

namespace editor {
namespace {

namespace fs = std::filesystem;
using ep::io::ExportFormat;

constexpr double seconds_between_recovery_copies = 2.0;
constexpr double seconds_of_status = 4.0;

struct ExportChoice {
    const char* label;
    const char* extension;
    ExportFormat format;
};

constexpr std::array export_choices{
    ExportChoice{"glTF: road and animation (.gltf)", ".gltf", ExportFormat::gltf},
    ExportChoice{"Binary glTF (.glb)", ".glb", ExportFormat::glb},
    ExportChoice{"Road mesh (.obj)", ".obj", ExportFormat::obj},
    ExportChoice{"Godot 4 Curve3D (.tres)", ".tres", ExportFormat::godot4},
    ExportChoice{"Godot 3 Curve3D (.tres)", ".tres", ExportFormat::godot3},
    ExportChoice{"Samples (.csv)", ".csv", ExportFormat::csv},
    ExportChoice{"Plan and plots (.svg)", ".svg", ExportFormat::svg},
    ExportChoice{"TUM poses (.tum)", ".tum", ExportFormat::tum},
    ExportChoice{"GeoJSON (.geojson)", ".geojson", ExportFormat::geojson},
    ExportChoice{"GPX track (.gpx)", ".gpx", ExportFormat::gpx},
    ExportChoice{"Mission, WPL 110 (.waypoints)", ".waypoints", ExportFormat::wpl},
};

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
    unless_unsaved([this] {
        workspace_ = Workspace({.staging = {.title = "New path", .hint = editing_hint}});
    });
}

void Files::open_scene(const scenes::Entry& scene) {
    unless_unsaved([this, scene] { workspace_ = Workspace::from_scene(scene); });
}

void Files::browse_to_open() {
    unless_unsaved([this] {
        browser_.start({"Open",
                        {".epath", ".csv", ".tsv", ".txt", ".gpx", ".geojson", ".json", ".plan",
                         ".waypoints", ".wpl", ".tum"}});
        dialog_ = Dialog::open;
    });
}

void Files::open(const fs::path& file) {
    unless_unsaved([this, file] { load(file); });
}

void Files::quit() {
    unless_unsaved([this] {
        if (recovery_) recovery_->forget();
        has_quit_ = true;
    });
}

void Files::load(const fs::path& file) {
    auto loaded = ep::io::read_file(file);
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
    start_export_browser();
    dialog_ = Dialog::export_path;
}

void Files::start_export_browser() {
    const char* extension = export_choices[export_format_].extension;
    browser_.start({"Export", {extension}, true, suggested_name() + extension});
}

void Files::export_to(const fs::path& file) {
    const Session& session = workspace_.session;
    const Preview& preview = *session.preview();
    const auto written = ep::io::export_path(
        session.document(), session.active(), preview.motion, file,
        {.format = export_choices[export_format_].format,
         .rider = preview.rider == Rider::camera ? ep::io::Rider::camera : ep::io::Rider::vehicle});
    if (!written) return tell("The path was not exported", written.error().message);
    report("Exported " + file.filename().string());
    dialog_ = Dialog::none;
    std::string notes;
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

void Files::tell(std::string heading, std::string message) {
    heading_ = std::move(heading);
    message_ = std::move(message);
    pending_ = nullptr;
    dialog_ = Dialog::message;
}

void Files::report(std::string status) {
    status_ = std::move(status);
    status_time_ = ImGui::GetTime();
}

std::string Files::status() const {
    return ImGui::GetTime() < status_time_ + seconds_of_status ? status_ : "";
}

void Files::update() {
    draw_dialog();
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
    const std::array<std::string, 7> headings{
        "", "Open", "Save as", "Export", "Unsaved changes", "Recover unsaved work", heading_};
    const std::string title = headings[static_cast<std::size_t>(dialog_)] + "###dialog";
    if (!ImGui::IsPopupOpen(title.c_str())) ImGui::OpenPopup(title.c_str());
    ImGui::SetNextWindowPos(ImGui::GetMainViewport()->GetCenter(), ImGuiCond_Always, {0.5F, 0.5F});
    ImGui::SetNextWindowSize({px(520), 0.0F});
    if (!ImGui::BeginPopupModal(title.c_str(), nullptr,
                                ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove))
        return;

    bool cancelled = ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape), false);
    if (dialog_ == Dialog::unsaved) {
        draw_unsaved_prompt(cancelled);
    } else if (dialog_ == Dialog::recover) {
        draw_recovery_prompt(cancelled);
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
    if (dialog_ == Dialog::export_path) {
        const auto label = [](void*, int index, const char** text) {
            *text = export_choices[index].label;
            return true;
        };
        row("Format");
        const int count = static_cast<int>(export_choices.size());
        if (ImGui::Combo("##format", &export_format_, label, nullptr, count, count))
            start_export_browser();
    }
    const std::optional<fs::path> file = browser_.draw(cancelled);
    if (!file) return;
    if (dialog_ == Dialog::open) return load(*file);
    if (dialog_ == Dialog::save) return save_to(*file);
    export_to(*file);
}

void Files::draw_unsaved_prompt(bool& cancelled) {
    wrapped(palette::text, "Save the changes to " + workspace_.staging.title + " first?");
    if (default_button("Save")) save();
    ImGui::SameLine();
    if (ImGui::Button("Discard changes")) proceed();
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
