// What must hold of reading any bytes at all. Needs engine_paths::io.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "engine_paths/io/read.hpp"
#include "engine_paths/io/write.hpp"

namespace testing {

/// A mission that was only read must be written with the items that it had.
inline std::string audit_mission(const engine_paths::io::Document& document) {
    namespace io = engine_paths::io;
    const auto& mission = document.paths.at(0).mission;
    // Longer ones take too long to build for a fuzzer.
    if (!mission || document.paths[0].waypoints.size() > 40) return "";
    const auto built = io::build_path(document);
    if (!built) return "";
    const auto planned = io::mission_to_export(document, 0, built->motion);
    if (!planned) return "an unedited mission is refused: " + planned.error().message;
    const auto same = [](const io::MissionItem& a, const io::MissionItem& b) {
        return a.id == b.id && a.command == b.command && a.frame == b.frame &&
               std::ranges::equal(a.params, b.params, [](double x, double y) {
                   return x == y || (std::isnan(x) && std::isnan(y));
               });
    };
    return std::ranges::equal(planned->mission.items, mission->items, same) ? "" : "items changed";
}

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
    if (!resaved || *resaved != *saved) return "changed by saving";
    return loaded->imported ? audit_mission(again->document) : "";
}

}  // namespace testing
