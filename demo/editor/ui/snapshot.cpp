#include "ui/snapshot.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <algorithm>
#include <fstream>
#include <optional>
#include <stdexcept>

#include "engine_paths/io/write.hpp"
#include "model/text.hpp"
#include "ui/theme.hpp"

namespace editor {
namespace {

/// A popup takes two frames to find its size and place.
constexpr int frames_before_snapshot = 3;

/// Set only during the frame of a snapshot. Like Dear ImGui's own state, it is there for any
/// widget.
std::optional<std::string> noted_lines;

}  // namespace

void note_control(const std::string& name) {
    if (noted_lines)
        note_control(name,
                     0.5 * (to_glm(ImGui::GetItemRectMin()) + to_glm(ImGui::GetItemRectMax())));
}

void note_control(const std::string& name, const glm::dvec2& pixel) {
    if (!noted_lines || !ImGui::IsRectVisible(to_imgui(pixel - 0.5), to_imgui(pixel + 0.5))) return;
    *noted_lines +=
        printed("control %.0f %.0f ", pixel.x, pixel.y) + name.substr(0, name.find("##")) + "\n";
}

void note_text(const std::string& text) {
    if (!noted_lines) return;
    std::string line = text;
    std::ranges::replace(line, '\n', ' ');
    *noted_lines += "text " + line + "\n";
}

void Snapshots::begin_frame() {
    frames_left_ = std::max(frames_left_ - 1, 0);
    if (ImGui::IsKeyPressed(GLFW_KEY_F12, false)) {
        frames_left_ = frames_before_snapshot;
        with_picture_ = ImGui::GetIO().KeyShift;
    }
    if (due()) noted_lines.emplace();
}

std::filesystem::path Snapshots::file(const char* extension) const {
    return folder_ / (std::to_string(taken_) + extension);
}

std::filesystem::path Snapshots::picture_file() const {
    return with_picture_ ? file(".png") : std::filesystem::path();
}

void Snapshots::save(const Workspace& workspace, const View& view) {
    const auto saved = ep::io::save_document(workspace.session.document(), file(".epath"));
    if (!saved) throw std::runtime_error(saved.error().message);
    std::ofstream out(file(".partial"));
    out.precision(17);
    out << "view";
    const glm::dquat& turn = view.orientation;
    for (const double number :
         {view.rect.corner.x, view.rect.corner.y, view.rect.size.x, view.rect.size.y, view.eye.x,
          view.eye.y, view.eye.z, turn.x, turn.y, turn.z, turn.w, view.field_of_view, view.focus})
        out << ' ' << number;
    out << ' ' << view.orthographic << '\n' << *std::exchange(noted_lines, std::nullopt);
    out.close();
    std::filesystem::rename(file(".partial"), file(".txt"));
    ++taken_;
}

}  // namespace editor
