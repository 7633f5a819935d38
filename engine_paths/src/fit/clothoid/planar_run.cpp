// Along a leg, for t in [-1/2, 1/2], the heading from the chord is
//
//     mean + turn t + twist (t² - 1/12).
//
// The leg ends on its chord if mean = -arg Z(turn, twist), and is then 1 / |Z| chords long. The
// unknowns are the heading at each knot and the twist of each leg. Each twist is eliminated
// within its leg, which leaves a tridiagonal system for equal curvature at the knots.
#include "fit/clothoid/plain_run.hpp"
#include "numerics/fresnel.hpp"
#include "numerics/tridiagonal.hpp"

namespace engine_paths::detail {
namespace {

constexpr int most_planar_steps = 24;

/// A knot, and the leg that leaves it.
struct Span {
    /// The chord's direction in the plane, and the reciprocal of its length.
    dvec2 along;
    double inverse_chord;
    /// From the last chord to this one.
    double chord_turn;
    /// From this chord. At the end of a run, from the last chord.
    double heading;
    double twist;
    /// Chord / length, and the heading from the chord at which the leg must start to end on it.
    double tautness;
    double exact_heading;
    /// The change in twist: constant + by_start * change in start heading + by_end * ...
    double twist_change;
    double twist_by_start;
    double twist_by_end;
};

class PlanarSolver {
public:
    PlanarSolver(const Course& course, const Run& run)
        : course_(course),
          run_(run),
          plane_(*course.plane),
          legs_(run.leg_count),
          spans_(legs_ + 1),
          rows_(legs_ + 1) {
        measure_chords();
        set_ends();
        estimate();
    }

    TroubledLegs solve() {
        for (int step = 0; step < most_planar_steps; ++step) {
            const double error = linearise();
            const bool converged = error <= knot_tolerance;
            TroubledLegs troubled = overstretched(converged ? 1.0 : runaway_factor);
            if (converged || !troubled.empty()) return troubled;
            take_step();
        }
        linearise();
        std::vector<double> errors(legs_);
        for (std::size_t i = 0; i < legs_; ++i) errors[i] = knot_error(i) + knot_error(i + 1);
        return worst_legs(errors);
    }

    void write(Spline& out) const {
        for (std::size_t i = 0; i < legs_; ++i) {
            const Span& span = spans_[i];
            const dvec2 tangent = complex_product(span.along, unit_complex(span.exact_heading));
            const double inverse_length = span.tautness * span.inverse_chord;
            double start = curvature(i, -1.0);
            double end = curvature(i, 1.0);
            // Rounding in a tiny leg's curvature would show as a jump beside a long one.
            const auto dwarfs = [&span](const Span& other) {
                return 100.0 * other.inverse_chord < span.inverse_chord;
            };
            const std::size_t before = i > 0 ? i - 1 : run_.cyclic ? legs_ - 1 : i;
            const std::size_t after = i + 1 < legs_ ? i + 1 : run_.cyclic ? 0 : i;
            if (dwarfs(spans_[before])) start = curvature(before, 1.0);
            if (dwarfs(spans_[after])) end = curvature(after, -1.0);
            out.begin_leg();
            out.builder.add(PlanarSpiral{{course_.knots.positions[knot(i)], plane_.lift(tangent),
                                          plane_.lift({-tangent.y, tangent.x})},
                                         start,
                                         (end - start) * inverse_length,
                                         0.0},
                            1.0 / inverse_length);
        }
    }

private:
    using Row = TridiagonalRow<double>;

    std::size_t knot(std::size_t place) const { return course_.wrapped(run_.first_leg + place); }
    double end_heading(std::size_t i) const {
        return spans_[i + 1].heading + spans_[i + 1].chord_turn;
    }
    double turn_of(std::size_t i) const { return end_heading(i) - spans_[i].heading; }
    /// At the leg's start (side -1) or end (side 1).
    double curvature(std::size_t i, double side) const {
        return (turn_of(i) + side * spans_[i].twist) * spans_[i].tautness * spans_[i].inverse_chord;
    }
    double about_normal(const dvec3& rotation) const { return glm::dot(rotation, plane_.normal); }

