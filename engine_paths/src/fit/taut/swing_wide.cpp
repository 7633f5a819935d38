// The curvature limit, by the rod that the clothoid fit uses. Left to itself the rod would bow
// whole legs, so the path is first cut into parts: long spans are pinned a few turning radii from
// their ends, and fillets and straight legs at both of theirs. Only parts near a fault then move.
#include "fit/rod/curvature_limit.hpp"
#include "fit/taut/taut_legs.hpp"

namespace engine_paths::detail {
namespace {

/// Turning radii from a knot to the pin on a long span. A swing for a hairpin needs about 3; more
/// gives a gentler swing that strays further.
constexpr double swing_room = 4.0;
/// In those rooms. A shorter span is left whole: a pin in it would cramp both its ends.
constexpr double shortest_cut_span = 1.5;

/// One leg of the spline that the rod is given.
struct Part {
    /// Into TautLegs::legs.
    std::size_t index;
    bool is_span;
};

class PartCutter {
public:
    PartCutter(const TautSetup& setup, const TautLegs& legs)
        : setup_(setup), data_(legs.builder.data()), spline_(legs.builder.piece_count()) {
        const Knots& knots = setup.request.knots;
        request.rules = setup.request.rules;
        request.knots = {.first_waypoint = {knots.first_waypoint[setup.first_leg()]},
                         .waypoint_count = knots.waypoint_count,
                         .closed = knots.closed,
                         .magnitude = knots.magnitude};
        for (std::size_t i = 0; i < legs.legs.size(); ++i) {
            const TautLeg& leg = legs.legs[i];
            index_ = i;
            is_at_knot_ = true;
            add_fillet(leg.first, leg.span_first);
            add_span(leg.span_first, leg.span_last);
            add_fillet(leg.span_last, legs.first_piece(i + 1));
        }
        if (!knots.closed) {
            request.knots.positions.push_back(knots.positions.back());
            request.knots.first_waypoint.push_back(knots.first_waypoint.back());
            add_pin(setup.pins.back(), parts.size());
        }
        request.find_plane();
    }

    Spline take_spline() { return std::move(spline_); }

    /// Its errors name the waypoints of the whole legs.
    FitRequest request;
    std::vector<Pin> pins;
    std::vector<Part> parts;

private:
    void add_pin(Pin pin, std::size_t knot) {
        pin.knot = knot;
        if (const LegEnd& end = pin.leaving.direction ? pin.leaving : pin.arriving; end.direction) {
            request.controls.push_back({knot, end.direction, end.curvature});
        }
        pins.push_back(pin);
    }

    /// Starts a part at a knot, with that knot's pin if it has one, or else pinned as it is.
    void begin_part(const Sample& start, bool is_span) {
        const std::size_t leg = setup_.first_leg() + index_;
        const bool is_on_knot = is_at_knot_ && !setup_.fillet(leg).exists();
        if (!is_on_knot) {
            const LegEnd held{start.tangent, start.curvature};
            add_pin({.arriving = held, .leaving = held, .smooth = true}, parts.size());
        } else if (const auto own = between_knots(setup_.pins, leg, leg + 1); !own.empty()) {
            add_pin(own[0], parts.size());
        }
        if (parts.empty() && !request.knots.closed) pins[0].smooth = false;
        const Knots& knots = setup_.request.knots;
        request.knots.positions.push_back(is_on_knot ? knots.positions[leg] : start.position);
        request.knots.first_waypoint.push_back(knots.first_waypoint[leg + 1]);
        parts.push_back({index_, is_span});
        spline_.begin_leg();
        is_at_knot_ = false;
    }

    void add_fillet(std::size_t first, std::size_t last) {
        if (first == last) return;
        begin_part(evaluate(data_.pieces[first], 0.0), false);
        spline_.builder.add_pieces(data_, first, last);
    }

    void add_span(std::size_t first, std::size_t last) {
        if (first == last) return;
        const double limit = request.rules.max_curvature;
        const double length = data_.starts[last] - data_.starts[first];
        const double room = swing_room / limit;
        // Nearer than a radius, two cuts become one in the middle.
        std::array cuts{room, length - room};
        if (length < 2.0 * room + 1.0 / limit) cuts = {0.5 * length, unlimited};
        if (length < shortest_cut_span * room) cuts[0] = unlimited;

        begin_part(evaluate(data_.pieces[first], 0.0), true);
        for (std::size_t i = first; i < last; ++i) {
            const Piece& piece = data_.pieces[i];
            const double piece_length = data_.piece_length(i);
            double from = 0.0;
            for (const double cut : cuts) {
                const double at = cut - (data_.starts[i] - data_.starts[first]);
                if (!(at >= 0.0 && at < piece_length)) continue;
                const Sample there = evaluate(piece, at);
                if (!(glm::length(there.curvature) < limit)) continue;
                if (at > from) spline_.builder.add_piece(piece_between(piece, from, at), at - from);
                begin_part(there, true);
                from = at;
            }
            spline_.builder.add_piece(from > 0.0 ? piece_between(piece, from, piece_length) : piece,
                                      piece_length - from);
        }
    }

    const TautSetup& setup_;
    const PathData& data_;
    Spline spline_;
    /// The leg that is being cut, and whether it has no part yet.
    std::size_t index_ = 0;
    bool is_at_knot_ = true;
};

bool is_too_tight(const TautLegs& legs, double limit) {
    const PathData& data = legs.builder.data();
    for (std::size_t i = 0; i < data.pieces.size(); ++i) {
        if (piece_max_curvature(data.pieces[i], data.piece_length(i)) > limit) return true;
    }
    return false;
}

}  // namespace

Result<TautLegs> swing_wide(const TautSetup& setup, TautLegs legs) {
    const double limit = setup.request.rules.max_curvature;
    if (limit == unlimited || !is_too_tight(legs, limit)) return legs;
    PartCutter cutter(setup, legs);
    auto eased = keep_curvature_limit(cutter.request, cutter.pins, cutter.take_spline(), {});
    if (!eased) return eased.error();

    const SplineView view = eased->view();
    std::optional<std::size_t> current;
    for (std::size_t i = 0; i < cutter.parts.size(); ++i) {
        const Part& part = cutter.parts[i];
        TautLeg& leg = legs.legs[part.index];
        const auto first = static_cast<std::uint32_t>(view.first_piece(i));
        if (current != part.index) leg.first = leg.span_first = leg.span_last = first;
        current = part.index;
        if (!part.is_span) continue;
        if (leg.span_first == leg.span_last) leg.span_first = first;
        leg.span_last = static_cast<std::uint32_t>(view.first_piece(i + 1));
    }
    for (const AddedKnots& added : eased->legs.added) {
        legs.legs[cutter.parts[added.knot].index].overridden_by = Override::curvature_limit;
        legs.added_knots += added.count;
    }
    legs.builder = std::move(eased->builder);
    return legs;
}

}  // namespace engine_paths::detail
