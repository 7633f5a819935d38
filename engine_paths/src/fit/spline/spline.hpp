// A path under construction, leg by leg, so that legs can be read back and replaced.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "fit/input/request.hpp"
#include "path/path_builder.hpp"

namespace engine_paths::detail {

/// Why a leg is more than one clothoid.
enum class Reason : std::uint8_t { control, timing, sharp_turn, curvature_limit };

struct AddedKnots {
    /// The knot at which the leg starts.
    std::size_t knot;
    std::size_t count;
    Reason reason;
};

/// Which pieces belong to which leg.
struct LegTable {
    std::vector<std::uint32_t> first_piece;
    /// In order of knot.
    std::vector<AddedKnots> added;
};

/// Reads the legs of a Spline, or of a finished Path.
class SplineView {
public:
    SplineView(const PathData& data, const LegTable& legs) : data_(&data), legs_(&legs) {}

    std::size_t leg_count() const { return legs_->first_piece.size(); }
    /// Takes leg_count() too.
    std::size_t first_piece(std::size_t leg) const {
        return leg < leg_count() ? legs_->first_piece[leg] : data_->pieces.size();
    }
    double start(std::size_t leg) const { return data_->starts[first_piece(leg)]; }
    double length(std::size_t leg) const { return start(leg + 1) - start(leg); }
    /// `fraction` runs from 0 to 1 along the leg, and never reads a neighbour.
    Sample sample(std::size_t leg, double fraction) const;
    double max_curvature(std::size_t leg) const;

    const PathData& data() const { return *data_; }
    const LegTable& legs() const { return *legs_; }

private:
    const PathData* data_;
    const LegTable* legs_;
};

struct Spline {
    PathBuilder builder;
    LegTable legs;

    explicit Spline(std::size_t expected_legs = 0, std::size_t pieces_per_leg = 1);

    SplineView view() const { return {builder.data(), legs}; }
    std::size_t leg_count() const { return legs.first_piece.size(); }

    /// Call before adding a leg's curves to `builder`.
    void begin_leg() {
        legs.first_piece.push_back(static_cast<std::uint32_t>(builder.piece_count()));
    }
    /// Describes the leg that was begun last.
    void note_added(std::size_t count, Reason reason);
    /// Adds the leg's chord.
    void add_straight(const FitRequest& request, std::size_t leg);
    void copy_legs(const SplineView& source, std::size_t first, std::size_t count);
};

/// Takes a closed request's legs in order from `first_leg`, and puts leg 0 first.
Spline from_seam(Spline spline, std::size_t first_leg);

/// `base` with legs replaced: leg i of `patches` takes the place of leg targets[i].
Spline patched(const SplineView& base, const SplineView& patches,
               std::span<const std::size_t> targets);

}  // namespace engine_paths::detail
