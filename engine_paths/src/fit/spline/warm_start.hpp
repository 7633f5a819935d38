// Warm starts: finds what an edit changed, so that only the legs near it are fitted again.
#pragma once

#include "fit/spline/finish.hpp"

namespace engine_paths::detail {

/// Legs of the new request, which may cross its seam.
struct Window {
    std::size_t first_leg;
    std::size_t leg_count;
};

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
    FitRequest part(const Window& window, bool hold_curvature) const;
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

/// The memory of `previous`, if a fit of this kind can start from it.
const FitMemory* usable_memory(const Fit* previous, bool closed, bool timed);

}  // namespace engine_paths::detail
