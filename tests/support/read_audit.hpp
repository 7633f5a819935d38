// What must hold of reading any bytes at all. Needs engine_paths::io.
#pragma once

#include <cmath>
#include <string>

#include "engine_paths/io/read.hpp"
#include "engine_paths/io/write.hpp"

namespace testing {

/// Reading gives a document that saves exactly, or a clear error. Returns the first fault that it
/// finds, or an empty string.
inline std::string audit_reading(const std::string& bytes,
                                 const engine_paths::io::ReadOptions& options = {}) {
    namespace io = engine_paths::io;
    const auto loaded = io::read_bytes(bytes, options);
    if (!loaded) {
        const std::string& message = loaded.error().message;
        for (const char* leak : {"basic_string", "json.exception", "_M_"}) {
            if (message.find(leak) != std::string::npos && bytes.find(leak) == std::string::npos) {
                return "an unclear error: " + message;
            }
        }
        return message.size() < 10 ? "an unclear error: " + message : "";
    }
    for (const auto& waypoint : loaded->document.paths.at(0).waypoints) {
        const glm::dvec3& p = waypoint.position;
        const bool finite = std::isfinite(p.x) && std::isfinite(p.y) && std::isfinite(p.z);
        if (loaded->imported && !finite) return "a position that is not finite";
    }
    const auto saved = io::document_text(loaded->document);
    if (!saved) return "it cannot be saved: " + saved.error().message;
    const auto again = io::read_bytes(*saved);
    if (!again) return "what was saved cannot be read: " + again.error().message;
    const auto resaved = io::document_text(again->document);
    return resaved && *resaved == *saved ? "" : "changed by saving";
}

}  // namespace testing
