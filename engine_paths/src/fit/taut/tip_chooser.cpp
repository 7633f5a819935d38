// A spline shares each knot's turn between its two legs so that their curvatures agree, which ties
// every knot to every other. Here that system gets just two sweeps of Jacobi's method, so an edit
// cannot travel. The first supposes that curvature runs on unchanged, which is exact for a circle;
// the second uses the first's angles at the legs' far ends. Each result is then limited: the
// tangent lies between the chords, the curvature goes the way of the turn and vanishes with it, and
// the climb suits both legs.
#include "fit/taut/tip_chooser.hpp"

#include "engine_paths/assert.hpp"
#include "numerics/large_array.hpp"

namespace engine_paths::detail {
namespace {

/// A knot's reach, in lengths of its shorter leg, at a slight turn and from a right angle on. A leg
/// strays by up to a third of its reach times its angle, so 3 would touch the taut bound. Less
/// keeps closer to the legs, and turns harder.
constexpr double gentle_reach = 2.0;
constexpr double sharp_reach = 0.7;
/// Past this turn the reach falls to nothing, so that a hairpin narrows into a stop on the line and
/// never opens into a loop. Three points on a circle turn by just this much.
constexpr double narrowing_turn = 2.0 * pi / 3.0;
/// No even points on a circle meet their chords at more than this. A tip that is forced further, as
/// by a level leg, shortens its reach, or its leg would bow out like an ear.
constexpr double widest_easy_angle = pi / 3.0;
/// How far the second sweep moves a tangent. On even legs a whole step would turn a steady error,
/// as a helix has, into half as much the other way; this cancels it.
constexpr double second_sweep_share = 2.0 / 3.0;
/// The most that a knot's curvature may be, and the most across the plane of its turn, as multiples
/// of what its turn alone implies. A zigzag needs 1.5.
constexpr double most_curvature = 2.0;
constexpr double most_cross_curvature = 0.5;
/// The most that a tangent may leave the plane of its turn, per sine of the turn. A helix needs it.
constexpr double most_cross_lean = 0.25;
/// Of the coordinates that make up a height: two that differ by less are level.
constexpr double height_rounding = 4e-16;

/// The share of the angle at a leg's far end that reappears at the near end, when the near end has
/// no curvature.
double carry(double far_reach) {
    return far_reach / (3.0 - far_reach);
}

/// The angle at a leg's near end, per unit of curvature there and of length, with the far angle 0.
double unit_compliance(double reach, double far_reach) {
    return reach * (3.0 - reach * (1.0 + carry(far_reach))) * (1.0 / 6.0);
}

/// The same with a loose far end, which gets `run_out` * reach² of the near end's curvature.
double loose_compliance(double reach, double run_out) {
    return reach * (3.0 - reach * (1.0 - run_out)) * (1.0 / 6.0);
}

/// An angle at a leg's start is the reverse of the tangent's lean.
double sense(int side) {
    return side == 0 ? -1.0 : 1.0;
}

Hold hold_of(const LegEnd& end) {
    return !end.direction ? Hold::loose : end.curvature ? Hold::all : Hold::direction;
}

}  // namespace

TipChooser::TipChooser(const Knots& knots, const Polyline& polyline, std::span<const Pin> pins,
                       const dvec3& up)
    : knots_(knots),
      polyline_(polyline),
      pins_(pins),
      up_(up),
      drafts_(large_array<std::array<Draft, 2>>(knots.leg_count())),
      grades_(large_array<double>(knots.leg_count())) {
    for (std::size_t leg = 0; leg < grades_.size(); ++leg) {
        const double rise = glm::dot(knots.chord(leg), up);
        const dvec3 size = glm::abs(knots.positions[leg]) + glm::abs(knots.chord(leg));
        const double noise = height_rounding * glm::dot(size, glm::abs(up));
        grades_[leg] = std::abs(rise) > noise ? rise / polyline.chords[leg].length : 0.0;
    }
    auto pin = pins.begin();
    for (std::size_t knot = 0; knot < knots.size(); ++knot) {
        if (pin != pins.end() && pin->knot == knot) {
            draft_pin(*pin++);
        } else {
            draft_smooth(knot);
        }
    }
}

Incline TipChooser::incline(std::size_t leg, int side) const {
    return {grades_[leg], polyline_.chords[leg].length, drafts_[leg][side].reach, side == 0};
}

void TipChooser::set_reaches(std::size_t knot, double reach_in_chords) {
    const std::size_t before = polyline_.before(knot);
    const double ratio = polyline_.chords[knot].length / polyline_.chords[before].length;
    // The shorter leg keeps its whole length, and so does any other that is nearly as short.
    const auto reach = [reach_in_chords](double other_over_own) {
        const double nearness = std::min(other_over_own, 1.0);
        return std::min(nearness * std::max(reach_in_chords, nearness), 1.0);
    };
    drafts_[before][1].reach = reach(ratio);
    drafts_[knot][0].reach = reach(1.0 / ratio);
}

dvec3 TipChooser::angle_to(std::size_t leg, int side, const dvec3& tangent) const {
    return sense(side) * lean_of(tangent, polyline_.chords[leg].direction, up_);
}

void TipChooser::set_angle(std::size_t leg, int side, const dvec3& angle) {
    Draft& draft = drafts_[leg][side];
    draft.angle = angle;
    // An author who sets a direction expects a wide sweep from it.
    const double angle2 = glm::dot(draft.angle, draft.angle);
    if (draft.hold != Hold::direction && angle2 > square(widest_easy_angle)) {
        draft.reach *= square(widest_easy_angle) / angle2;
    }
}

void TipChooser::draft_pin(const Pin& pin) {
    const auto draft_side = [this](std::size_t leg, int side, const LegEnd& end) {
        drafts_[leg][side].hold = hold_of(end);
        if (end.direction) set_angle(leg, side, angle_to(leg, side, *end.direction));
    };
    if (pin.smooth) set_reaches(pin.knot, gentle_reach);
    if (knots_.closed || pin.knot > 0) draft_side(polyline_.before(pin.knot), 1, pin.arriving);
    if (pin.knot < knots_.leg_count()) draft_side(pin.knot, 0, pin.leaving);
}

void TipChooser::draft_smooth(std::size_t knot) {
    ENGINE_PATHS_ASSERT(!polyline_.is_end(knot) && !polyline_.goes_back(knot),
                        "ends and about-turns are pinned");
    const std::size_t before = polyline_.before(knot);
    const Chord& arriving = polyline_.chords[before];
    const Chord& leaving = polyline_.chords[knot];
    const double gentleness = std::max(glm::dot(arriving.direction, leaving.direction), 0.0);
    set_reaches(knot, sharp_reach + (gentle_reach - sharp_reach) * gentleness);
    Draft& end = drafts_[before][1];
    Draft& start = drafts_[knot][0];
    const double narrowing = std::min((pi - polyline_.turns[knot]) / (pi - narrowing_turn), 1.0);
    end.reach *= narrowing;
    start.reach *= narrowing;

    const dvec3 across = reject(leaving.direction - arriving.direction, arriving.direction);
    const double sine = glm::length(across);
    if (!(sine > 0.0)) return;
    // With one curvature along both legs, each takes the turn in proportion to its reach.
    const double turn = polyline_.turns[knot];
    const double own = arriving.length * end.reach;
    const double angle = turn * own / (own + leaving.length * start.reach);
    const dvec3 inward = across * (1.0 / sine);
    const dvec2 swing = unit_complex(angle);
    const dvec3 free_tangent = swing.x * arriving.direction + swing.y * inward;
    const dvec3 tangent = level_tangent(knot, free_tangent);
    if (tangent == free_tangent) {
        set_angle(before, 1, angle * inward);
        set_angle(
            knot, 0,
            (turn - angle) * glm::cross(glm::cross(arriving.direction, inward), leaving.direction));
    } else {
        set_angle(before, 1, angle_to(before, 1, tangent));
        set_angle(knot, 0, angle_to(knot, 0, tangent));
    }
}

TipChooser::Response TipChooser::response(std::size_t leg, int side, double run_out) const {
    const Draft& near = drafts_[leg][side];
    const Draft& far = drafts_[leg][1 - side];
    const bool is_loose = far.hold == Hold::loose;
    const dvec3 far_angle =
        is_loose ? near.angle * std::lerp(carry(near.reach), near.reach, run_out) : far.angle;
    const double length =
        polyline_.chords[leg].length * likely_stretch(near.angle, near.reach, far_angle, far.reach);
    if (is_loose) return {length * loose_compliance(near.reach, run_out), dvec3(0.0)};
    return {length * unit_compliance(near.reach, far.reach), carry(far.reach) * far.angle};
}

TipChooser::Bend TipChooser::share_turn(std::size_t knot, const Response& before,
                                        const Response& after) const {
    const dvec3& from = polyline_.chords[polyline_.before(knot)].direction;
    const dvec3& to = polyline_.chords[knot].direction;
    const double turn = polyline_.turns[knot];
    const dvec3 across = reject(to - from, from);
    const double sine = glm::length(across);
    if (!(sine > 0.0)) return {from, dvec3(0.0)};

    // Components are into the turn (x), and along its axis (y).
    const dvec3 inward = across * (1.0 / sine);
    const dvec3 axis = glm::cross(from, inward);
    const auto arriving = [&](const dvec3& v) {
        return dvec2(glm::dot(v, inward), glm::dot(v, axis));
    };
    const auto leaving = [&, onward = glm::cross(axis, to)](const dvec3& v) {
        return dvec2(glm::dot(v, onward), glm::dot(v, axis));
    };
    const dvec2 carried_before = arriving(before.carried);
    const dvec2 carried_after = leaving(after.carried);
    const double stiffness = 1.0 / (before.compliance + after.compliance);
    const dvec2 curvature = (dvec2(turn, 0.0) - carried_before - carried_after) * stiffness;
    // Seen from both legs, so that reversed waypoints get the same tangent.
    const dvec2 drafted = 0.5 * (arriving(drafts_[polyline_.before(knot)][1].angle) +
                                 dvec2(turn, 0.0) - leaving(drafts_[knot][0].angle));
    const dvec2 angle =
        glm::mix(drafted, before.compliance * curvature + carried_before, second_sweep_share);

    const auto within = [](double value, double most) { return std::clamp(value, -most, most); };
    const dvec2 swing = unit_complex(std::clamp(angle.x, 0.0, turn));
    const dvec2 tilt = unit_complex(within(angle.y, most_cross_lean * sine));
    const dvec3 in_plane = swing.x * from + swing.y * inward;
    const double usual = turn * stiffness;
    return {
        tilt.x * in_plane + tilt.y * axis,
        std::clamp(curvature.x, 0.0, most_curvature * usual) * (swing.x * inward - swing.y * from) +
            within(curvature.y, most_cross_curvature * usual) *
                (tilt.x * axis - tilt.y * in_plane)};
}

dvec3 TipChooser::level_tangent(std::size_t knot, const dvec3& tangent) const {
    const std::size_t before = polyline_.before(knot);
    const dvec3& from = polyline_.chords[before].direction;
    const dvec3& to = polyline_.chords[knot].direction;
    if (glm::dot(tangent, up_) == 0.0) return tangent;
    const double steepest = hairpin_slope(from, to, up_);
    const Allowed slopes =
        incline(before, 1).slopes() & incline(knot, 0).slopes() & Allowed{-steepest, steepest};
    return with_slope_in(slopes, tangent, from, to, up_);
}

/// A path that has turned steadily so far goes on turning at a loose end; one that has not, eases
/// to straight. `other_leg` is the one on the knot's other side.
double TipChooser::run_out(std::size_t knot, std::size_t other_leg, int other_side) const {
    const Draft& near = drafts_[other_leg][other_side];
    const Draft& far = drafts_[other_leg][1 - other_side];
    if (far.hold == Hold::loose) return 1.0;
    const double size2 = glm::dot(near.angle, near.angle);
    if (!(size2 > 0.0 && polyline_.turns[knot] > no_turn)) return 0.0;
    return std::clamp(glm::dot(far.angle, near.angle) / size2, 0.0, 1.0);
}

KnotTips TipChooser::smooth_tips(std::size_t knot) const {
    const std::size_t before = polyline_.before(knot);
    KnotTips tips;
    if (drafts_[before][0].hold == Hold::loose) tips.run_back = run_out(knot, knot, 0);
    if (drafts_[knot][1].hold == Hold::loose) tips.run_on = run_out(knot, before, 1);
    const Response arriving = response(before, 1, tips.run_back);
    const Response leaving = response(knot, 0, tips.run_on);
    const Bend bend = share_turn(knot, arriving, leaving);
    const dvec3 tangent = level_tangent(knot, bend.tangent);
    dvec3 curvature = bend.curvature;
    if (tangent != bend.tangent) curvature = transported(curvature, bend.tangent, tangent);
    if (glm::dot(curvature, up_) != 0.0) {
        const double slope = glm::dot(tangent, up_);
        // Where the grade does not change, as on a spiral ramp, the slope should not either.
        const double most = most_curvature * std::abs(grades_[knot] - grades_[before]) /
                            (arriving.compliance + leaving.compliance);
        curvature = with_bend_in(
            incline(before, 1).bends(slope) & incline(knot, 0).bends(slope) & Allowed{-most, most},
            curvature, tangent, up_);
    }
    tips.arriving = {tangent, curvature, drafts_[before][1].reach, Hold::smooth};
    tips.leaving = {tangent, curvature, drafts_[knot][0].reach, Hold::smooth};
    return tips;
}

KnotTips TipChooser::pinned_tips(const Pin& pin) const {
    /// The curvature that suits the legs at a given direction: their mean, by compliance.
    struct Vote {
        dvec3 angle{0.0};
        double compliance = 0.0;
        Allowed bends;
    };
    std::array<Vote, 2> votes;
    const auto read_side = [&](std::size_t leg, int side, const LegEnd& end, Tip& tip) {
        const Draft& draft = drafts_[leg][side];
        const dvec3& direction = polyline_.chords[leg].direction;
        tip = {end.direction.value_or(direction), end.curvature.value_or(dvec3(0.0)), draft.reach,
               draft.hold};
        if (draft.hold != Hold::direction) return;
        const Response own = response(leg, side, 0.0);
        Vote& vote = votes[pin.smooth ? 0 : side];
        vote.angle +=
            rotated(draft.angle - own.carried, sense(side) * glm::cross(direction, draft.angle));
        vote.compliance += own.compliance;
        // A slope that the leg cannot take has overridden its heights already.
        const double slope = glm::dot(tip.tangent, up_);
        const Incline rise = incline(leg, side);
        if (!rise.is_overridden_by(slope)) vote.bends = vote.bends & rise.bends(slope);
    };
    KnotTips tips;
    if (knots_.closed || pin.knot > 0) {
        read_side(polyline_.before(pin.knot), 1, pin.arriving, tips.arriving);
    }
    if (pin.knot < knots_.leg_count()) read_side(pin.knot, 0, pin.leaving, tips.leaving);
    for (const int side : {0, 1}) {
        Tip& tip = side == 0 ? tips.leaving : tips.arriving;
        if (tip.hold != Hold::direction) continue;
        const Vote& vote = votes[pin.smooth ? 0 : side];
        tip.curvature = with_bend_in(vote.bends, reject(vote.angle, tip.tangent) / vote.compliance,
                                     tip.tangent, up_);
    }
    return tips;
}

KnotTips TipChooser::at(std::size_t knot) const {
    if (knot < knots_.leg_count() && drafts_[knot][0].hold == Hold::smooth)
        return smooth_tips(knot);
    const auto pin = between_knots(pins_, knot, knot + 1);
    ENGINE_PATHS_ASSERT(!pin.empty(), "a knot that is not smooth has a pin");
    return pinned_tips(pin[0]);
}

Tip TipChooser::loose_tip(std::size_t leg, int side, const Tip& other, double run_out) const {
    const Chord& chord = polyline_.chords[leg];
    const dvec3 other_lean = lean_of(other.tangent, chord.direction, up_);
    const dvec3 other_angle = sense(1 - side) * other_lean;
    const double length =
        chord.length *
        likely_stretch(other_angle, other.reach,
                       other_angle * std::lerp(carry(other.reach), other.reach, run_out), 1.0);
    const dvec3 flat_curvature = (run_out * square(other.reach)) *
                                 rotated(other.curvature, glm::cross(other_lean, chord.direction));
    const dvec3 angle = (length * unit_compliance(1.0, other.reach)) * flat_curvature +
                        carry(other.reach) * other_angle;

    const Incline rise = incline(leg, side);
    const dvec3 free_tangent = leaning(chord.direction, sense(side) * angle);
    // Where the other end has overridden the heights, holding this one would only add a wave.
    const bool is_overridden =
        is_given(other.hold) &&
        incline(leg, 1 - side).is_overridden_by(glm::dot(other.tangent, up_));
    const dvec3 tangent = is_overridden ? free_tangent
                                        : with_slope_in(rise.slopes(), free_tangent,
                                                        chord.direction, chord.direction, up_);
    const dvec3 curvature = reject(transported(flat_curvature, chord.direction, tangent), tangent);
    return {tangent, with_bend_in(rise.bends(glm::dot(tangent, up_)), curvature, tangent, up_), 1.0,
            Hold::loose};
}

LegTips TipChooser::between(std::size_t leg, const KnotTips& first, const KnotTips& second) const {
    LegTips tips{first.leaving, second.arriving};
    const bool loose_start = tips.start.hold == Hold::loose;
    const bool loose_end = tips.end.hold == Hold::loose;
    // With both ends loose, they stay as pinned_tips() left them: along the chord.
    if (loose_start && !loose_end) tips.start = loose_tip(leg, 0, tips.end, second.run_back);
    if (loose_end && !loose_start) tips.end = loose_tip(leg, 1, tips.start, first.run_on);
    return tips;
}

}  // namespace engine_paths::detail
