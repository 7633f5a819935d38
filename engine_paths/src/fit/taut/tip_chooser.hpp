// Chooses the tangent and curvature at each knot of a taut path, from two knots on each side.
#pragma once

#include "fit/input/pins.hpp"
#include "fit/taut/height_limits.hpp"
#include "fit/taut/tip.hpp"

namespace engine_paths::detail {

/// Both sides of a knot. They differ only at a corner, and one is unused at an open end.
struct KnotTips {
    Tip arriving{};
    Tip leaving{};
    /// How much of the curvature here runs on to a loose end of the leg before, and after; 0 to 1.
    double run_back = 0.0;
    double run_on = 0.0;
};

struct LegTips {
    Tip start;
    Tip end;
};

class TipChooser {
public:
    /// Everything given must outlive it. `up` has unit length.
    TipChooser(const Knots& knots, const Polyline& polyline, std::span<const Pin> pins,
               const dvec3& up);

    /// Loose tips are left for between().
    KnotTips at(std::size_t knot) const;
    LegTips between(std::size_t leg, const KnotTips& first, const KnotTips& second) const;

    Incline incline(std::size_t leg, int side) const;

private:
    /// One end of a leg after the first pass, which reads one knot on each side.
    struct Draft {
        /// Across the chord, with the sense of the curvature: see likely_stretch.
        dvec3 angle{0.0};
        double reach = 1.0;
        Hold hold = Hold::smooth;
    };
    /// A tip's angle is compliance * curvature + carried.
    struct Response {
        double compliance;
        dvec3 carried;
    };
    struct Bend {
        dvec3 tangent;
        dvec3 curvature;
    };

    void set_reaches(std::size_t knot, double reach_in_chords);
    void set_angle(std::size_t leg, int side, const dvec3& angle);
    dvec3 angle_to(std::size_t leg, int side, const dvec3& tangent) const;
    void draft_pin(const Pin& pin);
    void draft_smooth(std::size_t knot);

    Response response(std::size_t leg, int side, double run_out) const;
    /// The second sweep: moves the tangent from its draft towards where the curvatures would agree.
    Bend share_turn(std::size_t knot, const Response& before, const Response& after) const;
    dvec3 level_tangent(std::size_t knot, const dvec3& tangent) const;
    double run_out(std::size_t knot, std::size_t other_leg, int other_side) const;
    KnotTips smooth_tips(std::size_t knot) const;
    KnotTips pinned_tips(const Pin& pin) const;
    Tip loose_tip(std::size_t leg, int side, const Tip& other, double run_out) const;

    const Knots& knots_;
    const Polyline& polyline_;
    std::span<const Pin> pins_;
    dvec3 up_;
    /// Each leg's start (side 0) and end (side 1).
    std::vector<std::array<Draft, 2>> drafts_;
    /// As Incline::grade.
    std::vector<double> grades_;
};

}  // namespace engine_paths::detail
