// What the editor's tests share.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "engine_paths/io/write.hpp"
#include "model/commands.hpp"
#include "model/workspace.hpp"
#include "support/checks.hpp"

namespace testing {

namespace ep = engine_paths;
namespace fs = std::filesystem;

/// A new, empty folder, removed afterwards.
class ScratchFolder {
public:
    ScratchFolder() {
        std::string name = (fs::temp_directory_path() / "epaths-editor-XXXXXX").string();
        REQUIRE(mkdtemp(name.data()) != nullptr);
        folder_ = name;
    }
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder() {
        std::error_code ignored;
        fs::remove_all(folder_, ignored);
    }

    std::string operator/(const std::string& name) const { return (folder_ / name).string(); }

private:
    fs::path folder_;
};

/// Four waypoints in an S, at 10 a second.
inline editor::Document bend(bool closed = false) {
    return {.paths = {{.waypoints = points({{0, 0}, {40, 10}, {60, 50}, {110, 60}}),
                       .curve = {.closed = closed},
                       .timing = ep::ConstantSpeed{.speed = 10.0}}}};
}

inline std::string text_of(const editor::Session& session) {
    return require(ep::io::document_text(session.document()));
}

/// The active path's error message, or nothing.
inline std::string fault_of(const editor::Session& session) {
    return session.outcome(session.active()).error.value_or(ep::Error{}).message;
}

}  // namespace testing
