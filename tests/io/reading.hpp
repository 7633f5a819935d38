// Shorthand for tests that read text.
#pragma once

#include <string>
#include <vector>

#include "engine_paths/io/read.hpp"
#include "support/checks.hpp"

namespace testing {

namespace io = engine_paths::io;

inline io::Loaded load(const std::string& text, const io::ReadOptions& options = {}) {
    return require(io::read_bytes(text, options));
}

inline const io::DocumentPath& path_of(const io::Loaded& loaded) {
    return loaded.document.paths.at(0);
}

inline std::vector<engine_paths::Waypoint> points_in(const std::string& text,
                                                     const io::ReadOptions& options = {}) {
    return path_of(load(text, options)).waypoints;
}

/// The error's message, or a note that there was none.
inline std::string refusal(const std::string& text, const io::ReadOptions& options = {}) {
    const auto loaded = io::read_bytes(text, options);
    return loaded ? "(accepted)" : loaded.error().message;
}

inline std::string all_of(const std::vector<std::string>& warnings) {
    std::string text;
    for (const std::string& warning : warnings) text += warning + '\n';
    return text;
}

/// Nothing if the text holds `part`; otherwise the text, so that a failure shows it.
inline std::string unless_it_says(const std::string& text, const char* part) {
    return contains(text, part) ? "" : "it says: " + text;
}

inline std::string repeated(const std::string& text, std::size_t count) {
    std::string result = text;
    while (result.size() < text.size() * count) result += result;
    result.resize(text.size() * count);
    return result;
}

}  // namespace testing

#define CHECK_SAYS(text, part) CHECK_AUDIT(::testing::unless_it_says(text, part))
