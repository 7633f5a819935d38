// The built-in scenes: plain data, shared by the editor and the tests. Metres, with z up.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine_paths/io/document.hpp"

namespace scenes {

struct Prop {
    enum class Kind { building, tree };
    Kind kind = Kind::building;
    /// The middle of its footprint.
    glm::dvec2 place{0.0};
    /// Along x, y and z.
    glm::dvec3 size{1.0};
};

/// What is drawn over the paths.
struct Overlays {
    bool roads = true;
    bool speed_colours = false;
    bool comb = false;
    /// Dots at equal steps of time.
    bool markers = false;
    bool rail_inset = false;
};

/// How a document is presented. None of it is saved with the document.
struct Staging {
    std::string title;
    /// What to try.
    std::string hint;
    std::vector<Prop> props;
    Overlays overlays;
    /// Becomes the first path's traffic, which is.
    std::size_t agents = 0;
    bool agents_on_gpu = false;
    /// The opening view, in radians. Without a yaw, the paths are seen broadside.
    std::optional<double> yaw;
    double pitch = 0.85;
    bool top_view = false;
    /// The clock's first reading. Unset: when the first path starts.
    std::optional<double> start_time;
    /// If there is one for each path, the paths share their waypoints, shifted by these.
    std::vector<glm::dvec3> copies;
    /// Draws a Catmull-Rom spline through the first path's waypoints, shifted by this.
    std::optional<glm::dvec3> catmull_rom;
    /// Simulated cars that steer along the first path, and are knocked off it.
    std::size_t drivers = 0;
    /// Draws the first path as rails, with a train of this many cars.
    std::size_t train_cars = 0;
};

struct Scene {
    engine_paths::io::Document document;
    Staging staging;
    /// The name and the bytes of each file of the document's world.
    std::vector<std::pair<std::string, std::string>> world_files;
};

struct Entry {
    const char* name;
    /// Short enough for a button.
    const char* label;
    Scene (*make)();
};

/// The first is the opening scene.
std::span<const Entry> all();
/// Null if there is none of that name.
const Entry* find(std::string_view name);

/// Looks random in [0, 1), and is the same on every platform.
double scatter(std::uint64_t index);

}  // namespace scenes
