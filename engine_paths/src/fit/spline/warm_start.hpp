// Warm starts: finds what an edit changed, so that only the legs near it are fitted again.
//
// The knots are compared with the earlier fit's from both ends, as in a diff of two texts. What is
// left, and a margin, is the window. It is fitted as a request of its own, held to the earlier
// path at its ends, and spliced in.
#pragma once

#include "fit/spline/finish.hpp"

namespace engine_paths::detail {

/// Legs of the new request, which may cross its seam.
struct Window {
    std::size_t first_leg;
    std::size_t leg_count;
};

/// What a window keeps of the earlier path, where it was cut out.
enum class Held { direction, direction_and_curvature };

/// Matches the knots of a request with those of an earlier one, from both ends.
class Edit {
public:
    /// `lengths` are a timed fit's, and empty for a clothoid fit. `earlier` must outlive this.
    Edit(const FitRequest& request, std::span<const double> lengths, const FitMemory& earlier);

    /// The earlier knot or leg that this one is, or was before it moved.
    std::optional<std::size_t> earlier_knot(std::size_t knot) const;
    std::optional<std::size_t> earlier_leg(std::size_t leg) const;

    /// The earlier request's sharp turns, numbered for the new one.
    std::vector<Turn> earlier_turns() const;

    /// The legs that changed and `margin` more on each side; none if that is most of the request.
    std::optional<Window> window(std::size_t margin) const;
    /// The window as a request of its own, held to the earlier path where it was cut out.
    FitRequest part(const Window& window, Held held) const;
    /// The earlier path where it meets the window's start (0) or end (1); none at an open end.
    std::optional<Sample> outside(const Window& window, int side) const;
    /// The earlier path with the window's legs replaced.
    Spline spliced(const Window& window, const SplineView& legs) const;

private:
    const FitRequest& request_;
    const FitMemory& earlier_;
    /// The numbers of knots, from the start and from the end, that are as they were.
    std::size_t same_first_ = 0;
    std::size_t same_last_ = 0;
};

/// The memory of `previous`, if a fit of this request can start from it. If one was given that
/// cannot be used, the request gets a warning that says why.
const FitMemory* usable_memory(const Fit* previous, FitRequest& request);

/// Drops what the request took from an earlier fit, after a warm start has failed, with a warning.
void abandon_warm_start(FitRequest& request);

}  // namespace engine_paths::detail
