// The tips are chosen so that nearly every span keeps to its bounds as it comes. Each is measured
// all the same, and one that does not is pulled tighter. That must succeed in the end: with no
// reach a span is its chord, and its tips neither climb nor fall the wrong way.
#include "fit/stray.hpp"
#include "fit/taut/span.hpp"
#include "fit/taut/taut_legs.hpp"
#include "numerics/large_array.hpp"

namespace engine_paths::detail {
namespace {

/// The overshoot that is let pass, as a share of the leg's rise: a tenth of what is promised.
constexpr double allowed_overshoot = 1e-3;
/// The reaches are halved until the span fits, and the last halving is then bisected. The
/// bisections keep a dragged leg from jumping by more than 1% of its reach.
constexpr int most_halvings = 24;
constexpr int scale_bisections = 6;
/// A leg whose tips were given is halved only this often for its bounds. Any tighter would be a
/// kink that the author did not ask for, and a warning serves them better.
constexpr int most_halvings_if_given = 3;
/// Relative to the chord: above the error of a solved span, and far below anything visible.
constexpr double span_precision = 2e-11;

/// What one span must keep to. Either may be unlimited.
struct SpanBounds {
    double stray;
    double overshoot;
};

class LegSpanner {
public:
    explicit LegSpanner(const TautSetup& setup)
        : setup_(setup),
          knots_(setup.request.knots),
          up_(setup.request.rules.up),
          chooser_(knots_, setup.polyline, setup.pins, up_),
          out_{PathBuilder(likely_piece_count())} {
        reserve_large(out_.legs, knots_.leg_count());
    }

    Result<TautLegs> run() {
        const std::size_t first_leg = setup_.first_leg();
        KnotTips first = chooser_.at(first_leg);
        for (std::size_t leg = first_leg; leg < knots_.leg_count(); ++leg) {
            const KnotTips second = chooser_.at(knots_.next(leg));
            if (!add_leg(leg, chooser_.between(leg, first, second))) {
                return leg_error(ErrorCode::no_solution, knots_, leg,
                                 "cannot meet the directions at its ends; remove one of them");
            }
            first = second;
        }
        return std::move(out_);
    }

private:
    /// Enough that the array of a large path seldom has to grow, which would double it.
    std::size_t likely_piece_count() const {
        double count = 8.0;
        for (std::size_t leg = 0; leg < knots_.leg_count(); ++leg) {
            count += 3.0 + (chooser_.incline(leg, 0).reach < 1.0 ? 1.0 : 0.0) +
                     (chooser_.incline(leg, 1).reach < 1.0 ? 1.0 : 0.0) +
                     (setup_.fillet(leg).exists() ? 4.0 : 0.0) +
                     2.0 * setup_.polyline.turns[leg] / max_piece_turn;
        }
        return static_cast<std::size_t>(count);
    }

    bool add_leg(std::size_t leg, LegTips tips) {
        const std::size_t next = knots_.next(leg);
        const Chord& whole = setup_.polyline.chords[leg];
        const Fillet start = setup_.fillet(leg);
        const Fillet end = setup_.fillet(next);
        TautLeg& record = out_.legs.emplace_back(TautLeg{.first = out_.next_piece()});
        if (start.exists()) {
            FilletWriter(knots_, setup_.polyline, leg, start).add_leaving(out_.builder);
            out_.added_knots += 4;
        }
        record.span_first = out_.next_piece();
        const Chord chord{whole.direction, length_between(whole, start, end)};
        if (chord.length > 0.0) {
            for (Tip* const tip : {&tips.start, &tips.end}) {
                tip->reach = std::min(tip->reach * (whole.length / chord.length), 1.0);
                if (is_given(tip->hold) && is_off(*tip, chord)) {
                    const bool is_joint = tip == &tips.start && leg == setup_.appended_leg;
                    record.overridden_by = std::max(
                        record.overridden_by, is_joint ? Override::kept_path : Override::control);
                }
            }
            Span span(chord, tips, up_);
            if (!pull_tight(span, chord, bounds_of(leg, chord, tips), record)) return false;
            span.write(knots_.positions[leg] + start.setback * chord.direction, out_.builder);
            out_.added_knots += span.clothoid_count() - 1;
        }
        record.span_last = out_.next_piece();
        if (end.exists())
            FilletWriter(knots_, setup_.polyline, next, end).add_arriving(out_.builder);
        return true;
    }

