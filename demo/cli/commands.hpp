// The four things that epaths does. Results go to standard output, warnings to standard error.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "cli/input.hpp"

namespace cli {

/// The words for the values of ExportFormat and Rider, in order.
inline const Choices format_names{"csv",    "svg", "obj",     "gltf", "glb", "godot3",
                                  "godot4", "tum", "geojson", "gpx",  "wpl", "plan"};
inline const Choices rider_names{"camera", "vehicle"};

struct Flags : InputFlags {
    std::optional<std::string> output;
    bool json = false;

    std::optional<std::size_t> count;
    std::optional<double> step, fps, tolerance;
    std::optional<std::string> at, at_times;
    bool baked = false;

    std::optional<std::string> points;

    std::optional<std::string> format, rider;
    std::optional<double> width, home_height;
};

/// Nothing on success.
using Failure = std::optional<engine_paths::Error>;

Failure run_fit(const Flags& flags);
Failure run_sample(const Flags& flags);
Failure run_closest(const Flags& flags);
Failure run_export(const Flags& flags);

}  // namespace cli