    void measure_chords() {
        for (std::size_t i = 0; i < legs_; ++i) {
            const dvec2 chord = plane_.flatten(course_.knots.chord(knot(i)));
            spans_[i].inverse_chord = 1.0 / glm::length(chord);
            spans_[i].along = chord * spans_[i].inverse_chord;
        }
        const bool plain = course_.controls.empty();
        for (std::size_t i = run_.cyclic ? 0 : 1; i < legs_; ++i) {
            const dvec2 before = spans_[(i == 0 ? legs_ : i) - 1].along;
            const dvec2 ratio = complex_product(spans_[i].along, {before.x, -before.y});
            const bool simple = ratio.x > 0.0 && (plain || course_.control(knot(i)) == nullptr);
            spans_[i].chord_turn = simple ? argument(ratio) : about_normal(course_.turn(knot(i)));
        }
        if (run_.cyclic) spans_[legs_].chord_turn = spans_[0].chord_turn;
    }

    void set_ends() {
        if (run_.cyclic) return;
        const dvec3 first = plane_.lift(spans_[0].along);
        const dvec3 last = plane_.lift(spans_[legs_ - 1].along);
        const double left = glm::dot(course_.left_of(plane_.x), plane_.y);
        if (run_.start.direction) {
            spans_[0].heading = about_normal(course_.rotation(first, *run_.start.direction));
            const Control* const control = course_.control(knot(0));
            if (control != nullptr) spans_[0].heading -= 2.0 * pi * left * control->winding;
        } else if (knot(0) == 0) {
            start_curvature_ = left * course_.rules.start_curvature.value_or(0.0);
        }
        const bool is_last = !course_.knots.closed && knot(legs_) + 1 == course_.knots.size();
        if (run_.end.direction) {
            spans_[legs_].heading = about_normal(course_.rotation(last, *run_.end.direction));
            const Control* const control = is_last ? course_.control(knot(legs_)) : nullptr;
            if (control != nullptr) spans_[legs_].heading += 2.0 * pi * left * control->winding;
        } else if (is_last) {
            end_curvature_ = left * course_.rules.end_curvature.value_or(0.0);
        }
    }

    /// Row i says that the curvature arriving at knot i, less that leaving it, is zero.
    void close_rows() {
        if (run_.cyclic) {
            rows_[0].below = rows_[legs_].below;
            rows_[0].diagonal += rows_[legs_].diagonal;
            rows_[0].value += rows_[legs_].value;
            return;
        }
        rows_[0].value -= start_curvature_;
        rows_[legs_].value += end_curvature_;
        if (run_.start.direction) rows_[0] = Row{};
        if (run_.end.direction) rows_[legs_] = Row{};
    }

    void solve_rows() {
        solve_tridiagonal(std::span(rows_).first(run_.cyclic ? legs_ : legs_ + 1));
        if (run_.cyclic) rows_[legs_].value = rows_[0].value;
    }

    /// Coope's small-angle equations, (22) and (23).
    void estimate() {
        rows_[0] = {0.0, 0.0, 0.0, 0.0};
        for (std::size_t i = 0; i < legs_; ++i) {
            const double stiffness = 2.0 * spans_[i].inverse_chord;
            const double start = spans_[i].heading;
            const double end = end_heading(i);
            rows_[i].diagonal += 2.0 * stiffness;
            rows_[i].above = stiffness;
            rows_[i].value -= stiffness * (2.0 * start + end);
            rows_[i + 1] = {stiffness, 2.0 * stiffness, 0.0, -stiffness * (start + 2.0 * end)};
        }
        close_rows();
        solve_rows();
        for (std::size_t i = 0; i <= legs_; ++i) {
            spans_[i].heading += std::clamp(rows_[i].value, -30.0, 30.0);
        }
        for (std::size_t i = 0; i < legs_; ++i) {
            // The cubic terms of twist(turn, lean), damped so that they stay sane on loops.
            const double lean = spans_[i].heading + end_heading(i);
            const double turn2 = std::min(square(turn_of(i)), 30.0);
            spans_[i].twist = lean * (3.0 - turn2 * (1.0 / 20.0));
        }
    }

    /// Fills the rows, and returns the largest error.
    double linearise() {
        double error = 0.0;
        double least_tautness = 1.0;
        double sum = 0.0;  // Catches a NaN, which std::max and std::min let through.
        rows_[0] = {0.0, 0.0, 0.0, 0.0};
        for (std::size_t i = 0; i < legs_; ++i) {
            const double miss = linearise_leg(i);
            error = std::max(error, std::abs(miss));
            least_tautness = std::min(least_tautness, spans_[i].tautness);
            sum += miss + spans_[i].tautness;
        }
        close_rows();
        for (std::size_t i = 0; i <= legs_; ++i) error = std::max(error, knot_error(i));
        least_tautness_ = std::isfinite(sum) ? least_tautness : 0.0;
        return std::isfinite(sum) ? error : unlimited;
    }

