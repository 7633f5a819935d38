// Reads the room all along a band. The readings are the next step's bounds, and also the proof:
// each stretch between two of them is halved until its chord, less its bulge, is known to have
// nearly as much slack as its ends.
#pragma once

#include "fit/relaxed/band.hpp"
#include "fit/relaxed/room.hpp"

namespace engine_paths::detail::relaxed {

struct Sounding {
    std::size_t span = 0;
    double t = 0.0;
    const Boundary* boundary = nullptr;
    Reading reading;
    /// The slack that the path should keep here.
    double wanted = 0.0;
};

struct SpanSurvey {
    /// How far its points may move in one step.
    double trusted_move = unlimited;
    /// The least from any boundary, and from the obstacles alone.
    double slack = unlimited;
    double gap = unlimited;
    /// The largest curvature, and its t.
    double curvature = 0.0;
    double sharpest = 0.0;
    bool proven = true;
};

struct Survey {
    std::vector<Span> spans;
    std::vector<SpanSurvey> found;
    /// Only those that a step could take outside, in order of span.
    std::vector<Sounding> soundings;
    /// The one with the least slack for its boundary's tolerance.
    Sounding worst;
    /// All of the band is in the room.
    bool proven = false;
    double curvature = 0.0;
    std::size_t sharpest_span = 0;
};

/// Sets `curvature` and `sharpest`.
void measure_curvature(const Span& span, SpanSurvey& found);

/// A `coarseness` above 1 multiplies each boundary's tolerance, to save work while steps are long.
void take_survey(const Room& room, const Band& band, double coarseness, Survey& survey);

/// A point of the span that is not proven to be in the room, if there is one. `leg` is a hint for
/// the guide, kept from one call to the next.
std::optional<Sounding> find_breach(const Room& room, const Span& span, Polyline::Index& leg);

}  // namespace engine_paths::detail::relaxed
