// What is on the screen, as text: where each control is and what each message says. With
// --snapshots, F12 saves it, so that a script can find what to click and read the result.
#pragma once

#include <filesystem>
#include <string>

#include "model/workspace.hpp"

namespace editor {

// These do nothing unless a snapshot is being taken. What is scrolled out of sight is left out.

/// The last Dear ImGui item. Anything from ## on is not part of its name.
void note_control(const std::string& name);
void note_control(const std::string& name, const glm::dvec2& pixel);
void note_text(const std::string& text);

class Snapshots {
public:
    explicit Snapshots(std::filesystem::path folder) : folder_(std::move(folder)) {}

    /// Before the panels are laid out. Watches for the key, and then waits for them to settle.
    void begin_frame();
    /// Whether a snapshot has been asked for, and whether this frame is it.
    bool pending() const { return frames_left_ > 0; }
    bool due() const { return frames_left_ == 1; }
    /// Where Shift+F12's picture goes. Empty for F12 alone.
    std::filesystem::path picture_file() const;
    /// Writes N.epath, and last N.txt. Throws if it cannot.
    void save(const Workspace& workspace, const View& view);

private:
    std::filesystem::path file(const char* extension) const;

    std::filesystem::path folder_;
    int taken_ = 0;
    int frames_left_ = 0;
    bool with_picture_ = false;
};

}  // namespace editor
