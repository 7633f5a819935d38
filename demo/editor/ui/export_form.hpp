// The Export dialog's settings, and its account of what will be written.
#pragma once

#include "engine_paths/io/write.hpp"
#include "model/session.hpp"
#include "ui/file_browser.hpp"

namespace editor {

class ExportForm {
public:
    FileBrowser::Request request(const std::string& stem) const;
    /// An extension in `name` chooses its format. Returns whether the list chose another.
    bool draw(const Session& session, const std::string& name);
    ep::Result<ep::io::Written> write(const Session& session, const std::filesystem::path& file);

private:
    void follow_extension(const std::filesystem::path& file);
    ep::io::ExportOptions options(const Session& session) const;

    int format_ = 0;
};

}  // namespace editor
