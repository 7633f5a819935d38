// The curves that the timeline shows.
#pragma once

#include "model/session.hpp"

namespace editor {

struct TimelineTrack {
    enum class Kind { channel, height, speed, curvature, acceleration };
    Kind kind = Kind::speed;
    std::string name;
    std::string unit;
    /// At equal steps of time, both ends included.
    std::vector<double> values;
    /// Acceleration's sideways part, on the same scale.
    std::vector<double> companion;
    /// The range to draw. Rounding error is not magnified to fill it.
    double low = 0.0;
    double high = 0.0;
    /// Lines to keep between, with their names.
    std::vector<std::pair<const char*, double>> limits;
    std::size_t channel = 0;
};

/// Of the active path, which must have a preview, between two times within its pass: each channel,
/// the height unless it is level, then speed, curvature and acceleration. Many channels go last.
std::vector<TimelineTrack> sample_tracks(const Session& session, double from, double to);

}  // namespace editor