    static bool is_off(const Tip& tip, const Chord& chord) {
        return tip.tangent != chord.direction || tip.curvature != dvec3(0.0);
    }

    /// The curve's own bounds, widened for what was given at the tips.
    SpanBounds bounds_of(std::size_t leg, const Chord& chord, const LegTips& tips) const {
        const double grade = chooser_.incline(leg, 0).grade;
        SpanBounds bounds{taut_bound(knots_, leg),
                          allowed_overshoot * std::abs(grade) * chord.length};
        // With level tips, a level span is solved in its plane and cannot leave it.
        if (grade == 0.0) bounds.overshoot = unlimited;
        for (const int side : {0, 1}) {
            const Tip& tip = side == 0 ? tips.start : tips.end;
            if (!is_given(tip.hold)) continue;
            const double reach = tip.reach * chord.length;
            const double swing = angle_between(tip.tangent, chord.direction) +
                                 0.5 * reach * glm::length(tip.curvature);
            bounds.stray = std::max(bounds.stray, reach * std::sin(std::min(swing, 0.5 * pi)));
            if (chooser_.incline(leg, side).is_overridden_by(glm::dot(tip.tangent, up_)))
                bounds.overshoot = unlimited;
        }
        return bounds;
    }

    bool keeps_to(const Span& span, const Chord& chord, const SpanBounds& bounds) const {
        const double noise = span_precision * chord.length;
        const bool is_close =
            span.clothoid_count() == 1 ||
            widest_stray2(span.length() + noise, square(chord.length)) <= square(bounds.stray);
        if (is_close && bounds.overshoot == unlimited) return true;
        PathBuilder trial(2 * most_span_clothoids);
        span.write(dvec3(0.0), trial);
        const LegPieces pieces{trial.data(), 0, trial.piece_count(), dvec3(0.0),
                               chord.length * chord.direction};
        return (bounds.overshoot == unlimited ||
                overshoot(pieces, up_) <= bounds.overshoot + noise) &&
               (is_close || stray(pieces) <= bounds.stray + noise);
    }

    /// Leaves `span` with the longest reaches that keep to the bounds. If none do, as with a
    /// given curvature that heads out of them, it gets the longest that can be solved, for a
    /// warning.
    bool pull_tight(Span& span, const Chord& chord, const SpanBounds& bounds,
                    TautLeg& record) const {
        std::optional<double> widest;
        const auto fits = [&](double scale) {
            if (!span.solve(scale)) return false;
            if (!widest) widest = scale;
            return keeps_to(span, chord, bounds);
        };
        if (fits(1.0)) return true;
        double scale = 0.5;
        for (int halvings = 1; !fits(scale); ++halvings, scale *= 0.5) {
            const bool may_stop = widest && record.overridden_by != Override::none;
            if (halvings < (may_stop ? most_halvings_if_given : most_halvings)) continue;
            record.overridden_by = std::max(record.overridden_by, Override::control);
            return widest && span.solve(*widest);
        }
        double step = scale;
        for (int i = 0; i < scale_bisections; ++i) {
            step *= 0.5;
            if (fits(scale + step)) scale += step;
        }
        return span.solve(scale);
    }

    const TautSetup& setup_;
    const Knots& knots_;
    dvec3 up_;
    TipChooser chooser_;
    TautLegs out_;
};

}  // namespace

Result<TautLegs> span_legs(const TautSetup& setup) {
    return LegSpanner(setup).run();
}

}  // namespace engine_paths::detail
