// A taut path under construction, and the stages that make it.
#pragma once

#include "fit/taut/setup.hpp"

namespace engine_paths::detail {

/// What may have taken a leg past the taut curve's bounds.
enum class Override : std::uint8_t { none, control, kept_path, curvature_limit };

/// Pieces. A leg is half a fillet if its first knot is rounded, a span, and perhaps half another.
struct TautLeg {
    std::uint32_t first;
    std::uint32_t span_first;
    std::uint32_t span_last;
    Override overridden_by;
};

struct TautLegs {
    PathBuilder builder;
    /// From TautSetup::first_leg() on.
    std::vector<TautLeg> legs;
    std::size_t added_knots = 0;

    std::uint32_t next_piece() const { return static_cast<std::uint32_t>(builder.piece_count()); }
    /// Takes the number of legs too.
    std::uint32_t first_piece(std::size_t index) const {
        return index < legs.size() ? legs[index].first : next_piece();
    }
};

/// Spans every leg within the bounds, wherever its tips allow.
Result<TautLegs> span_legs(const TautSetup& setup);

/// Reshapes the path within a few turning radii of wherever it turns too tightly.
Result<TautLegs> swing_wide(const TautSetup& setup, TautLegs legs);

}  // namespace engine_paths::detail