    /// Returns the angle by which the leg misses its chord.
    double linearise_leg(std::size_t i) {
        Span& span = spans_[i];
        const double turn = turn_of(i);
        const double twist = span.twist;
        const FresnelSlopes z = fresnel_slopes(turn, twist);
        const double size2 = glm::dot(z.value, z.value);
        const dvec2 inverse = dvec2(z.value.x, -z.value.y) * (1.0 / size2);
        // Derivatives of log Z: x for the logarithm of the tautness, y for minus the mean heading.
        const dvec2 by_turn = complex_product(z.by_turn, inverse);
        const dvec2 by_twist = complex_product(z.by_twist, inverse);

        span.tautness = std::sqrt(size2);
        span.exact_heading = twist * (1.0 / 6.0) - 0.5 * turn - argument(z.value);
        const double miss = span.heading - span.exact_heading;
        const double gain = 1.0 / (1.0 / 6.0 - by_twist.y);
        span.twist_change = miss * gain;
        span.twist_by_start = (0.5 - by_turn.y) * gain;
        span.twist_by_end = (0.5 + by_turn.y) * gain;

        // Curvature is (turn + side * twist) / length, with side -1 at the start and 1 at the end.
        const double inverse_length = span.tautness * span.inverse_chord;
        const auto curvature_at = [&](double side) {
            const double bend = turn + side * twist;
            const double per_turn = (1.0 + bend * by_turn.x) * inverse_length;
            const double per_twist = (side + bend * by_twist.x) * inverse_length;
            return dvec3(bend * inverse_length + per_twist * span.twist_change,
                         per_twist * span.twist_by_start - per_turn,
                         per_twist * span.twist_by_end + per_turn);
        };
        const dvec3 start = curvature_at(-1.0);
        const dvec3 end = curvature_at(1.0);
        rows_[i].value += start.x;
        rows_[i].diagonal -= start.y;
        rows_[i].above = -start.z;
        rows_[i + 1] = {end.y, end.z, 0.0, -end.x};
        return miss;
    }

    /// The jump in curvature times the longer chord, unless rounding in the shorter one rules.
    double knot_error(std::size_t i) const {
        if (run_.cyclic && i == legs_) i = 0;
        const double after = spans_[std::min(i, legs_ - 1)].inverse_chord;
        const double before =
            i > 0 ? spans_[i - 1].inverse_chord : spans_[run_.cyclic ? legs_ - 1 : 0].inverse_chord;
        return std::abs(rows_[i].value) / (std::min(before, after) + 1e-3 * (before + after));
    }

    void take_step() {
        solve_rows();
        // Each knot's step is limited by itself, so trouble in one place does not slow the rest.
        for (std::size_t i = 0; i <= legs_; ++i) {
            rows_[i].value = std::clamp(rows_[i].value, -0.4, 0.4);
            spans_[i].heading += rows_[i].value;
        }
        for (std::size_t i = 0; i < legs_; ++i) {
            Span& span = spans_[i];
            span.twist += std::clamp(span.twist_change + span.twist_by_start * rows_[i].value +
                                         span.twist_by_end * rows_[i + 1].value,
                                     -3.0, 3.0);
        }
    }

    TroubledLegs overstretched(double factor) const {
        TroubledLegs troubled;
        const double limit = std::min(course_.rules.max_stretch, 1e3) * factor;
        if (least_tautness_ * limit >= 1.0) return troubled;
        for (std::size_t i = 0; i < legs_; ++i) {
            const bool within =
                spans_[i].tautness * allowed_stretch(course_, knot(i)) * factor >= 1;
            if (!within) troubled.push_back(i);
        }
        return troubled;
    }

    const Course& course_;
    const Run& run_;
    const Plane plane_;
    const std::size_t legs_;
    std::vector<Span> spans_;
    std::vector<Row> rows_;
    double start_curvature_ = 0.0;
    double end_curvature_ = 0.0;
    double least_tautness_ = 1.0;
};

}  // namespace

TroubledLegs solve_planar_run(const Course& course, const Run& run, Spline& out) {
    PlanarSolver solver(course, run);
    TroubledLegs troubled = solver.solve();
    if (troubled.empty()) solver.write(out);
    return troubled;
}

}  // namespace engine_paths::detail
