#include "ui/file_browser.hpp"

#include <imgui.h>
#include <imgui_stdlib.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "model/text.hpp"
#include "ui/widgets.hpp"

namespace editor {
namespace {

namespace fs = std::filesystem;

/// ".obj" is one, but not the end of "take 1.2" or "St. Mary".
bool names_a_format(const std::string& extension) {
    const auto is_letter = [](unsigned char letter) { return std::isalpha(letter) != 0; };
    return extension.size() > 1 && std::all_of(extension.begin() + 1, extension.end(), is_letter);
}

}  // namespace

void FileBrowser::start(Request request, const fs::path& folder) {
    request_ = std::move(request);
    name_ = request_.suggested_name;
    focus_name_ = true;
    to_replace_.clear();
    enter(!folder.empty() ? folder : !folder_.empty() ? folder_ : fs::path("."));
}

void FileBrowser::enter(const fs::path& folder) {
    std::error_code failure;
    folder_ = fs::weakly_canonical(fs::absolute(folder, failure), failure);
    entries_.clear();
    for (fs::directory_iterator at(folder_, failure), end; !failure && at != end;
         at.increment(failure)) {
        std::error_code unreadable;
        const Entry entry{!at->is_directory(unreadable), at->path().filename().string()};
        const bool wanted =
            !entry.is_file || std::ranges::count(request_.extensions, extension_of(at->path())) > 0;
        if (show_all_ || (wanted && entry.name[0] != '.')) entries_.push_back(entry);
    }
    problem_ = failure ? "Cannot read this folder: " + failure.message() : "";
    std::ranges::sort(entries_);
}

bool FileBrowser::draw_entries() {
    bool chosen = false;
    std::optional<fs::path> next_folder;
    ImGui::PushStyleColor(ImGuiCol_ChildBg, palette::well);
    ImGui::BeginChild("entries", {0.0F, px(170)}, true);
    ImGuiListClipper visible;
    visible.Begin(static_cast<int>(entries_.size()));
    while (visible.Step()) {
        for (int i = visible.DisplayStart; i < visible.DisplayEnd; ++i) {
            const Entry& entry = entries_[i];
            ImGui::PushID(i);
            if (ImGui::Selectable(
                    "##entry", entry.name == name_,
                    ImGuiSelectableFlags_AllowDoubleClick | ImGuiSelectableFlags_DontClosePopups)) {
                const bool twice = ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
                if (entry.is_file) name_ = entry.name;
                if (twice && !entry.is_file) next_folder = folder_ / entry.name;
                chosen = twice && entry.is_file;
            }
            ImGui::PopID();
            draw_text(to_glm(ImGui::GetItemRectMin()) + glm::dvec2(px(4), px(2)), {0.0, 0.0},
                      Font::body, entry.is_file ? palette::text : palette::series(0),
                      entry.name + (entry.is_file ? "" : "/"));
        }
    }
    ImGui::EndChild();
    ImGui::PopStyleColor();
    if (next_folder) enter(*next_folder);
    return chosen;
}

std::optional<fs::path> FileBrowser::accept() {
    focus_name_ = true;
    if (name_.empty()) return std::nullopt;
    fs::path file = folder_ / name_;
    std::error_code failure;
    if (fs::is_directory(file, failure)) {
        enter(file);
        name_ = request_.suggested_name;
        return std::nullopt;
    }
    if (!request_.writes) return file;
    if (const std::string typed = extension_of(file);
        std::ranges::count(request_.extensions, typed) == 0) {
        if (names_a_format(typed)) {
            problem_ = request_.verb + " does not write " + typed + " files. Use one of:";
            for (const std::string& extension : request_.extensions) problem_ += " " + extension;
            return std::nullopt;
        }
        file += request_.extensions.front();
    }
    const fs::path written = request_.first_written ? request_.first_written(file) : file;
    if (!fs::exists(written, failure) || file == to_replace_) return file;
    to_replace_ = file;
    problem_ =
        written.filename().string() + " exists. Press " + request_.verb + " again to replace it.";
    return std::nullopt;
}

std::optional<fs::path> FileBrowser::draw(bool& cancelled) {
    if (ImGui::Button("Up")) enter(folder_.parent_path());
    ImGui::SameLine();
    wrapped(palette::muted, folder_.string());
    bool chosen = draw_entries();

    ImGui::SetNextItemWidth(-1.0F);
    if (std::exchange(focus_name_, false)) ImGui::SetKeyboardFocusHere();
    chosen |= ImGui::InputTextWithHint(
        "##name", "A name, or a whole path", &name_,
        ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
    if (!problem_.empty()) wrapped(palette::warning, problem_);
    chosen |= toggle_button(request_.verb.c_str(), true);
    ImGui::SameLine();
    cancelled |= button("Cancel");
    ImGui::SameLine(0.0F, px(24));
    if (ImGui::Checkbox("Show all files", &show_all_)) enter(folder_);
    return chosen ? accept() : std::nullopt;
}

}  // namespace editor
