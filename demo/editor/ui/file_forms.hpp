// The settings above the file browser in the Open and Render dialogs.
#pragma once

#include "engine_paths/io/read.hpp"
#include "render/film.hpp"
#include "ui/file_browser.hpp"

namespace editor {

/// What the command line's reading flags set. It applies to dropped files too.
class OpenForm {
public:
    static FileBrowser::Request request();
    void draw();
    ep::io::ReadOptions options() const;

private:
    ep::io::ReadOptions options_;
    std::string columns_;
};

class RenderForm {
public:
    FileBrowser::Request request(const std::string& stem) const;
    /// Returns whether the format changed.
    bool draw(const ep::Motion& motion);
    FilmOptions options(const std::filesystem::path& file) const;

private:
    bool video_ = false;
    std::optional<bool> can_encode_;
    int size_ = 1;
    double frames_per_second_ = 30.0;
};

}  // namespace editor
