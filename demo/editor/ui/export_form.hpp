// The Export dialog's settings, and its account of what will be written.
#pragma once

#include "engine_paths/io/write.hpp"
#include "model/session.hpp"
#include "ui/file_browser.hpp"

namespace editor {

class ExportForm {
public:
    /// For a new dialog. A mission starts as a mission.
    void start(const Session& session);
    FileBrowser::Request request(const std::string& stem) const;
    /// An extension in `name` chooses its format. Returns whether the list chose another.
    bool draw(const Session& session, const std::string& name);
    ep::Result<ep::io::Written> write(const Session& session, const std::filesystem::path& file);

private:
    void follow_extension(const std::filesystem::path& file);
    ep::io::ExportOptions options(const Session& session) const;

    bool writes_mission() const;
    bool writes_every_path(const Session& session) const;
    void describe_mission(const Session& session);
    void describe_paths(const Session& session) const;

    int format_ = 0;
    bool every_path_ = true;
    std::optional<double> home_height_;
    /// Made once for each choice of settings.
    std::optional<ep::Result<ep::io::MissionExport>> mission_;
};

}  // namespace editor
