// Opening, saving, exporting and recovering, with the dialogs that keep work from being lost.
#pragma once

#include <functional>

#include "model/recovery.hpp"
#include "model/workspace.hpp"
#include "ui/export_form.hpp"
#include "ui/file_forms.hpp"

namespace editor {

class Files {
public:
    /// Without a folder, no recovery files are read or written.
    Files(Workspace& workspace, const std::optional<std::filesystem::path>& recovery_folder);

    // Each of these asks about unsaved work first.
    void new_document();
    void open_scene(const scenes::Entry& scene);
    void browse_to_open();
    void open(const std::filesystem::path& file);
    void quit();

    /// A world joins the document, so nothing is lost. open() takes one too.
    void browse_to_open_world();
    void save();
    void save_as();
    void browse_to_export();
    void browse_to_render();
    /// Once a frame, before it is drawn: renders a little more of any shot that is under way.
    void continue_film(Renderer& renderer);
    bool rendering() const { return dialog_ == Dialog::rendering; }

    /// Once a frame: draws any dialog, and keeps the recovery copy fresh.
    void update();
    bool dialog_open() const { return dialog_ != Dialog::none; }
    bool has_quit() const { return has_quit_; }
    /// A few words on what was just done, for a few seconds.
    std::string status() const;

private:
    enum class Dialog {
        none,
        open,
        open_world,
        save,
        export_path,
        render,
        rendering,
        unsaved,
        recover,
        message
    };

    void unless_unsaved(std::function<void()> action);
    void proceed();
    void load(const std::filesystem::path& file);
    void save_to(const std::filesystem::path& file);
    void export_to(const std::filesystem::path& file);
    void render_to(const std::filesystem::path& file);
    void recover();
    void tell(std::string heading, const std::string& message);
    void report(std::string status);
    std::string suggested_name() const;

    void draw_dialog();
    void draw_browser(bool& cancelled);
    void draw_unsaved_prompt(bool& cancelled);
    void draw_recovery_prompt(bool& cancelled);

    Workspace& workspace_;
    std::optional<Recovery> recovery_;
    std::optional<Recovery::Orphan> orphan_;
    double next_recovery_time_ = 0.0;
    Dialog dialog_ = Dialog::none;
    FileBrowser browser_;
    /// Waits for the work to be saved or given up.
    std::function<void()> pending_;
    OpenForm open_form_;
    ExportForm export_form_;
    RenderForm render_form_;
    std::optional<Film> film_;
    std::string heading_, message_, status_;
    /// The next edit makes the status stale.
    std::uint64_t status_revision_ = 0;
    double status_time_ = 0.0;
    bool has_quit_ = false;
};

}  // namespace editor
