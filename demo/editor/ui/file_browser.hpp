// The body of the Open, Save and Export dialogs.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace editor {

class FileBrowser {
public:
    struct Request {
        /// On the button: "Open".
        std::string verb;
        /// The files to list, in lower case with their dots.
        std::vector<std::string> extensions;
        /// When writing, a name with no extension gains the first.
        bool writes = false;
        std::string suggested_name;
        /// The first file that a name stands for, if that is another.
        std::filesystem::path (*first_written)(const std::filesystem::path&) = nullptr;
    };

    /// Stays in the last folder, unless given another.
    void start(Request request, const std::filesystem::path& folder = {});
    /// Returns the file once one is chosen. Sets `cancelled` if the user backs out.
    std::optional<std::filesystem::path> draw(bool& cancelled);
    /// As typed so far.
    const std::string& name() const { return name_; }

private:
    struct Entry {
        bool is_file;
        std::string name;
        auto operator<=>(const Entry&) const = default;
    };

    void enter(const std::filesystem::path& folder);
    /// Returns whether a file was double-clicked.
    bool draw_entries();
    std::optional<std::filesystem::path> accept();

    Request request_;
    std::filesystem::path folder_;
    std::vector<Entry> entries_;
    std::string name_;
    std::string problem_;
    /// Choosing this file again confirms that it may be replaced.
    std::filesystem::path to_replace_;
    bool show_all_ = false;
    bool focus_name_ = false;
};

}  // namespace editor
